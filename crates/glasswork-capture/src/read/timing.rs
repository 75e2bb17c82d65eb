//! Turns sample numbers into nanoseconds, and works out how exact a file's times are.

use crate::error::Result;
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
            Self::Inferred(grid) => grid.rate,
        }
    }

    pub(crate) fn resolution(&self) -> i64 {
        match self {
            Self::Exact => 0,
            Self::Stated(rate) => period(*rate),
            Self::Assumed => period(ASSUMED_RATE),
            Self::Inferred(grid) => grid.resolution.max(1),
        }
    }
}

/// Whole nanoseconds, rounded up, but not for the last bit of a float.
fn period(rate: f64) -> i64 {
    (1e9 / rate * (1.0 - 1e-12)).ceil() as i64
}

/// Finds the sample period from the grid on which the first times of a file lie.
#[derive(Default)]
pub(crate) struct TimeGrid {
    times: Vec<i64>,
    rate: Option<f64>,
    resolution: i64,
}

impl TimeGrid {
    /// Times that are looked at.
    pub(crate) const TIMES: usize = 4096;
    /// Fewer times than this lie on a coarse grid too easily by chance.
    const EVIDENCE: usize = 6;

    fn extend(&mut self, times: impl IntoIterator<Item = i64>) {
        let before = self.times.len();
        for time in times {
            if self.times.len() == Self::TIMES {
                break;
            }
            if self.times.last().is_none_or(|&last| time > last) {
                self.times.push(time);
            }
        }
        if self.times.len() > before {
            self.estimate();
        }
    }

    fn estimate(&mut self) {
        // The first and last rows mark the range that was exported, which can start between samples.
        let times = self.times.get(1..self.times.len() - 1).unwrap_or_default();
        let step = times.windows(2).fold(0, |step, pair| gcd(step, pair[1] - pair[0])).max(1);
        let unit =
            (0..=9).map(|n| 10_i64.pow(n)).take_while(|unit| step % unit == 0).last().unwrap_or(1);
        (self.rate, self.resolution) = if times.len() < Self::EVIDENCE {
            (None, unit)
        } else if let Some(rate) = round_rate(times, step, unit) {
            (Some(rate), period(rate) + if unit > 1 { unit } else { 0 })
        } else {
            // Every time lies on the grid of whole nanoseconds, which shows no sample rate.
            ((step > 1).then(|| 1e9 / step as f64), step)
        };
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The lowest round rate whose samples give `times` once rounded to `unit`, as 24 MHz does in
/// nanoseconds. Only round rates are tried, because some period fits any loop that repeats exactly.
fn round_rate(times: &[i64], step: i64, unit: i64) -> Option<f64> {
    let shortest = times.windows(2).map(|pair| pair[1] - pair[0]).min()?;
    let periods = (step as f64).max(4.0 * unit as f64)..=(shortest + unit) as f64;
    let rates = (0..=7)
        .flat_map(|power| (10..100).map(move |digits| f64::from(digits) * 10_f64.powi(power)));
    rates
        .filter(|rate| periods.contains(&(1e9 / rate)))
        .find(|rate| fits(times, 1e9 / rate, unit as f64))
}

/// Whether `times` scatter about a grid by no more than `unit`. Rounding scatters both ways;
/// an offset that only ever grows is a real delay, shorter than the period.
fn fits(times: &[i64], period: f64, unit: f64) -> bool {
    const NOISE: f64 = 0.01;
    let (mut least, mut most, mut before, mut rises, mut falls) = (0_f64, 0_f64, 0.0, 0, 0);
    for time in times {
        let since = (time - times[0]) as f64;
        let offset = since - (since / period).round() * period;
        (least, most) = (least.min(offset), most.max(offset));
        if most - least > unit + NOISE {
            return false;
        }
        rises += usize::from(offset > before + NOISE);
        falls += usize::from(offset < before - NOISE);
        before = offset;
    }
    rises.min(falls) >= 2
}

#[cfg(test)]
mod tests {
    use super::*;

    fn infer(times: impl IntoIterator<Item = i64>) -> (Option<f64>, i64) {
        let timing = Timing::timed(None, &Options::default(), times);
        (timing.sample_rate(), timing.resolution())
    }

    fn samples() -> impl Iterator<Item = i64> {
        (0..300).map(|n| n * 97 + n * n % 11)
    }

    #[test]
    fn a_clock_rounds_to_nearest_and_does_not_drift() {
        let clock = Clock::at_rate(24e6);
        assert_eq!([1, 2, 3].map(|tick| clock.time(tick)), [42, 83, 125]);
        assert_eq!(clock.time(24_000_000 * 86_400 * 365), 86_400 * 365 * 1_000_000_000);
        assert!(clock.checked_time(u64::MAX).is_err());
    }

    #[test]
    fn whole_periods_are_found_at_any_offset() {
        assert_eq!(infer(samples().map(|n| n * 250 - 1_000_003)), (Some(4e6), 250));
    }

    #[test]
    fn rounded_and_truncated_periods_are_found() {
        assert_eq!(infer(samples().map(|n| (n as f64 / 0.024).round() as i64)), (Some(24e6), 42));
        assert_eq!(infer(samples().map(|n| n * 125 / 2)), (Some(16e6), 63));
        assert_eq!(
            infer(samples().map(|n| (n as f64 / 0.12).round() as i64 * 10)),
            (Some(12e6), 94)
        );
    }

    #[test]
    fn a_real_odd_nanosecond_is_not_taken_for_rounding() {
        assert_eq!(infer((0..200).map(|n| n * 2000 + i64::from(n > 5))), (None, 1));
        let writes = (0..500)
            .flat_map(|n| [0, 600, 800, 1600].map(|offset| 1_000_000 + n * 71_601 + offset));
        assert_eq!(infer(writes), (None, 1));
    }
}
