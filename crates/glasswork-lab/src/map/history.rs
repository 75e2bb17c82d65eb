//! The screens of a capture, reduced to what the solvers need.

use std::collections::HashMap;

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
}

/// A history without unknown bits or repeats.
pub(super) struct Trace {
    pub(super) target: Target,
    pub(super) times: Vec<i64>,
    pub(super) frames: Vec<BitSet>,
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
        let screens = &history.screens;
        // A capture that joins late fills the RAM over its first screens, which are left out. What is
        // first written in its second half is taken to have been dark.
        let (.., filled) = *screens.get(screens.len() / 2).ok_or(Error::NoScreens)?;
        let (mut times, mut frames) = (Vec::new(), Vec::new());
        for &(time, lit, known) in screens {
            let frame = lit & target.wired;
            if !(filled - known).meets(target.wired) && frames.last() != Some(&frame) {
                times.push(time);
                frames.push(frame);
            }
        }
        let trace = Self::new(target, times, frames);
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
        Self { target, times, frames, classes, steady, changing: ever - steady }
    }

    /// The bits that are ever lit.
    pub(super) fn ever(&self) -> BitSet {
        self.steady | self.changing
    }

    /// The screen on show at `time`, or the first.
    pub(super) fn at(&self, time: i64) -> usize {
        self.times.partition_point(|&start| start <= time).saturating_sub(1)
    }

    /// The middle of a screen's time on show, which is the safest to note it by.
    pub(super) fn middle(&self, screen: usize) -> i64 {
        let start = self.times[screen];
        self.times.get(screen + 1).map_or(start, |&end| start.midpoint(end))
    }
}
