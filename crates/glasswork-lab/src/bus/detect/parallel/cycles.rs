//! A parallel bus's traffic, cycle by cycle.

use crate::bus::detect::scene::Lines;
use crate::bus::lines::{is_high, mask_of};
use crate::evidence::Action;

/// One pulse of a line that may be E.
#[derive(Clone, Copy)]
pub(in crate::bus::detect) struct Pulse {
    pub(super) rose: i64,
    pub(super) fell: i64,
    /// Every line just before it fell.
    pub(in crate::bus::detect) levels: u64,
    /// The lines that changed as it fell.
    pub(in crate::bus::detect) moved: u64,
}

pub(in crate::bus::detect) fn pulses(lines: &Lines, e: usize) -> Vec<Pulse> {
    let edges = lines.edges(e);
    let first = edges.first().map_or(0, |&at| usize::from(!lines.is_high(at, e)));
    let pulse = |pair: &[usize]| {
        let (levels, after) = (lines.changes[pair[1] - 1].levels, lines.changes[pair[1]]);
        Pulse { rose: lines.time(pair[0]), fell: after.time, levels, moved: levels ^ after.levels }
    };
    edges[first..].chunks_exact(2).map(pulse).collect()
}

/// The lines that differ between any two of `pulses`.
pub(in crate::bus::detect) fn varying(pulses: &[Pulse]) -> u64 {
    pulses.windows(2).fold(0, |mask, pair| mask | pair[0].levels ^ pair[1].levels)
}

/// The lines of DB0 to DB7.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct DataLines(pub(super) [usize; 8]);

impl DataLines {
    pub(super) fn byte(&self, levels: u64) -> u8 {
        self.0.iter().rev().fold(0, |byte, &line| byte << 1 | u8::from(is_high(levels, line)))
    }
}

/// A pulse of E, and its meaning.
#[derive(Clone, Copy)]
pub(super) struct Cycle {
    pub(super) pulse: Pulse,
    pub(super) action: Action,
}

/// The lines that every module has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Core {
    pub(super) e: usize,
    pub(super) rs: usize,
    pub(super) db: DataLines,
}

impl Core {
    pub(super) fn mask(&self) -> u64 {
        mask_of(self.db.0.into_iter().chain([self.e, self.rs]))
    }

    pub(super) fn action(&self, levels: u64, rw: Option<usize>) -> Action {
        match (is_high(levels, self.rs), rw.is_some_and(|rw| is_high(levels, rw))) {
            (true, true) => Action::Read,
            (true, false) => Action::Write(self.db.byte(levels)),
            (false, true) => Action::Poll,
            (false, false) => Action::Instruction(self.db.byte(levels)),
        }
    }

    pub(super) fn cycles(&self, pulses: &[Pulse], rw: Option<usize>) -> Vec<Cycle> {
        pulses.iter().map(|&pulse| Cycle { pulse, action: self.action(pulse.levels, rw) }).collect()
    }
}
