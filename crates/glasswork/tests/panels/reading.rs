//! Reading what other people's firmware drew.

use glasswork::Ram;
use glasswork::panel::{Panel, Wire};
use glasswork::panels::{CB_RADIO, LED_AND_KEY, X96_MAX};

use crate::packed;

#[test]
fn the_usual_shapes_of_6_7_and_9() {
    let wires = packed(Wire::DIGIT_7, 8, 8);
    let mut ram = Ram::CLEAR;
    ram.bytes_mut()[..8].copy_from_slice(&[0x7D, 0x7C, 0x07, 0x27, 0x6F, 0x67, 0x3F, 0x6D]);
    assert_eq!(Panel::new(&wires).read(&ram).to_string(), "66779905");
}

#[test]
fn an_odd_shape_is_marked_and_gives_no_number() {
    for shape in [0x01, 0x09, 0x49, 0x55, 0x7E, 0x0F] {
        let mut ram = Ram::CLEAR;
        LED_AND_KEY.show(&mut ram, 12).unwrap();
        ram.bytes_mut()[10] = shape | 0x80;
        let reading = LED_AND_KEY.read(&ram);
        assert_eq!((reading.to_string().as_str(), reading.number()), ("     ?.12", None));
    }
}

#[test]
fn half_of_a_stroke_is_no_numeral() {
    let mut ram = Ram::CLEAR;
    CB_RADIO.show(&mut ram, 8).unwrap();
    ram.bytes_mut()[0x0E] &= !0x02;
    assert_eq!(CB_RADIO.read(&ram).to_string(), "    ?");
}

#[test]
fn a_copy_of_a_digit_in_unwired_bits_is_ignored() {
    // OpenVFD's bytes for an X96 Max.
    let ram =
        Ram::from_bytes([0x60, 0, 0xF1, 0, 0xB1, 0, 0x60, 0, 0x48, 0, 0x10, 0, 0x70, 0, 0, 0]);
    assert_eq!(X96_MAX.read(&ram).to_string(), "12:34");
}

#[test]
fn only_one_whole_number_is_a_value() {
    let wires = packed(Wire::DIGIT_7, 8, 9);
    let panel = Panel::new(&wires);
    for (text, want) in [
        ("-12.50", Some((-1250, 2))),
        ("-  7", Some((-7, 0))),
        ("007  ", Some((7, 0))),
        (" .5", Some((5, 1))),
        ("12.", Some((12, 0))),
        ("21.5°C", Some((215, 1))),
        ("21 °", Some((21, 0))),
        ("", None),
        ("-", None),
        ("--1", None),
        ("1-2", None),
        ("1 2", None),
        ("1.2.3", None),
        (" . 5", None),
        ("1 .", None),
        ("12:34", None),
        ("E1", None),
        ("1C", None),
        ("1°2", None),
    ] {
        let mut ram = Ram::CLEAR;
        panel.show(&mut ram, text).unwrap();
        assert_eq!(
            panel.read(&ram).number().and_then(|number| number.to_fixed()),
            want,
            "{text:?}"
        );
    }
}
