//! Numbers and times.

use glasswork::panel::{Error, Panel, Wire};
use glasswork::panels::{
    CB_RADIO, DVD_7DIGIT, LED_AND_KEY, PDC_6X1, PLAIN_HT1621, SONOFF_ELITE, X96_MAX,
};
use glasswork::text::{Align, Number, Separator, Time};
use proptest::prelude::*;

use crate::{packed, seeded, shown};

const PANELS: [Panel; 6] = [PDC_6X1, SONOFF_ELITE, LED_AND_KEY, X96_MAX, CB_RADIO, PLAIN_HT1621];

fn top(panel: &Panel<'_>, content: impl glasswork::panel::Content) -> Result<String, Error> {
    shown(panel, content).map(|text| text.lines().next().unwrap().trim().into())
}

fn typed(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn numbers_that_other_libraries_get_wrong() {
    for (panel, number, want) in [
        (PDC_6X1, Number::integer(0).decimals(2), Ok("0.00")),
        (PDC_6X1, Number::from_f32(-12.5, 1), Ok("-12.5")),
        (PDC_6X1, Number::from_f32(0.29, 2), Ok("0.29")),
        (PDC_6X1, Number::integer(-7).zero_padded(4), Ok("-007")),
        (PDC_6X1, Number::integer(i32::MIN), Err(Error::DoesNotFit)),
        (PDC_6X1, Number::from_f32(f32::NAN, 1), Err(Error::NotANumber)),
        (PDC_6X1, Number::from_f64(f64::NAN, 1), Err(Error::NotANumber)),
        (PDC_6X1, Number::from_f32(f32::NEG_INFINITY, 1), Err(Error::DoesNotFit)),
        (SONOFF_ELITE, Number::from_f32(999.94, 2), Ok("999.9")),
        (SONOFF_ELITE, Number::from_f32(999.96, 2), Ok("1000")),
        (SONOFF_ELITE, Number::from_f32(12345.6, 1), Err(Error::DoesNotFit)),
        (SONOFF_ELITE, typed("9999.5"), Err(Error::DoesNotFit)),
        (SONOFF_ELITE, typed("-99.95"), Ok("-100")),
    ] {
        assert_eq!(top(&panel, number), want.map(String::from), "{number}");
    }
    assert_eq!(shown(&PDC_6X1, i32::MIN), Err(Error::DoesNotFit));
}

#[test]
fn rounding_starts_from_the_exact_value() {
    for (number, want) in [
        (typed("0.449").decimals(0), "0"),
        (typed("-0.04").decimals(1), "0.0"),
        (typed("-2.5").decimals(0), "-3"),
        (typed("0.4999999999999999999999999").decimals(0), "0"),
        (Number::from_f32(0.125, 2), "0.13"),
        (Number::from_f64(1.005, 2), "1.00"),
        (Number::from_f32(-0.0, 1), "0.0"),
        (Number::from_f64(f64::MIN_POSITIVE, 2), "0.00"),
        (Number::fixed(5, 255).decimals(1), "0.0"),
    ] {
        assert_eq!(top(&LED_AND_KEY, number).unwrap(), want);
    }
    // Rounding first to 0.5 and then again would give 1.
    assert_eq!(top(&X96_MAX, typed("0.45")).unwrap(), "0");
}

#[test]
fn decimals_can_be_made_compulsory() {
    assert_eq!(top(&X96_MAX, typed("1.5").at_least_decimals(1)), Err(Error::NoPoint));
    assert_eq!(top(&SONOFF_ELITE, typed("999.96").at_least_decimals(1)), Err(Error::DoesNotFit));
    assert_eq!(top(&PDC_6X1, typed("2").at_least_decimals(2)).unwrap(), "2.00");
    assert_eq!(top(&PDC_6X1, typed("2").at_least_decimals(2).decimals(1)).unwrap(), "2.0");
    assert_eq!(top(&PDC_6X1, Number::hex(16).at_least_decimals(1)).unwrap(), "10");
}

#[test]
fn alignment_never_costs_a_decimal() {
    assert_eq!(shown(&LED_AND_KEY, typed("1.5").align(Align::Left)).unwrap(), "1.5      ");
    assert_eq!(shown(&PDC_6X1, typed("1.5").align(Align::Left)).unwrap(), "  1.5  ");
    assert_eq!(shown(&SONOFF_ELITE, typed("1.5").align(Align::Center)).unwrap()[..5], *"  1.5");
}

#[test]
fn typed_numbers() {
    for (text, want) in [
        (" +1.50 ", "1.50"),
        ("−.5", "-0.5"),
        ("7.", "7"),
        ("007", "7"),
        ("1.25e1", "12.5"),
        ("12E3", "12000"),
        ("1.5e-3", "0.0015"),
        ("1e30", "overflow"),
    ] {
        assert_eq!(typed(text).to_string(), want);
    }
    for text in
        ["", "-", ".", "1,500", "1,5,0", "1,5.0", "1.2.3", "--1", "1e", "nan", "0x10", "1 2", "١"]
    {
        assert_eq!(text.parse::<Number>(), Err(Error::NotANumber), "{text}");
    }
}

#[test]
fn a_comma_that_cannot_group_thousands_is_a_point() {
    for text in ["21,5", "-0,125", "1234,567", "1,2500", ",5"] {
        assert_eq!(typed(text), typed(&text.replace(',', ".")), "{text}");
    }
}

#[test]
fn the_ends_of_each_integer_type() {
    let wires = packed(Wire::DIGIT_7, 21, 8);
    let wide = Panel::new(&wires);
    assert_eq!(top(&wide, u64::MAX).unwrap(), u64::MAX.to_string());
    assert_eq!(top(&wide, i64::MIN).unwrap(), i64::MIN.to_string());
    assert_eq!(top(&PLAIN_HT1621, i32::MIN).unwrap(), i32::MIN.to_string());
    assert_eq!(top(&PLAIN_HT1621, u32::MAX).unwrap(), u32::MAX.to_string());
    assert_eq!(top(&LED_AND_KEY, u32::MAX), Err(Error::DoesNotFit));
    assert_eq!(top(&LED_AND_KEY, i8::MIN).unwrap(), "-128");
    assert_eq!(Number::fixed(i64::MIN, 3).to_fixed(), Some((i64::MIN, 3)));
    assert_eq!(Number::integer(u64::MAX).to_fixed(), None);
}

#[test]
fn each_width_takes_exactly_the_integers_that_fit() {
    for width in 1..=16 {
        let wires = packed(Wire::DIGIT_7, width, 8);
        let panel = Panel::new(&wires);
        let edges = (0..12).flat_map(|power| [10i64.pow(power) - 1, 10i64.pow(power)]);
        for value in edges.flat_map(|edge| [edge, -edge]).chain([i32::MIN.into(), i32::MAX.into()])
        {
            let want = format!("{value:>width$}");
            let want = if want.len() == width { Ok(want) } else { Err(Error::DoesNotFit) };
            assert_eq!(shown(&panel, value), want);
        }
    }
}

#[test]
fn hex() {
    let mut ram = glasswork::Ram::CLEAR;
    PLAIN_HT1621.show(&mut ram, Number::hex(0xAB_CDEF).zero_padded(7).align(Align::Left)).unwrap();
    assert_eq!(ram.bytes()[..8], [0x3F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71, 0]);
    assert_eq!(top(&X96_MAX, Number::hex(-0x1F)).unwrap(), "-1F");
    assert_eq!(top(&X96_MAX, Number::hex(0x1_0000)), Err(Error::DoesNotFit));
}

#[test]
fn times_sit_on_the_colons() {
    let time = Time::new(9, 5);
    for (panel, time, want) in [
        (X96_MAX, time, Ok(" 9:05")),
        (X96_MAX, time.zero_padded().separator_lit(false), Ok("0905")),
        (DVD_7DIGIT, time.with_seconds(7), Ok("  9:05:07")),
        (LED_AND_KEY, time.separator(Separator::Point), Ok("     9.05")),
        (LED_AND_KEY, time, Err(Error::NoColon)),
        (LED_AND_KEY, time.separator_lit(false), Err(Error::NoColon)),
        (X96_MAX, time.with_seconds(7), Err(Error::DoesNotFit)),
        (X96_MAX, Time::new(9, 60), Err(Error::NotATime)),
        (X96_MAX, Time::new(100, 0), Err(Error::NotATime)),
    ] {
        assert_eq!(shown(&panel, time), want.map(String::from));
    }
    const FIRST_COLON: glasswork::panel::Row = DVD_7DIGIT.row(0).unwrap().part(0..6).unwrap();
    let mut ram = glasswork::Ram::CLEAR;
    FIRST_COLON.show(&mut ram, time).unwrap();
    assert_eq!(DVD_7DIGIT.read(&ram).to_string(), "  9:05  ");
}

/// Checks `numerator / denominator`, as `number`, in exact integers.
fn check_within_half_a_unit(panel: &Panel<'_>, number: Number, numerator: i128, denominator: i128) {
    let mut ram = glasswork::Ram::CLEAR;
    match panel.show(&mut ram, number) {
        Ok(()) => {
            let (value, decimals) = panel.read(&ram).number().unwrap().to_fixed().unwrap();
            let error = i128::from(value) * denominator - numerator * 10i128.pow(decimals.into());
            assert!(2 * error.abs() <= denominator, "{number} shows as {}", panel.read(&ram));
        }
        Err(error) => {
            let whole = (2 * numerator + numerator.signum() * denominator) / (2 * denominator);
            assert_eq!(error, Error::DoesNotFit);
            assert!(
                whole.to_string().len() > panel.row(0).unwrap().width(),
                "{number} was refused"
            );
        }
    }
}

/// Spread over every length, and often just short of a carry.
fn integers() -> impl Strategy<Value = i64> {
    prop_oneof![
        (any::<i64>(), 0..64u32).prop_map(|(bits, shift)| bits >> shift),
        (0..12u32, -60..6i64, any::<bool>())
            .prop_map(|(power, near, minus)| (10i64.pow(power) + near) * if minus { -1 } else { 1 }),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn fixed_point_reads_back_within_half_a_unit(panel in 0..6usize, value in integers(), scale in 0..10u8, decimals in 0..10u8) {
        let number = Number::fixed(value, scale).decimals(decimals);
        check_within_half_a_unit(&PANELS[panel], number, value.into(), 10i128.pow(scale.into()));
    }

    #[test]
    fn floats_read_back_within_half_a_unit(panel in 0..6usize, mantissa in -(1i64 << 53)..1 << 53, halvings in 0..70u32, decimals in 0..10u8) {
        let (scale, short) = (f64::from(halvings).exp2(), mantissa >> 29);
        check_within_half_a_unit(&PANELS[panel], Number::from_f64(mantissa as f64 / scale, decimals), mantissa.into(), 1 << halvings);
        check_within_half_a_unit(&PANELS[panel], Number::from_f32((short as f64 / scale) as f32, decimals), short.into(), 1 << halvings);
    }

    #[test]
    fn any_float_agrees_with_the_standard_library(bits: u32) {
        let value = f32::from_bits(bits);
        // No `f32` has more decimals than this, so the text is exact.
        let exact = format!("{value:.149}").parse::<Number>().map(|number| number.decimals(19).to_string());
        let want = exact.unwrap_or(if value.is_nan() { "NaN" } else { "overflow" }.into());
        prop_assert_eq!(&Number::from_f32(value, 19).to_string(), &want);
        prop_assert_eq!(&Number::from_f64(value.into(), 19).to_string(), &want);
    }

    #[test]
    fn the_short_path_draws_what_the_general_one_does(panel in 0..6usize, value in integers(), junk: [u8; 16]) {
        let (mut short, mut general) = (glasswork::Ram::from_bytes(junk), glasswork::Ram::from_bytes(junk));
        let panel = &PANELS[panel];
        prop_assert_eq!(panel.show(&mut short, value), panel.show(&mut general, Number::integer(value)));
        prop_assert_eq!(short, general);
    }
}
