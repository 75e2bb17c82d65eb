//! The screens of a capture, reduced to what the solvers need.

use std::collections::HashMap;
use std::ops::Range;

use glasswork::Ram;
use glasswork_model::Settings;

use super::Error;
use super::bits::{BitSet, Column};
use super::target::Target;
use crate::{Hardware, Screen};

/// What a segment display's RAM held, screen by screen.
#[derive(Clone, Debug)]
pub struct History {
    hardware: Hardware,
    /// The time, the lit bits and the known bits.
    screens: Vec<(i64, BitSet, BitSet)>,
    settings: Option<Settings>,
}

impl History {
    /// No screens yet.
    pub fn new(hardware: impl Into<Hardware>) -> Self {
        Self { hardware: hardware.into(), screens: Vec::new(), settings: None }
    }

    /// Adds the next screen, unless the display is off.
    pub fn push(&mut self, screen: &Screen) {
        let chips = screen.chips();
        if chips.iter().any(|chip| chip.display_on() != Some(false)) {
            let lit = BitSet::of_rams(chips.iter().map(|chip| chip.bits().lit));
            let known = BitSet::of_rams(chips.iter().map(|chip| chip.bits().known));
            self.screens.push((screen.time(), lit, known));
            self.settings = Some(chips[0].settings());
        }
    }

    /// Adds the next screen as each module's RAM, at `time` nanoseconds.
    pub fn push_rams(&mut self, time: i64, rams: &[Ram]) {
        let known = BitSet::of_rams(rams.iter().map(|_| Ram::FULL));
        self.screens.push((time, BitSet::of_rams(rams.iter().copied()), known));
    }

    /// For each screen, the bits that it must know to be of any use.
    ///
    /// A capture that joins late fills the RAM over its first screens, and damage makes parts of it
    /// unknown again. A bit that is first written in the second half is taken to have been dark until
    /// then, and one that is never lit is not missed once the host has stopped writing it.
    fn needed(&self) -> Vec<BitSet> {
        let known = |&(.., known): &(i64, BitSet, BitSet)| known;
        let mut in_use = BitSet::union(self.screens.iter().map(|&(_, lit, _)| lit));
        let mut needed = vec![BitSet::EMPTY; self.screens.len()];
        for (needed, screen) in needed.iter_mut().zip(&self.screens).rev() {
            in_use = in_use | known(screen);
            *needed = in_use;
        }
        let mut written =
            BitSet::union(self.screens.iter().take(self.screens.len() / 2 + 1).map(known));
        for (needed, screen) in needed.iter_mut().zip(&self.screens) {
            written = written | known(screen);
            *needed = *needed & written;
        }
        needed
    }
}

/// A history without unknown bits or repeats.
pub(super) struct Trace {
    pub(super) target: Target,
    pub(super) times: Vec<i64>,
    pub(super) frames: Vec<BitSet>,
    /// The times in which the RAM was partly unknown, after the first whole screen.
    gaps: Vec<Range<i64>>,
    /// The bits that are ever lit, grouped so that those of a class are always alike.
    pub(super) classes: Vec<Class>,
    /// The bits that are always lit.
    pub(super) steady: BitSet,
    pub(super) changing: BitSet,
}

/// Bits that are alike on every screen.
pub(super) struct Class {
    pub(super) bits: BitSet,
    pub(super) lit: Column,
    /// Whether it differs from the screen before.
    pub(super) changes: Column,
}

impl Trace {
    pub(super) fn of(history: &History) -> Result<Self, Error> {
        let target = Target::captured(history.hardware, history.settings)?;
        let (mut times, mut frames, mut gaps) = (Vec::new(), Vec::new(), Vec::<Range<i64>>::new());
        for (&(time, lit, known), needed) in history.screens.iter().zip(history.needed()) {
            let open_gap = gaps.last_mut().filter(|gap| gap.end == i64::MAX);
            if (needed - known).meets(target.wired) {
                if open_gap.is_none() && !frames.is_empty() {
                    gaps.push(time..i64::MAX);
                }
                continue;
            }
            open_gap.into_iter().for_each(|gap| gap.end = time);
            let frame = lit & target.wired;
            if frames.last() != Some(&frame) {
                times.push(time);
                frames.push(frame);
            }
        }
        let trace = Self { gaps, ..Self::new(target, times, frames) };
        if trace.classes.is_empty() { Err(Error::NoScreens) } else { Ok(trace) }
    }

    fn new(target: Target, times: Vec<i64>, frames: Vec<BitSet>) -> Self {
        let ever = BitSet::union(frames.iter().copied());
        let steady = frames.iter().fold(ever, |steady, &frame| steady & frame);
        let columns = Column::of_each_bit(&frames);
        let (mut classes, mut index) = (Vec::new(), HashMap::new());
        for bit in ever.iter() {
            let lit = &columns[bit];
            let class = *index.entry(lit).or_insert_with(|| {
                let changes = (0..frames.len()).map(|n| n > 0 && lit.has(n) != lit.has(n - 1));
                let (bits, changes) = (BitSet::EMPTY, changes.collect());
                classes.push(Class { bits, lit: lit.clone(), changes });
                classes.len() - 1
            });
            classes[class].bits = classes[class].bits | BitSet::only(bit);
        }
        Self { target, times, frames, gaps: Vec::new(), classes, steady, changing: ever - steady }
    }

    /// The bits that are ever lit.
    pub(super) fn ever(&self) -> BitSet {
        self.steady | self.changing
    }

    /// The screen on show at `time`, or the first.
    pub(super) fn at(&self, time: i64) -> usize {
        self.times.partition_point(|&start| start <= time).saturating_sub(1)
    }

    /// Whether nothing is known of what was on show at `time`.
    pub(super) fn is_unknown(&self, time: i64) -> bool {
        self.gap_ending_after(time).is_some_and(|gap| gap.start <= time)
    }

    /// Whether screen `n` came straight after the screen `before`.
    pub(super) fn follows(&self, before: usize, n: usize) -> bool {
        before + 1 == n
            && self.gap_ending_after(self.times[before]).is_none_or(|gap| gap.start > self.times[n])
    }

    fn gap_ending_after(&self, time: i64) -> Option<&Range<i64>> {
        self.gaps.get(self.gaps.partition_point(|gap| gap.end <= time))
    }

    /// The middle of a screen's time on show, which is the safest to note it by.
    pub(super) fn middle(&self, screen: usize) -> i64 {
        let start = self.times[screen];
        let gap = self.gap_ending_after(start).map(|gap| gap.start);
        let end = self.times.get(screen + 1).copied().into_iter().chain(gap).min();
        end.map_or(start, |end| start.midpoint(end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{Readings, from_readings};
    use crate::panel::{Content, Panel};

    #[test]
    fn nothing_is_learnt_from_unknown_cells() {
        let panel = Panel::load("pdc-6x1").unwrap();
        let draw = |value: i64| panel.draw(&Content::text(&value.to_string())).unwrap();
        let mut history = History::new(&panel);
        for n in 0..100 {
            let mut screen = Screen::holding(&panel, &draw(n));
            screen.time = n * 1_000_000_000;
            // Damage in the very middle, after which the host rewrites only the cells that it uses.
            let lost = match n {
                ..48 => 32,
                48..53 => 0,
                _ => 12,
            };
            screen.chips[0].ram[lost..].fill(None);
            history.push(&screen);
        }
        let trace = Trace::of(&history).unwrap();
        assert_eq!(
            (trace.frames.len(), trace.follows(46, 47), trace.follows(47, 48)),
            (95, true, false)
        );

        let solve = |notes: &[u8]| from_readings(&history, &Readings::parse(notes).unwrap());
        let found = solve(b"26.5,26\n50.5,50\n87.5,87").unwrap();
        assert!(found.to_string().contains("screen unknown: line 2."), "{found}");
        assert_eq!(found.panel().read_rams(&draw(50)).text(), "50");
        assert!(matches!(solve(b"50.5,50"), Err(Error::NoKnownScreens)));
    }
}
