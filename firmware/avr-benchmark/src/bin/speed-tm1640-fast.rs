//! Times a TM1640 at the fast timing.

#![no_std]
#![no_main]

use glasswork::tm1640::{Driver, Tm1640};

benchmark::program!(|p| {
    let bus = board::two_wire_out(&p.PORTB).fast();
    benchmark::time_segments!(p, Driver::new(bus, Tm1640), 0..16);
});
