//! Weighs how much a parallel bus's cycles look like a KS0108's.
//!
//! Over half of all bytes are valid instructions, so being valid proves little. What counts is a page
//! and a column set together, and then used.

use std::collections::BTreeSet;

use glasswork::ks0108::Command;

use super::cycles::{Action, Cycle};
use crate::bus::lines::{is_regular, median};

/// Even a script on a Linux board holds E high for less than this.
const LONGEST_PULSE: i64 = 20_000_000;

/// How the host addressed the chips.
#[derive(Default)]
pub(super) struct Addressing {
    valid: usize,
    junk: usize,
    /// Instructions that are the same as the one before.
    repeated: usize,
    /// Addresses that were replaced before any data came, and start lines.
    idle: usize,
    /// Pages and columns that data then used: how many, and which.
    used: usize,
    pages: u8,
    columns: u64,
    /// The first few different updates that set both. A loop that repeats itself counts once.
    updates: BTreeSet<(u8, u8, Vec<u8>)>,
    turned_on: bool,
    has_bursts: bool,
}

impl Addressing {
    pub(super) fn of(cycles: &[Cycle]) -> Self {
        let actions: Vec<_> =
            cycles.iter().map(|c| c.action).filter(|&a| a != Action::Status).collect();
        let repeats =
            actions.windows(2).filter(|pair| pair[0].is_instruction() && pair[0] == pair[1]);
        let mut seen = Self { repeated: repeats.count(), ..Self::default() };
        let mut address = (None, None);
        for run in actions.chunk_by(|a, b| a.is_data() == b.is_data()) {
            if run[0].is_data() {
                seen.add_data(address, run);
            } else {
                address = seen.add_instructions(run);
            }
        }
        seen
    }

    /// Returns the page and the column, if `run` sets them.
    fn add_instructions(&mut self, run: &[Action]) -> (Option<u8>, Option<u8>) {
        let (mut page, mut column) = (None, None);
        let replaces = |slot: &mut Option<u8>, to| slot.replace(to).is_some_and(|from| from != to);
        for action in run {
            let Action::Instruction(command) = *action else {
                self.junk += 1;
                continue;
            };
            self.valid += 1;
            self.turned_on |= command == Command::Display(true);
            self.idle += usize::from(match command {
                Command::Page(to) => replaces(&mut page, to.get()),
                Command::Column(to) => replaces(&mut column, to.get()),
                Command::StartLine(line) => line.get() != 0,
                _ => false,
            });
        }
        (page, column)
    }

    fn add_data(&mut self, (page, column): (Option<u8>, Option<u8>), run: &[Action]) {
        self.used += usize::from(page.is_some()) + usize::from(column.is_some());
        self.has_bursts |= page.or(column).is_some() && run.len() >= 5;
        self.pages |= page.map_or(0, |page| 1_u8 << page);
        self.columns |= column.map_or(0, |column| 1_u64 << column);
        if let (Some(page), Some(column), 0..4) = (page, column, self.updates.len()) {
            let written =
                |action: &Action| if let Action::Write(byte) = *action { Some(byte) } else { None };
            self.updates.insert((page, column, run.iter().filter_map(written).collect()));
        }
    }

    /// How many instructions did something, less those that speak against the wiring.
    pub(super) fn explained(&self) -> usize {
        self.used.saturating_sub(self.idle + 4 * self.junk)
    }

    /// Points for what speaks for a KS0108, or `None` if it cannot be one.
    pub(super) fn evidence(&self) -> Option<i32> {
        // Up to four chips are told the same in turn. Any more is one state, sampled again and again.
        let is_oversampled = self.repeated * 5 > self.valid * 4;
        if self.updates.is_empty() || self.junk > 1 + self.valid / 10 || is_oversampled {
            return None;
        }
        let variety = 2 * self.pages.count_ones().min(4) + self.columns.count_ones().min(2);
        let signs = [
            (6, self.turned_on),
            (3, self.has_bursts),
            (-3, self.junk * 20 > self.valid),
            (-6, self.idle * 4 > self.valid),
        ];
        Some(3 + variety as i32 + 2 * self.updates.len() as i32 + super::points(signs))
    }
}

/// Points against pulses that no host would make: too few for a picture, uneven, endless, or with
/// the lines of `latched` changing as they end.
pub(super) fn evidence_of_pulses(cycles: &[Cycle], latched: u64, resolution: i64) -> i32 {
    let writes = || cycles.iter().filter(|c| matches!(c.action, Action::Write(_))).map(|c| c.pulse);
    let widths: Vec<_> = writes().map(|pulse| pulse.fell - pulse.rose).collect();
    let unheld = writes().filter(|pulse| pulse.moved & latched != 0).count();
    super::points([
        (-8, !is_regular(&widths, resolution)),
        (-6, unheld * 2 > widths.len()),
        (-7, widths.len() < 12),
        (-8, median(widths.iter().copied()) > LONGEST_PULSE),
    ])
}
