//! Times a TM1650 at the fast timing.

#![no_std]
#![no_main]

use glasswork::tm1650::{Driver, Tm1650};

benchmark::program!(|p| {
    let bus = board::two_wire(&p.PORTB).fast();
    benchmark::time_segments!(p, Driver::new(bus, Tm1650), 0..4);
});
