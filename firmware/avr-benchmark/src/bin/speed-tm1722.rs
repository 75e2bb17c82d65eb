//! Times a TM1722.

#![no_std]
#![no_main]

use glasswork::tm1722::{Driver, Tm1722};

benchmark::program!(|p| {
    benchmark::time_segments!(
        p,
        Driver::new(board::serial_out(&p.PORTB), Tm1722),
        [2, 3, 6, 7, 10, 11, 14, 15]
    );
});
