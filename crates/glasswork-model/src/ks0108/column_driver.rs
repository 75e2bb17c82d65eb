//! The side of a KS0108 that faces the glass.

use super::row_driver::ladder_level;
use super::{RowSignals, Settings};
use crate::OutputLevel;

/// The Z counter, the line latch and the 64 outputs of one chip, clocked by any row driver.
#[derive(Clone, Debug)]
pub struct ColumnDriver {
    adc: bool,
    signals: RowSignals,
    z: u8,
    /// The lit columns of the row on show.
    latch: u64,
}

impl ColumnDriver {
    /// A chip whose ADC strap is high (column 0 on S1) or low (column 0 on S64).
    pub fn new(adc: bool) -> Self {
        Self { adc, signals: RowSignals::default(), z: 0, latch: 0 }
    }

    /// Takes the levels of CL, FRM and M from now on. Unknown RAM is dark, and a display in an unknown
    /// state is on.
    pub fn clock(&mut self, signals: RowSignals, settings: Settings, ram: &[Option<u8>]) {
        match (self.signals.cl, signals.cl) {
            (false, true) => {
                let settings = Settings { start_line: None, ..settings };
                let lit = |column| u64::from(is_lit(settings, ram, column, self.z));
                self.latch = (0..64).fold(0, |latch, column| latch | lit(column) << column);
            }
            // FRM may lead or trail the rise of CL by 2 µs, so it is taken as CL falls.
            (true, false) if signals.frm => self.z = settings.start_line.unwrap_or_default().get(),
            (true, false) => self.z = (self.z + 1) % 64,
            _ => {}
        }
        self.signals = signals;
    }

    /// The level of output S`pin`, from 1 to 64.
    pub fn level(&self, pin: u8) -> OutputLevel {
        column_level(pin, self.adc, self.signals.m, |column| self.latch >> column & 1 == 1)
    }
}

pub(super) fn is_lit(settings: Settings, ram: &[Option<u8>], column: u8, row: u8) -> bool {
    settings.display_on != Some(false) && settings.pixel(ram, column, row) == Some(true)
}

/// V0 for a lit pixel and V2 for a dark one while M is low; V5 and V3 while it is high.
pub(super) fn column_level(pin: u8, adc: bool, m: bool, lit: impl Fn(u8) -> bool) -> OutputLevel {
    match pin {
        1..=64 => ladder_level(if lit(if adc { pin - 1 } else { 64 - pin }) { 0 } else { 2 }, m),
        _ => OutputLevel::Open,
    }
}
