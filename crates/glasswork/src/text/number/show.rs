//! Spelling a number, and fitting it to a row.

use core::fmt::{self, Write};

use super::Number;
use super::digits::{Digits, FRACTION, WHOLE};
use crate::Ram;
use crate::panel::{Draw, Error, Row};
use crate::text::Cell;
use crate::text::font::Font;

/// Prints what a row with room for everything would show, or `NaN`, or `overflow`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = self.most_decimals();
        match self.rounded(decimals) {
            Ok(digits) => self.cells(&digits, decimals).try_for_each(|cell| {
                f.write_char(cell.character)?;
                if cell.point { f.write_char('.') } else { Ok(()) }
            }),
            Err(Error::NotANumber) => f.write_str("NaN"),
            Err(_) => f.write_str("overflow"),
        }
    }
}

impl Draw for Number {
    #[inline(always)]
    fn draw(&self, row: &Row<'_>, _: Font, rams: &mut [Ram]) -> Result<(), Error> {
        self.draw_best(row, rams)
    }
}

impl Number {
    /// The cells that spell `digits`, which are rounded to `decimals` places.
    fn cells(&self, digits: &Digits, decimals: u8) -> impl ExactSizeIterator<Item = Cell> {
        let (zeros, decimals) = (digits.leading_zeros(), usize::from(decimals));
        let minus = self.negative && zeros < WHOLE + FRACTION;
        let numerals = WHOLE - zeros.min(WHOLE - 1) + decimals;
        let len = (numerals + usize::from(minus)).max(self.padded_width.into());
        // `place` counts from the right. Padding may reach past the first digit, where all is zero.
        (0..len).rev().map(move |place| {
            let index = (WHOLE + decimals - 1).wrapping_sub(place);
            let character = match digits.0.get(index).copied().unwrap_or(0) {
                _ if minus && place == len - 1 => b'-',
                digit @ 0..=9 => b'0' + digit,
                digit => b'A' - 10 + digit,
            };
            Cell { point: place == decimals && place != 0, ..Cell::plain(character.into()) }
        })
    }

    /// The most decimals that are worth trying.
    fn most_decimals(&self) -> u8 {
        self.decimals.min(FRACTION as u8 - 1)
    }

    /// Tries ever fewer decimals. Each attempt draws every digit, so it covers the one before.
    fn draw_best(&self, row: &Row<'_>, rams: &mut [Ram]) -> Result<(), Error> {
        let mut decimals = self.most_decimals();
        if decimals < self.fewest_decimals {
            return Err(Error::DoesNotFit);
        }
        loop {
            let attempt = self.rounded(decimals).and_then(|digits| {
                let len = self.cells(&digits, decimals).len();
                let (mut indent, last) = (self.align.indent(len, row)?, row.width() - len);
                loop {
                    match row.paint(
                        rams,
                        indent,
                        &mut self.cells(&digits, decimals),
                        Font::NUMERALS,
                    ) {
                        Err(_) if indent < last => indent += 1,
                        result => return result,
                    }
                }
            });
            if attempt.is_ok() || decimals == self.fewest_decimals {
                return attempt;
            }
            decimals -= 1;
        }
    }
}
