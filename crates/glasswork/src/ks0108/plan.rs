//! What to send next from a buffer.
//!
//! Each chip has its own cheapest run of cycles. They are sent in rounds of one cycle a chip, so that
//! the busy times overlap, and chips that need the same byte in a round share a cycle.

use super::buffer::{Buffer, Place};
use super::{Column, Command, Page};
use crate::trust::UNKNOWN;

/// A byte for a set of chips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cycle {
    pub(super) chips: u8,
    pub(super) rs: bool,
    pub(super) byte: u8,
}

/// At most one byte for each chip.
#[derive(Debug, Default)]
pub(super) struct Round {
    cycles: [Option<Cycle>; 4],
}

impl Round {
    /// Adds a cycle, to one with the same byte if there is one.
    #[inline(always)]
    pub(super) fn add(&mut self, new: Cycle) {
        for slot in &mut self.cycles {
            match slot {
                Some(cycle) if (cycle.byte, cycle.rs) != (new.byte, new.rs) => continue,
                Some(cycle) => cycle.chips |= new.chips,
                None => *slot = Some(new),
            }
            return;
        }
    }

    #[inline(always)]
    pub(super) fn cycles(&self) -> impl Iterator<Item = Cycle> {
        self.cycles.iter().map_while(|cycle| *cycle)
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
        let pages = [0, 1, 2, 3].map(|chip| if chip < chips { buffer.pages_due(chip) } else { 0 });
        let mut plan = Self { buffer, cursors, pages };
        plan.align_twins();
        plan
    }

    /// Chips whose changes open alike probably have the same changes. Starting them from the same
    /// address keeps them in step, so that they share every cycle.
    fn align_twins(&mut self) {
        let openings = [0, 1, 2, 3].map(|chip| self.opening(chip));
        for (a, b) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
            let (a, b) = (a & 3, b & 3);
            if openings[a].is_some()
                && openings[a] == openings[b]
                && self.cursors[a] != self.cursors[b]
            {
                for (cursor, opening) in self.cursors.iter_mut().zip(openings) {
                    if opening == openings[a] {
                        *cursor = Cursor::LOST;
                    }
                }
            }
        }
    }

    /// The page, column and value of a chip's first byte due.
    fn opening(&self, chip: u8) -> Option<[u8; 3]> {
        let page = first_page(self.pages[usize::from(chip & 3)])?;
        let column = self.next_due(Place { chip, page, column: 0 })?;
        Some([page, column, self.buffer.get(Place { chip, page, column })])
    }

    /// The next round, counted as sent. `None` when nothing is due.
    #[inline(always)]
    pub(super) fn round(&mut self) -> Option<Round> {
        let (mut round, mut chips) = (Round::default(), 1);
        for chip in 0..M::CHIPS.min(4) as u8 {
            if let Some((rs, byte)) = self.step(chip) {
                round.add(Cycle { chips, rs, byte });
            }
            chips <<= 1;
        }
        round.cycles[0].is_some().then_some(round)
    }

    /// Skipping to a column costs one cycle, like one byte, so no gap is worth bridging.
    #[inline(always)]
    fn step(&mut self, chip: u8) -> Option<(bool, u8)> {
        let index = usize::from(chip & 3);
        let Cursor { page, column } = self.cursors[index];
        let place = Place { chip, page, column };
        if self.pages[index] == 0 {
            None
        } else if page != UNKNOWN && column != UNKNOWN && self.buffer.is_due(place) {
            self.cursors[index].column = (column + 1) & 63;
            Some((true, self.buffer.take(place)))
        } else {
            self.seek(place).map(|command| (false, command))
        }
    }

    /// The instruction that moves a chip from `place` towards its next byte due.
    #[inline(never)]
    fn seek(&mut self, place: Place) -> Option<u8> {
        let index = usize::from(place.chip & 3);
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
