//! Starts a TM1628 and shows a number, with its own table of numerals.

#![no_std]
#![no_main]

use benchmark::{digits, number, numeral};
use glasswork::tm1628::{Driver, Tm1628};

benchmark::program!(|p| {
    let mut display = Driver::new(board::serial_out(&p.PORTB), Tm1628);
    for (address, digit) in (0..4).rev().map(|grid| 2 * grid).zip(digits(number(&p.CPU))) {
        display.ram_mut().bytes_mut()[address] = numeral(digit);
    }
    let _ = display.init();
});
