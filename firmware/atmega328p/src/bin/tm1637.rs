//! Counts on a four-digit clock module. Any key starts the count again.

#![no_std]
#![no_main]

use avr_device::atmega328p::Peripherals;
use embedded_hal::delay::DelayNs;
use glasswork::keys::{Debouncer, Event};
use glasswork::panels::TM1637_CLOCK;
use glasswork::tm1637::{Brightness, Driver, Tm1637};
use panic_halt as _;

#[avr_device::entry]
fn main() -> ! {
    let p = Peripherals::take().unwrap();
    let mut display = Driver::new(board::two_wire(&p.PORTB), Tm1637);
    display.set_brightness(Brightness::saturating(3));

    let mut keys = Debouncer::default();
    let (mut count, mut now_ms) = (0_u16, 0_u32);
    loop {
        // While the module is unplugged a flush fails, and the first to succeed sends everything.
        let _ = TM1637_CLOCK.show(display.ram_mut(), count);
        let _ = display.flush();
        count = if count == 9999 { 0 } else { count + 1 };

        for _ in 0..5 {
            // At the standard timing a key read takes about as long again.
            board::Delay.delay_ms(10);
            now_ms = now_ms.wrapping_add(20);
            if let Ok(read) = display.read_keys()
                && keys.update(now_ms, read).any(|event| matches!(event, Event::Press(_)))
            {
                count = 0;
            }
        }
    }
}
