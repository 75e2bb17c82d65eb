//! Notices chips that the pinout leaves out, as when one first speaks after the guess.

use glasswork_capture::Change;
use glasswork_model::{Doubt, Pin};

use super::advice::Advice;
use super::lines::{is_high, lines_of, mask_of};
use super::pinout::{Pinout, Table};
use super::warning::{Warning, WarningKind};
use crate::clean::Lines;
use crate::{Hardware, Seconds};

/// So many clocks or cycles for another chip are no accident: an address and a byte, on a serial bus.
const CONVINCING: u32 = 16;
/// A host turns to a chip this soon before it speaks to it, in nanoseconds.
const PROMPTLY: i64 = 1_000_000;

/// A sign of a chip that is not decoded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Latecomer {
    /// Its select line, if that can be told.
    pub(super) line: Option<usize>,
    pub(super) time: i64,
}

impl Latecomer {
    /// `name` is the name of its line.
    pub(super) fn warning(&self, name: Option<&str>, hardware: Hardware) -> Warning {
        let select =
            name.map_or("a select that is not among the pins".into(), |name| format!("{name:?}"));
        let text = format!(
            "from {:.6} s the host also speaks to a chip on {select}, which is not decoded",
            Seconds(self.time)
        );
        let advice = match hardware.graphic() {
            Some(_) => Advice::NameModule,
            None => Advice::NameSelects(hardware.selects()[0]),
        };
        Warning::new(WarningKind::LateChip(self.time), text, Some(advice))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Latecomers {
    hardware: Hardware,
    is_serial: bool,
    clock: u64,
    selects: u64,
    /// The other lines that have stood still whenever one of our chips listened, and at what levels.
    suspects: u64,
    usual: u64,
    before: Option<u64>,
    /// When a suspect last moved.
    moved_at: i64,
    /// The suspects that have moved as a select does.
    switched: u64,
    /// For each line, and last for none: the clocks for its chip, and when the first came.
    counts: [(u32, i64); 65],
    found: Vec<Latecomer>,
}

impl Latecomers {
    /// `None` if there is nothing to watch. `others` are the lines beside the bus, and `head` is what
    /// the pinout was judged on.
    pub(super) fn new(
        pinout: &Pinout,
        others: u64,
        head: &[Change],
        is_guess: bool,
    ) -> Option<Self> {
        let line = |pin: Pin| mask_of(pinout.channel(pin));
        let hardware = pinout.hardware;
        let is_serial = match hardware.lines() {
            Lines::Serial(_) => true,
            Lines::Parallel(_) => false,
            // With no select, another chip needs a data line of its own.
            Lines::TwoWire(_) => return None,
        };
        let mut watch = Self {
            hardware,
            is_serial,
            clock: line(hardware.clock()),
            selects: hardware.selects().iter().fold(0, |mask, &pin| mask | line(pin)),
            suspects: others,
            usual: !0,
            before: None,
            moved_at: i64::MIN,
            switched: 0,
            counts: [(0, 0); 65],
            found: Vec::new(),
        };
        let levels = head.iter().map(|change| change.levels ^ pinout.inverted);
        let mut latched = levels
            .clone()
            .zip(levels.skip(1))
            .filter_map(|(before, after)| watch.latched(before, after));
        let (usual, mut moved) = if is_serial { (!0, 0) } else { (latched.next().unwrap_or(0), 0) };
        for levels in
            latched.filter(|&levels| !is_serial || levels & watch.selects != watch.selects)
        {
            moved |= levels ^ usual;
        }
        (watch.suspects, watch.usual) = (others & !moved, usual);
        let is_needed =
            if is_serial { watch.suspects != 0 && watch.selects != 0 } else { is_guess };
        is_needed.then_some(watch)
    }

    /// Nothing more is said of the chips on these lines.
    pub(super) fn ignore(&mut self, lines: u64) {
        lines_of(lines).for_each(|line| self.counts[line].0 = CONVINCING);
    }

    /// The levels that the chips take, if this step makes them take any.
    fn latched(&self, before: u64, after: u64) -> Option<u64> {
        match self.is_serial {
            true => (!before & after & self.clock != 0).then_some(after),
            false => (before & !after & self.clock != 0).then_some(before),
        }
    }

    /// Takes the next change, with its inverted lines put right. Returns the doubt that it deserves.
    pub(super) fn watch(&mut self, change: Change, table: &Table) -> Option<Doubt> {
        let Change { time, levels } = change;
        let before = self.before.replace(levels)?;
        let (latched, unusual) =
            (self.latched(before, levels), (levels ^ self.usual) & self.suspects);
        if self.is_serial {
            if levels & self.selects != self.selects {
                self.suspects &= latched.unwrap_or(!0);
                return None;
            }
            lines_of(unusual)
                .filter(|_| latched.is_some())
                .for_each(|line| self.count(Some(line), time));
            // The bits are another chip's.
            return (unusual != 0).then_some(Doubt::Data);
        }
        if (before ^ levels) & self.suspects != 0 {
            self.moved_at = time;
        }
        if let Some(latched) = latched {
            let module = self.hardware.graphic()?;
            let pins = table.levels(latched);
            if module.selected(pins.module_selects()) == 0 && !pins.is_high(Pin::Rw) {
                self.count(None, time);
            }
            lines_of(unusual & self.switched).take(1).for_each(|line| self.count(Some(line), time));
        } else if self.selects == 0
            && is_high(!before & levels, self.clock.trailing_zeros() as usize)
        {
            // With no select in the guess, every cycle would be taken for the one chip's.
            let is_prompt = time.saturating_sub(self.moved_at) < PROMPTLY;
            self.switched |= if is_prompt { unusual } else { 0 };
        }
        (unusual & self.switched != 0 && levels & self.clock != 0).then_some(Doubt::Frame)
    }

    fn count(&mut self, line: Option<usize>, time: i64) {
        let (count, first) = &mut self.counts[line.unwrap_or(64)];
        *first = if *count == 0 { time } else { *first };
        *count = count.saturating_add(1);
        if *count == CONVINCING {
            self.found.push(Latecomer { line, time: *first });
        }
    }

    pub(super) fn take_found(&mut self) -> Vec<Latecomer> {
        std::mem::take(&mut self.found)
    }
}
