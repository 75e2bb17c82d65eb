//! What hosts of the KS0108 family send.
//!
//! Over half of all bytes are valid instructions, so being valid proves little. What counts is that
//! addresses are set, and then used.

use std::collections::BTreeSet;

use glasswork::ks0108::{Command, Spec};

use crate::evidence::odds::{Bits, PATTERN, SMALLEST_PICTURE, SOMETIMES, most, nearly_all};
use crate::evidence::{Account, Action, Dialect, Form, Frames, Framing};
use crate::family::{Chip, Evidence, Traits};

static DIALECT: Dialect = Dialect {
    framing: Framing::Cycles,
    forms: &[
        // On or off, a page, column 0 or another, and start line 0 or another.
        Form::new(|code| matches!(code, 0x3E | 0x3F)),
        Form::new(|code| matches!(code, 0xB8..=0xBF)),
        Form::new(|code| code == 0x40),
        Form::new(|code| matches!(code, 0x41..=0x7F)),
        Form::new(|code| code == 0xC0),
        Form::new(|code| code > 0xC0).sometimes(),
    ],
    remarks,
};

/// How the host addressed the chips.
#[derive(Default)]
struct Addressing<'a> {
    has_page: bool,
    /// Addresses that were replaced before any data came, and start lines that move the picture.
    unused: usize,
    /// Each different run of data that follows an address, with its page and column.
    updates: BTreeSet<(Option<u8>, Option<u8>, &'a [Action])>,
}

impl<'a> Addressing<'a> {
    fn of(actions: &'a [Action]) -> Self {
        let (mut seen, mut address) = (Self::default(), (None, None));
        for run in actions.chunk_by(|a, b| a.is_data() == b.is_data()) {
            if !run[0].is_data() {
                address = seen.follow(run);
            } else if address != (None, None) {
                seen.updates.insert((address.0, address.1, run));
            }
        }
        seen
    }

    /// Returns the page and the column, if `instructions` set them.
    fn follow(&mut self, instructions: &[Action]) -> (Option<u8>, Option<u8>) {
        let (mut page, mut column) = (None, None);
        let replaces = |slot: &mut Option<u8>, to| slot.replace(to).is_some_and(|from| from != to);
        for action in instructions {
            let Action::Instruction(code) = *action else { continue };
            self.unused += usize::from(match Command::decode(code) {
                Ok(Command::Page(to)) => replaces(&mut page, to.get()),
                Ok(Command::Column(to)) => replaces(&mut column, to.get()),
                Ok(Command::StartLine(line)) => line.get() != 0,
                Ok(_) | Err(_) => false,
            });
        }
        self.has_page |= page.is_some();
        (page, column)
    }
}

fn remarks(frames: &Frames, account: &mut Account) {
    let Addressing { has_page, unused, updates } = Addressing::of(&frames.actions);
    account.seldom(!has_page, "no page is ever set");
    account.seldom(most(unused, frames.count), "most addresses are never used");
    let data: usize = updates.iter().map(|update| update.2.len()).sum();
    account.seldom(data < SMALLEST_PICTURE, "too little is drawn");

    // Chance seldom keeps RS steady for a character's width, or puts a page and a column together.
    let has_runs = updates.iter().any(|update| most(update.2.len(), SMALLEST_PICTURE - 1));
    let has_reads = frames.actions.contains(&Action::Read);
    account.seldom(!has_runs && !has_reads, "data never comes in runs");
    let placed = updates.iter().filter(|(page, column, _)| page.is_some() && column.is_some());
    let swept = updates.iter().filter(|update| update.2.len().is_multiple_of(64));
    account.foretell(SOMETIMES * (placed.count() + swept.count()).min(2 * PATTERN) as Bits);

    // Up to four chips are told the same in turn. Any more is one state, sampled again and again.
    let is_repeat = |pair: &&[Action]| pair[0].is_instruction() && pair[0] == pair[1];
    account.never(nearly_all(frames.actions.windows(2).filter(is_repeat).count(), frames.count));
}

pub(super) fn of() -> Evidence {
    Evidence {
        dialect: &DIALECT,
        most_tolerant: Chip::Ks0108(&Spec::KS0108),
        traits: Traits::default(),
    }
}
