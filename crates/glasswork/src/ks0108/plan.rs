//! What to send next from a buffer.
//!
//! Each chip has its own cheapest run of cycles. They are sent in rounds of one cycle a chip, so that
//! the busy times overlap, and chips that need the same byte in a round share a cycle.

use super::buffer::{Buffer, Place};
use super::{Column, Command, Page};
use crate::trust::UNKNOWN;

/// At most one byte for each chip.
#[derive(Debug, Default)]
pub(super) struct Round {
    /// The set of chips whose byte is not yet sent.
    waiting: u8,
    /// The set of chips whose byte is data.
    data: u8,
    bytes: [u8; 4],
}

impl Round {
    /// Takes the next cycle, as a set of chips, RS and a byte.
    #[inline(always)]
    pub(super) fn take(&mut self, reaches: impl Fn(u8) -> bool) -> Option<(u8, bool, u8)> {
        let (mut chip, mut bytes) = (1, self.bytes.iter());
        let byte = loop {
            let byte = *bytes.next().filter(|_| chip <= self.waiting)?;
            if chip & self.waiting != 0 {
                break byte;
            }
            chip <<= 1;
        };
        let rs = chip & self.data != 0;
        let alike = self.waiting & if rs { self.data } else { !self.data };
        let mut group = chip;
        for &other in bytes {
            chip <<= 1;
            if chip > alike {
                break;
            }
            if other == byte && chip & alike != 0 && reaches(group | chip) {
                group |= chip;
            }
        }
        self.waiting ^= group;
        Some((group, rs, byte))
    }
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
        for chip in 0..M::CHIPS.min(4) {
            for other in 0..M::CHIPS.min(4) {
                if self.cursors[chip] != self.cursors[other] && self.open_alike(chip, other) {
                    (self.cursors[chip], self.cursors[other]) = (Cursor::LOST, Cursor::LOST);
                }
            }
        }
    }

    fn open_alike(&self, a: usize, b: usize) -> bool {
        self.pages[a & 3] & self.pages[b & 3] != 0 && self.opening(a as u8) == self.opening(b as u8)
    }

    /// The page, column and value of a chip's first byte due.
    fn opening(&self, chip: u8) -> Option<[u8; 3]> {
        let page = first_page(self.pages[usize::from(chip & 3)])?;
        let column = self.next_due(Place { chip, page, column: 0 })?;
        Some([page, column, self.buffer.get(Place { chip, page, column })])
    }

    /// Fills the emptied `round` and counts it as sent. Returns whether anything was due.
    ///
    /// Skipping to a column costs one cycle, like one byte, so no gap is worth bridging.
    #[inline(never)]
    pub(super) fn fill(&mut self, round: &mut Round) -> bool {
        let (mut waiting, mut data, mut bit) = (0, 0, 1);
        for chip in 0..M::CHIPS.min(4) {
            let Cursor { page, column } = self.cursors[chip];
            let place = Place { chip: chip as u8, page, column };
            if self.pages[chip] != 0 {
                if page | column != UNKNOWN
                    && let Some(byte) = self.buffer.take(place)
                {
                    self.cursors[chip].column = (column + 1) & 63;
                    (round.bytes[chip], waiting, data) = (byte, waiting | bit, data | bit);
                } else if let Some(instruction) = self.seek(place.chip) {
                    (round.bytes[chip], waiting) = (instruction, waiting | bit);
                }
            }
            bit <<= 1;
        }
        (round.waiting, round.data) = (waiting, data);
        waiting != 0
    }

    /// The instruction that moves a chip towards its next byte due.
    #[inline(never)]
    fn seek(&mut self, chip: u8) -> Option<u8> {
        let index = usize::from(chip & 3);
        let Cursor { page, column } = self.cursors[index];
        let place = Place { chip, page, column };
        if place.page != UNKNOWN {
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
    fn next_run(&self, place: Place) -> Option<u8> {
        if place.column != UNKNOWN {
            return self.next_due(place);
        }
        let gap = (0..64).rev().find(|&column| !self.buffer.is_due(Place { column, ..place }));
        self.next_due(Place { column: gap.unwrap_or(0), ..place })
    }

    fn next_due(&self, from: Place) -> Option<u8> {
        let mut columns = (0..64).map(|step| (from.column + step) & 63);
        columns.find(|&column| self.buffer.is_due(Place { column, ..from }))
    }
}

fn first_page(pages: u8) -> Option<u8> {
    (pages != 0).then(|| pages.trailing_zeros() as u8)
}
