//! Times a TM1638.

#![no_std]
#![no_main]

use glasswork::tm1628::{Driver, Tm1638};

benchmark::program!(|p| {
    benchmark::time_segments!(
        p,
        Driver::new(board::serial_out(&p.PORTB), Tm1638),
        (0..16).step_by(2)
    );
});
