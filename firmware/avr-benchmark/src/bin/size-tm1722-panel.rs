//! Starts a TM1722 and shows a number on a built-in panel.

#![no_std]
#![no_main]

use glasswork::panels::CB_RADIO;
use glasswork::tm1722::{Driver, Tm1722};

benchmark::program!(|p| {
    let mut display = Driver::new(board::serial_out(&p.PORTB), Tm1722);
    let _ = display.configure(&CB_RADIO);
    let _ = CB_RADIO.show(display.ram_mut(), benchmark::number(&p.CPU));
    let _ = display.init();
});
