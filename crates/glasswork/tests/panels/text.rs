//! Text, fonts, scrolling and blinking.

use core::fmt::Write;

use glasswork::Ram;
use glasswork::panel::{Error, Panel, Wire};
use glasswork::panels::{LED_AND_KEY, PDC_6X1, PLAIN_HT1621, SONOFF_ELITE, X96_MAX};
use glasswork::text::{Align, Blink, Glyph, Scroll, Text, TextBuffer, dot_glyph};
use proptest::prelude::*;

use crate::{packed, seeded, shown};

fn characters() -> impl Iterator<Item = char> {
    ('!'..='~').chain(['°'])
}

#[test]
fn a_degree_sign_takes_one_digit() {
    let mut ram = Ram::CLEAR;
    PLAIN_HT1621.show(&mut ram, Text::new("21°C").align(Align::Left)).unwrap();
    assert_eq!(ram.bytes()[..5], [0x5B, 0x06, 0x63, 0x39, 0]);
}

#[test]
fn points_colons_and_lines() {
    for (panel, text, want) in [
        (LED_AND_KEY, "1.2.3.4.5.6.7.8.", Ok("1.2.3.4.5.6.7.8.")),
        (LED_AND_KEY, ".5..", Ok("      .5. .")),
        (LED_AND_KEY, "123456789", Err(Error::DoesNotFit)),
        (LED_AND_KEY, "1\n2", Err(Error::DoesNotFit)),
        (LED_AND_KEY, "1\n", Ok("       1")),
        (LED_AND_KEY, "1:2", Err(Error::NoColon)),
        (LED_AND_KEY, "1\t", Err(Error::NoCharacter('\t'))),
        (PDC_6X1, "1.2345", Err(Error::NoPoint)),
        (X96_MAX, ":  ", Ok("  :  ")),
        (SONOFF_ELITE, "1\r\n2.0", Ok("   1\n  2.0")),
        (SONOFF_ELITE, "\n2", Ok("    \n   2")),
        (SONOFF_ELITE, "1", Ok("   1\n    ")),
        (SONOFF_ELITE, "1\n2.00", Err(Error::NoPoint)),
    ] {
        assert_eq!(shown(&panel, text), want.map(String::from), "{text:?}");
    }
    assert_eq!(shown(&X96_MAX, Text::new("A").align(Align::Center)).unwrap(), " A  ");
}

#[test]
fn every_font_has_every_character_and_only_lookalikes_read_as_numerals() {
    for (mark, bits, lookalikes) in
        [(Wire::DIGIT_7, 9, "BOSbgqs"), (Wire::DIGIT_14, 16, "O"), (Wire::DIGIT_16, 18, "O")]
    {
        let wires = packed(mark, 1, bits);
        let read = |character: char| shown(&Panel::new(&wires), &character.to_string()).unwrap();
        assert!(characters().all(|character| read(character) != " "));
        assert!(('0'..='9').all(|numeral| read(numeral) == numeral.to_string()));
        let is_numeral = |text: String| text.parse::<u8>().is_ok();
        let found: String =
            characters().filter(|&c| !c.is_ascii_digit() && is_numeral(read(c))).collect();
        assert_eq!(found, lookalikes);
        if bits > 9 {
            assert!(
                ('A'..='Z').filter(|&c| c != 'O').all(|letter| read(letter) == letter.to_string())
            );
        }
    }
}

#[test]
fn wide_digits_split_their_strokes() {
    for (mark, bits, two, k) in
        [(Wire::DIGIT_14, 14, 0x00DB, 0x2470), (Wire::DIGIT_16, 16, 0x0377, 0x91C0)]
    {
        let (wires, mut ram) = (packed(mark, 1, bits), Ram::CLEAR);
        Panel::new(&wires).show(&mut ram, 2).unwrap();
        assert_eq!(ram.bytes()[..2], u16::to_le_bytes(two));
        Panel::new(&wires).show(&mut ram, "K").unwrap();
        assert_eq!(ram.bytes()[..2], u16::to_le_bytes(k));
    }
}

#[test]
fn a_custom_glyph_replaces_the_fonts_in_numbers_too() {
    const HOOKED: Panel =
        PLAIN_HT1621.with_glyphs(&[('7', Glyph::seven(0x27)), ('✶', Glyph::fourteen(0x3FC0))]);
    let mut ram = Ram::CLEAR;
    HOOKED.show(&mut ram, 7).unwrap();
    assert_eq!(ram.bytes()[15], 0x27);
    assert_eq!(shown(&HOOKED, "✶"), Err(Error::NoCharacter('✶')));
}

#[test]
fn each_dot_glyph_is_its_own() {
    let glyphs: std::collections::HashSet<_> =
        characters().chain([' ']).filter_map(dot_glyph).collect();
    assert_eq!(glyphs.len(), 96);
    assert_eq!(dot_glyph('L'), Some([0x7F, 0x40, 0x40, 0x40, 0x40]));
    assert_eq!((dot_glyph('\n'), dot_glyph('\x7F')), (None, None));
}

#[test]
fn a_buffer_that_overflowed_is_never_shown() {
    let mut buffer = TextBuffer::<4>::new();
    let (start, rest) = std::hint::black_box((12, 345));
    assert!(write!(buffer, "{start}{rest}").is_err());
    assert!(buffer.write_str("6").is_err());
    assert_eq!(shown(&LED_AND_KEY, &buffer), Err(Error::DoesNotFit));
    buffer.clear();
    write!(buffer, "{start}°").unwrap();
    assert_eq!(
        (buffer.as_str(), shown(&X96_MAX, &buffer).unwrap().as_str()),
        (Some("12°"), " 12°")
    );
    assert_eq!(shown(&LED_AND_KEY, format_args!("{start:<200}")), Err(Error::DoesNotFit));
}

#[test]
fn scrolling_follows_the_clock() {
    let row = X96_MAX.row(0).unwrap();
    let pass = |scroll: Scroll<'_>| -> Vec<_> {
        (0..=scroll.frames(&row) as u32)
            .map(|n| shown(&X96_MAX, scroll.at(n * 100 + 99)).unwrap())
            .collect()
    };
    let scroll = |text| Scroll::new(text).step_ms(100);
    assert_eq!(pass(scroll("12")), ["   1", "  12", " 12 ", "12  ", "2   ", "    ", "   1"]);
    assert_eq!(pass(scroll("123456").within_row()), ["1234", "2345", "3456", "1234"]);
    assert_eq!(pass(scroll("12").within_row()), ["12  ", "12  "]);
    assert_eq!(shown(&X96_MAX, scroll("1.5").frame(1)), Err(Error::NoPoint));
    assert_eq!(shown(&X96_MAX, scroll("").step_ms(0).at(u32::MAX)).unwrap(), "    ");
}

#[test]
fn blinking_blanks_what_the_content_would_cover() {
    assert_eq!(
        [0, 599, 600, 999, 1000].map(|ms| Blink::new(600, 400).is_lit(ms)),
        [true, true, false, false, true]
    );
    let mut ram = Ram::CLEAR;
    SONOFF_ELITE.show(&mut ram, Some("1\n2")).unwrap();
    SONOFF_ELITE.show(&mut ram, None::<i32>).unwrap();
    assert_eq!(SONOFF_ELITE.read(&ram).to_string(), "    \n   2");
    SONOFF_ELITE.show(&mut ram, None::<&str>).unwrap();
    assert_eq!(ram, Ram::CLEAR);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_character_outside_the_font_is_named(character in any::<char>()) {
        prop_assume!(!matches!(character, ' '..='~' | '°' | 'º' | '\n'));
        let text = format!("1{character}.2");
        prop_assert_eq!(shown(&LED_AND_KEY, &text), Err(Error::NoCharacter(character)));
    }
}
