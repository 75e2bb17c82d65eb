//! What an instrument's sample period means for the bus: which pulses are noise, and whether it kept up.

use glasswork_capture::Change;
use glasswork_model::{Levels, Observer, Pin, Rule};

use super::runts::Filter;
use super::wiring::Wiring;

/// Pulses shorter than this are ringing or crosstalk. The shortest that any datasheet allows is 250 ns.
const RUNT: i64 = 50;
/// A microcontroller makes pulses this short when a delay is missing, and `check` must see them.
const REAL: i64 = 60;
/// At slower rates than this period, a single sample may be a legal pulse.
const FINE: i64 = 125;

/// The width below which a pulse is certainly no real one. Exact times have no noise to remove.
pub(super) fn safe_width(resolution: i64) -> i64 {
    if resolution == 0 { 0 } else { (REAL + 1 - resolution).clamp(0, RUNT) }
}

/// The width that also takes pulses that may be either noise or real.
pub(super) fn bold_width(resolution: i64) -> i64 {
    if resolution <= FINE { RUNT.max(resolution + 1) } else { 0 }
}

/// The default width: the safe one, unless `opening` shows that the doubtful pulses are noise.
pub(super) fn width(wiring: &Wiring, opening: &[Change], resolution: i64) -> i64 {
    let (safe, bold) = (safe_width(resolution), bold_width(resolution));
    if bold <= safe || opening.windows(2).all(|pair| pair[1].time - pair[0].time >= bold) {
        return safe;
    }
    let trial = |width| {
        let (mut filter, mut faults) = (Filter::new(width, wiring.mask()), Faults(0));
        wiring.replay(&filter.apply(opening), &mut faults);
        (filter.removed(), faults.0)
    };
    let ((certain, faults_with), (removed, faults_without)) = (trial(safe), trial(bold));
    let doubtful = removed.saturating_sub(certain);
    let are_exceptions = doubtful > 0 && doubtful * 8 < opening.len() as u64;
    // Exact times prove that a pulse is shorter than a real one, so there it is enough to do no harm.
    let helps = faults_without < faults_with + u64::from(resolution == 0);
    if are_exceptions && helps { bold } else { safe }
}

/// Counts the signs of garbled traffic.
struct Faults(u64);

impl Observer for Faults {
    fn flag(&mut self, _: i64, rule: Rule) {
        use Rule::*;
        self.0 += u64::from(matches!(
            rule,
            PartialField
                | CutCommand
                | UndefinedCommand
                | ForbiddenCommand
                | TestMode
                | StrayData
                | PastEndOfRam
                | ImpossibleKeys
                | ReadMismatch
        ));
    }
}

/// Whether a pulse of this length was seen in a single sample.
pub(super) fn is_one_sample(length: i64, resolution: i64) -> bool {
    resolution > 1 && length < resolution + resolution / 2
}

/// Watches the first pulses of the bus's clock for signs that the instrument missed some.
#[derive(Clone, Debug)]
pub(super) struct ClockWatch {
    clock: Pin,
    level: Option<bool>,
    last_edge: Option<i64>,
    pulses: u32,
    single: u32,
}

impl ClockWatch {
    const PULSES: u32 = 4096;

    pub(super) fn new(clock: Pin) -> Self {
        Self { clock, level: None, last_edge: None, pulses: 0, single: 0 }
    }

    /// Takes the next changes. Gives its warning at most once.
    pub(super) fn watch(&mut self, changes: &[(i64, Levels)], resolution: i64) -> Option<String> {
        for &(time, levels) in changes {
            if self.pulses >= Self::PULSES {
                break;
            }
            let level = levels.is_high(self.clock);
            if self.level.replace(level) == Some(!level)
                && let Some(since) = self.last_edge.replace(time)
            {
                self.pulses += 1;
                self.single += u32::from(is_one_sample(time - since, resolution));
            }
        }
        // A few such pulses are glitches, not the clock's rhythm.
        if self.single < 8.max(self.pulses / 50) {
            return None;
        }
        (self.pulses, self.single) = (Self::PULSES, 0);
        Some(format!(
            "the sample rate is too low for this bus: pulses on {} last one sample ({resolution} ns), \
             so some may be lost and the screens wrong; record at least four times as fast",
            self.clock.name().to_uppercase()
        ))
    }
}
