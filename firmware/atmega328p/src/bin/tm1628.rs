//! Counts on a TV box's four LED digits. Any key starts the count again.

#![no_std]
#![no_main]

use avr_device::atmega328p::Peripherals;
use embedded_hal::delay::DelayNs;
use glasswork::keys::{Debouncer, Event};
use glasswork::panels::TANIX_TX3_MINI;
use glasswork::tm1628::{Aip1628, Brightness, Driver};
use panic_halt as _;

#[avr_device::entry]
fn main() -> ! {
    let p = Peripherals::take().unwrap();
    let mut display = Driver::new(board::serial(&p.PORTB), Aip1628);
    display.configure(&TANIX_TX3_MINI).unwrap();
    display.set_brightness(Brightness::saturating(3));

    let mut keys = Debouncer::default();
    let (mut count, mut now_ms) = (0_u16, 0_u32);
    loop {
        // The count always fits, and these pins cannot fail. The first flush starts the chip.
        let _ = TANIX_TX3_MINI.show(display.ram_mut(), count);
        let _ = display.flush();
        count = if count == 9999 { 0 } else { count + 1 };

        for _ in 0..10 {
            board::Delay.delay_ms(10);
            now_ms = now_ms.wrapping_add(10);
            if let Ok(read) = display.read_keys()
                && keys.update(now_ms, read).any(|event| matches!(event, Event::Press(_)))
            {
                count = 0;
            }
        }
    }
}
