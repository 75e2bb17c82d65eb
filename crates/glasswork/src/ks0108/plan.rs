//! What to send next from a buffer.
//!
//! Each chip has its own run of cycles. They are sent in rounds of one cycle a chip, so that the busy
//! times overlap. Skipping to a column costs one cycle, like one byte, so no gap is worth bridging.

use super::buffer::{Address, Buffer};
use super::{Column, Command, Page};
use crate::trust::UNKNOWN;

/// One round in which some chips get an instruction and the others data, or many rounds of data.
pub(super) struct Rounds<'a> {
    /// The set of chips that get an instruction.
    pub(super) instructed: u8,
    /// The set of chips that get `count` bytes of data.
    pub(super) written: u8,
    pub(super) count: u8,
    /// Each chip's instruction, or its data to the end of the page.
    pub(super) bytes: [&'a [u8]; 4],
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
    /// Each chip's latest instruction.
    instructions: [u8; 4],
}

impl<'a, M: Buffer> Plan<'a, M> {
    const CHIPS: usize = if M::CHIPS < 4 { M::CHIPS } else { 4 };

    pub(super) fn new(buffer: &'a mut M, cursors: &'a mut [Cursor; 4], chips: u8) -> Self {
        let mut pages = [0; 4];
        for (chip, pages) in (0..chips).zip(&mut pages) {
            *pages = buffer.pages_due(chip);
        }
        let mut plan = Self { buffer, cursors, pages, instructions: [0; 4] };
        plan.align_matching_chips();
        plan
    }

    /// Chips whose changes open alike probably have the same changes. Starting them from the same
    /// address keeps them in step, so that they share every cycle.
    fn align_matching_chips(&mut self) {
        // Every pair comes twice, since a later one can unsettle an earlier.
        for a in 0..Self::CHIPS {
            for b in 0..Self::CHIPS {
                if self.cursors[a] != self.cursors[b]
                    && self.pages[a] & self.pages[b] != 0
                    && self.first_due(a as u8) == self.first_due(b as u8)
                {
                    (self.cursors[a], self.cursors[b]) = (Cursor::LOST, Cursor::LOST);
                }
            }
        }
    }

    /// The page, column and value of a chip's first byte due.
    fn first_due(&self, chip: u8) -> Option<(u8, u8, u8)> {
        let page = first_page(self.pages[usize::from(chip & 3)])?;
        let column = self.next_due(Address { chip, page, column: 0 }, 64)?;
        Some((page, column, *self.buffer.rest_of_page(Address { chip, page, column }).first()?))
    }

    /// The next rounds, counted as sent. `None` when nothing is due.
    pub(super) fn next(&mut self) -> Option<Rounds<'_>> {
        let mut rounds = Rounds { instructed: 0, written: 0, count: 64, bytes: [&[]; 4] };
        for chip in 0..Self::CHIPS {
            let address = self.address(chip as u8);
            if self.pages[chip] == 0 {
                continue;
            }
            if address.page != UNKNOWN
                && address.column != UNKNOWN
                && let count @ 1.. = self.buffer.run_length(address, true, rounds.count)
            {
                rounds.written |= 1 << chip;
                rounds.count = count;
            } else if let Some(instruction) = self.seek(address) {
                rounds.instructed |= 1 << chip;
                self.instructions[chip] = instruction;
                rounds.count = 1;
            }
        }
        let written = (0..Self::CHIPS).filter(|chip| rounds.written >> chip & 1 == 1);
        for chip in written.clone() {
            self.buffer.count_as_sent(self.address(chip as u8), rounds.count);
        }
        for (bytes, instruction) in rounds.bytes.iter_mut().zip(&self.instructions) {
            *bytes = core::slice::from_ref(instruction);
        }
        for chip in written {
            let address = self.address(chip as u8);
            rounds.bytes[chip & 3] = self.buffer.rest_of_page(address);
            if rounds.count == 64 {
                self.pages[chip & 3] &= !(1 << (address.page & 7));
            }
            self.cursors[chip & 3].column = (address.column + rounds.count) & 63;
        }
        (rounds.instructed | rounds.written != 0).then_some(rounds)
    }

    fn address(&self, chip: u8) -> Address {
        let Cursor { page, column } = self.cursors[usize::from(chip & 3)];
        Address { chip, page, column }
    }

    /// The instruction that moves a chip from `address` towards its next byte due.
    fn seek(&mut self, address: Address) -> Option<u8> {
        let index = usize::from(address.chip & 3);
        if address.page != UNKNOWN && self.pages[index] >> (address.page & 7) & 1 == 1 {
            if let Some(column) = self.next_run(address) {
                self.cursors[index].column = column;
                return Some(Command::Column(Column::saturating(column)).encode());
            }
            self.pages[index] &= !(1 << (address.page & 7));
        }
        let page = first_page(self.pages[index])?;
        self.cursors[index].page = page;
        Some(Command::Page(Page::saturating(page)).encode())
    }

    /// The column at which a run of bytes due begins. A run may wrap from 63 to 0, as the chip does.
    fn next_run(&self, mut address: Address) -> Option<u8> {
        if address.column == UNKNOWN {
            // A run that wraps must not be entered at column 0.
            let due =
                |column, most| self.buffer.run_length(Address { column, ..address }, true, most);
            address.column = if due(63, 1) == 1 { due(0, 64) & 63 } else { 0 };
        }
        self.next_due(address, 64)
            .or_else(|| self.next_due(Address { column: 0, ..address }, address.column))
    }

    /// The first column due from `address` on, before `end`.
    fn next_due(&self, address: Address, end: u8) -> Option<u8> {
        let clean = self.buffer.run_length(address, false, end - address.column);
        Some(address.column + clean).filter(|&column| column < end)
    }
}

fn first_page(pages: u8) -> Option<u8> {
    (pages != 0).then(|| pages.trailing_zeros() as u8)
}
