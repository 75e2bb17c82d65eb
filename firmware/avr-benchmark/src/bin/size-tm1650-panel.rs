//! Starts a TM1650 and shows a number on a built-in panel.

#![no_std]
#![no_main]

use glasswork::panels::TM1650_4DIGIT;
use glasswork::tm1650::{Driver, Tm1650};

benchmark::program!(|p| {
    let mut display = Driver::new(board::two_wire(&p.PORTB), Tm1650);
    let _ = TM1650_4DIGIT.show(display.ram_mut(), benchmark::number(&p.CPU));
    let _ = display.init();
});
