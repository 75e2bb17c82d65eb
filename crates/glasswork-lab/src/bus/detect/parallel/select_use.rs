//! What the host did under each pattern of a module's select levels.

use std::collections::BTreeMap;

use glasswork::ks0108::{Command, Module};

use super::cycles::Cycle;
use crate::bus::lines::{is_high, lines_of};
use crate::evidence::Action;
use crate::evidence::odds::{EXCEPTIONS, PATTERN};

/// Under one pattern.
#[derive(Clone, Copy, Default)]
struct Use {
    /// Valid instructions and data. A poll is left out, since a host may drop the select before E.
    cycles: usize,
    /// Of data or of the status.
    reads: usize,
    writes: usize,
    /// Writes that differ from the one before.
    detail: usize,
    last_written: Option<u8>,
    sets_page: bool,
    sets_up: bool,
    /// The time of the first write.
    first: Option<i64>,
}

impl Use {
    fn add(&mut self, cycle: &Cycle) {
        match cycle.action {
            Action::Write(byte) => {
                (self.cycles, self.writes) = (self.cycles + 1, self.writes + 1);
                self.detail +=
                    usize::from(self.last_written.replace(byte).is_some_and(|b| b != byte));
                self.first.get_or_insert(cycle.pulse.fell);
            }
            Action::Read => (self.cycles, self.reads) = (self.cycles + 1, self.reads + 1),
            Action::Poll => self.reads += 1,
            Action::Instruction(code) => {
                let command = Command::decode(code);
                self.cycles += usize::from(command.is_ok());
                self.sets_page |= matches!(command, Ok(Command::Page(_)));
                self.sets_up |= matches!(command, Ok(Command::Display(_) | Command::StartLine(_)));
            }
        }
    }

    fn merge(&mut self, other: &Self) {
        self.cycles += other.cycles;
        self.reads += other.reads;
        self.writes += other.writes;
        self.detail += other.detail;
        self.sets_page |= other.sets_page;
        self.sets_up |= other.sets_up;
        self.first = self.first.into_iter().chain(other.first).min();
    }
}

/// Under each pattern of all the lines that could be selects.
pub(super) struct Usage {
    by_levels: BTreeMap<u64, Use>,
    /// How often each line differs from one cycle to the next.
    pub(super) switches: [usize; 64],
}

impl Usage {
    pub(super) fn new(cycles: &[Cycle], mask: u64) -> Self {
        let mut usage = Self { by_levels: BTreeMap::new(), switches: [0; 64] };
        for cycle in cycles {
            usage.by_levels.entry(cycle.pulse.levels & mask).or_default().add(cycle);
        }
        for pair in cycles.windows(2) {
            lines_of((pair[0].pulse.levels ^ pair[1].pulse.levels) & mask)
                .for_each(|line| usage.switches[line] += 1);
        }
        usage
    }

    /// With `lines` as CS1 and so on.
    pub(super) fn of(&self, lines: &[usize]) -> Uses {
        let mut uses = Uses([Use::default(); 16]);
        for (&levels, used) in &self.by_levels {
            let pattern =
                lines.iter().rfold(0, |all, &line| all << 1 | usize::from(is_high(levels, line)));
            uses.0[pattern].merge(used);
        }
        uses
    }
}

/// The use of each pattern of some lines.
pub(super) struct Uses([Use; 16]);

impl Uses {
    /// Cycles that `module` sends to no chip, and reads from several at once.
    pub(super) fn faults(&self, module: Module) -> usize {
        let faults = |(used, levels): (&Use, u8)| match module.selected(levels).count_ones() {
            0 => used.cycles,
            1 => 0,
            2.. => used.reads,
        };
        self.0.iter().zip(0..).map(faults).sum()
    }

    /// Cycles that `module` sends to several chips.
    pub(super) fn broadcasts(&self, module: Module) -> usize {
        let shared =
            self.0.iter().zip(0..).filter(|&(_, levels)| module.selected(levels).count_ones() > 1);
        shared.map(|(used, _)| used.cycles).sum()
    }

    /// How many chips of `module` are never addressed, or if `alone`, never by themselves.
    pub(super) fn unused(&self, module: Module, alone: bool) -> u32 {
        let sets = self.0.iter().zip(0..).filter(|(used, _)| used.cycles > 0);
        let sets = sets.map(|(_, levels)| module.selected(levels));
        let used = sets.filter(|set| !alone || set.is_power_of_two()).fold(0, |all, set| all | set);
        (module.all() & !used).count_ones()
    }

    /// Whether both of two lines low selects a third chip, and not both of two at once. A third chip
    /// is set up like the others and gets a picture of its own; broadcasts mostly set up and clear.
    pub(super) fn has_third_chip(&self) -> bool {
        let [both, a, b] = [self.0[0], self.0[1], self.0[2]];
        let alike = [both, a, b].iter().all(|used| used.writes > 0 && used.sets_page);
        let own_picture =
            both.detail >= PATTERN && both.writes * EXCEPTIONS >= a.writes.min(b.writes);
        alike && if both.sets_up { a.sets_up && b.sets_up } else { own_picture }
    }

    /// Whether the first writes go to the patterns 0, 1 and 2 in that order, wherever in that round the
    /// capture starts. Hosts draw from left to right.
    pub(super) fn counts_upwards(&self) -> bool {
        (0..3).filter(|&n| self.0[n].first < self.0[(n + 1) % 3].first).count() == 2
    }

    /// Whether data has gone to more than one set of chips.
    pub(super) fn has_switched(&self) -> bool {
        self.0.iter().filter(|used| used.writes > 0).count() > 1
    }
}
