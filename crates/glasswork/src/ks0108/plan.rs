//! What to send next from a buffer.
//!
//! Each chip has its own run of cycles. They are sent in rounds of one cycle a chip, so that the busy
//! times overlap. Skipping to a column costs one cycle, like one byte, so no gap is worth bridging.

use super::buffer::{Buffer, Place};
use super::{Column, Command, Page};
use crate::trust::UNKNOWN;

/// One round in which some chips get an instruction and the others data, or many rounds of data.
pub(super) struct Rounds<'a> {
    /// The set of chips that get an instruction.
    pub(super) instructed: u8,
    pub(super) instructions: [u8; 4],
    /// The set of chips that get `count` bytes of data.
    pub(super) written: u8,
    pub(super) count: u8,
    pub(super) data: [&'a [u8]; 4],
}

/// A chip's address registers; either may be [`UNKNOWN`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cursor {
    page: u8,
    column: u8,
}

impl Cursor {
    pub(super) const LOST: Self = Self { page: UNKNOWN, column: UNKNOWN };
}

/// One flush.
pub(super) struct Plan<'a, M> {
    buffer: &'a mut M,
    cursors: &'a mut [Cursor; 4],
    /// For each chip, the set of pages that may still have a byte due.
    pages: [u8; 4],
}

impl<'a, M: Buffer> Plan<'a, M> {
    const CHIPS: usize = if M::CHIPS < 4 { M::CHIPS } else { 4 };

    pub(super) fn new(buffer: &'a mut M, cursors: &'a mut [Cursor; 4], chips: u8) -> Self {
        let mut pages = [0; 4];
        for (chip, pages) in (0..chips).zip(&mut pages) {
            *pages = buffer.pages_due(chip);
        }
        let mut plan = Self { buffer, cursors, pages };
        plan.align_twins();
        plan
    }

    /// Chips whose changes open alike probably have the same changes. Starting them from the same
    /// address keeps them in step, so that they share every cycle.
    fn align_twins(&mut self) {
        // Every pair comes twice, since a later one can unsettle an earlier.
        for a in 0..Self::CHIPS {
            for b in 0..Self::CHIPS {
                if self.cursors[a] != self.cursors[b]
                    && self.pages[a] & self.pages[b] != 0
                    && self.opening(a as u8) == self.opening(b as u8)
                {
                    (self.cursors[a], self.cursors[b]) = (Cursor::LOST, Cursor::LOST);
                }
            }
        }
    }

    /// The page, column and value of a chip's first byte due.
    fn opening(&self, chip: u8) -> Option<(u8, u8, u8)> {
        let page = first_page(self.pages[usize::from(chip & 3)])?;
        let column = self.next_due(Place { chip, page, column: 0 }, 64)?;
        Some((page, column, *self.buffer.onward(Place { chip, page, column }).first()?))
    }

    /// The next rounds, counted as sent. `None` when nothing is due.
    pub(super) fn next(&mut self) -> Option<Rounds<'_>> {
        let mut rounds =
            Rounds { instructed: 0, instructions: [0; 4], written: 0, count: 64, data: [&[]; 4] };
        for chip in 0..Self::CHIPS {
            let place = self.place(chip as u8);
            if self.pages[chip] == 0 {
                continue;
            }
            if place.page != UNKNOWN
                && place.column != UNKNOWN
                && let count @ 1.. = self.buffer.streak(place, true, rounds.count)
            {
                rounds.written |= 1 << chip;
                rounds.count = count;
            } else if let Some(instruction) = self.seek(place) {
                rounds.instructed |= 1 << chip;
                rounds.instructions[chip] = instruction;
                rounds.count = 1;
            }
        }
        let written = (0..Self::CHIPS).filter(|chip| rounds.written >> chip & 1 == 1);
        for chip in written.clone() {
            self.buffer.count_as_sent(self.place(chip as u8), rounds.count);
        }
        for chip in written {
            let place = self.place(chip as u8);
            rounds.data[chip & 3] = self.buffer.onward(place);
            if rounds.count == 64 {
                self.pages[chip & 3] &= !(1 << (place.page & 7));
            }
            self.cursors[chip & 3].column = (place.column + rounds.count) & 63;
        }
        (rounds.instructed | rounds.written != 0).then_some(rounds)
    }

    fn place(&self, chip: u8) -> Place {
        let Cursor { page, column } = self.cursors[usize::from(chip & 3)];
        Place { chip, page, column }
    }

    /// The instruction that moves a chip from `place` towards its next byte due.
    fn seek(&mut self, place: Place) -> Option<u8> {
        let index = usize::from(place.chip & 3);
        if place.page != UNKNOWN && self.pages[index] >> (place.page & 7) & 1 == 1 {
            if let Some(column) = self.next_run(place) {
                self.cursors[index].column = column;
                return Some(Command::Column(Column::saturating(column)).encode());
            }
            self.pages[index] &= !(1 << (place.page & 7));
        }
        let page = first_page(self.pages[index])?;
        self.cursors[index].page = page;
        Some(Command::Page(Page::saturating(page)).encode())
    }

    /// The column at which a run of bytes due begins. A run may wrap from 63 to 0, as the chip does.
    fn next_run(&self, mut place: Place) -> Option<u8> {
        if place.column == UNKNOWN {
            // A run that wraps must not be entered at column 0.
            let due = |column, most| self.buffer.streak(Place { column, ..place }, true, most);
            place.column = if due(63, 1) == 1 { due(0, 64) & 63 } else { 0 };
        }
        self.next_due(place, 64)
            .or_else(|| self.next_due(Place { column: 0, ..place }, place.column))
    }

    /// The first column due from `place` on, before `end`.
    fn next_due(&self, place: Place, end: u8) -> Option<u8> {
        let clean = self.buffer.streak(place, false, end - place.column);
        Some(place.column + clean).filter(|&column| column < end)
    }
}

fn first_page(pages: u8) -> Option<u8> {
    (pages != 0).then(|| pages.trailing_zeros() as u8)
}
