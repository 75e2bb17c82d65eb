//! Panel files that leave something open.

use glasswork::{Bit, Ram};
use glasswork_lab::panel::{Content, Panel, Place, Reading};

/// A digit in byte 0, with a to g from bit 0, if each choice is the first.
const FILE: &str = r#"chip = "tm1628"
[[rows]]
digits = [{ a = "00.0 or 00.3", b = "00.1", c = "00.2", d = "00.3 OR 00.0", e = "?", f = "00.5", g = "00.6" }]
unplaced = "02.0"
[undecided]
unseen = ["00.4", "04.0 to 04.7"]
"#;

fn edited(from: &str, to: &str) -> Panel {
    Panel::from_toml("p.toml", &FILE.replace(from, to)).unwrap()
}

fn read(panel: &Panel, bits: u128) -> Reading {
    panel.read_rams(&[Ram::from_bytes(bits.to_le_bytes())])
}

#[test]
fn a_screen_reads_if_every_possibility_agrees() {
    let panel = edited("", "");
    for (bits, text, doubt) in [
        (0x4F, "3", None),
        (0x06, "1", None),
        (0x07, "?", Some("the bit of `a` of row 1 digit 1")),
        (0x7F, "??", Some("what bit 00.4 is")),
        (0x01_004F, "?3", Some("what bit 02.0 is")),
        (0x02_004F, "3", None),
    ] {
        let reading = read(&panel, bits);
        assert_eq!((reading.text(), reading.doubt()), (text, doubt));
        assert_eq!(reading.value(), text.parse().ok());
    }
}

#[test]
fn a_tail_in_doubt_makes_no_difference_but_a_point_does() {
    let panel = edited(r#""00.0 or 00.3", b"#, r#""00.0", dp = "00.7 or 02.1", b"#);
    assert_eq!(
        [0x02_0086, 0x86, 0x06].map(|bits| read(&panel, bits).text().to_owned()),
        ["1.", "?", "1"]
    );
    let panel = edited("00.3 OR 00.0", "00.3 or 02.1");
    let panel = Panel::from_toml("", &panel.to_toml().replace("00.0 or 00.3", "00.0")).unwrap();
    assert_eq!([0x6F, 0x6D].map(|bits| read(&panel, bits).value()), [Some(9.0), None]);
}

#[test]
fn an_unknown_bit_counts_unless_it_was_never_seen_lit() {
    let read = |unknown: u8| {
        let bits = |place: Place| {
            (place.bit() != Bit::new(unknown).unwrap())
                .then(|| (1..3).contains(&place.bit().index()))
        };
        edited("", "").read_bits(&bits).text().to_owned()
    };
    assert_eq!([3, 16, 32].map(read), ["?", "?1", "1"]);
}

#[test]
fn one_edit_settles_all_that_follows_from_it() {
    assert_eq!(read(&edited("00.0 or 00.3", "00.0"), 0x07).text(), "7");
    assert_eq!(read(&edited("\"?\"", "\"00.4\""), 0x7F).text(), "8");
    let named = edited("[undecided]", "[icons]\nbell = \"02.0\"\n[undecided]");
    assert_eq!(read(&named, 0x01_004F).text(), "3");
}

#[test]
fn nothing_reads_until_it_is_confirmed() {
    let panel = edited("[undecided]", "[undecided]\nunconfirmed = \"the order\"");
    let reading = read(&panel, 0x06);
    assert_eq!((reading.text(), reading.value(), reading.doubt()), ("?", None, Some("the order")));
    assert!(panel.to_toml().contains("\nunconfirmed = \"the order\"\n"));
}

#[test]
fn only_what_is_decided_is_drawn() {
    let draw = |text| edited("", "").draw(&Content::text(text)).map_err(|error| error.to_string());
    assert_eq!(draw("3").unwrap()[0].bytes()[0], 0x4F);
    assert!(draw("7").unwrap_err().contains("undecided the bit of `a`"));
    assert!(draw("8").unwrap_err().contains("undecided the bit of `e`"));
    assert!(edited("", "").scroll(&Content::text("37")).is_err());
}

#[test]
fn firmware_gets_no_guess() {
    let panel = edited("", "");
    assert!(panel.try_to_rust("P").is_err() && panel.to_rust("P").starts_with("compile_error!"));
    let file = FILE.replace("00.0 or 00.3", "00.0").replace('?', "00.4").replace("unplaced", "#");
    let source = Panel::from_toml("p.toml", &file).unwrap().try_to_rust("P").unwrap();
    assert!(source.contains("never seen lit") && source.contains("pub const P"));
}

#[test]
fn only_an_undecided_panel_is_written_as_version_2() {
    let written = edited("", "").to_toml();
    assert!(written.starts_with("version = 2\n") && written.contains("\"04.0 to 04.7\""));
    assert_eq!(Panel::from_toml("p.toml", &written).unwrap().to_toml(), written);
    assert!(Panel::load("pdc-6x1").unwrap().to_toml().contains("version = 1\n"));
}

#[test]
fn mistakes_name_their_line() {
    for (from, to, line, want) in [
        ("chip", "version = 1\nchip", 1, "write `version = 2`"),
        ("chip", "upside_down = true\nchip", 1, "cannot be turned"),
        ("00.0 or 00.3", "00.1 or 00.2", 3, "no bit is left for `a`"),
        ("00.0 or 00.3", "00.0 or x", 3, "\"x\" is not a bit"),
        ("unseen", "#", 3, "no bit is left for `e`"),
        ("04.0 to 04.7", "04.7 to 04.0", 6, "to a later one"),
    ] {
        let error = Panel::from_toml("p.toml", &FILE.replace(from, to)).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(want), "{error}");
    }
}

#[test]
fn unplaced_bits_turn_with_their_row() {
    let file = r#"chip = "tm1628"
upside_down = true
rows = [{ digits = [{ e = "00.0", f = "00.1" }], unplaced = "02.0" }, { digits = [{ e = "00.2", f = "00.3" }] }]
"#;
    assert_eq!(read(&Panel::from_toml("p.toml", file).unwrap(), 0x1_0003).text(), " \n?1");
}
