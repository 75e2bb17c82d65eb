//! Counts on a module of four digits, on plain pins.

#![no_std]
#![no_main]

use avr_device::atmega328p::Peripherals;
use embedded_hal::delay::DelayNs;
use glasswork::panels::TM1650_4DIGIT;
use glasswork::tm1650::{Driver, Tm1650};
use panic_halt as _;

#[avr_device::entry]
fn main() -> ! {
    let p = Peripherals::take().unwrap();
    let mut display = Driver::new(board::two_wire(&p.PORTB), Tm1650);

    let mut count = 0_u16;
    loop {
        let _ = TM1650_4DIGIT.show(display.ram_mut(), count);
        let _ = display.flush();
        count = if count == 9999 { 0 } else { count + 1 };
        board::Delay.delay_ms(100);
    }
}
