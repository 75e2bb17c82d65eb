//! Starts a KS0108 module and prints a number as text, with the 5 x 7 font's ASCII kept in flash.

#![no_std]
#![no_main]

use avr_progmem::progmem;
use benchmark::{digits, number};
use glasswork::ks0108::{Direct, Driver, Module};
use glasswork::text::dot_glyph;

progmem! {
    static progmem FONT: [[u8; 5]; 95] = {
        let (mut table, mut n) = ([[0; 5]; 95], 0);
        while n < table.len() {
            table[n] = dot_glyph((b' ' + n as u8) as char).unwrap();
            n += 1;
        }
        table
    };
}

fn glyph(character: char) -> Option<[u8; 5]> {
    matches!(character, ' '..='~').then(|| FONT.load_at(character as usize - 0x20))
}

benchmark::program!(|p| {
    let bus = board::parallel(&p.PORTC, &p.PORTD);
    let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, Direct);
    for (place, digit) in (0..4).rev().zip(digits(number(&p.CPU))) {
        let mut bytes = [0];
        let text = char::from(b'0' + (digit & 15)).encode_utf8(&mut bytes);
        let _ = display.text_at(place * 6, 0).with_font(glyph).print(text);
    }
});
