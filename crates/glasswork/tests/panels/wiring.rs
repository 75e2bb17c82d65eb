//! Odd wiring: upside down, scattered, and over several modules.

use glasswork::panel::{Bar, DigitKind, Error, Icon, Panel, Stroke, Wire};
use glasswork::panels::{DVD_7DIGIT, PDC_6X1, PLAIN_TM1628, SONOFF_ELITE, X96_MAX};
use glasswork::text::{Align, Number, Text};
use glasswork::{Bit, Ram};
use proptest::prelude::*;

use crate::{packed, seeded, shown};

#[test]
fn upside_down_digits_run_backwards_and_turn() {
    let wires = packed(Wire::DIGIT_7, 4, 8);
    let (panel, mut ram) = (Panel::new(&wires).upside_down(), Ram::CLEAR);
    panel.show(&mut ram, Text::new("12").align(Align::Left)).unwrap();
    assert_eq!(ram.bytes()[..4], [0, 0, 0x5B, 0x30]);
    assert_eq!(shown(&PLAIN_TM1628.upside_down(), "1.2"), Err(Error::NoPoint));
}

#[test]
fn upside_down_rows_swap_and_colons_stay_between_their_digits() {
    let mut ram = Ram::CLEAR;
    SONOFF_ELITE.upside_down().show(&mut ram, "6\n2").unwrap();
    assert_eq!(SONOFF_ELITE.read(&ram).to_string(), "2   \n9   ");
    X96_MAX.upside_down().show(&mut ram, "20:56").unwrap();
    assert_eq!(X96_MAX.read(&ram).to_string(), "95:02");

    const TURNED: Panel = DVD_7DIGIT.upside_down();
    let mut ram = Ram::CLEAR;
    TURNED.row(0).unwrap().part(1..4).unwrap().show(&mut ram, "6:25:").unwrap();
    assert_eq!(TURNED.read(&ram).to_string(), " 6:25:   ");
    assert_eq!(DVD_7DIGIT.read(&ram).to_string(), "   :52:9 ");
}

#[test]
fn wide_strokes_turn_into_their_opposites() {
    use Stroke::*;
    let pairs = [(A, D), (A1, D2), (A2, D1), (B, E), (C, F), (G1, G2), (H, N), (J, M), (K, L)];
    for (mark, kind) in
        [(Wire::DIGIT_14, DigitKind::Fourteen), (Wire::DIGIT_16, DigitKind::Sixteen)]
    {
        let wires = packed(mark, 1, kind.strokes().len());
        let digit = Panel::new(&wires).upside_down().row(0).unwrap().digit(0).unwrap();
        assert_eq!(digit.places().count(), kind.strokes().len());
        for (seen, place) in digit.places() {
            let made = kind.strokes()[usize::from(place.bit().index())];
            assert!(pairs.contains(&(made, seen)) || pairs.contains(&(seen, made)), "{made:?}");
        }
    }
}

#[test]
fn a_number_leaves_bars_and_other_rows_alone() {
    let mut ram = Ram::CLEAR;
    PDC_6X1.set_bar(&mut ram, "battery", 2).unwrap();
    PDC_6X1.show(&mut ram, 888_888).unwrap();
    PDC_6X1.show(&mut ram, "").unwrap();
    assert_eq!(PDC_6X1.bar("battery").unwrap().read(&ram), Some(2));
    assert_eq!(PDC_6X1.set_bar(&mut ram, "battery", 4), Err(Error::DoesNotFit));
    assert_eq!(PDC_6X1.set_icon(&mut ram, "bell", true), Err(Error::NoIcon));

    SONOFF_ELITE.row(1).unwrap().show(&mut ram, 45).unwrap();
    SONOFF_ELITE.show(&mut ram, 23).unwrap();
    assert_eq!(SONOFF_ELITE.read(&ram).to_string(), "  23\n  45");
}

#[test]
fn one_text_crosses_modules_even_within_a_digit() {
    let wires = packed(Wire::DIGIT_7, 19, 7);
    let (panel, mut left, mut right) = (Panel::new(&wires), Ram::CLEAR, Ram::CLEAR);
    panel.show(&mut [&mut left, &mut right], 8).unwrap();
    assert_eq!((left.bytes()[15], right.bytes()[0]), (0xC0, 0x1F));

    let before = left;
    assert_eq!(panel.show(&mut left, 11), Err(Error::MissingModule));
    assert_eq!(left, before);
    assert!(panel.read(&left).to_string().ends_with(" ?"));
}

#[test]
fn impossible_tables_are_refused() {
    const BIT: Wire = Wire::byte(0, 0);
    const ICON: &[Icon] = &[Icon::new("a", &[BIT])];
    const BAR: &[Bar] = &[Bar::new("b", &[BIT])];
    let too_many = packed(Wire::DIGIT_7, 1, 10);
    for wires in [
        &[BIT][..],
        &[Wire::DIGIT_7, BIT, Wire::DIGIT_7, BIT],
        &[Wire::DIGIT_7, Wire::AND, BIT],
        &[Wire::DIGIT_7, BIT, Wire::AND],
        &[Wire::DIGIT_7, BIT, Wire::AND, Wire::NONE],
        &[Wire::DIGIT_7, BIT, Wire::NEXT_ROW],
        &[Wire::NEXT_ROW, Wire::DIGIT_7],
        &too_many,
    ] {
        assert!(std::panic::catch_unwind(|| Panel::new(wires)).is_err(), "{wires:?}");
    }
    assert!(
        std::panic::catch_unwind(|| Panel::new(&[Wire::DIGIT_7, BIT]).with_icons(ICON)).is_err()
    );
    assert!(std::panic::catch_unwind(|| Panel::new(&[Wire::DIGIT_7, BIT]).with_bars(BAR)).is_err());
    assert_eq!(Panel::new(&[]).with_icons(ICON).with_bars(BAR).bars().len(), 1);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_bits_can_drive_any_stroke(
        indices in Just(Vec::from_iter(0..128u8)).prop_shuffle(),
        counts in prop::collection::vec(1..4usize, 28),
        value in 1000..10_000usize,
    ) {
        const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
        let mut bits = indices.into_iter().filter_map(Bit::new);
        let (mut wires, mut want, mut ram) = (Vec::new(), Ram::FULL, Ram::FULL);
        for (numeral, counts) in value.to_string().bytes().zip(counts.chunks(7)) {
            wires.push(Wire::DIGIT_7);
            for (stroke, &count) in counts.iter().enumerate() {
                for bit in bits.by_ref().take(count) {
                    wires.extend([Wire::bit(bit), Wire::AND]);
                    want.set(bit, NUMERALS[usize::from(numeral - b'0')] >> stroke & 1 == 1);
                }
                wires.pop();
            }
        }
        let panel = Panel::new(&wires);
        panel.show(&mut ram, value).unwrap();
        prop_assert_eq!(ram, want);
        prop_assert_eq!(panel.read(&ram).to_string(), value.to_string());
    }
}

/// Four digits, a byte each. The second has these wires for its point and colon.
fn clock(marks: &[Wire]) -> Vec<Wire> {
    let strokes = |address| (0..7).map(move |bit| Wire::byte(address, bit));
    let digit = |address| {
        let marks = marks.iter().copied().filter(move |_| address == 1);
        [Wire::DIGIT_7].into_iter().chain(strokes(address)).chain(marks)
    };
    (0..4).flat_map(digit).collect()
}

#[test]
fn one_bit_may_be_both_point_and_colon() {
    let wires = clock(&[Wire::byte(1, 7), Wire::byte(1, 7)]);
    let (panel, mut ram) = (Panel::new(&wires), Ram::CLEAR);
    panel.show(&mut ram, "10:30").unwrap();
    assert_eq!(ram.bytes()[..4], [0x06, 0xBF, 0x4F, 0x3F]);
    panel.show(&mut ram, Number::fixed(2310, 2)).unwrap();
    assert_eq!(ram.bytes()[..4], [0x5B, 0xCF, 0x06, 0x3F]);
    assert_eq!((panel.read(&ram).to_string(), panel.read(&ram).number()), ("23:10".into(), None));
    assert_eq!(shown(&panel, 2310).unwrap(), "2310");
}

#[test]
fn a_point_may_be_the_lower_dot_of_a_colon() {
    let wires = clock(&[Wire::byte(1, 7), Wire::byte(1, 7), Wire::AND, Wire::byte(4, 0)]);
    for text in ["23.10", "10:30", "1030"] {
        assert_eq!(shown(&Panel::new(&wires), text).unwrap(), text);
    }
}

#[test]
#[should_panic = "a bit is used twice"]
fn a_colon_may_share_nothing_else() {
    Panel::new(&clock(&[Wire::byte(1, 7), Wire::byte(1, 6)]));
}

#[test]
fn eight_modules_are_one_panel() {
    let wires = packed(Wire::DIGIT_7, 128, 8);
    let (panel, text) = (Panel::new(&wires), "0123456789".repeat(13));
    assert_eq!(shown(&panel, &text[..128]).unwrap(), text[..128]);
    let mut rams = [Ram::CLEAR; 8];
    panel.show(rams.as_mut_slice(), 1).unwrap();
    assert_eq!(rams[7].bytes()[15], 0x06);
}
