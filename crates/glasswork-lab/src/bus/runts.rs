//! Removes pulses too short to be signals.

use glasswork_capture::Change;

use crate::Seconds;

/// Drops both edges of every pulse shorter than a width. The other edges keep their times, so a
/// change is held back until that width has passed.
#[derive(Clone, Debug)]
pub(super) struct Filter {
    width: i64,
    mask: u64,
    /// The levels last passed on. `None` before the initial state.
    passed: Option<u64>,
    /// Changes less than `width` old. No line has two edges among them, so there are at most 64.
    held: Vec<Change>,
    removed: u64,
    first_removed: i64,
}

impl Filter {
    /// Passes on only the lines of `mask`.
    pub(super) fn new(width: i64, mask: u64) -> Self {
        Self { width, mask, passed: None, held: Vec::new(), removed: 0, first_removed: 0 }
    }

    /// All of `changes` at once.
    pub(super) fn apply(&mut self, changes: &[Change]) -> Vec<Change> {
        let mut out = Vec::with_capacity(changes.len());
        self.feed(changes, &mut out, |change| change);
        self.release(i64::MAX, &mut out, |change| change);
        out
    }

    /// Takes the next changes, and adds those that are now certain to `out`.
    #[inline]
    pub(super) fn feed<T>(
        &mut self,
        mut changes: &[Change],
        out: &mut Vec<T>,
        convert: impl Fn(Change) -> T + Copy,
    ) {
        out.reserve(changes.len() + self.held.len());
        while let [next, rest @ ..] = changes {
            self.take(Change { levels: next.levels & self.mask, ..*next }, out, convert);
            changes = &rest[self.pass_spaced(rest, out, convert)..];
        }
    }

    /// The usual case: changes that lie a width apart hold no runt. Returns how many it took.
    #[inline]
    fn pass_spaced<T>(
        &mut self,
        changes: &[Change],
        out: &mut Vec<T>,
        convert: impl Fn(Change) -> T,
    ) -> usize {
        let (&[mut last], Some(mut passed)) = (&self.held[..], self.passed) else { return 0 };
        let (width, mask, mut taken) = (self.width, self.mask, 0);
        for change in changes {
            let levels = change.levels & mask;
            if levels != last.levels {
                if change.time - last.time < width {
                    break;
                }
                out.push(convert(last));
                (passed, last) = (last.levels, Change { time: change.time, levels });
            }
            taken += 1;
        }
        (self.held[0], self.passed) = (last, Some(passed));
        taken
    }

    fn take<T>(&mut self, change: Change, out: &mut Vec<T>, convert: impl Fn(Change) -> T + Copy) {
        self.release(change.time, out, convert);
        let Some(passed) = self.passed else {
            self.passed = Some(change.levels);
            return out.push(convert(change));
        };
        let latest = self.held.last().map_or(passed, |held| held.levels);
        let runts = (change.levels ^ latest) & (latest ^ passed);
        if runts != 0 {
            if self.removed == 0 {
                self.first_removed = change.time;
            }
            self.removed += u64::from(runts.count_ones());
            let mut before = passed;
            self.held.retain_mut(|held| {
                held.levels = held.levels & !runts | passed & runts;
                std::mem::replace(&mut before, held.levels) != held.levels
            });
        }
        if change.levels != latest ^ runts {
            self.held.push(change);
        }
    }

    /// Adds to `out` what is certain once the capture has reached `time`.
    pub(super) fn release<T>(
        &mut self,
        time: i64,
        out: &mut Vec<T>,
        convert: impl Fn(Change) -> T,
    ) {
        let is_old = |held: &&Change| time >= held.time.saturating_add(self.width);
        let old = self.held.iter().take_while(is_old).count();
        for change in self.held.drain(..old) {
            self.passed = Some(change.levels);
            out.push(convert(change));
        }
    }

    /// When the earliest change that is held back happened.
    pub(super) fn held_since(&self) -> Option<i64> {
        self.held.first().map(|held| held.time)
    }

    /// How many pulses it has removed.
    pub(super) fn removed(&self) -> u64 {
        self.removed
    }

    /// What to tell the user, if it has removed any.
    pub(super) fn warning(&self) -> Option<String> {
        (self.removed > 0).then(|| {
            format!(
                "removed {} runt pulse{} shorter than {} ns, the first at {:.6} s; \
                 --min-pulse sets the width",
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
    fn a_runt_goes_and_an_edge_inside_it_keeps_its_time() {
        let rows =
            [(0, 0b00), (1000, 0b01), (1004, 0b11), (1008, 0b10), (2000, 0b11), (2050, 0b10)];
        let mut filter = Filter::new(50, !0);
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
            let (mut filter, mut out) = (Filter::new(width, 0b0111), Vec::new());
            for batch in input.chunks(batch) {
                filter.feed(batch, &mut out, |change| change);
                filter.release(batch[batch.len() - 1].time, &mut out, |change| change);
            }
            filter.release(i64::MAX, &mut out, |change| change);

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
