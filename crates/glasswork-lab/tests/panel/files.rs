//! Reading and writing panel files.

use glasswork::ht1621::{Bias, Commons};
use glasswork::keys::Key;
use glasswork::ks0108::Module;
use glasswork::tm1722::WorkMode;
use glasswork_lab::panel::{Content, DigitKind, Panel};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{FROZEN, SEGMENTS, frozen, hex};

#[test]
fn version_1_reads_as_it_always_has() {
    let [segments, tm1722, ht1621, graphic] = frozen();
    assert_eq!(
        (segments.name(), segments.chip().name(), segments.modules()),
        ("frozen", "tm1628", 3)
    );
    assert_eq!((segments.grids(), segments.brightness().unwrap().get()), (Some(7), 3));
    let kinds: Vec<_> = segments.rows()[1].iter().map(|digit| digit.kind()).collect();
    assert_eq!(kinds, [DigitKind::Fourteen, DigitKind::Sixteen, DigitKind::Fourteen]);
    let rams = segments.draw(&Content::text("1.≡:5\n'┐1").icon("°C").bar("level", 3)).unwrap();
    assert_eq!(
        rams.iter().map(hex).collect::<Vec<_>>(),
        ["8603c901400001030101080006000000", "6d020000000000000000000001000000", &"0".repeat(32)]
    );
    assert_eq!(segments.read_rams(&rams).text(), "1.≡:5\n'┐1");
    assert_eq!(segments.key_name(0, Key::new(1, 4).unwrap()), Some("Start"));
    assert_eq!(segments.key_name(1, Key::new(4, 3).unwrap()), Some("Stop"));

    assert_eq!((tm1722.name(), tm1722.bias()), ("tm1722", Some(Bias::Half)));
    assert_eq!((tm1722.contrast().unwrap().get(), tm1722.work_mode()), (4, Some(WorkMode::Pwm23)));
    assert_eq!((ht1621.bias(), ht1621.commons()), (Some(Bias::Half), Some(Commons::Three)));
    assert_eq!(ht1621.draw(&Content::text("7")).unwrap()[0].nibble(0x1E), 0b111);
    assert_eq!(graphic.graphic(), Some(Module::DECODED_192.with_mirrored(0b101)));
}

#[test]
fn a_written_file_reads_back_the_same() {
    for panel in Panel::builtins().chain(frozen()) {
        let again = Panel::from_toml("other.toml", &panel.to_toml()).unwrap();
        assert_eq!((again.to_rust("P"), again.to_toml()), (panel.to_rust("P"), panel.to_toml()));
    }
}

#[test]
fn a_comment_cannot_become_a_setting() {
    let builder = Panel::load("x96-max").unwrap().to_builder();
    let panel =
        builder.comment("a\rbrightness = 1\nbrightness = 2").name("\"\n\\").build().unwrap();
    let again = Panel::from_toml("", &panel.to_toml()).unwrap();
    assert_eq!((again.brightness(), again.name()), (None, "\" \\"));
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    let clean = "chip = \"tm1628\" # 5 °C\nupside_down = true\n[[rows]]\ndigits = [{ a = \"0a.1\", dp = \"0c.2\" }]\n[icons]\nbell = \"0a.0\"\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(bytes).collect()
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("oven.toml");
    let want = Panel::from_toml("oven.toml", clean).unwrap().to_toml();
    for bytes in [
        format!("\u{FEFF}{clean}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.chars().map(|latin1| latin1 as u8).collect(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.to_uppercase().into_bytes(),
        clean.replace("upside_down = true", "Upside-Down = True").into_bytes(),
    ] {
        std::fs::write(&path, &bytes).unwrap();
        assert_eq!(Panel::load(path.to_str().unwrap()).unwrap().to_toml(), want);
    }
}

#[test]
fn names_in_another_code_page_are_refused_but_comments_pass() {
    let folder = tempfile::tempdir().unwrap();
    let load = |icon: &[u8]| {
        let path = folder.path().join("p.toml");
        let start = b"chip = 'tm1628' # \xe7\xe2\xee\n[icons]\n'";
        std::fs::write(&path, [start, icon, b"' = '00.0'"].concat()).unwrap();
        Panel::from_file(path)
    };
    assert_eq!(load(b"Gr\xf6\xdfe \xb0C").unwrap().icons()[0].name(), "Größe °C");
    // "Bell" in Windows-1251.
    let error = load(b"\xe7\xe2\xee\xed\xee\xea").unwrap_err();
    assert!(error.line() == Some(3) && error.to_string().contains("as UTF-8"), "{error}");
}

#[test]
fn a_mistake_is_quoted_with_the_other_use() {
    let text = "chip = \"tm1628\"\n[[rows]]\ndigits = [{ a = \"00.0\", b = \"00.1\" }]\n[icons]\nbell = \"0.1\"\n";
    assert_eq!(
        Panel::from_toml("oven.toml", text).unwrap_err().to_string(),
        r#"bit 00.1 is used twice
 --> oven.toml:5:8
  |
3 | digits = [{ a = "00.0", b = "00.1" }]
  |                             ------ first used here
4 | [icons]
5 | bell = "0.1"
  |        ^^^^^"#
    );
}

#[test]
fn mistakes_name_their_line_and_remedy() {
    let digit = |keys: &str| format!("[[rows]]\ndigits = [{{ {keys} }}]");
    for (chip, rest, line, want) in [
        ("tm1628", "[icons]\nbell = \"1F.0\"", 3, "bit 1F.0 is outside the tm1628"),
        ("ht1621", "[icons]\nbell = \"00.4\"", 3, "each with bits 0 to 3"),
        ("tm1628", "[icons]\nbell = \"0D.3\"", 3, "it is SEG12, and with 7 grids"),
        ("tm1628", "grids = 4\n[icons]\nbell = \"08.0\"", 4, "it is on GRID5"),
        ("ht1621", "commons = 3\n[icons]\nbell = \"08.3\"", 4, "it is on COM3"),
        ("tm1722", "[icons]\nbell = \"04.0\"", 3, "reaches no pin"),
        ("tm1628", "modules = 1\n[icons]\nbell = \"2:00.0\"", 4, "`modules = 1`"),
        ("tm1628", "[icons]\nbell = \"9:00.0\"", 3, "from 1 to 8"),
        ("tm1628", "[icons]\nbell = \"00:1\"", 3, "is not a bit"),
        ("tm1628", "[icons]\nbell = 10.3", 3, "a bit in quotes"),
        ("tm1628", "[icons]\nbell = 0A.3", 3, "go in quotes"),
        ("tm1628", "[icons]\nbell = “0A.3”", 3, "straight quotes"),
        ("tm1628", "[icons]\nbell = \"00.0\"\nBell = \"00.1\"", 4, "`Bell` is used twice"),
        ("tm1628", "[icons]\nbell = \"00.0\"\nbrightness = 3", 4, "belongs at the top"),
        ("tm1628", "[icons]\nbell = \"00.0\"\n[bars]\nup = [\"bel\"]", 5, "did you mean `bell`"),
        ("tm1628", "[bars]\nup = [\"00.0\",\n\"00.0\"]", 4, "used twice"),
        ("tm1628", "brigthness = 3", 2, "did you mean `brightness`"),
        ("tm1628", "[[row]]", 2, "did you mean `rows`"),
        ("tm1628", "brightness = 8", 2, "from 0 to 7"),
        ("tm1628", "grids = 8", 2, "the choices are 4, 5, 6, 7"),
        ("tm1628", "bias = \"1/3\"", 2, "the tm1628 has no `bias`"),
        ("tm1628", "CHIP = \"tm1628\"", 2, "`chip` is given twice"),
        ("tm1628", "version = 3\nnovelty = 1", 2, "newer Glasswork"),
        ("tm1682", "", 1, "did you mean `tm1628`"),
        ("tm1628", &digit("colom = \"00.0\""), 3, "did you mean `colon`"),
        ("tm1628", &digit("point = \"00.0\""), 3, "did you mean `dp`"),
        ("tm1628", &digit("g = \"00.0\", h = \"00.1\""), 3, "its point is `dp`"),
        ("tm1628", &digit("a = \"00.0\", d1 = \"00.1\""), 3, "a 16-segment digit has no `a`"),
        ("tm1628", "[[rows]]\ndigits = []", 3, "1 to 255 digits"),
        ("tm1628", "[keys]\nup = \"0.2\"", 3, "has no key 0.2"),
        ("tm1628", "[keys]\nup = \"0.0\"\ndown = \"K1/KS1\"", 4, "key 0.0 is used twice"),
        ("ht1621", "[keys]\nup = \"0.0\"", 3, "scans no keys"),
        ("tm1628", "[glyphs]\nab = \"a\"", 3, "not one character"),
        ("tm1628", "[glyphs]\nx = \"a dp\"", 3, "no point or colon"),
        ("ks0108", "[icons]\nbell = \"00.0\"", 2, "has no `icons`"),
        ("tm1628", "[key_codes]\nUp = \"13\"", 3, "needs `rest`"),
        ("tm1628", "[key_codes]\nrest = \"1B 1B\"\nUp = \"13\"", 4, "must have 2 bytes"),
        ("tm1628", "[key_codes]\nrest = \"1B\"\nUp = \"0x1b\"", 4, "1B is used twice"),
        ("tm1628", "[key_codes]\nrest = \"1B1\"", 3, "hex bytes"),
        ("tm1628", "[key_codes]\nrest = \"\"", 3, "1 to 5 bytes"),
        ("tm1628", "[key_codes]\nrest = \"00\"\nREST = \"01\"", 4, "used twice"),
        ("tm1628", "[keys]\nS1 = \"0.0\"\n[key_codes]\nrest = \"00\"", 5, "either"),
        ("tm1628", "modules = 2\n[key_codes]\nrest = \"00\"", 4, "one chip"),
        ("ht1621", "[key_codes]\nrest = \"00\"", 3, "has no keys"),
        ("tm1628", "[[rows]]\ndigits = [{ dp = \"00.7\" }, { colon = \"00.7\" }]", 3, "used twice"),
        ("tm1628", "[[rows]]\ndigits = [{ a = \"00.7\", colon = \"00.7\" }]", 3, "used twice"),
        ("ks0108", "[graphic]\nheight = 31", 3, "from 32 to 64"),
        ("ks0108", "[graphic]\nseparate_selects = false", 3, "needs `select`"),
        (
            "ks0108",
            "[graphic]\nselect = [\"0\", \"1\"]\nseparate_selects = true",
            4,
            "not separate",
        ),
        ("ks0108", "[graphic]\nturn = 45", 3, "0, 90, 180 or 270"),
        ("ks0108", "[graphic]\nidle = \"00\"", 3, "needs `select`"),
        ("ks0108", "[graphic]\nselect = [\"10\", \"011\"]", 3, "must give 2 levels"),
        ("ks0108", "[graphic]\nselect = [\"10\", \"01\"]\nidle = \"01\"", 4, "used twice"),
        ("ks0108", "[graphic]\nselect = [\"10\", \"01\"]\nmirrored = [3]", 4, "from 1 to 2"),
    ] {
        let error = Panel::from_toml("p.toml", &format!("chip = \"{chip}\"\n{rest}")).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(want), "{error}");
    }
    for (text, want) in
        [("", "p.toml: the panel names no chip"), ("chip = \"tm1628\"", "nothing on it")]
    {
        assert!(Panel::from_toml("p.toml", text).unwrap_err().to_string().contains(want));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_slip_gives_an_error_or_a_panel_that_can_be_written(
        file in prop::sample::select(vec![SEGMENTS, SEGMENTS, FROZEN[2].1, FROZEN[3].1]),
        at: prop::sample::Index,
        removed in 0..4usize,
        typed in "[0-9a-hé\"\\[\\]{}:.,=\n\t ]{0,2}",
    ) {
        let mut text: Vec<char> = file.chars().collect();
        let start = at.index(text.len());
        text.splice(start..(start + removed).min(text.len()), typed.chars());
        match Panel::from_toml("p.toml", &String::from_iter(text)) {
            Ok(panel) => {
                let again = Panel::from_toml("p.toml", &panel.to_toml()).unwrap();
                prop_assert_eq!(again.to_rust("P"), panel.to_rust("P"));
            }
            Err(error) => prop_assert!(error.to_string().contains("p.toml"), "{error}"),
        }
    }
}

#[test]
fn a_select_table_may_be_a_decoders_unless_the_file_says_otherwise() {
    for (key, is_separate) in
        [("", false), ("separate_selects = false", false), ("separate_selects = true", true)]
    {
        let file = format!("chip = 'ks0108'\n[graphic]\nselect = ['10', '01']\nidle = '00'\n{key}");
        let written = Panel::from_toml("pair", &file).unwrap().to_toml();
        assert_eq!(written.starts_with("version = 2"), is_separate, "{written}");
        let panel = Panel::from_toml("pair", &written).unwrap();
        assert_eq!(panel.graphic().unwrap().has_separate_selects(), is_separate);
        assert_eq!(panel.to_rust("PAIR").contains("with_separate_selects"), is_separate);
    }
}
