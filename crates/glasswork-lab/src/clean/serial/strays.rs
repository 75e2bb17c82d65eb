//! Clocks that come while no chip is selected.

use std::ops::Range;

use super::frame::SerialLines;
use super::habits::Habits;
use crate::clean::track::{Timed, is_near};

/// Finds runs of clocks that were probably meant for a chip whose select did not show.
#[derive(Clone, Debug, Default)]
pub(super) struct Strays {
    last_rise: Option<i64>,
    /// The run so far: when it began, its clocks at the host's speed, and whether it goes on from a frame.
    run: Option<(i64, usize, bool)>,
}

impl Strays {
    /// A frame whose select rose a nibble early leaves this many.
    const LEFT_OVER: usize = 4;

    /// Gives each run once, with the time up to the clock that made it long enough to matter, and
    /// whether it goes on from a frame. The first of `changes` has been seen before.
    pub(super) fn find(
        &mut self,
        changes: &[Timed],
        lines: &SerialLines,
        habits: &Habits,
        resolution: i64,
    ) -> Vec<(Range<i64>, bool)> {
        let (mut found, period) = (Vec::new(), habits.rhythm.period);
        let (is_idle, mut rest) = (lines.idle_test(), changes);
        while rest.len() > 1 {
            // Of a frame only the last clock matters.
            let length = rest[1..].iter().position(is_idle).unwrap_or(rest.len() - 1).max(1);
            let frame = &rest[..=length];
            rest = &rest[length..];
            let Some(pair) = frame.windows(2).rfind(|pair| lines.clock_rises(pair)) else {
                continue;
            };
            let time = pair[1].0;
            let since = self.last_rise.replace(time).map_or(i64::MAX, |last| time - last);
            // Levels in doubt are known to be another chip's, or are lost already.
            if !is_idle(&pair[0]) || !is_idle(&pair[1]) || pair[1].1.doubt().is_some() {
                self.run = None;
                continue;
            }
            let in_time = since < 2 * period && is_near(since, period, resolution);
            let (start, clocks, goes_on) = match self.run {
                Some((start, clocks, goes_on)) if since / 64 < period => {
                    (start, clocks + usize::from(in_time), goes_on)
                }
                _ => (time, 1, in_time),
            };
            // The first clock of each byte may follow a pause.
            let enough = if goes_on { Self::LEFT_OVER } else { lines.grammar.shortest_write() - 2 };
            if clocks == enough && self.run.is_some_and(|run| run.1 < enough) {
                found.push((start..time + 1, goes_on));
            }
            self.run = Some((start, clocks, goes_on));
        }
        found
    }
}
