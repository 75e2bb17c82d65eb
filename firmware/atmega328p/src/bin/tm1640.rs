//! Counts on a module of sixteen digits.

#![no_std]
#![no_main]

use avr_device::atmega328p::Peripherals;
use embedded_hal::delay::DelayNs;
use glasswork::panels::TM1640_16DIGIT;
use glasswork::tm1640::{Driver, Tm1640};
use panic_halt as _;

#[avr_device::entry]
fn main() -> ! {
    let p = Peripherals::take().unwrap();
    let bus = board::two_wire_out(&p.PORTB).fast();
    let mut display = Driver::new(bus, Tm1640);

    let mut count = 0_u16;
    loop {
        let _ = TM1640_16DIGIT.show(display.ram_mut(), count);
        let _ = display.flush();
        count = count.wrapping_add(1);
        board::Delay.delay_ms(100);
    }
}
