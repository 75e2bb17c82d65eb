//! Numbers with a name, and a sign, multiplier and unit from icons.

use glasswork_capture::{Capture, Options};
use glasswork_lab::Screen;
use glasswork_lab::bus::{Bus, Hints};
use glasswork_lab::decode::{CsvWriter, Decoder, Item, screen_json};
use glasswork_lab::panel::Panel;

const METER: &str = r#"chip = "tm1628"
[[rows]]
digits = [
  { a = "00.0", b = "00.1", c = "00.2", d = "00.3", e = "00.4", f = "00.5", g = "00.6", dp = "00.7" },
  { a = "02.0", b = "02.1", c = "02.2", d = "02.3", e = "02.4", f = "02.5", g = "02.6" },
]
[icons]
minus = "04.0"
milli = "04.1"
kilo = "04.2"
amp = "04.3"
volt = "04.4"
[quantities.reading]
minus = "minus"
multipliers = { milli = 0.001, kilo = 1_000 }
units = { amp = { unit = "A", device_class = "Current" }, volt = "V" }
[quantities."=tenths"]
multiplier = 0.1
unit = "°C"
"#;

fn screen(panel: &Panel, frame: &str) -> Screen {
    let log = std::io::Cursor::new(format!("40\n{frame}\n8F\n"));
    let capture = Capture::from_reader("log", log, &Options::default().frame_logs(true)).unwrap();
    let mut bus = Bus::open(capture, &Hints::default().with_hardware(panel.hardware())).unwrap();
    let mut decoder = Decoder::new(bus.hardware(), &Default::default());
    while decoder.pull(&mut bus).unwrap() {}
    decoder.screen()
}

#[test]
fn icons_give_the_sign_the_multiplier_and_the_unit_or_no_value() {
    let panel = Panel::from_toml("meter", METER).unwrap();
    for (frame, value, unit) in [
        ("C0 86 00 06 00 0B", Some(-0.0011), Some("A")),
        ("C0 86 00 06 00 14", Some(1100.0), Some("V")),
        ("C0 BF 00 3F 00 11", Some(0.0), Some("V")),
        // No unit, two units, two multipliers, two signs, no number, and icons never written.
        ("C0 86 00 06 00 00", None, None),
        ("C0 86 00 06 00 18", None, None),
        ("C0 86 00 06 00 0E", None, Some("A")),
        ("C0 40 00 06 00 09", None, Some("A")),
        ("C0 79 00 06 00 08", None, Some("A")),
        ("C0 86 00 06 00", None, None),
    ] {
        let reading = &panel.read_quantities(&screen(&panel, frame))[0];
        assert_eq!((reading.value(), reading.unit()), (value, unit), "{frame}");
    }
}

#[test]
fn they_are_in_json_and_csv() {
    let panel = Panel::from_toml("meter", METER).unwrap();
    let shown = screen(&panel, "C0 06 00 07 00 0B");
    let json = r#""quantities":{"reading":{"text":"17","value":-0.017,"unit":"A"},"=tenths":{"text":"17","value":1.7,"unit":"°C"}}"#;
    assert!(screen_json(&shown, Some(&panel), &[]).contains(json));
    assert_eq!(panel.read(&screen(&panel, "C0 06")).unknown_icons().len(), 5);
    let mut csv = CsvWriter::new(Vec::new(), panel.hardware(), Some(&panel)).unwrap();
    csv.item(&Item::Screen(shown)).unwrap();
    let csv = String::from_utf8(csv.into_inner()).unwrap();
    assert!(
        csv.starts_with("time,text,value,icons,reading,reading unit,'=tenths [°C],keys\n"),
        "{csv}"
    );
    assert!(csv.ends_with(",17,17,minus|milli|amp,-0.017,A,1.7,\n"), "{csv}");
}

#[test]
fn a_saved_panel_keeps_them() {
    let panel = Panel::from_toml("meter", METER).unwrap();
    let file = panel.to_toml();
    let again = Panel::from_toml("meter", &file).unwrap();
    assert!(file.contains("version = 2") && again.to_toml() == file);
    assert_eq!(again.quantities()[0].units()[0].device_class(), Some("current"));
    let shown = screen(&panel, "C0 86 00 06 00 0B");
    assert_eq!(again.read_quantities(&shown), panel.read_quantities(&shown));
}

#[test]
fn mistakes_are_named() {
    for (right, wrong, said) in [
        ("minus = \"minus\"", "minus = \"minsu\"", "the icon \"minsu\""),
        ("multiplier = 0.1", "multiplier = 0", "above 0"),
        ("multiplier = 0.1", "row = 2", "row 2"),
        ("multiplier = 0.1", "field = \"x\"", "the field \"x\""),
        ("unit = \"A\", ", "", "has a `unit`"),
        ("\"Current\"", "\"{{x}}\"", "a word such as"),
    ] {
        let error =
            Panel::from_toml("meter", &METER.replace(right, wrong)).unwrap_err().to_string();
        assert!(error.contains(said), "{error}");
    }
}
