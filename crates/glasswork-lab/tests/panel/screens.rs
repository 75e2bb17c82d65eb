//! Drawing screens and reading them back.

use glasswork::Ram;
use glasswork::panel::Bits;
use glasswork_lab::panel::{Align, Content, Panel, Place};

fn shown(name: &str, content: Content) -> Result<String, String> {
    let panel = Panel::load(name).unwrap();
    let rams = panel.draw(&content).map_err(|error| error.to_string())?;
    Ok(panel.read_rams(&rams).text().to_owned())
}

#[test]
fn typed_numbers_keep_their_decimals_as_far_as_the_glass_allows() {
    let number = Content::number;
    for (name, content, want) in [
        ("pdc-6x1", number("0").decimals(2), "   0.00"),
        ("pdc-6x1", number("-0.5"), "   -0.5"),
        ("pdc-6x1", number("1234.5").decimals(3), "1234.50"),
        ("pdc-6x1", number("1.23456"), "  1.235"),
        // As an `f64` this is just below the half.
        ("pdc-6x1", number("1.005").decimals(2), "   1.01"),
        ("pdc-6x1", number("-7").zero_padded(4).align(Align::Left), "-007  "),
        ("sonoff-elite", number("999.94\n999.96"), "999.9\n1000"),
    ] {
        assert_eq!(shown(name, content).as_deref(), Ok(want));
    }
}

#[test]
fn refusals_say_what_the_glass_lacks() {
    let (text, number) = (Content::text, Content::number);
    for (name, content, want) in [
        (
            "sonoff-elite",
            number("12345.6"),
            "does not fit: row 1 of panel sonoff-elite has 4 digits",
        ),
        ("pdc-6x1", text("1\n2"), "does not fit: panel pdc-6x1 has 1 row"),
        ("pdc-6x1", text("1.2345"), "needs a point in a place where panel pdc-6x1 has none"),
        ("pdc-6x1", text("1:2"), "needs a colon, and panel pdc-6x1 has none"),
        ("pdc-6x1", text("5€"), "the character '€'"),
        ("pdc-6x1", number("1,500"), "is not a number"),
        ("pdc-6x1", number(""), "is not a number"),
        ("pdc-6x1", text("1").icon("batery1"), "no icon \"batery1\"; did you mean `battery1`"),
        ("pdc-6x1", text("").bar("battery", 4), "does not fit: bar `battery` has 3 steps"),
        ("x96-max", text("").bar("level", 1), "no bar \"level\"; there are none"),
    ] {
        let message = shown(name, content).unwrap_err();
        assert!(message.contains(want), "{message}");
    }
}

#[test]
fn a_reading_has_values_icons_and_levels() {
    let panel = Panel::load("pdc-6x1").unwrap();
    let read = |content| panel.read_rams(&panel.draw(&content).unwrap());
    let reading = read(Content::text("-12.50").bar("battery", 2));
    assert_eq!(reading.value(), Some(-12.5));
    assert_eq!(reading.rows()[0].number().unwrap().to_string(), "-12.50");
    assert_eq!(reading.icons(), ["battery1", "battery2"]);
    assert_eq!(reading.bars(), [("battery".into(), Some(2))]);
    assert_eq!(read(Content::text("").icon("battery2")).bars()[0].1, None);
}

#[test]
fn junk_in_unwired_bits_changes_nothing() {
    for panel in Panel::builtins().filter(|panel| panel.graphic().is_none()) {
        let clean = panel.draw(&Content::text("42")).unwrap();
        let wired = panel.wired(0);
        let junk =
            Ram::from_bytes(std::array::from_fn(|n| clean[0].bytes()[n] | !wired.bytes()[n]));
        assert_eq!(panel.read_rams(&[junk]), panel.read_rams(&clean), "{}", panel.name());
    }
}

#[test]
fn a_bit_never_written_makes_its_digit_and_the_value_unknown() {
    let panel = Panel::load("led-and-key").unwrap();
    let rams = panel.draw(&Content::text("123")).unwrap();
    let without = |index| {
        panel.read_bits(&|place: Place| rams.lit(place).filter(|_| place.bit().index() != index))
    };
    let reading = without(0);
    assert_eq!(
        (reading.text(), reading.value(), reading.has_unknown_bits()),
        ("?    123", None, true)
    );
    assert_eq!((without(9).value(), without(9).has_unknown_bits()), (Some(123.0), false));
}

#[test]
fn long_lines_scroll_while_the_rest_stands_still() {
    let panel = Panel::load("sonoff-elite").unwrap();
    let frames = panel.scroll(&Content::text("12345\n6.7").icon("celsius")).unwrap();
    let readings: Vec<_> = frames.iter().map(|rams| panel.read_rams(rams)).collect();
    let top: Vec<_> = readings.iter().map(|reading| reading.rows()[0].text()).collect();
    assert_eq!(top, ["   1", "  12", " 123", "1234", "2345", "345 ", "45  ", "5   ", "    "]);
    assert!(readings.iter().all(|r| r.rows()[1].text() == "  6.7" && r.icons() == ["celsius"]));
    assert!(panel.scroll(&Content::text("1.2345")).is_err());
}

#[test]
fn a_scroll_has_the_frames_that_firmware_shows() {
    let panel = Panel::load("led-and-key").unwrap();
    let fixed = glasswork::panels::LED_AND_KEY;
    for text in ["1", "..1.2..3°C. 45.6 CLEAn FILtEr.", "12345678"] {
        let scroll = glasswork::text::Scroll::new(text);
        let expected = (0..scroll.frames(&fixed.row(0).unwrap()) as u32).map(|index| {
            let mut ram = glasswork::Ram::CLEAR;
            fixed.show(&mut ram, scroll.frame(index)).unwrap();
            vec![ram]
        });
        assert_eq!(panel.scroll(&Content::text(text)).unwrap(), Vec::from_iter(expected));
    }
}
