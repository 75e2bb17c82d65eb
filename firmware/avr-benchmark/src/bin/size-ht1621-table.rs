//! Starts an HT1621 and shows a number, with its own table of numerals.

#![no_std]
#![no_main]

use benchmark::{digits, number, numeral};
use glasswork::ht1621::{Driver, Ht1621};

benchmark::program!(|p| {
    let mut display = Driver::new(board::serial_out(&p.PORTB), Ht1621);
    for (byte, digit) in
        display.ram_mut().bytes_mut()[..6].iter_mut().rev().zip(digits(number(&p.CPU)))
    {
        *byte = numeral(digit);
    }
    let _ = display.init();
});
