//! Starts a TM1637 and shows a number on a built-in panel.

#![no_std]
#![no_main]

use glasswork::panels::TM1637_CLOCK;
use glasswork::tm1637::{Driver, Tm1637};

benchmark::program!(|p| {
    let mut display = Driver::new(board::two_wire(&p.PORTB), Tm1637);
    let _ = TM1637_CLOCK.show(display.ram_mut(), benchmark::number(&p.CPU));
    let _ = display.init();
});
