//! Removes every pulse shorter than a given width, whatever the host does.

use glasswork_capture::Change;

use crate::Seconds;

/// Drops both edges of every pulse shorter than a width. The other edges keep their times, so a
/// change is held back until that width has passed.
#[derive(Clone, Debug)]
pub(crate) struct MinPulse {
    width: i64,
    mask: u64,
    /// The levels last passed on. `None` before the initial state.
    passed: Option<u64>,
    /// Changes less than `width` old. No line has two edges among them, so there are at most 64.
    held: Vec<Change>,
    removed: u64,
    first_removed: i64,
}

impl MinPulse {
    /// Passes on only the lines of `mask`.
    pub(crate) fn new(width: i64, mask: u64) -> Self {
        Self { width, mask, passed: None, held: Vec::new(), removed: 0, first_removed: 0 }
    }

    /// All of `changes` at once.
    pub(crate) fn apply(&mut self, changes: &[Change]) -> Vec<Change> {
        let mut out = Vec::with_capacity(changes.len());
        self.feed(changes, &mut out);
        self.release(i64::MAX, &mut out);
        out
    }

    /// Takes the next changes, and adds those that are now certain to `out`.
    pub(crate) fn feed(&mut self, changes: &[Change], out: &mut Vec<Change>) {
        for change in changes {
            self.take(Change { levels: change.levels & self.mask, ..*change }, out);
        }
    }

    fn take(&mut self, change: Change, out: &mut Vec<Change>) {
        self.release(change.time, out);
        let Some(passed) = self.passed else {
            self.passed = Some(change.levels);
            return out.push(change);
        };
        let latest = self.held.last().map_or(passed, |held| held.levels);
        let short = (change.levels ^ latest) & (latest ^ passed);
        if short != 0 {
            if self.removed == 0 {
                self.first_removed = change.time;
            }
            self.removed += u64::from(short.count_ones());
            let mut before = passed;
            self.held.retain_mut(|held| {
                held.levels = held.levels & !short | passed & short;
                std::mem::replace(&mut before, held.levels) != held.levels
            });
        }
        if change.levels != latest ^ short {
            self.held.push(change);
        }
    }

    /// Adds to `out` what is certain once the capture has reached `time`.
    pub(crate) fn release(&mut self, time: i64, out: &mut Vec<Change>) {
        let is_old = |held: &&Change| time >= held.time.saturating_add(self.width);
        let old = self.held.iter().take_while(is_old).count();
        for change in self.held.drain(..old) {
            self.passed = Some(change.levels);
            out.push(change);
        }
    }

    /// When the earliest change that is held back happened.
    pub(crate) fn held_since(&self) -> Option<i64> {
        self.held.first().map(|held| held.time)
    }

    /// How many pulses it has removed.
    pub(crate) fn removed(&self) -> u64 {
        self.removed
    }

    /// What to tell the user, if it has removed any.
    pub(crate) fn warning(&self) -> Option<String> {
        (self.removed > 0).then(|| {
            format!(
                "removed {} pulse{} shorter than {} ns, the first at {:.6} s",
                self.removed,
                if self.removed == 1 { "" } else { "s" },
                self.width,
                Seconds(self.first_removed)
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn changes(rows: &[(i64, u64)]) -> Vec<Change> {
        rows.iter().map(|&(time, levels)| Change { time, levels }).collect()
    }

    #[test]
    fn a_short_pulse_goes_and_an_edge_inside_it_keeps_its_time() {
        let rows =
            [(0, 0b00), (1000, 0b01), (1004, 0b11), (1008, 0b10), (2000, 0b11), (2050, 0b10)];
        let mut filter = MinPulse::new(50, !0);
        let kept = [(0, 0b00), (1004, 0b10), (2000, 0b11), (2050, 0b10)];
        assert_eq!(filter.apply(&changes(&rows)), changes(&kept));
        assert_eq!(filter.removed(), 1);
    }

    /// The times of one line's edges.
    fn edges(changes: &[Change], line: u32) -> Vec<i64> {
        let moved =
            changes.windows(2).filter(|pair| (pair[0].levels ^ pair[1].levels) >> line & 1 == 1);
        moved.map(|pair| pair[1].time).collect()
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_batches_match_filtering_each_line_alone(
            steps in prop::collection::vec((0..90_i64, 0..16_u64), 1..80),
            width in 0..120_i64,
            batch in 1..20_usize,
        ) {
            let mut time = -500;
            let input: Vec<_> =
                steps.iter().map(|&(gap, levels)| { time += gap; Change { time, levels } }).collect();
            let (mut filter, mut out) = (MinPulse::new(width, 0b0111), Vec::new());
            for batch in input.chunks(batch) {
                filter.feed(batch, &mut out);
                filter.release(batch[batch.len() - 1].time, &mut out);
            }
            filter.release(i64::MAX, &mut out);

            prop_assert_eq!(out[0], Change { levels: input[0].levels & 0b0111, ..input[0] });
            prop_assert!(out.windows(2).all(|pair| pair[0].levels != pair[1].levels));
            prop_assert!(edges(&out, 3).is_empty());
            for line in 0..3 {
                let mut kept: Vec<i64> = Vec::new();
                for edge in edges(&input, line) {
                    if kept.pop_if(|last| edge - *last < width).is_none() {
                        kept.push(edge);
                    }
                }
                prop_assert_eq!(edges(&out, line), kept);
            }
        }
    }
}
