//! The screens of a capture, reduced to what the solvers need.

use std::collections::HashMap;
use std::ops::Range;

use glasswork::Ram;
use glasswork_model::Settings;

use super::Error;
use super::bits::{BitSet, Column};
use super::target::Target;
use crate::pixels::Pixels;
use crate::{Hardware, Screen};

/// What a display's RAM held, screen by screen.
#[derive(Clone, Debug)]
pub struct History {
    hardware: Hardware,
    /// The time, the lit bits and the known bits.
    screens: Vec<(i64, BitSet, BitSet)>,
    settings: Option<Settings>,
    /// A graphic display's screens.
    pixels: Vec<(i64, Pixels)>,
}

impl History {
    /// No screens yet.
    pub fn new(hardware: impl Into<Hardware>) -> Self {
        Self { hardware: hardware.into(), screens: Vec::new(), settings: None, pixels: Vec::new() }
    }

    /// Adds the next screen, unless it is a segment display's that is off.
    pub fn push(&mut self, screen: &Screen) {
        if let Some(pixels) = Pixels::of(screen) {
            return self.pixels.push((screen.time(), pixels));
        }
        let chips = screen.chips();
        if chips.iter().any(|chip| chip.display_on() != Some(false)) {
            let lit = BitSet::of_rams(chips.iter().map(|chip| chip.bits().lit));
            let known = BitSet::of_rams(chips.iter().map(|chip| chip.bits().known));
            self.screens.push((screen.time(), lit, known));
            self.settings = Some(chips[0].settings());
        }
    }

    /// Adds the next screen as each chip's RAM, at `time` nanoseconds.
    pub fn push_rams(&mut self, time: i64, rams: &[Ram]) {
        let known = BitSet::of_rams(rams.iter().map(|_| Ram::FULL));
        self.screens.push((time, BitSet::of_rams(rams.iter().copied()), known));
    }

    pub(super) fn pixels(&self) -> &[(i64, Pixels)] {
        &self.pixels
    }

    /// The bits that most screens leave unknown: written late in the capture, or lost early to damage.
    fn seldom_known(&self) -> BitSet {
        let is_seldom = |&bit: &usize| {
            2 * self.screens.iter().filter(|(.., known)| known.has(bit)).count()
                < self.screens.len()
        };
        BitSet::union(self.screens.iter().map(|&(.., known)| known))
            .iter()
            .filter(is_seldom)
            .collect()
    }

    fn ever_lit(&self) -> BitSet {
        BitSet::union(self.screens.iter().map(|&(_, lit, _)| lit))
    }

    /// For each screen, the bits that it must know to be of any use: all that are ever lit, and those
    /// that the host keeps writing, which could have been lit just then.
    fn needed(&self) -> Vec<BitSet> {
        let (lit, seldom_known) = (self.ever_lit(), self.seldom_known());
        let (mut needed, mut known_later) =
            (vec![BitSet::EMPTY; self.screens.len()], BitSet::EMPTY);
        for (needed, &(.., known)) in needed.iter_mut().zip(&self.screens).rev() {
            known_later = known_later | known;
            *needed = lit | (known_later - seldom_known);
        }
        needed
    }
}

/// A history without unknown bits or repeats.
pub(super) struct Trace {
    pub(super) target: Target,
    pub(super) times: Vec<i64>,
    pub(super) frames: Vec<BitSet>,
    /// The times in which the RAM was partly unknown.
    gaps: Vec<Range<i64>>,
    /// Bits that are lit at times, but were left out for being unknown on most screens.
    pub(super) left_out: BitSet,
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
    /// The screens that are wholly known.
    pub(super) fn of(history: &History) -> Result<Self, Error> {
        Self::without(history, BitSet::EMPTY)
    }

    /// More screens, at the price of the bits that most leave unknown. `None` if that gains nothing.
    pub(super) fn without_seldom_known(history: &History) -> Option<Self> {
        let bits = history.seldom_known() & history.ever_lit();
        (!bits.is_empty()).then(|| Self::without(history, bits).ok())?
    }

    fn without(history: &History, left_out: BitSet) -> Result<Self, Error> {
        let target = Target::captured(history.hardware, history.settings)?;
        let (used, left_out) = (target.wired - left_out, target.wired & left_out);
        let (mut times, mut frames, mut gaps) = (Vec::new(), Vec::new(), Vec::<Range<i64>>::new());
        for (&(time, lit, known), needed) in history.screens.iter().zip(history.needed()) {
            let open_gap = gaps.last_mut().filter(|gap| gap.end == i64::MAX);
            if (needed - known).meets(used) {
                if open_gap.is_none() {
                    gaps.push(if frames.is_empty() { i64::MIN } else { time }..i64::MAX);
                }
                continue;
            }
            open_gap.into_iter().for_each(|gap| gap.end = time);
            let frame = lit & used;
            if frames.last() != Some(&frame) {
                times.push(time);
                frames.push(frame);
            }
        }
        let trace = Self { gaps, left_out, ..Self::new(target, times, frames) };
        match trace.classes.len() {
            0 if history.ever_lit().meets(used) => Err(Error::NoKnownScreens),
            0 => Err(Error::NoScreens),
            _ => Ok(trace),
        }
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
        let (gaps, left_out) = (Vec::new(), BitSet::EMPTY);
        Self { target, times, frames, gaps, left_out, classes, steady, changing: ever - steady }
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
    use crate::map::{Mapping, Readings, from_capture, from_readings};
    use crate::panel::{Content, Panel};

    fn draw(value: i64) -> Vec<Ram> {
        Panel::load("pdc-6x1").unwrap().draw(&Content::text(&value.to_string())).unwrap()
    }

    /// A count, one a second, whose RAM cells are changed by `damage`.
    fn count(values: Range<i64>, damage: impl Fn(i64, &mut [Option<u8>])) -> History {
        let panel = Panel::load("pdc-6x1").unwrap();
        let mut history = History::new(&panel);
        for n in values {
            let mut screen = Screen::holding(&panel, &draw(n));
            screen.time = n * 1_000_000_000;
            damage(n, &mut screen.chips[0].ram);
            history.push(&screen);
        }
        history
    }

    fn solve(history: &History, notes: &str) -> Result<Mapping, Error> {
        from_readings(history, &Readings::parse(notes.as_bytes()).unwrap())
    }

    #[test]
    fn nothing_is_learnt_from_unknown_cells() {
        // Damage in the very middle, after which the host rewrites only the cells that it uses.
        let history = count(0..100, |n, cells| match n {
            ..48 => {}
            48..53 => cells.fill(None),
            _ => cells[12..].fill(None),
        });
        let trace = Trace::of(&history).unwrap();
        assert_eq!(
            (trace.frames.len(), trace.follows(46, 47), trace.follows(47, 48)),
            (95, true, false)
        );

        let found = solve(&history, "26.5,26\n50.5,50\n87.5,87").unwrap();
        assert!(found.to_string().contains("screen unknown: line 2."), "{found}");
        assert_eq!(found.panel().read_rams(&draw(50)).text(), "50");
        assert!(matches!(solve(&history, "50.5,50"), Err(Error::NoKnownScreens)));
    }

    #[test]
    fn a_reading_before_the_first_whole_screen_is_not_taken_for_it() {
        let history = count(0..100, |n, cells| cells[..usize::from(n < 23)].fill(None));
        assert!(matches!(solve(&history, "12.5,12"), Err(Error::NoKnownScreens)));
    }

    #[test]
    fn a_digit_that_is_written_late_was_not_blank_before() {
        // The host writes only what changes, and the hundreds first change at 200.
        let history = count(110..260, |n, cells| cells[if n < 200 { 4 } else { 6 }..].fill(None));
        let found = solve(&history, "134.5,134\n207.5,207\n256.5,256").unwrap();
        assert!(found.to_string().contains("screen unknown: line 1."), "{found}");
        assert_eq!(found.panel().read_rams(&draw(248)).text(), "248");
    }

    #[test]
    fn a_bit_that_is_seldom_known_stays_open_and_costs_no_screens() {
        let history = count(0..300, |n, cells| cells[20] = (n > 295).then_some(1));
        for found in [solve(&history, "26.5,26\n187.5,187\n254.5,254"), from_capture(&history)] {
            let found = found.unwrap();
            assert!(found.to_string().contains("bit 14.0 was unknown on most"), "{found}");
            assert_eq!(found.panel().read_rams(&draw(139)).text(), "139");
            let lit = draw(139);
            let unknown = |place: crate::panel::Place| {
                (place.bit().index() != 80).then(|| lit[0].get(place.bit()))
            };
            assert_eq!(found.panel().read_bits(&unknown).text(), "?139");
        }
    }
}
