//! Text, split into lines and into what each digit shows.

use super::font::Font;
use crate::Ram;
use crate::panel::{Draw, Error, Panel, Rams, Row};

/// What one digit is asked to show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub(crate) character: char,
    pub(crate) point: bool,
    pub(crate) colon: bool,
}

impl Cell {
    pub(crate) const BLANK: Self = Self::plain(' ');

    pub(crate) const fn plain(character: char) -> Self {
        Self { character, point: false, colon: false }
    }
}

/// The cells of one line. A point or colon joins the cell before it, or else takes a blank one.
///
/// It holds the bytes of a `str`, whose own methods take more flash.
pub(super) struct Cells<'a>(pub(super) &'a [u8]);

impl Cells<'_> {
    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let (&byte, rest) = self.0.split_first().filter(|&(&byte, _)| wanted(byte))?;
        self.0 = rest;
        Some(byte)
    }
}

impl Iterator for Cells<'_> {
    type Item = Cell;

    fn next(&mut self) -> Option<Cell> {
        self.0.first()?;
        let lead = self.take_if(|byte| byte != b'.' && byte != b':').unwrap_or(b' ');
        let mut code = u32::from(match lead {
            ..0xC0 => lead,
            0xC0..0xF0 => lead & 0x1F,
            _ => lead & 0x07,
        });
        while let Some(byte) = self.take_if(|byte| byte & 0xC0 == 0x80) {
            code = code << 6 | u32::from(byte & 0x3F);
        }
        let mut cell = Cell::plain(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
        loop {
            match self.take_if(|byte| byte == b'.' && !cell.point || byte == b':' && !cell.colon) {
                Some(b'.') => cell.point = true,
                Some(_) => cell.colon = true,
                None => return Some(cell),
            }
        }
    }
}

/// Where something sits in a row that is wider.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Align {
    /// From the first digit.
    Left,
    /// In the middle, or half a digit to the left of it.
    Center,
    /// Up to the last digit.
    #[default]
    Right,
}

impl Align {
    /// How many blanks go before `cells` cells in `row`.
    pub(super) fn indent(self, cells: usize, row: &Row<'_>) -> Result<usize, Error> {
        let spare = row.width().checked_sub(cells).ok_or(Error::DoesNotFit)?;
        Ok(self.blanks_before(spare as u8).into())
    }

    /// How many of `spare` blanks go on the left.
    pub(super) fn blanks_before(self, spare: u8) -> u8 {
        match self {
            Self::Left => 0,
            Self::Center => spare / 2,
            Self::Right => spare,
        }
    }
}

/// Text with an alignment. A plain `&str` is aligned right.
///
/// A newline starts the next row. `.` and `:` join the digit to their left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'a> {
    /// `None` if the text was cut short on its way here.
    pub(super) text: Option<&'a [u8]>,
    align: Align,
}

impl<'a> Text<'a> {
    /// `text`, aligned right.
    pub const fn new(text: &'a str) -> Self {
        Self { text: Some(text.as_bytes()), align: Align::Right }
    }

    /// The same text with this alignment.
    #[must_use]
    pub const fn align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    fn draw_lines<'r>(
        &self,
        rows: impl Iterator<Item = Row<'r>>,
        font: Font,
        rams: &mut [Ram],
    ) -> Result<(), Error> {
        let mut rest = self.text.ok_or(Error::DoesNotFit)?;
        for row in rows {
            self.draw_line(&mut rest, &row, font, rams)?;
        }
        if rest.is_empty() { Ok(()) } else { Err(Error::DoesNotFit) }
    }

    fn draw_only_line(&self, row: &Row<'_>, font: Font, rams: &mut [Ram]) -> Result<(), Error> {
        self.draw_lines(core::iter::once(*row), font, rams)
    }

    /// Takes the first line off `text`.
    fn draw_line(
        &self,
        text: &mut &[u8],
        row: &Row<'_>,
        font: Font,
        rams: &mut [Ram],
    ) -> Result<(), Error> {
        let line = take_line(text);
        row.paint(rams, self.align.indent(Cells(line).count(), row)?, &mut Cells(line), font)
    }
}

/// As [`str::lines`].
fn take_line<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let mut parts = text.splitn(2, |&byte| byte == b'\n');
    let line = parts.next().unwrap_or_default();
    *text = parts.next().unwrap_or_default();
    match line {
        [line @ .., b'\r'] | line => line,
    }
}

/// Something that is shown by way of a [`Text`].
pub(super) mod source {
    #[allow(unreachable_pub, reason = "named by a sealed trait")]
    pub trait AsText {
        fn with_text<T>(&self, then: impl FnOnce(super::Text<'_>) -> T) -> T;
    }
}
use source::AsText;

impl AsText for Text<'_> {
    #[inline(always)]
    fn with_text<T>(&self, then: impl FnOnce(Text<'_>) -> T) -> T {
        then(*self)
    }
}

impl<S: AsRef<str> + ?Sized> AsText for &S {
    #[inline(always)]
    fn with_text<T>(&self, then: impl FnOnce(Text<'_>) -> T) -> T {
        then(Text::new((*self).as_ref()))
    }
}

impl<S: AsText> Draw for S {
    const EVERY_ROW: bool = true;

    #[inline(always)]
    fn draw(&self, row: &Row<'_>, font: Font, rams: &mut [Ram]) -> Result<(), Error> {
        self.with_text(|text| text.draw_only_line(row, font, rams))
    }

    #[inline(always)]
    fn show_on_panel<R: Rams + ?Sized>(self, panel: &Panel<'_>, rams: &mut R) -> Result<(), Error> {
        if panel.has_one_row() {
            return self.show_on_row(&panel.first_row(), rams);
        }
        let (rows, font) = (panel.rows(), panel.font());
        self.with_text(|text| rams.edit(|rams| text.draw_lines(rows, font, rams)))
    }
}
