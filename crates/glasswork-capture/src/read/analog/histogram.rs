//! Counts a channel's voltages, and chooses its trigger from them.

use super::distribution::Distribution;
use super::levels::{LEAST_SWING, Levels};
use super::trigger::Trigger;
use crate::read::options::Options;

/// A channel that never switches reads high above this. It suits logic from 1.8 V to 5 V.
const IDLE_THRESHOLD: f64 = 0.9;
/// Where more than this share of the samples stand alone, they are the signal and not spikes.
const MOST_SPIKES: f64 = 0.25;

const BIN_SHIFT: u32 = 17;
const SMALLEST: u32 = (127 - 8) << 6;
const BINS_A_SIDE: usize = 24 << 6;

/// How often a channel shows each voltage, in bins a 64th of an octave wide from 4 mV to 65 kV.
#[derive(Clone)]
pub(crate) struct Histogram {
    /// The samples that do not, and that do, stand alone: well above or below both neighbours.
    bins: Vec<[u32; 2]>,
    /// The last two samples. The later is counted once the next has come.
    recent: [f32; 2],
}

impl Default for Histogram {
    fn default() -> Self {
        Self { bins: vec![[0; 2]; 2 * BINS_A_SIDE], recent: [f32::NAN; 2] }
    }
}

impl Histogram {
    #[inline]
    pub(crate) fn add(&mut self, next: f32) {
        let [before, volts] = self.recent;
        self.recent = [volts, next];
        // A neighbour that is missing is NaN, and no comparison holds for it.
        let (rise, fall, near) = (volts - before, volts - next, LEAST_SWING as f32);
        let alone = !(((rise <= near) | (fall <= near)) & ((rise >= -near) | (fall >= -near)));
        let size = (volts.abs().to_bits() >> BIN_SHIFT).saturating_sub(SMALLEST) as usize;
        // Oscilloscopes write 9.9e37 for a sample that is off the screen, which is no level.
        if size < BINS_A_SIDE {
            let bin = if volts < 0.0 { BINS_A_SIDE - 1 - size } else { BINS_A_SIDE + size };
            let count = &mut self.bins[bin][usize::from(alone)];
            *count = count.saturating_add(1);
        }
    }

    pub(crate) fn merge(&mut self, mut other: Self) {
        other.add(f32::NAN);
        for (ours, theirs) in self.bins.as_flattened_mut().iter_mut().zip(other.bins.as_flattened())
        {
            *ours = ours.saturating_add(*theirs);
        }
    }

    /// (volts, count) for each bin in use, in rising order.
    fn used(&self, count: impl Fn([f64; 2]) -> f64) -> Vec<(f64, f64)> {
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
        let bins = self.bins.iter().enumerate();
        let bins = bins.map(|(bin, counts)| (volts(bin), count(counts.map(f64::from))));
        bins.filter(|bin| bin.1 > 0.0).collect()
    }

    /// A trigger midway between the channel's two levels, or one that never fires if it has only one.
    pub(crate) fn trigger(mut self, options: &Options) -> Trigger {
        self.add(f32::NAN);
        let (steady, all) =
            (self.used(|[steady, _]| steady), self.used(|[steady, alone]| steady + alone));
        let (steady, all) = (Distribution(&steady), Distribution(&all));
        let levels = if steady.count() < (1.0 - MOST_SPIKES) * all.count() {
            Levels::find(all)
        } else {
            // The only pulses of a line may last one sample, but then they look like logic.
            Levels::find(steady)
                .or_else(|| Levels::find(all).filter(|found| found.starts_at_ground()))
        };
        match levels {
            Some(levels) => Trigger::new(
                levels.low.midpoint(levels.high),
                options.hysteresis.unwrap_or(0.3 * levels.swing()),
            ),
            None if all.median() > IDLE_THRESHOLD => Trigger { low: f32::MIN, high: f32::MIN },
            None => Trigger { low: f32::MAX, high: f32::MAX },
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Levels with their counts, under uniform noise.
    fn trigger(levels: &[(f32, u32)], noise: f32) -> Trigger {
        let mut histogram = Histogram::default();
        let samples = levels.iter().flat_map(|&(volts, count)| (0..count).map(move |_| volts));
        for (n, volts) in samples.enumerate() {
            histogram.add(volts + noise * ((n * 37 % 101) as f32 / 50.0 - 1.0));
        }
        histogram.trigger(&Options::default())
    }

    #[track_caller]
    fn assert_threshold(trigger: Trigger, volts: f32) {
        let ratio = trigger.low.midpoint(trigger.high) / volts;
        assert!((ratio - 1.0).abs() < 0.1, "{trigger:?} is not about {volts}");
    }

    #[test]
    fn the_threshold_lies_midway_between_two_levels() {
        assert_threshold(trigger(&[(0.0, 900), (3.3, 100)], 0.3), 1.65);
        assert_threshold(trigger(&[(0.0, 500), (0.33, 500)], 0.01), 0.165);
        assert_threshold(trigger(&[(-5.0, 500), (0.0, 500)], 0.3), -2.5);
        assert_threshold(trigger(&[(10.0, 500), (15.0, 500)], 0.3), 12.5);
        assert_threshold(trigger(&[(0.0, 1), (-5.0, 1)].repeat(99), 0.3), -2.5);
        let sine = (0..999).map(|n| (2.5 + 2.5 * (n as f32 / 5.0).sin(), 1));
        assert_threshold(trigger(&Vec::from_iter(sine.chain([(40.0, 18)])), 0.1), 2.5);
    }

    #[test]
    fn a_rare_pulse_counts() {
        assert_threshold(trigger(&[(0.0, 20), (5.0, 500_000)], 0.3), 2.5);
        assert_threshold(trigger(&[(0.0, 9000), (12.0, 20)], 0.3), 6.0);
        assert_threshold(trigger(&[(0.0, 9000), (-3.3, 20)], 0.1), -1.65);
        assert_threshold(trigger(&[(0.33, 9000), (0.0, 5)], 0.01), 0.165);
        assert_threshold(trigger(&[(3.3, 900), (0.0, 1), (3.3, 900), (25.0, 1)], 0.1), 1.65);
    }

    #[test]
    fn spikes_and_overshoot_are_no_level() {
        assert_threshold(trigger(&[(0.0, 5000), (3.3, 5000), (30.0, 2), (9.9e37, 50)], 0.1), 1.65);
        assert_threshold(
            trigger(&[(0.0, 9), (25.0, 1), (3.3, 9), (-25.0, 1)].repeat(50), 0.1),
            1.65,
        );
        assert_threshold(trigger(&[(3.3, 970), (0.0, 10), (4.4, 30)], 0.05), 1.65);
        assert_threshold(trigger(&[(0.0, 970), (3.3, 10), (-1.1, 30)], 0.05), 1.65);
        assert_threshold(trigger(&[(0.0, 9000), (3.3, 10), (25.0, 40)], 0.1), 1.65);
    }

    #[test]
    fn noise_on_an_idle_line_makes_no_edges() {
        let (high, low) = (trigger(&[(3.3, 1000)], 0.4), trigger(&[(0.0, 1000)], 0.4));
        assert_eq!([high.level(2.9), high.level(3.7)], [Some(true); 2]);
        assert_eq!([low.level(-0.4), low.level(0.4)], [Some(false); 2]);
        assert_eq!(trigger(&[(4.8, 500), (5.2, 500)], 0.0).level(4.8), Some(true));
        assert_eq!(trigger(&[(0.0, 9000)], 0.5).level(0.5), Some(false));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn a_line_reads_the_same_with_spikes(
            supply in 1.8_f32..5.5,
            rests_high: bool,
            pulses in prop_oneof![0_usize..3, 0_usize..200],
            width in 3_u32..30,
            overshoot in 0.0_f32..0.4,
            spikes in prop::collection::vec((7.0_f32..400.0, any::<bool>(), 1_u32..4), 1..5),
        ) {
            let (rest, active) = if rests_high { (supply, 0.0) } else { (0.0, supply) };
            let over = overshoot * (active - rest);
            let pulse = [(supply / 2.0, 1), (active + over, 2), (active, width), (rest - over, 2), (rest, width)];
            let mut line = pulse.repeat(pulses);
            for (volts, negative, count) in spikes {
                line.extend([(rest, 1000), (if negative { -volts } else { volts }, count), (rest, 9)]);
            }
            let trigger = trigger(&line, 0.05 * supply);
            for margin in [-0.1 * supply, 0.1 * supply] {
                prop_assert_eq!(trigger.level(rest + margin), Some(rests_high), "{:?}", trigger);
                prop_assert!(pulses == 0 || trigger.level(active + margin) == Some(!rests_high), "{:?}", trigger);
            }
        }
    }
}
