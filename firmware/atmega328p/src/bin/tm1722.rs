//! Counts on a CB radio's LCD.

#![no_std]
#![no_main]

use avr_device::atmega328p::Peripherals;
use embedded_hal::delay::DelayNs;
use glasswork::panels::CB_RADIO;
use glasswork::tm1722::{Aip1722, Contrast, Driver};
use panic_halt as _;

#[avr_device::entry]
fn main() -> ! {
    let p = Peripherals::take().unwrap();
    let mut display = Driver::new(board::serial_out(&p.PORTB), Aip1722);
    display.configure(&CB_RADIO).unwrap();
    display.set_contrast(Contrast::saturating(5));

    let mut count = 0_u16;
    loop {
        // The count always fits, and these pins cannot fail. The first flush starts the chip.
        let _ = CB_RADIO.show(display.ram_mut(), count);
        let _ = display.flush();
        count = count.wrapping_add(1);
        board::Delay.delay_ms(100);
    }
}
