//! Times an HT1621.

#![no_std]
#![no_main]

use glasswork::ht1621::{Driver, Ht1621};

benchmark::program!(|p| {
    benchmark::time_segments!(p, Driver::new(board::serial_out(&p.PORTB), Ht1621), 0..6);
});
