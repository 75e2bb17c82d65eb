//! Turns sample numbers into nanoseconds, and works out how exact a file's times are.

use std::time::Duration;

use crate::error::Result;
use crate::read::grid::{TimeGrid, period};
use crate::read::limits;
use crate::read::options::Options;

/// Taken for a file that counts samples and gives no rate.
pub(crate) const ASSUMED_RATE: f64 = 1e6;

/// Converts ticks to the nearest nanosecond, without drift however long the capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Clock {
    /// Nanoseconds a tick, with 64 bits of fraction.
    period: u128,
    /// The last tick within the limit on time.
    last: u64,
}

impl Clock {
    pub(crate) const NANOSECONDS: Self = Self::ratio(1, 1);

    /// `ticks` ticks last `nanoseconds`. Neither may be zero.
    pub(crate) const fn ratio(nanoseconds: u64, ticks: u64) -> Self {
        let period = ((nanoseconds as u128) << 64).div_ceil(ticks as u128);
        let last = ((limits::TIME as u128) << 64) / period;
        Self { period, last: if last > i64::MAX as u128 { i64::MAX as u64 } else { last as u64 } }
    }

    /// `hz` must lie in [`limits::RATES`].
    pub(crate) fn at_rate(hz: f64) -> Self {
        Self::ratio(1_000_000_000_000_000, (hz * 1e6).round() as u64)
    }

    pub(crate) fn last_tick(self) -> u64 {
        self.last
    }

    /// For a tick no later than [`Self::last_tick`].
    #[inline]
    pub(crate) fn time(self, tick: u64) -> i64 {
        (u128::from(tick).wrapping_mul(self.period).wrapping_add(1 << 63) >> 64) as i64
    }

    /// The fewest ticks that last longer than `time`.
    pub(crate) fn ticks_in(self, time: Duration) -> u64 {
        ((time.as_nanos() << 64) / self.period) as u64 + 1
    }

    pub(crate) fn checked_time(self, tick: u64) -> Result<i64> {
        if tick <= self.last { Ok(self.time(tick)) } else { Err(limits::time_exceeded()) }
    }
}

/// What is known of the sampling behind a file's times.
pub(crate) enum Timing {
    /// From a simulator.
    Exact,
    /// Samples a second.
    Stated(f64),
    /// The file counts samples at an unknown rate.
    Assumed,
    Inferred(TimeGrid),
}

impl Timing {
    /// For a file that counts samples: its timing and its clock.
    pub(crate) fn counted(
        stated: Option<f64>,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> (Self, Clock) {
        let rate = stated.or(options.sample_rate);
        if rate.is_none() {
            warnings.push(
                "the file states no sample rate, so 1 MHz is assumed; give the rate for true times"
                    .into(),
            );
        }
        (rate.map_or(Self::Assumed, Self::Stated), Clock::at_rate(rate.unwrap_or(ASSUMED_RATE)))
    }

    /// For a file that gives times, of which `times` are the first.
    pub(crate) fn timed(
        stated: Option<f64>,
        options: &Options,
        times: impl IntoIterator<Item = i64>,
    ) -> Self {
        let mut timing = stated
            .or(options.sample_rate)
            .map_or(Self::Inferred(TimeGrid::default()), Self::Stated);
        timing.observe(times);
        timing
    }

    pub(crate) fn observe(&mut self, times: impl IntoIterator<Item = i64>) {
        if let Self::Inferred(grid) = self {
            grid.extend(times);
        }
    }

    pub(crate) fn sample_rate(&self) -> Option<f64> {
        match self {
            Self::Exact | Self::Assumed => None,
            Self::Stated(rate) => Some(*rate),
            Self::Inferred(grid) => grid.rate(),
        }
    }

    pub(crate) fn resolution(&self) -> i64 {
        match self {
            Self::Exact => 0,
            Self::Stated(rate) => period(*rate),
            Self::Assumed => period(ASSUMED_RATE),
            Self::Inferred(grid) => grid.resolution().max(1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clock_rounds_to_nearest_and_does_not_drift() {
        let clock = Clock::at_rate(24e6);
        assert_eq!([1, 2, 3].map(|tick| clock.time(tick)), [42, 83, 125]);
        assert_eq!(clock.time(24_000_000 * 86_400 * 365), 86_400 * 365 * 1_000_000_000);
        assert!(clock.checked_time(u64::MAX).is_err());
    }
}
