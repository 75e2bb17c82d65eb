//! Times a TM1637 at the standard timing.

#![no_std]
#![no_main]

use glasswork::tm1637::{Driver, Tm1637};

benchmark::program!(|p| {
    benchmark::time_segments!(p, Driver::new(board::two_wire(&p.PORTB), Tm1637), 0..4);
});
