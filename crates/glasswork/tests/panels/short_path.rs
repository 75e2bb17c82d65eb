//! The short paths for numerals give what the general one gives.

use glasswork::Ram;
use glasswork::panel::{Content, Panel, Wire};
use glasswork::panels::{CB_RADIO, DVD_7DIGIT, LED_AND_KEY, PDC_6X1, SONOFF_ELITE, X96_MAX};
use glasswork::text::{Align, Glyph, Number, Separator, Time};
use proptest::prelude::*;

use crate::seeded;

/// Four digits: with a point of two bits, with a colon only, with both, and with neither.
const MARKS: Panel = Panel::new(
    &const {
        let mut wires = [Wire::DIGIT_7; 39];
        let mut n = 0;
        while n < wires.len() {
            wires[n] = match n {
                0 | 11 | 21 | 31 => Wire::DIGIT_7,
                9 => Wire::AND,
                19 => Wire::NONE,
                _ => Wire::byte(n as u8 / 8, n as u8 % 8),
            };
            n += 1;
        }
        wires
    },
);

const PANELS: [Panel; 7] =
    [PDC_6X1, SONOFF_ELITE, LED_AND_KEY, X96_MAX, CB_RADIO, DVD_7DIGIT, MARKS];

#[track_caller]
fn assert_same(content: impl Content + Copy + std::fmt::Debug) {
    // A glyph of its own rules the short path out.
    const GLYPHS: &[(char, Glyph)] = &[('≡', Glyph::seven(0x49))];
    for panel in PANELS {
        let [short, general] = [panel, panel.with_glyphs(GLYPHS)].map(|panel| {
            let mut ram = Ram::from_bytes([0xA5; 16]);
            (panel.show(&mut ram, content), ram, panel.show(&mut [Ram::CLEAR; 0], content).is_err())
        });
        assert_eq!(short, general, "{content:?}");
    }
}

/// Values of every length, with runs of nines and halves that carry when they round.
fn values() -> impl Strategy<Value = i32> {
    let near_a_power = (0..10_u32, -60..60, any::<bool>()).prop_map(|(power, offset, minus)| {
        (10_i32.pow(power) + offset) * if minus { -1 } else { 1 }
    });
    prop_oneof![near_a_power, (any::<i32>(), 0..32).prop_map(|(value, shift)| value >> shift)]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn fixed_point(value in values(), decimals in 0..12_u8, padding in 0..9_u8) {
        let number = Number::fixed(value, decimals);
        prop_assert_eq!(number, Number::fixed(i64::from(value), decimals));
        assert_same(number);
        assert_same(number.zero_padded(padding));
        assert_same(number.align(Align::Left).at_least_decimals(padding / 4));
    }

    #[test]
    fn times(hours in 0..102_u8, minutes in 0..62_u8, [seconds, padded, point, lit] in any::<[bool; 4]>()) {
        let time = Time::new(hours, minutes).separator_lit(lit);
        let time = if seconds { time.with_seconds(minutes / 2) } else { time };
        let time = if padded { time.zero_padded() } else { time };
        assert_same(time.separator(if point { Separator::Point } else { Separator::Colon }));
    }
}

#[test]
fn the_ends_of_the_range() {
    for decimals in [0, 4, 9, 10, 19, 20, 21, 255] {
        assert_same(Number::fixed(i32::MIN, decimals));
        assert_same(Number::fixed(u32::MAX, decimals));
        assert_same(Number::fixed(-1_i8, decimals));
    }
}
