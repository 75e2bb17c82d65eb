//! The built-in panels, against bytes that other software sends to the same boards.

use glasswork::keys::Keys;
use glasswork::ks0108::Module;
use glasswork_lab::Chip;
use glasswork_lab::panel::{Content, Panel};

use crate::hex;

#[test]
fn boards_get_the_bytes_that_their_own_software_sends() {
    let text = Content::text;
    for (name, content, bytes) in [
        // An HT1621's even address is the low half of a byte.
        ("pdc-6x1", text("123456"), "fadac65e7c06"),
        ("pdc-6x1", text("123.456").bar("battery", 2), "fadac75f7d06"),
        (
            "sonoff-elite",
            text("23.5\n45.0").icon("celsius").icon("humidity"),
            "0000000000000000003df9ebf5db4f00",
        ),
        (
            "led-and-key",
            text("12.345678").icon("led1").icon("LED8"),
            "0601db004f0066006d007d0007007f01",
        ),
        ("led-and-key", text("21°C"), "00000000000000005b00060063003900"),
        ("qyf-tm1638", text("12.345678"), "6f00f300bf006d0045001d007d004000"),
        ("qyf-tm1638-v1", text("12.345678"), "f6003f00fb00d6005400d100d7000400"),
        ("dvd-7digit", text("1234567"), "ba00a700bd009a0012001c009e00"),
        ("dvd-7digit", text("123:45:67").icon("dvd"), "ba02e700fd009a0012001c009e00"),
        ("x96-max", text("12:34"), "6000f000b0006000480010007000"),
        ("tanix-tx3-mini", text("12:34"), "740079005b00300010"),
        ("cb-radio", text("19 42").icon("fm"), "0000507d000080060000064300005200"),
        ("cb-radio", Content::number("19742"), "0000507d000058060000064300005200"),
    ] {
        let rams = Panel::load(name).unwrap().draw(&content).unwrap();
        assert_eq!(hex(&rams[0]), format!("{bytes:0<32}"), "{name}");
    }
}

#[test]
fn keys_have_their_printed_names() {
    for (name, bytes, want) in [
        ("led-and-key", [0x00, 0x01, 0, 0], &["S2"][..]),
        ("led-and-key", [0x10, 0, 0, 0], &["S5"]),
        ("qyf-tm1638", [0x04, 0, 0, 0x20], &["S1", "S16"]),
    ] {
        let panel = Panel::load(name).unwrap();
        let names: Vec<_> =
            Keys::from_bytes(&bytes).iter().filter_map(|key| panel.key_name(0, key)).collect();
        assert_eq!(names, want);
    }
}

#[test]
fn there_is_a_graphic_panel_for_each_known_module() {
    let modules: Vec<_> = Panel::builtins().filter_map(|panel| panel.graphic()).collect();
    assert_eq!(
        modules,
        [
            Module::ACTIVE_HIGH_128,
            Module::ACTIVE_LOW_128,
            Module::ONE_SELECT_128,
            Module::ACTIVE_LOW_192,
            Module::ACTIVE_HIGH_192,
            Module::DECODED_192,
            Module::DECODED_SWAPPED_192,
            Module::DECODED_256,
        ]
    );
}

#[test]
fn every_chip_has_a_plain_panel() {
    for chip in Chip::all() {
        let panel = Panel::plain(chip);
        if panel.graphic().is_none() {
            let lacks_points = matches!(chip.name(), "tm1616" | "tm1651" | "fd6551");
            let text = if lacks_points { "8765" } else { "8.76.5" };
            let rams = panel.draw(&Content::text(text)).unwrap();
            assert_eq!(panel.read_rams(&rams).text().trim(), text, "{chip}");
        }
        if let Some(builtin) = Panel::builtin(panel.name()) {
            assert_eq!(builtin.rows(), panel.rows(), "{chip}");
        }
    }
}

#[test]
fn another_chip_of_the_family_must_have_the_pins() {
    let swap = |name, chip| Panel::load(name).unwrap().with_chip(Chip::named(chip).unwrap());
    assert_eq!(swap("tanix-tx3-mini", "aip1628").unwrap().grids(), Some(5));
    assert_eq!(swap("tanix-tx3-mini", "tm1638").unwrap().grids(), Some(8));
    assert!(swap("led-and-key", "tm1629a").unwrap().keys().is_empty());
    assert!(swap("led-and-key", "tm1628").unwrap_err().to_string().contains("bit 0E.0"));
    assert!(swap("x96-max", "ht1621").unwrap_err().to_string().contains("tm1628 family"));
}

#[test]
fn an_unknown_name_lists_the_choices() {
    let message = Panel::load("led-and-keys").unwrap_err().to_string();
    assert!(
        message.contains("did you mean `led-and-key`") && message.contains("192x64"),
        "{message}"
    );
    assert_eq!(Panel::load("PDC-6X1").unwrap().name(), "pdc-6x1");
}
