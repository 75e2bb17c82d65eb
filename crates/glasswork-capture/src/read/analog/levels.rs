//! Finds a channel's two logic levels among its noise, edges, overshoot and spikes.

use super::distribution::Distribution;

/// Two levels this far apart are logic, however noisy.
const SURE_SWING: f64 = 0.8;
/// Two levels this far apart are logic if they are clean, as 3.3 V is through an undeclared 10:1 probe.
pub(super) const LEAST_SWING: f64 = 0.25;
/// Swing over noise at which two levels are clean. Noise cut in half gives less than 4.
const CLEAN: f64 = 6.0;
/// The share of samples at either extreme that has no say in where a busy line is split.
const EXTREMES: f64 = 0.02;
/// The high levels of logic from 1.8 V to 5 V.
const USUAL_HIGH: std::ops::RangeInclusive<f64> = 1.5..=6.0;
/// A rare level of another voltage must have this many samples, which a spike has not.
const LONGER_THAN_A_SPIKE: f64 = 16.0;
/// The samples of a rare level lie within this share of the swing either side of it.
const SPREAD: f64 = 0.15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Levels {
    /// The two levels, unless the line has only one.
    pub(super) fn find(samples: Distribution) -> Option<Self> {
        let busy = busy_line(samples);
        let clean = |least| busy.filter(|found| found.1 && found.0.swing() >= least);
        let usual =
            |levels: Self, _| levels.starts_at_ground() && USUAL_HIGH.contains(&levels.high);
        let lasting = |levels: Self, count| levels.touches_ground() && count >= LONGER_THAN_A_SPIKE;
        let candidates = [
            busy.filter(|found| found.0.swing() >= *USUAL_HIGH.start())
                .or(clean(SURE_SWING))
                .map(|found| found.0),
            resting_line(samples, SURE_SWING, usual),
            busy.map(|found| found.0).filter(|levels| levels.swing() >= SURE_SWING),
            resting_line(samples, SURE_SWING, lasting),
        ];
        // Overshoot and undershoot can pass for levels, but neither pair starts at ground.
        let mut candidates = candidates.into_iter().flatten();
        let grounded = candidates.clone().find(|levels| levels.starts_at_ground());
        grounded.or(candidates.next()).or_else(|| {
            let small =
                |levels: Self, _| levels.starts_at_ground() && levels.swing() < *USUAL_HIGH.start();
            let busy = clean(LEAST_SWING).map(|found| found.0);
            // Ripple on a supply is as small, but far from ground.
            busy.filter(|levels| levels.low.abs() < levels.swing())
                .or_else(|| resting_line(samples, LEAST_SWING, small))
        })
    }

    fn of(one: f64, other: f64) -> Self {
        Self { low: one.min(other), high: one.max(other) }
    }

    pub(super) fn swing(self) -> f64 {
        self.high - self.low
    }

    pub(super) fn starts_at_ground(self) -> bool {
        self.low.abs() < self.swing() / 3.0
    }

    fn touches_ground(self) -> bool {
        self.low.abs().min(self.high.abs()) < self.swing() / 3.0
    }
}

/// The levels of a line that spends a fair share of its time at each, and whether they are clean.
fn busy_line(samples: Distribution) -> Option<(Levels, bool)> {
    let core = samples.between(samples.quantile(EXTREMES), samples.quantile(1.0 - EXTREMES));
    let split = core.best_split()?;
    // Medians, since the samples on slow edges would pull means inwards.
    let (below, above) = samples.split_at(split.volts);
    Some((Levels::of(below.median(), above.median()), split.swing >= CLEAN * split.noise))
}

/// The levels of a line that is nearly always at one: that, and the fullest cluster at `least` volts
/// from it or more. `accept` is asked of each pair, with the samples in the cluster.
fn resting_line(
    samples: Distribution,
    least: f64,
    accept: impl Fn(Levels, f64) -> bool,
) -> Option<Levels> {
    let rest = samples.mode();
    let clusters =
        samples.0.iter().filter(|bin| (bin.0 - rest).abs() >= least).filter_map(|&(volts, _)| {
            let reach = SPREAD * (volts - rest).abs();
            let around = |middle: f64| samples.between(middle - reach, middle + reach);
            let (count, levels) = (around(volts).count(), Levels::of(rest, around(volts).median()));
            // The tail of the noise and the samples of an edge only thin out, with no dip before them.
            let stands_apart = count > 2.0 * around(volts.midpoint(rest)).count();
            (stands_apart && accept(levels, count)).then_some((count, levels))
        });
    clusters.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}
