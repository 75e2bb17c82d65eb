//! Finds the sample period from the grid on which the first times of a file lie.

/// Whole nanoseconds, rounded up, but not for the last bit of a float.
pub(super) fn period(rate: f64) -> i64 {
    (1e9 / rate * (1.0 - 1e-12)).ceil() as i64
}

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

    pub(super) fn rate(&self) -> Option<f64> {
        self.rate
    }

    pub(super) fn resolution(&self) -> i64 {
        self.resolution
    }

    pub(super) fn extend(&mut self, times: impl IntoIterator<Item = i64>) {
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
        } else if let Some(rate) =
            // A divided clock's samples lie on the grid of its round source as well.
            [round_rate(times, step, unit), any_rate(times, step, unit)]
                .into_iter()
                .flatten()
                .reduce(|round, any| if any * 2.5 < round { any } else { round })
        {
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
/// nanoseconds. Being round is the evidence, since some period fits any loop that repeats exactly.
fn round_rate(times: &[i64], step: i64, unit: i64) -> Option<f64> {
    let shortest = times.windows(2).map(|pair| pair[1] - pair[0]).min()?;
    let periods = (step as f64).max(4.0 * unit as f64)..=(shortest + unit) as f64;
    let rates = (-1..=6)
        .flat_map(|power| (100..1000).map(move |digits| f64::from(digits) * 10_f64.powi(power)));
    rates
        .filter(|rate| periods.contains(&(1e9 / rate)))
        .find(|rate| fits(times, 1e9 / rate, unit as f64))
}

/// A rate that is not round, as a divided clock gives. The evidence is then that intervals of the same
/// number of samples were rounded now up and now down, which an exact loop never shows.
fn any_rate(times: &[i64], step: i64, unit: i64) -> Option<f64> {
    /// The shortest interval is tried as up to so many samples. A finer grid hardly matters to a bus.
    const MOST_SAMPLES: i64 = 16;
    let mut lengths: Vec<_> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    lengths.sort_unstable();
    let recurring: Vec<_> =
        lengths.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).map(|run| run[0]).collect();
    if recurring.windows(2).filter(|pair| pair[1] - pair[0] == unit).count() < 2 {
        return None;
    }
    let tries = (1..=MOST_SAMPLES).take_while(|samples| lengths[0] / samples >= 16 * step);
    tries
        .filter_map(|samples| {
            let bounds = [-unit, unit].map(|error| (lengths[0] + error) as f64 / samples as f64);
            // The first pass narrows the period within each burst, and the second across the pauses.
            narrow(times, narrow(times, bounds, unit as f64)?, unit as f64)
        })
        .map(|[low, high]| 2e9 / (low + high))
        .next()
}

/// The periods within `bounds` that every one of `times` agrees with, if there are any.
fn narrow(times: &[i64], [mut low, mut high]: [f64; 2], unit: f64) -> Option<[f64; 2]> {
    let mut start = times[0];
    for &time in &times[1..] {
        let [short, long] = [-unit, unit].map(|error| (time - start) as f64 + error);
        let (fewest, most) = ((short / high).ceil(), (long / low).floor());
        if fewest > most {
            return None;
        } else if fewest == most {
            (low, high) = (low.max(short / most), high.min(long / most));
        } else {
            start = time;
        }
    }
    Some([low, high])
}

/// Whether `times` scatter about a grid by no more than `unit`. Rounding scatters both ways;
/// an offset that only ever grows is a real delay, shorter than the period.
fn fits(times: &[i64], period: f64, unit: f64) -> bool {
    const NOISE: f64 = 0.01;
    let (mut least, mut most, mut before, mut rises, mut falls) = (0_f64, 0_f64, 0.0, 0_u32, 0_u32);
    for time in times {
        let since = (time - times[0]) as f64;
        let offset = since - (since / period).round() * period;
        (least, most) = (least.min(offset), most.max(offset));
        if most - least > unit + NOISE {
            return false;
        }
        if (offset - before).abs() > NOISE {
            *if offset > before { &mut rises } else { &mut falls } += 1;
            before = offset;
        }
    }
    rises.min(falls) >= 2
}

#[cfg(test)]
mod tests {
    use super::*;

    fn infer(times: impl IntoIterator<Item = i64>) -> (Option<f64>, i64) {
        let mut grid = TimeGrid::default();
        grid.extend(times);
        (grid.rate(), grid.resolution())
    }

    fn samples() -> impl Iterator<Item = i64> {
        (0..300).map(|n| n * 97 + n * n % 11)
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
    fn rates_that_are_not_round_are_found() {
        let bursts = || (0..900_i64).map(|n| n / 150 * 40_000 + n * 2 + n * n % 7 / 3);
        for rate in [231e3, 101e3, 48e6 / 277.0, 125e6 / 91.3] {
            let (found, resolution) = infer(bursts().map(|n| (n as f64 * 1e9 / rate) as i64));
            assert!((found.unwrap() / rate - 1.0).abs() < 1e-6, "{rate}: {found:?}");
            assert_eq!(resolution, period(rate));
        }
    }

    #[test]
    fn a_real_odd_nanosecond_is_not_taken_for_rounding() {
        assert_eq!(infer((0..200).map(|n| n * 2000 + i64::from(n > 5))), (None, 1));
        let writes = (0..500)
            .flat_map(|n| [0, 600, 800, 1600].map(|offset| 1_000_000 + n * 71_601 + offset));
        assert_eq!(infer(writes), (None, 1));
    }
}
