//! A module whose select lines go through a decoder.

use std::fmt::Debug;

use glasswork::bus::{Parallel, ParallelBus, Port};
use glasswork::ks0108::{Direct, Driver, Module, Tracked};
use glasswork_lab::bench::{Bench, Line};
use glasswork_model::Pin;

use crate::support::{assert_shows, graphic};

/// Two select lines into a decoder, which gives 11 to no chip.
struct Decoder([Line; 2]);

impl Port for Decoder {
    type Error = std::convert::Infallible;

    fn write(&mut self, levels: u8) -> Result<(), Self::Error> {
        self.0.write(if levels == 0b11 { 0 } else { levels })
    }
}

#[test]
fn a_table_that_looks_like_separate_selects_may_be_a_decoder() {
    fn on_decoder<M>(
        bench: &Bench,
        buffer: M,
    ) -> Driver<impl ParallelBus<Error: Debug> + use<M>, M> {
        let [rs, e, cs1, cs2] = [Pin::Rs, Pin::E, Pin::Cs1, Pin::Cs2].map(|pin| bench.pin(pin));
        let port = Pin::DB.map(|pin| bench.pin(pin));
        let bus = Parallel::new(rs, e, Decoder([cs1, cs2]), port, bench.delay());
        Driver::new(bus, Module::new(2, &[0b01, 0b10], Some(0b00)).unwrap(), buffer)
    }
    let bench = Bench::new(graphic(Module::ACTIVE_HIGH_128));
    on_decoder(&bench, Direct).init().unwrap();
    assert_shows(&bench, |_, _| 0);
    let mut display = on_decoder(&bench, Tracked::<2>::new());
    display.fill(true);
    display.init().unwrap();
    assert_shows(&bench, |_, _| 0xFF);
}
