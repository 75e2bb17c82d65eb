//! The limits on the lines from a module's row driver.

use crate::pins::{NEVER, Step};
use crate::{Levels, Observer, Pin, Rule};

const SHORTEST_PERIOD: i64 = 2500;
const LONGEST_PERIOD: i64 = 20_000;
const CLOCK_LOW: i64 = 625;
const CLOCK_HIGH: i64 = 1875;
const BETWEEN_PHASES: i64 = 625;
const CL_PULSE: i64 = 35_000;
const SKEW: i64 = 2000;

/// When a line last rose and fell.
#[derive(Clone, Copy, Debug)]
struct Edges {
    rose: i64,
    fell: i64,
    /// Whether its last period was too long.
    was_slow: bool,
}

impl Edges {
    const NONE: Self = Self { rose: NEVER, fell: NEVER, was_slow: false };
}

/// Checks CLK1, CLK2, CL, FRM and M. A line that never changes is not judged, so any may be left out.
///
/// It stands apart from the [`Model`](super::Model) because these lines never rest, and say nothing
/// about the picture.
#[derive(Clone, Debug)]
pub struct Clocks {
    resolution: i64,
    levels: Option<Levels>,
    phases: [Edges; 2],
    cl: Edges,
    /// For FRM and M, a change that came too long after CL's, and so must be just before its next.
    early: [Option<i64>; 2],
}

impl Clocks {
    /// For times from an instrument that samples every `resolution` nanoseconds, or 0 for exact ones.
    pub const fn new(resolution: i64) -> Self {
        Self {
            resolution,
            levels: None,
            phases: [Edges::NONE; 2],
            cl: Edges::NONE,
            early: [None; 2],
        }
    }

    /// Takes the levels of the lines from `time` on. No interval is measured across a doubt.
    pub fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        if levels.is_doubted() {
            *self = Self::new(self.resolution);
        } else if let Some(step) = Step::take(&mut self.levels, levels) {
            self.check_phases(time, step, out);
            self.check_line_clock(time, step, out);
        }
    }

    /// Whether the time from `since` to `time` is certainly over `limit`.
    fn exceeds(&self, time: i64, since: i64, limit: i64) -> bool {
        since != NEVER && time.wrapping_sub(since) >= limit.saturating_add(self.resolution.max(1))
    }

    fn check_phases(&mut self, time: i64, step: Step, out: &mut impl Observer) {
        for (n, pin, low) in [(0, Pin::Clk1, Rule::Clk1Low), (1, Pin::Clk2, Rule::Clk2Low)] {
            if step.rose(pin) {
                out.interval(time, low, self.phases[n].fell, CLOCK_LOW);
                self.phases[n].rose = time;
            }
        }
        for (n, pin, high, after_other) in [
            (0, Pin::Clk1, Rule::Clk1High, Rule::Clk2ToClk1),
            (1, Pin::Clk2, Rule::Clk2High, Rule::Clk1ToClk2),
        ] {
            if !step.fell(pin) {
                continue;
            }
            let (own, other) = (self.phases[n], self.phases[1 - n]);
            out.interval(time, high, own.rose, CLOCK_HIGH);
            out.interval(time, Rule::ClockPeriod, own.fell, SHORTEST_PERIOD);
            // Low pulses that overlap have no gap at all.
            let gap_began = if other.fell > other.rose { time } else { other.rose };
            out.interval(time, after_other, gap_began, BETWEEN_PHASES);
            // One long period is a clock that stopped, as it does without power.
            let is_slow = self.exceeds(time, own.fell, LONGEST_PERIOD);
            if is_slow && own.was_slow {
                out.flag(time, Rule::ClockSlow);
            }
            self.phases[n] = Edges { fell: time, was_slow: is_slow, ..own };
        }
    }

    fn check_line_clock(&mut self, time: i64, step: Step, out: &mut impl Observer) {
        if step.rose(Pin::Cl) {
            out.interval(time, Rule::ClLow, self.cl.fell, CL_PULSE);
            self.cl.rose = time;
        } else if step.fell(Pin::Cl) {
            out.interval(time, Rule::ClHigh, self.cl.rose, CL_PULSE);
            self.cl.fell = time;
        }
        for (n, pin, rule, clocked, last_clock) in [
            (0, Pin::Frm, Rule::FrmDelay, step.changed(Pin::Cl), self.cl.rose.max(self.cl.fell)),
            (1, Pin::M, Rule::MDelay, step.rose(Pin::Cl), self.cl.rose),
        ] {
            if clocked
                && let Some(changed) = self.early[n].take()
                && self.exceeds(time, changed, SKEW)
            {
                out.flag(changed, rule);
            }
            if step.changed(pin) && self.exceeds(time, last_clock, SKEW) {
                self.early[n].get_or_insert(time);
            }
        }
    }
}
