//! From RAM back to characters and numbers.

use core::fmt::{self, Write};

use super::layout::Rows;
use super::wire::shares_point;
use super::{Bits, Digit, Pattern, Row};
use crate::text::font::Font;
use crate::text::{Cell, Number};

/// What one digit shows. It prints as its character, point and colon, with `?` for an unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Symbol {
    /// A space if no stroke is lit. `None` if the shape is no known character, or if one of the
    /// digit's bits is unknown.
    pub character: Option<char>,
    /// Whether its point is known to be lit.
    pub point: bool,
    /// Whether its colon is known to be lit.
    pub colon: bool,
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(self.character.unwrap_or('?'))?;
        if self.point {
            f.write_char('.')?;
        }
        if self.colon { f.write_char(':') } else { Ok(()) }
    }
}

/// What one row shows. It prints as its [`Symbol`]s.
#[derive(Debug)]
pub struct RowReading<'a, B: ?Sized> {
    row: Row<'a>,
    font: Font,
    bits: &'a B,
}

impl<'a, B: Bits + ?Sized> RowReading<'a, B> {
    pub(super) fn new(row: Row<'a>, font: Font, bits: &'a B) -> Self {
        Self { row, font, bits }
    }

    /// One symbol for each digit, from the viewer's left.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.row.digits().map(|digit| self.symbol(digit))
    }

    /// The number, if the row holds one number and no more than a unit after it: `°`, `°C`, `°F`
    /// or `%`. An unknown digit, a colon, a second point or a gap among the numerals gives `None`.
    pub fn number(&self) -> Option<Number> {
        Number::from_cells(self.symbols().map(|Symbol { character, point, colon }| Cell {
            character: character.unwrap_or('?'),
            point,
            colon,
        }))
    }

    fn symbol(&self, digit: Digit<'_>) -> Symbol {
        let (mut lit, mut dark, mut known) = (Pattern::default(), Pattern::default(), true);
        for (slot, place) in digit.slots() {
            match self.bits.lit(place) {
                Some(true) => lit.add(slot),
                Some(false) => dark.add(slot),
                None => known = false,
            }
        }
        // A stroke with only some of its bits lit is part of a shape that the panel does not describe.
        let character = (known && lit.strokes & dark.strokes == 0)
            .then(|| self.font.recognise(lit.strokes, digit.kind(), self.row.style.glyphs))
            .flatten();
        if lit.point && lit.colon && shares_point(digit.wires) {
            // A whole colon wins: a time that is read as a number would be believed.
            (lit.point, lit.colon) = (dark.colon, !dark.colon);
        }
        Symbol { character, point: lit.point, colon: lit.colon }
    }
}

impl<B: Bits + ?Sized> fmt::Display for RowReading<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols().try_for_each(|symbol| symbol.fmt(f))
    }
}

/// What a panel's rows show. It prints as a line for each.
#[derive(Debug)]
pub struct Reading<'a, B: ?Sized> {
    rows: Rows<'a>,
    font: Font,
    bits: &'a B,
}

impl<'a, B: Bits + ?Sized> Reading<'a, B> {
    pub(super) fn new(rows: Rows<'a>, font: Font, bits: &'a B) -> Self {
        Self { rows, font, bits }
    }

    /// Each row, from the viewer's top.
    pub fn rows(&self) -> impl Iterator<Item = RowReading<'a, B>> {
        self.rows.map(|row| RowReading::new(row, self.font, self.bits))
    }

    /// [`RowReading::number`] of the top row.
    pub fn number(&self) -> Option<Number> {
        self.rows().next()?.number()
    }
}

impl<B: Bits + ?Sized> fmt::Display for Reading<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, row) in self.rows().enumerate() {
            if index > 0 {
                f.write_char('\n')?;
            }
            row.fmt(f)?;
        }
        Ok(())
    }
}
