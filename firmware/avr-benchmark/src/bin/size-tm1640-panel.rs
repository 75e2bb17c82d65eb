//! Starts a TM1640 and shows a number on a built-in panel.

#![no_std]
#![no_main]

use glasswork::panels::TM1640_16DIGIT;
use glasswork::tm1640::{Driver, Tm1640};

benchmark::program!(|p| {
    let mut display = Driver::new(board::two_wire_out(&p.PORTB), Tm1640);
    let _ = TM1640_16DIGIT.show(display.ram_mut(), benchmark::number(&p.CPU));
    let _ = display.init();
});
