//! Clock times.

use super::font::Font;
use super::{Numeral, Numerals, Refusal};
use crate::Ram;
use crate::panel::{Draw, Error, Row};

/// What stands between the parts of a [`Time`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Separator {
    /// `12:34`.
    #[default]
    Colon,
    /// `12.34`, for glass without a colon.
    Point,
}

/// Hours and minutes, minutes and seconds, or all three.
///
/// It sits as far right as it can with its separators on those of the glass.
///
/// ```
/// use glasswork::text::{Blink, Time};
/// use glasswork::{Ram, panels::TANIX_TX3_MINI as PANEL};
///
/// let (mut ram, now_ms) = (Ram::CLEAR, 700);
/// let time = Time::new(9, 5).zero_padded().separator_lit(Blink::new(500, 500).is_lit(now_ms));
/// PANEL.show(&mut ram, time).unwrap();
/// assert_eq!(PANEL.read(&ram).to_string(), "0905");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Time {
    parts: [u8; 3],
    seconds: bool,
    padded: bool,
    separator: Separator,
    separator_lit: bool,
}

impl Time {
    /// Showing it is [`Error::NotATime`] if `hours` is above 99 or `minutes` above 59.
    pub const fn new(hours: u8, minutes: u8) -> Self {
        Self {
            parts: [hours, minutes, 0],
            seconds: false,
            padded: false,
            separator: Separator::Colon,
            separator_lit: true,
        }
    }

    /// Adds a third part, which must be at most 59.
    #[must_use]
    pub const fn with_seconds(mut self, seconds: u8) -> Self {
        (self.parts[2], self.seconds) = (seconds, true);
        self
    }

    /// Shows `09:05` in place of `9:05`.
    #[must_use]
    pub const fn zero_padded(self) -> Self {
        Self { padded: true, ..self }
    }

    /// Uses this separator.
    #[must_use]
    pub const fn separator(self, separator: Separator) -> Self {
        Self { separator, ..self }
    }

    /// Lights the separators or leaves them dark, to blink them. The numerals stay where they are.
    #[must_use]
    pub const fn separator_lit(self, separator_lit: bool) -> Self {
        Self { separator_lit, ..self }
    }
}

/// The numerals of a time, from number `next` to before number `end`.
pub(crate) struct Spelling {
    parts: [u8; 3],
    next: u8,
    end: u8,
    marked: bool,
}

impl Iterator for Spelling {
    type Item = Numeral;

    #[inline(always)]
    fn next(&mut self) -> Option<Numeral> {
        let index = Some(self.next).filter(|&index| index < self.end)?;
        self.next += 1;
        let part = *self.parts.get(usize::from(index / 2))?;
        let (value, ends_part) =
            if index % 2 == 0 { (part / 10, false) } else { (part % 10, true) };
        Some(Numeral { value, marked: self.marked && ends_part && self.next < self.end })
    }
}

impl Draw for Time {
    #[inline(always)]
    fn draw(&self, row: &Row<'_>, _: Font, rams: &mut [Ram]) -> Result<(), Error> {
        row.paint_numerals(rams, self)
    }
}

impl Numerals for Time {
    type Spelling<'a> = Spelling;

    /// Finds the rightmost place with the separators lit, then draws them as they should be.
    fn fit<E: From<Refusal>>(
        &self,
        width: u8,
        mut paint: impl FnMut(u8, Spelling, Separator) -> Result<(), E>,
    ) -> Result<(), E> {
        let parts @ [hours, minutes, seconds] = self.parts;
        if hours > 99 || minutes > 59 || seconds > 59 {
            return Err(Refusal::NotATime.into());
        }
        let (next, end) = (u8::from(!self.padded && hours < 10), if self.seconds { 6 } else { 4 });
        let mut indent = width.checked_sub(end - next).ok_or(Refusal::DoesNotFit)?;
        let mut marked = true;
        loop {
            match paint(indent, Spelling { parts, next, end, marked }, self.separator) {
                Err(error) => indent = indent.checked_sub(1).ok_or(error)?,
                Ok(()) if marked == self.separator_lit => return Ok(()),
                Ok(()) => marked = false,
            }
        }
    }
}
