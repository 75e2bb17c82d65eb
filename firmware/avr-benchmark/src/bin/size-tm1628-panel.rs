//! Starts a TM1628 and shows a number on a built-in panel.

#![no_std]
#![no_main]

use glasswork::panels::TANIX_TX3_MINI;
use glasswork::tm1628::{Driver, Tm1628};

benchmark::program!(|p| {
    let mut display = Driver::new(board::serial_out(&p.PORTB), Tm1628);
    let _ = display.configure(&TANIX_TX3_MINI);
    let _ = TANIX_TX3_MINI.show(display.ram_mut(), benchmark::number(&p.CPU));
    let _ = display.init();
});
