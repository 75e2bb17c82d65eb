//! Times the flushes of a KS0108 module with a buffer, polling BUSY.

#![no_std]
#![no_main]

use benchmark::{measure, pattern};
use glasswork::ks0108::{Driver, Module, Page, Tracked};

benchmark::program!(|p| {
    let bus = board::parallel(&p.PORTC, &p.PORTD).with_rw(board::Rw::new(&p.PORTC));
    let mut buffer = Tracked::<2>::new();
    let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, &mut buffer);
    measure(&p.CPU, || display.init());
    for page in (0..8).map(Page::saturating) {
        display.set_bytes(0, page, (0..128).map(|x| pattern(x, page)));
    }
    measure(&p.CPU, || display.flush());
    display.set_bytes(8, Page::MIN, [1; 8]);
    measure(&p.CPU, || display.flush());
    measure(&p.CPU, || display.flush());
});
