//! Spelling a number, and fitting it to a row.

use core::fmt::{self, Write};

use super::digits::{Digits, FRACTION, NONE, Rounded, WHOLE};
use super::{Magnitude, Number};
use crate::Ram;
use crate::panel::{Draw, Error, Row};
use crate::text::font::Font;
use crate::text::{Align, Numeral, Numerals, Refusal, Separator};

/// Prints what a row with room for everything would show, or `NaN`, or `overflow`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.spell(&self.magnitude.digits(), self.most_decimals()) {
            Ok(mut spelling) => spelling.try_for_each(|numeral| {
                f.write_char(numeral.cell(Separator::Point).character)?;
                if numeral.marked { f.write_char('.') } else { Ok(()) }
            }),
            Err(Refusal::NotANumber) => f.write_str("NaN"),
            Err(_) => f.write_str("overflow"),
        }
    }
}

impl Draw for Number {
    #[inline(always)]
    fn draw(&self, row: &Row<'_>, _: Font, rams: &mut [Ram]) -> Result<(), Error> {
        if let Magnitude::Fixed(magnitude, decimals) = self.magnitude
            && (self.decimals, self.fewest_decimals, self.padded_width) == (decimals, 0, 0)
            && self.align == Align::Right
            && let Some(outcome) = row.paint_fixed(rams, (self.negative, magnitude), decimals)
        {
            return outcome;
        }
        row.paint_numerals(rams, &WithDigits(self, &self.magnitude.digits()))
    }
}

/// A number whose digits have been worked out.
struct WithDigits<'a>(&'a Number, &'a Digits);

/// The numerals of a number that is rounded already.
#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    digits: Rounded<'a>,
    /// How many are still to come.
    left: u8,
    decimals: u8,
    /// Whether the next is the minus sign.
    minus: bool,
}

impl Iterator for Spelling<'_> {
    type Item = Numeral;

    #[inline(always)]
    fn next(&mut self) -> Option<Numeral> {
        self.left = self.left.checked_sub(1)?;
        // Padding may reach past the first digit, where all is zero.
        let index = (WHOLE as u8 - 1 + self.decimals).checked_sub(self.left).unwrap_or(NONE);
        let minus = core::mem::take(&mut self.minus);
        Some(Numeral {
            value: if minus { Numeral::MINUS } else { self.digits.digit(index) },
            marked: self.left == self.decimals && self.left != 0,
        })
    }
}

impl Number {
    /// Its numerals, rounded to `decimals` places.
    #[inline(always)]
    fn spell<'a>(&self, digits: &'a Digits, decimals: u8) -> Result<Spelling<'a>, Refusal> {
        let digits = self.rounded(digits, decimals)?;
        let minus = self.negative && digits.first != NONE;
        let numerals = WHOLE as u8 - digits.first.min(WHOLE as u8 - 1) + decimals;
        Ok(Spelling {
            digits,
            left: (numerals + u8::from(minus)).max(self.padded_width),
            decimals,
            minus,
        })
    }

    /// The most decimals that are worth trying.
    fn most_decimals(&self) -> u8 {
        self.decimals.min(FRACTION as u8 - 1)
    }
}

impl Numerals for WithDigits<'_> {
    type Spelling<'a> = Spelling<'a>;

    /// Tries ever fewer decimals, and with each, every place from its alignment to the right.
    fn fit<E: From<Refusal>>(
        &self,
        width: u8,
        mut paint: impl FnMut(u8, Spelling<'_>, Separator) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self(number, digits) = self;
        let mut decimals = number.most_decimals();
        if decimals < number.fewest_decimals {
            return Err(Refusal::DoesNotFit.into());
        }
        loop {
            let attempt = number.spell(digits, decimals).map_err(E::from).and_then(|spelling| {
                let spare = width.checked_sub(spelling.left).ok_or(Refusal::DoesNotFit)?;
                let mut indent = number.align.blanks_before(spare);
                loop {
                    match paint(indent, spelling, Separator::Point) {
                        Err(_) if indent < spare => indent += 1,
                        result => return result,
                    }
                }
            });
            if attempt.is_ok() || decimals == number.fewest_decimals {
                return attempt;
            }
            decimals -= 1;
        }
    }
}
