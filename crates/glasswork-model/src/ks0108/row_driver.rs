//! Enough of an AIP31107 (KS0107) to clock the column drivers.
//!
//! No datasheet of it was seen. This is the standard drive at 1/32 to 1/64 duty, within the limits that the
//! AIP31108 sets on CL, FRM and M; the line time is assumed.

use crate::OutputLevel;
use crate::outputs::next_at;

/// 48 clocks at 250 kHz, for 81 frames a second at 1/64 duty.
const LINE: i64 = 192_000;
/// The AIP31108's test condition puts V2 and V3 two sevenths from the ends: 1/7 bias.
const STEPS: u8 = 7;

/// The signals from a row driver to its column drivers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowSignals {
    /// The line clock.
    pub cl: bool,
    /// The frame sync.
    pub frm: bool,
    /// The drive polarity.
    pub m: bool,
}

impl RowSignals {
    /// These levels.
    pub const fn new(cl: bool, frm: bool, m: bool) -> Self {
        Self { cl, frm, m }
    }
}

/// A row driver whose first line starts at time 0. Each line starts as CL rises, FRM is high during
/// the last, and M turns over with every frame.
#[derive(Clone, Copy, Debug)]
pub struct RowDriver {
    lines: u8,
}

impl Default for RowDriver {
    fn default() -> Self {
        Self::new()
    }
}

impl RowDriver {
    /// A row driver at the nominal rate and 1/64 duty.
    pub const fn new() -> Self {
        Self { lines: 64 }
    }

    /// The same at 1/`lines` duty, which is clamped to the AIP31108's 32 to 64.
    #[must_use]
    pub const fn with_duty(self, lines: u8) -> Self {
        Self {
            lines: match lines {
                ..32 => 32,
                32..=64 => lines,
                _ => 64,
            },
        }
    }

    /// Two frames, one of each polarity, in nanoseconds.
    pub fn period(&self) -> i64 {
        2 * i64::from(self.lines) * LINE
    }

    /// The row of the glass that is selected at `time`, from 0.
    pub fn line(&self, time: i64) -> u8 {
        time.div_euclid(LINE).rem_euclid(self.lines.into()) as u8
    }

    /// CL, FRM and M at `time`.
    pub fn signals(&self, time: i64) -> RowSignals {
        RowSignals {
            cl: time.rem_euclid(LINE) < LINE / 2,
            frm: self.line(time) == self.lines - 1,
            m: time.div_euclid(self.period() / 2) & 1 == 1,
        }
    }

    /// The level of output C`row`, from 1 to the number of lines.
    pub fn level(&self, row: u8, time: i64) -> OutputLevel {
        match row {
            1.. if row <= self.lines => ladder_level(
                if row - 1 == self.line(time) { STEPS } else { 1 },
                self.signals(time).m,
            ),
            _ => OutputLevel::Open,
        }
    }

    /// The next edge of CL after `time`. Nothing changes between edges.
    pub fn next_change(&self, time: i64) -> Option<i64> {
        next_at(time, LINE / 2, 0)
    }
}

/// The level `step` steps below the top of the ladder, or above its foot while M is high.
pub(super) fn ladder_level(step: u8, m: bool) -> OutputLevel {
    OutputLevel::Lcd(f32::from(if m { step } else { STEPS - step }) / f32::from(STEPS))
}
