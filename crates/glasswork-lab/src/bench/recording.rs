//! A bus's lines as VCD.

use std::io::{self, Write};

use glasswork_capture::{Change, VcdBuilder, VcdWriter};
use glasswork_model::{Levels, Pin};

use crate::Hardware;

/// Writes a bus's lines as VCD while they come, named as their roles in capitals.
///
/// With [`Bench::take_waveform`](super::Bench::take_waveform), it records a run of any length in
/// memory that does not grow.
#[derive(Debug)]
pub struct BusWriter<W: Write> {
    vcd: VcdWriter<W>,
    pins: Vec<Pin>,
}

impl<W: Write> BusWriter<W> {
    /// Writes the header.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn new(out: W, hardware: Hardware) -> io::Result<Self> {
        let pins = hardware.pins();
        let names = pins.iter().map(|pin| pin.name().to_uppercase());
        Ok(Self { vcd: VcdBuilder::new().wires(names).build(out)?, pins })
    }

    /// Writes the next changes, with times in nanoseconds.
    ///
    /// # Errors
    /// If the output fails, or time runs backwards.
    pub fn write(&mut self, changes: &[(i64, Levels)]) -> io::Result<()> {
        changes.iter().try_for_each(|&(time, levels)| {
            let high = self.pins.iter().rev().map(|&pin| u64::from(levels.is_high(pin)));
            self.vcd.change(Change { time, levels: high.fold(0, |bits, bit| bits << 1 | bit) })
        })
    }

    /// Ends the file just after `end`, so that a change at that time shows, and flushes it.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(self, end: i64) -> io::Result<()> {
        self.vcd.finish(end.saturating_add(1))?.flush()
    }
}
