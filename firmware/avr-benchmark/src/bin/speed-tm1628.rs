//! Times a TM1628.

#![no_std]
#![no_main]

use glasswork::tm1628::{Driver, Tm1628};

benchmark::program!(|p| {
    benchmark::time_segments!(
        p,
        Driver::new(board::serial_out(&p.PORTB), Tm1628),
        (0..14).step_by(2)
    );
});
