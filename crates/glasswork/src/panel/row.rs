//! A run of digits that holds one text or number.

use core::ops::Range;

use super::short_path::{self, ShortPath};
use super::wire::{self, Wire};
use super::{Bits, Content, Digit, DigitKind, Error, Pattern, Rams, RowReading};
use crate::Ram;
use crate::text::font::Font;
use crate::text::{Cell, Glyph, Numerals};

/// A row of a [`Panel`](super::Panel), or part of one. Drawing on it leaves all else alone.
///
/// ```
/// use glasswork::{Ram, panel::Row, panels::LED_AND_KEY};
///
/// const LEFT: Row = LED_AND_KEY.row(0).unwrap().part(0..4).unwrap();
/// const RIGHT: Row = LED_AND_KEY.row(0).unwrap().part(4..8).unwrap();
///
/// let mut ram = Ram::CLEAR;
/// LEFT.show(&mut ram, "21°C").unwrap();
/// RIGHT.show(&mut ram, -7).unwrap();
/// assert_eq!(LED_AND_KEY.read(&ram).to_string(), "21°C  -7");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// Upside down, this may start with one digit more, which only lends its colon.
    pub(super) wires: &'a [Wire],
    pub(super) style: Style<'a>,
    /// How many digits `wires` holds.
    wired: u8,
    width: u8,
    /// Known only of a row that is made by [`with_short_path`](Self::with_short_path).
    pub(super) short_path: Option<ShortPath>,
}

/// What all rows of a panel have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style<'a> {
    pub(super) glyphs: &'a [(char, Glyph)],
    pub(super) upside_down: bool,
    /// Whether any digit has more than seven strokes.
    pub(super) wide: bool,
}

impl Style<'_> {
    /// See [`Row::copy_fields`].
    #[inline(always)]
    pub(super) const fn copy_fields(&self) -> Self {
        Self { glyphs: self.glyphs, upside_down: self.upside_down, wide: self.wide }
    }
}

impl<'a> Row<'a> {
    /// `wires` must be checked already, and hold one row.
    pub(super) const fn new(wires: &'a [Wire], style: Style<'a>) -> Self {
        let (mut width, mut rest) = (0, wires);
        while let [wire, after @ ..] = rest {
            width += wire.starts_digit() as u8;
            rest = after;
        }
        Self { wires, style, wired: width, width, short_path: None }
    }

    /// The same row with the short path for integers, if that applies. Finding out takes more code
    /// than it saves, except at compile time.
    pub(super) const fn with_short_path(self) -> Self {
        let plain = !self.style.upside_down && self.style.glyphs.is_empty();
        Self { short_path: if plain { ShortPath::of(self.wires) } else { None }, ..self }
    }

    /// A copy made field by field. A whole copy would become a pointer into the `const` panel, and so
    /// link its names.
    #[inline(always)]
    pub(crate) const fn copy_fields(&self) -> Self {
        let Self { wires, wired, width, short_path, .. } = *self;
        Self { wires, style: self.style.copy_fields(), wired, width, short_path }
    }

    /// How many digits it has.
    pub const fn width(&self) -> usize {
        self.width as usize
    }

    /// The digit `index` places from the viewer's left.
    pub const fn digit(&self, index: usize) -> Option<Digit<'a>> {
        if index >= self.width() {
            return None;
        }
        if !self.style.upside_down {
            return Some(Digit { wires: self.wires_from(index), upside_down: None });
        }
        let index = self.wired as usize - 1 - index;
        let neighbour = if index == 0 { &[] } else { self.wires_from(index - 1) };
        Some(Digit { wires: self.wires_from(index), upside_down: Some(neighbour) })
    }

    /// Its digits, from the viewer's left.
    pub fn digits(&self) -> impl Iterator<Item = Digit<'a>> + Clone + use<'a> {
        let row = *self;
        (0..row.width()).map_while(move |index| row.digit(index))
    }

    /// These digits as a row of their own. `None` if there are none or the row lacks one.
    pub const fn part(&self, digits: Range<usize>) -> Option<Self> {
        let Range { start, end } = digits;
        if start >= end || end > self.width() {
            return None;
        }
        let wired = self.wired as usize;
        let (first, past) = if self.style.upside_down {
            ((wired - end).saturating_sub(1), wired - start)
        } else {
            (start, end)
        };
        let wires = self.wires_from(first);
        let wires = wire::head(wires, wires.len() - self.wires_from(past).len());
        Some(Self { width: (end - start) as u8, ..Self::new(wires, self.style) }.with_short_path())
    }

    /// Replaces what the row shows, its points and colons included.
    ///
    /// # Errors
    /// If the glass cannot show `content`. Then nothing changes.
    #[inline(always)]
    pub fn show<R: Rams + ?Sized>(&self, rams: &mut R, content: impl Content) -> Result<(), Error> {
        content.show_on_row(self, rams)
    }

    /// Blanks the row.
    ///
    /// # Errors
    /// [`Error::MissingModule`].
    #[inline(always)]
    pub fn clear<R: Rams + ?Sized>(&self, rams: &mut R) -> Result<(), Error> {
        let row = self.copy_fields();
        rams.edit(|rams| row.blank(rams))
    }

    /// What the row spells in `bits`.
    #[inline(always)]
    pub fn read<'b, B: Bits + ?Sized>(&self, bits: &'b B) -> RowReading<'b, B>
    where
        'a: 'b,
    {
        RowReading::new(self.copy_fields(), self.font(), bits)
    }

    /// The smallest font that serves every digit.
    #[inline(always)]
    pub(crate) const fn font(&self) -> Font {
        Font::covering(self.style.wide)
    }

    pub(crate) fn blank(&self, rams: &mut [Ram]) -> Result<(), Error> {
        self.paint(rams, 0, &mut core::iter::empty(), Font::NUMERALS)
    }

    /// Draws `indent` blanks, then `cells`, then blanks to the end. After an error, `rams` is half drawn.
    pub(crate) fn paint(
        &self,
        rams: &mut [Ram],
        indent: usize,
        cells: &mut dyn Iterator<Item = Cell>,
        font: Font,
    ) -> Result<(), Error> {
        let mut index = 0;
        while let Some(digit) = self.digit(index) {
            let cell = if index < indent { None } else { cells.next() };
            let Cell { character, point, colon } = cell.unwrap_or(Cell::BLANK);
            let strokes =
                self.shape(character, digit.kind(), font).ok_or(Error::NoCharacter(character))?;
            digit.paint(rams, Pattern { strokes, point, colon }, character)?;
            index += 1;
        }
        Ok(())
    }

    /// Draws `numerals` by the short path if the row has one, which a `const` row settles at compile
    /// time. After an error, `rams` is half drawn.
    #[inline(always)]
    pub(crate) fn paint_numerals(
        &self,
        rams: &mut [Ram],
        numerals: &impl Numerals,
    ) -> Result<(), Error> {
        if self.short_path.is_none() {
            return numerals.fit(self.width, |indent, numerals, separator| {
                let mut cells = numerals.map(|numeral| numeral.cell(separator));
                self.paint(rams, indent.into(), &mut cells, Font::NUMERALS)
            });
        }
        let ram = rams.first_mut().ok_or(Error::MissingModule)?;
        let wires = self.wires;
        Ok(numerals.fit(self.width, move |indent, numerals, separator| {
            ShortPath::paint(wires, ram, indent, numerals, separator)
        })?)
    }

    /// Draws a signed `value` of which the last `decimals` digits come after the point, unless the row
    /// has no short path. After an error, `rams` is half drawn.
    #[inline(always)]
    pub(crate) fn paint_fixed(
        &self,
        rams: &mut [Ram],
        value: (bool, u32),
        decimals: u8,
    ) -> Option<Result<(), Error>> {
        self.short_path?;
        let Some(ram) = rams.first_mut() else { return Some(Err(Error::MissingModule)) };
        Some(
            short_path::draw_fixed(self.wires, self.width(), ram, value, decimals)
                .ok_or(Error::DoesNotFit),
        )
    }

    fn shape(&self, character: char, kind: DigitKind, font: Font) -> Option<u16> {
        let custom = self.style.glyphs.iter().filter(|(name, _)| *name == character);
        custom.filter_map(|(_, glyph)| glyph.on(kind)).next().or_else(|| font.get(character, kind))
    }

    /// The table from digit `index` on, in the order it is written.
    const fn wires_from(&self, mut index: usize) -> &'a [Wire] {
        let mut wires = self.wires;
        while let [wire, rest @ ..] = wires {
            if wire.starts_digit() {
                if index == 0 {
                    break;
                }
                index -= 1;
            }
            wires = rest;
        }
        wires
    }
}
