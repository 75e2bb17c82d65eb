//! Turns voltages into levels.

use std::io::Read;

use crate::error::Result;
use crate::input::read_full;
use crate::options::Options;
use crate::tracks::Track;

/// A threshold with hysteresis: between the two bounds a channel keeps its level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trigger {
    pub(crate) low: f32,
    pub(crate) high: f32,
}

/// A channel that never switches reads high above this. It suits logic from 1.8 V to 5 V.
const IDLE_THRESHOLD: f64 = 0.9;
/// Two levels this far apart are logic, however noisy.
const SURE_SWING: f64 = 0.8;
/// Two levels this far apart are logic if they are clean, as 3.3 V is through an undeclared 10:1 probe.
const LEAST_SWING: f64 = 0.25;
/// Swing over noise at which two levels are clean. Noise cut in half gives less than 4.
const CLEAN: f64 = 6.0;

impl Trigger {
    fn new(threshold: f64, hysteresis: f64) -> Self {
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

/// Where one pass over a channel of binary voltages puts them.
pub(crate) enum Probe<'a, 'b> {
    Survey(&'a mut Histogram),
    Follow(Trigger, &'a mut Track<'b>),
}

impl Probe<'_, '_> {
    /// Says that there is no data from `time` to the next sample.
    pub(crate) fn lose(&mut self, time: i64) -> Result<()> {
        match self {
            Self::Survey(_) => Ok(()),
            Self::Follow(_, track) => track.lose(time),
        }
    }

    /// Takes little-endian `f32`s to the end of `reader`, and returns how many. `time` places a sample by its number.
    pub(crate) fn feed(&mut self, mut reader: impl Read, time: impl Fn(u64) -> i64) -> Result<u64> {
        let (mut buffer, mut done) = (vec![0; 32 << 10], 0);
        loop {
            let filled = read_full(&mut reader, &mut buffer)?;
            let samples =
                buffer[..filled].as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes));
            match self {
                Self::Survey(histogram) => samples.for_each(|volts| histogram.add(volts)),
                Self::Follow(trigger, track) => {
                    let mut level = None;
                    for (n, volts) in samples.enumerate() {
                        let first = || {
                            (!track.has_started())
                                .then(|| volts > trigger.low / 2.0 + trigger.high / 2.0)
                        };
                        if let Some(high) =
                            trigger.level(volts).or_else(first).filter(|&high| level != Some(high))
                        {
                            track.resume(time(done + n as u64), high)?;
                            level = Some(high);
                        }
                        if volts.is_nan() {
                            track.lose(time(done + n as u64))?;
                            level = None;
                        }
                    }
                    track.reach(time(done + filled as u64 / 4), filled as u64)?;
                }
            }
            done += filled as u64 / 4;
            if filled < buffer.len() {
                return Ok(done);
            }
        }
    }
}

/// Turns a channel of voltages into `track`. Without a given threshold, `pass` is made twice.
pub(crate) fn follow(
    track: &mut Track,
    options: &Options,
    pass: impl Fn(&mut Probe) -> Result<()>,
) -> Result<()> {
    let trigger = match Trigger::given(options) {
        Some(trigger) => trigger,
        None => {
            let mut histogram = Histogram::default();
            pass(&mut Probe::Survey(&mut histogram))?;
            histogram.trigger(options)
        }
    };
    pass(&mut Probe::Follow(trigger, track))
}

/// How often a channel shows each voltage, in bins a 64th of an octave wide from 4 mV to 65 kV.
#[derive(Clone)]
pub(crate) struct Histogram(Vec<u64>);

const BIN_SHIFT: u32 = 17;
const SMALLEST: u32 = (127 - 8) << 6;
const BINS_A_SIDE: usize = 24 << 6;

impl Default for Histogram {
    fn default() -> Self {
        Self(vec![0; 2 * BINS_A_SIDE])
    }
}

impl Histogram {
    #[inline]
    pub(crate) fn add(&mut self, volts: f32) {
        let size = (volts.abs().to_bits() >> BIN_SHIFT).saturating_sub(SMALLEST) as usize;
        // Oscilloscopes write 9.9e37 for a sample that is off the screen, which is no level.
        if size < BINS_A_SIDE {
            self.0[if volts < 0.0 { BINS_A_SIDE - 1 - size } else { BINS_A_SIDE + size }] += 1;
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours += theirs);
    }

    /// (volts, count) for each bin in use, in rising order.
    fn bins(&self) -> Vec<(f64, f64)> {
        let centre = |size: usize| {
            f64::from(f32::from_bits((size as u32 + SMALLEST) << BIN_SHIFT | 1 << (BIN_SHIFT - 1)))
        };
        let volts = |bin: usize| {
            if bin < BINS_A_SIDE {
                -centre(BINS_A_SIDE - 1 - bin)
            } else {
                centre(bin - BINS_A_SIDE)
            }
        };
        self.0
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0)
            .map(|(bin, &count)| (volts(bin), count as f64))
            .collect()
    }

    /// A trigger midway between the channel's two levels, or one that never fires if it has only one.
    pub(crate) fn trigger(&self, options: &Options) -> Trigger {
        let bins = self.bins();
        let all = bins.iter().fold(Group::default(), Group::with);
        let mut below = Group::default();
        let splits: Vec<Split> = (bins.iter().take(bins.len().saturating_sub(1)))
            .map(|bin| {
                below = below.with(bin);
                Split { below, above: all.without(below) }
            })
            .collect();
        // Otsu's split ignores spikes, but also a select line's rare pulses, which the middle of the range finds.
        let otsu = splits.iter().max_by(|a, b| a.separation().total_cmp(&b.separation()));
        let middle =
            bins.first().zip(bins.last()).map_or(0.0, |(least, most)| (least.0 + most.0) / 2.0);
        let halves = splits.get(bins.partition_point(|bin| bin.0 < middle).saturating_sub(1));
        let candidates = || [otsu, halves].into_iter().flatten();
        let clean = |least| {
            candidates()
                .find(|split| split.swing() >= least && split.swing() >= CLEAN * split.noise())
        };
        let noisy = || otsu.filter(|split| split.swing() >= SURE_SWING);
        match clean(SURE_SWING)
            .or_else(noisy)
            .or_else(|| clean(LEAST_SWING).filter(|split| split.reaches_ground()))
        {
            Some(split) => {
                // Medians, since the samples on slow edges would pull means inwards.
                let [low, high] = [split.below.count / 2.0, all.count - split.above.count / 2.0]
                    .map(|rank| at_rank(&bins, rank));
                Trigger::new(low.midpoint(high), options.hysteresis.unwrap_or(0.3 * (high - low)))
            }
            None if all.mean() > IDLE_THRESHOLD => Trigger { low: f32::MIN, high: f32::MIN },
            None => Trigger { low: f32::MAX, high: f32::MAX },
        }
    }
}

/// The voltage that `rank` samples lie below.
fn at_rank(bins: &[(f64, f64)], mut rank: f64) -> f64 {
    let reached = bins.iter().find(|(_, count)| {
        rank -= count;
        rank <= 0.0
    });
    reached.map_or(0.0, |bin| bin.0)
}

/// The moments of some samples.
#[derive(Clone, Copy, Default)]
struct Group {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Group {
    fn with(self, &(volts, count): &(f64, f64)) -> Self {
        Self {
            count: self.count + count,
            sum: self.sum + volts * count,
            squares: self.squares + volts * volts * count,
        }
    }

    fn without(self, part: Self) -> Self {
        Self {
            count: self.count - part.count,
            sum: self.sum - part.sum,
            squares: self.squares - part.squares,
        }
    }

    fn mean(self) -> f64 {
        self.sum / self.count
    }

    fn deviation(self) -> f64 {
        (self.squares / self.count - self.mean().powi(2)).max(0.0).sqrt()
    }
}

/// The samples either side of a voltage.
struct Split {
    below: Group,
    above: Group,
}

impl Split {
    fn swing(&self) -> f64 {
        self.above.mean() - self.below.mean()
    }

    fn noise(&self) -> f64 {
        self.below.deviation().max(self.above.deviation())
    }

    fn separation(&self) -> f64 {
        self.below.count * self.above.count * self.swing().powi(2)
    }

    /// Tells a small signal from ripple on a supply.
    fn reaches_ground(&self) -> bool {
        self.below.mean().abs() < self.swing()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Levels with their counts, under uniform noise.
    fn trigger(levels: &[(f32, u32)], noise: f32) -> Trigger {
        let mut histogram = Histogram::default();
        for &(volts, count) in levels {
            (0..count)
                .for_each(|n| histogram.add(volts + noise * ((n * 37 % 101) as f32 / 50.0 - 1.0)));
        }
        histogram.trigger(&Options::default())
    }

    fn assert_threshold(trigger: Trigger, volts: f32) {
        assert!(
            ((trigger.low + trigger.high) / 2.0 / volts - 1.0).abs() < 0.1,
            "{trigger:?} is not about {volts}"
        );
    }

    #[test]
    fn the_threshold_lies_midway_between_two_levels() {
        assert_threshold(trigger(&[(0.0, 900), (3.3, 100)], 0.3), 1.65);
        assert_threshold(trigger(&[(0.0, 500), (0.33, 500)], 0.01), 0.165);
        assert_threshold(trigger(&[(-5.0, 500), (0.0, 500)], 0.3), -2.5);
    }

    #[test]
    fn a_rare_pulse_counts_and_a_spike_does_not() {
        assert_threshold(trigger(&[(0.0, 20), (5.0, 500_000)], 0.3), 2.5);
        assert_threshold(trigger(&[(0.0, 5000), (3.3, 5000), (30.0, 2), (9.9e37, 50)], 0.1), 1.65);
    }

    #[test]
    fn noise_on_an_idle_line_makes_no_edges() {
        let (high, low) = (trigger(&[(3.3, 1000)], 0.4), trigger(&[(0.0, 1000)], 0.4));
        assert_eq!([high.level(2.9), high.level(3.7)], [Some(true); 2]);
        assert_eq!([low.level(-0.4), low.level(0.4)], [Some(false); 2]);
        assert_eq!(trigger(&[(4.8, 500), (5.2, 500)], 0.0).level(4.8), Some(true));
    }
}
