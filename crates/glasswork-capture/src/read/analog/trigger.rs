//! Decides whether a voltage is high or low.

use crate::read::options::Options;

/// A threshold with hysteresis: between the two bounds a channel keeps its level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trigger {
    pub(crate) low: f32,
    pub(crate) high: f32,
}

impl Trigger {
    pub(super) fn new(threshold: f64, hysteresis: f64) -> Self {
        Self {
            low: (threshold - hysteresis / 2.0) as f32,
            high: (threshold + hysteresis / 2.0) as f32,
        }
    }

    /// The trigger that the options fix, if they give a threshold.
    pub(crate) fn given(options: &Options) -> Option<Self> {
        options
            .threshold
            .map(|volts| Self::new(volts, options.hysteresis.unwrap_or(volts.abs() / 10.0)))
    }

    /// The level, unless `volts` is inside the band or not a number.
    #[inline]
    pub(crate) fn level(self, volts: f32) -> Option<bool> {
        (volts > self.high || volts <= self.low).then_some(volts > self.high)
    }
}
