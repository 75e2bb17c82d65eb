//! One chip and its row driver, showing a still picture.

use super::column_driver::{column_level, is_lit};
use super::{RowDriver, Settings};
use crate::model::sealed::Sealed;
use crate::{Output, OutputLevel, Waveforms};

/// S1 to S64, with C1 to C64, CL, FRM and M of the [`RowDriver`].
///
/// To see a change of picture wait for CL and FRM, clock a [`ColumnDriver`](super::ColumnDriver). If
/// unknown, the display is taken to be on with start line 0.
#[derive(Clone, Debug)]
pub struct Outputs {
    rows: RowDriver,
    settings: Settings,
    ram: [Option<u8>; 512],
    adc: bool,
}

impl Outputs {
    /// The outputs of a chip with these settings and this RAM, and its ADC strap high.
    pub fn new(settings: Settings, ram: &[Option<u8>]) -> Self {
        let ram = core::array::from_fn(|address| ram.get(address).copied().flatten());
        Self { rows: RowDriver::new().with_duty(settings.height), settings, ram, adc: true }
    }

    /// The same with ADC high (column 0 on S1) or low (column 0 on S64).
    #[must_use]
    pub fn with_adc(self, adc: bool) -> Self {
        Self { adc, ..self }
    }
}

impl Sealed for Outputs {}

impl Waveforms for Outputs {
    fn has(&self, pin: Output) -> bool {
        self.level(pin, 0) != OutputLevel::Open
    }

    fn level(&self, pin: Output, time: i64) -> OutputLevel {
        let signals = self.rows.signals(time);
        match pin {
            Output::Cl => OutputLevel::logic(signals.cl),
            Output::Frm => OutputLevel::logic(signals.frm),
            Output::M => OutputLevel::logic(signals.m),
            Output::Row(row) => self.rows.level(row, time),
            Output::Column(pin) => column_level(pin, self.adc, signals.m, |column| {
                is_lit(self.settings, &self.ram, column, self.rows.line(time))
            }),
            _ => OutputLevel::Open,
        }
    }

    fn next_change(&self, time: i64) -> Option<i64> {
        self.rows.next_change(time)
    }

    fn period(&self) -> i64 {
        self.rows.period()
    }

    fn assumes(&self) -> bool {
        let Settings { display_on, start_line, .. } = self.settings;
        display_on != Some(false)
            && (display_on.and(start_line).is_none()
                || self
                    .settings
                    .pages_on_show()
                    .any(|page| self.ram[page * 64..][..64].contains(&None)))
    }
}
