//! Times a TM1637 at the fast timing.

#![no_std]
#![no_main]

use glasswork::tm1637::{Driver, Tm1637};

benchmark::program!(|p| {
    let bus = board::two_wire(&p.PORTB).fast();
    benchmark::time_segments!(p, Driver::new(bus, Tm1637), 0..4);
});
