//! Paints a KS0108 module a strip at a time.

#![no_std]
#![no_main]

use glasswork::ks0108::{Direct, Driver, Module};

benchmark::program!(|p| {
    let bus = board::parallel(&p.PORTC, &p.PORTD);
    let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, Direct);
    let _ = display.paint(|strip| (0..128).for_each(|x| strip.set_pixel(x, x / 2, true)));
});
