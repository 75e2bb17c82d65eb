//! Starts a KS0108 module and shows a number, taking only the numerals of the 5 x 7 font.

#![no_std]
#![no_main]

use benchmark::{digits, number};
use glasswork::ks0108::{Direct, Driver, Module, Page};
use glasswork::text::DotFont;

const FONT: DotFont<10> = DotFont::new("0123456789");

benchmark::program!(|p| {
    let bus = board::parallel(&p.PORTC, &p.PORTD);
    let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, Direct);
    for (place, digit) in (0..4).rev().zip(digits(number(&p.CPU))) {
        if let Some(glyph) = FONT.glyph(char::from(b'0' + digit)) {
            let _ = display.write(place * 6, Page::MIN, glyph);
        }
    }
});
