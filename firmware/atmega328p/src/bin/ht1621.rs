//! Counts on a six-digit LCD, beside its battery gauge, and beeps at every tenth number.

#![no_std]
#![no_main]

use avr_device::atmega328p::Peripherals;
use embedded_hal::delay::DelayNs;
use glasswork::ht1621::{Aip1621a, Driver, Tone};
use glasswork::panel::Bar;
use glasswork::panels::PDC_6X1;
use panic_halt as _;

const BATTERY: Bar = PDC_6X1.bar("battery").unwrap();

#[avr_device::entry]
fn main() -> ! {
    let p = Peripherals::take().unwrap();
    let mut display = Driver::new(board::serial_out(&p.PORTB), Aip1621a);
    display.configure(&PDC_6X1).unwrap();
    let _ = BATTERY.set(display.ram_mut(), 2);

    let mut count = 0_u16;
    loop {
        // The count always fits, and these pins cannot fail. The first flush starts the chip.
        let _ = PDC_6X1.show(display.ram_mut(), count);
        display.set_tone(count.is_multiple_of(10).then_some(Tone::Khz2));
        let _ = display.flush();
        count = count.wrapping_add(1);
        board::Delay.delay_ms(100);
    }
}
