//! A title and a growing bar on a 128 x 64 module, with a picture buffer that fits 2 KB of RAM.

#![no_std]
#![no_main]

use avr_device::atmega328p::Peripherals;
use embedded_hal::delay::DelayNs;
use glasswork::ks0108::{Driver, Module, Page, Tracked};
use glasswork::text::DotFont;
use panic_halt as _;

const BAR: Page = Page::saturating(4);
/// An AVR keeps constants in RAM, where the whole font would take 480 bytes.
const FONT: DotFont<4> = DotFont::new("TIME");

#[avr_device::entry]
fn main() -> ! {
    let p = Peripherals::take().unwrap();
    let bus = board::parallel(&p.PORTC, &p.PORTD)
        .with_rw(board::Rw::new(&p.PORTC))
        .with_reset(board::Reset::new(&p.PORTC));
    // Lending the buffer keeps a second copy of it off the stack.
    let mut buffer = Tracked::<2>::new();
    let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, &mut buffer);

    display.text_at(0, 0).with_font(|letter| FONT.glyph(letter)).print("TIME").unwrap();
    let mut length = 0;
    loop {
        display.set_bytes(0, BAR, (0..128).map(|x| if x < length { 0xFF } else { 0x81 }));
        // A missing module is an error. The next flush tries again.
        let _ = display.flush();
        length = if length == 128 { 0 } else { length + 16 };
        board::Delay.delay_ms(100);
    }
}
