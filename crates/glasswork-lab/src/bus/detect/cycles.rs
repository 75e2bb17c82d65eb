//! A parallel bus's traffic, cycle by cycle.

use glasswork::ks0108::{Command, Status};
use glasswork_capture::Change;

use crate::bus::lines::{edges, is_high};

/// One pulse of a line that may be E.
#[derive(Clone, Copy)]
pub(super) struct Pulse {
    pub(super) rose: i64,
    pub(super) fell: i64,
    /// Every line just before it fell.
    pub(super) levels: u64,
    /// The lines that changed as it fell.
    pub(super) moved: u64,
}

pub(super) fn pulses(changes: &[Change], e: usize) -> Vec<Pulse> {
    let (mut pulses, mut rose) = (Vec::new(), None);
    for (at, high) in edges(changes, e) {
        match (high, rose) {
            (true, _) => rose = Some(changes[at].time),
            (false, Some(rose)) => {
                let (levels, after) = (changes[at - 1].levels, changes[at]);
                pulses.push(Pulse { rose, fell: after.time, levels, moved: levels ^ after.levels });
            }
            (false, None) => {}
        }
    }
    pulses
}

/// The lines that differ between any two of `pulses`.
pub(super) fn varying(pulses: &[Pulse]) -> u64 {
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

/// What a cycle does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Instruction(Command),
    Write(u8),
    Read,
    Status,
    /// No instruction, or a status that no chip gives.
    Junk,
}

impl Action {
    pub(super) fn of(levels: u64, rs: usize, rw: Option<usize>, db: &DataLines) -> Self {
        let byte = db.byte(levels);
        match (is_high(levels, rs), rw.is_some_and(|rw| is_high(levels, rw))) {
            (true, true) => Self::Read,
            (true, false) => Self::Write(byte),
            (false, true) => Status::decode(byte).map_or(Self::Junk, |_| Self::Status),
            (false, false) => Command::decode(byte).map_or(Self::Junk, Self::Instruction),
        }
    }

    pub(super) fn is_instruction(self) -> bool {
        matches!(self, Self::Instruction(_))
    }

    pub(super) fn is_data(self) -> bool {
        matches!(self, Self::Write(_) | Self::Read)
    }
}

/// A pulse of E, and its meaning.
#[derive(Clone, Copy)]
pub(super) struct Cycle {
    pub(super) pulse: Pulse,
    pub(super) action: Action,
}
