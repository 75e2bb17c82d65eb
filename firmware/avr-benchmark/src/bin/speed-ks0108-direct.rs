//! Times a KS0108 module without a buffer, polling BUSY.

#![no_std]
#![no_main]

use benchmark::{measure, pattern};
use glasswork::ks0108::{Direct, Driver, Module, Page};

benchmark::program!(|p| {
    let bus = board::parallel(&p.PORTC, &p.PORTD).with_rw(board::Rw::new(&p.PORTC));
    let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, Direct);
    measure(&p.CPU, || display.init());
    measure(&p.CPU, || display.write_frame(pattern));
    measure(&p.CPU, || display.write(8, Page::MIN, [1; 8]));
    measure(&p.CPU, || display.write_frame(pattern));
});
