//! What numbers and times are spelt with.

use super::font::{MINUS, NUMERALS};
use super::{Cell, Separator};
use crate::panel::Error;

/// What one digit of a number or a time shows. Unlike a [`Cell`], it is cheap on an 8-bit MCU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numeral {
    /// 0 to 15, or [`MINUS`](Self::MINUS).
    pub(crate) value: u8,
    /// Whether a point or a colon follows.
    pub(crate) marked: bool,
}

impl Numeral {
    pub(super) const MINUS: u8 = 16;

    #[inline(always)]
    pub(crate) fn strokes(self) -> u8 {
        NUMERALS.get(usize::from(self.value)).copied().unwrap_or(MINUS)
    }

    pub(crate) fn cell(self, separator: Separator) -> Cell {
        let character = match self.value {
            digit @ 0..=9 => b'0' + digit,
            digit @ 10..=15 => b'A' - 10 + digit,
            _ => b'-',
        };
        Cell {
            character: character.into(),
            point: self.marked && separator == Separator::Point,
            colon: self.marked && separator == Separator::Colon,
        }
    }
}

/// The kinds of [`Error`] that fit one byte. The whole of it takes four, and far more flash to pass on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    DoesNotFit,
    NoPoint,
    NoColon,
    NotANumber,
    NotATime,
}

impl From<Refusal> for Error {
    #[inline(always)]
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::DoesNotFit => Self::DoesNotFit,
            Refusal::NoPoint => Self::NoPoint,
            Refusal::NoColon => Self::NoColon,
            Refusal::NotANumber => Self::NotANumber,
            Refusal::NotATime => Self::NotATime,
        }
    }
}

/// A number or a time, which finds its place on a row by trying.
pub(crate) trait Numerals {
    type Spelling<'a>: Iterator<Item = Numeral>;

    /// Calls `paint` with an indent, numerals and their separator until the glass can show them. Each
    /// attempt draws every one of the `width` digits, so it covers the one before.
    fn fit<E: From<Refusal>>(
        &self,
        width: u8,
        paint: impl FnMut(u8, Self::Spelling<'_>, Separator) -> Result<(), E>,
    ) -> Result<(), E>;
}
