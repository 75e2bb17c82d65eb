//! What an instrument's sample period means for the bus: which pulses are noise, and whether it kept up.

use glasswork_capture::Change;
use glasswork_model::{Event, Levels, Observer, Pin, Rule};

use super::runts::Filter;
use super::wiring::Wiring;

/// Pulses shorter than this are ringing or crosstalk. The shortest that any datasheet allows is 250 ns.
const RUNT: i64 = 50;
/// A microcontroller makes pulses this short when a delay is missing, and `check` must see them.
const REAL: i64 = 60;
/// At slower rates than this period, a single sample may be a legal pulse.
const FINE: i64 = 125;
/// Changes that decide the width, at most.
const OPENING: usize = 1 << 16;

/// The width below which a pulse is certainly no real one. Exact times have no noise to remove.
pub(super) fn safe_width(resolution: i64) -> i64 {
    if resolution == 0 { 0 } else { (REAL + 1 - resolution).clamp(0, RUNT) }
}

/// The width that also takes pulses that may be either noise or real.
pub(super) fn bold_width(resolution: i64) -> i64 {
    if resolution <= FINE { RUNT.max(resolution + 1) } else { 0 }
}

/// The default width: the safe one, unless `opening` shows that the doubtful pulses are noise, or that
/// the whole bus is that fast.
pub(super) fn width(wiring: &Wiring, opening: &[Change], resolution: i64) -> i64 {
    let opening: &[Change] = &wiring.own(opening).take(OPENING).collect::<Vec<_>>();
    let safe = safe_width(resolution);
    let bold = bold_width(resolution).max(safe);
    if opening.windows(2).all(|pair| pair[1].time - pair[0].time >= bold) {
        return safe;
    }
    let trial = |width| {
        let (mut filter, mut trial) = (Filter::new(width, wiring.mask()), Trial::default());
        wiring.replay(&filter.apply(opening), &mut trial);
        Trial { removed: filter.removed(), ..trial }
    };
    let with = trial(safe);
    if with.removed > 0 && with.writes == 0 {
        let unfiltered = trial(0);
        if unfiltered.writes > 4 * unfiltered.faults {
            return 0;
        }
    }
    if bold == safe {
        return safe;
    }
    let without = trial(bold);
    let doubtful = without.removed.saturating_sub(with.removed);
    let are_exceptions = doubtful > 0 && doubtful * 8 < opening.len() as u64;
    // Exact times prove that a pulse is shorter than a real one, so there it is enough to do no harm.
    let helps = without.faults < with.faults + u64::from(resolution == 0);
    if are_exceptions && helps { bold } else { safe }
}

/// How the opening decodes with one width.
#[derive(Default)]
struct Trial {
    removed: u64,
    writes: u64,
    /// Signs of garbled traffic.
    faults: u64,
}

impl Observer for Trial {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        self.writes += u64::from(matches!(event, Event::Write { .. }));
    }

    fn flag(&mut self, _: i64, rule: Rule) {
        use Rule::*;
        self.faults += u64::from(matches!(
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
