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

    pub(super) const fn plain(character: char) -> Self {
        Self { character, point: false, colon: false }
    }
}

/// The cells of one line. A point or colon joins the cell before it, or else takes a blank one.
#[derive(Clone)]
pub(super) struct Cells<'a>(pub(super) &'a str);

impl Iterator for Cells<'_> {
    type Item = Cell;

    fn next(&mut self) -> Option<Cell> {
        let mut cell: Option<Cell> = None;
        let mut characters = self.0.chars();
        while let Some(character) = characters.next() {
            let so_far = cell.unwrap_or(Cell::BLANK);
            cell = Some(match character {
                '.' if !so_far.point => Cell { point: true, ..so_far },
                ':' if !so_far.colon => Cell { colon: true, ..so_far },
                _ if cell.is_none() => Cell::plain(character),
                _ => break,
            });
            self.0 = characters.as_str();
        }
        cell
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
        Ok(match self {
            Self::Left => 0,
            Self::Center => spare / 2,
            Self::Right => spare,
        })
    }
}

/// Text with an alignment. A plain `&str` is aligned right.
///
/// A newline starts the next row. `.` and `:` join the digit to their left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'a> {
    /// `None` if the text was cut short on its way here.
    pub(super) text: Option<&'a str>,
    align: Align,
}

impl<'a> Text<'a> {
    /// `text`, aligned right.
    pub const fn new(text: &'a str) -> Self {
        Self { text: Some(text), align: Align::Right }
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
            let line = take_line(&mut rest);
            let indent = self.align.indent(Cells(line).count(), &row)?;
            row.paint(rams, indent, &mut Cells(line), font)?;
        }
        if rest.is_empty() { Ok(()) } else { Err(Error::DoesNotFit) }
    }
}

/// As [`str::lines`], which is larger and can panic.
fn take_line<'a>(text: &mut &'a str) -> &'a str {
    let end = text.bytes().position(|byte| byte == b'\n').unwrap_or(text.len());
    let line = text.get(..end).unwrap_or("");
    *text = text.get(end + 1..).unwrap_or("");
    match line.as_bytes() {
        [before @ .., b'\r'] => line.get(..before.len()).unwrap_or(""),
        _ => line,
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

impl AsText for &str {
    #[inline(always)]
    fn with_text<T>(&self, then: impl FnOnce(Text<'_>) -> T) -> T {
        then(Text::new(self))
    }
}

impl<S: AsText> Draw for S {
    const EVERY_ROW: bool = true;

    fn draw(&self, row: &Row<'_>, font: Font, rams: &mut [Ram]) -> Result<(), Error> {
        self.with_text(|text| text.draw_lines(core::iter::once(*row), font, rams))
    }

    #[inline(always)]
    fn show_on_panel<R: Rams + ?Sized>(self, panel: &Panel<'_>, rams: &mut R) -> Result<(), Error> {
        let (rows, font) = (panel.rows(), panel.font());
        self.with_text(|text| rams.edit(|rams| text.draw_lines(rows, font, rams)))
    }
}
