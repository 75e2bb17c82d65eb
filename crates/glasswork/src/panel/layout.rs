//! The whole panel: rows, named parts and settings.

use super::row::Style;
use super::wire::{self, UsedBits, Wire};
use super::{Bar, Bits, Content, Error, Icon, NamedKey, Rams, Reading, Row, Settings};
use crate::keys::{Key, KeyCodes};
use crate::text::Glyph;
use crate::text::font::Font;

/// The wiring of a segment display. Make it a `const`: mistakes in it are then compile errors, and
/// only the parts that the program uses take up flash.
#[derive(Clone, Copy, Debug)]
pub struct Panel<'a> {
    rows: Rows<'a>,
    first_row: Row<'a>,
    icons: &'a [Icon<'a>],
    bars: &'a [Bar<'a>],
    keys: &'a [NamedKey<'a>],
    key_codes: Option<KeyCodes<'a>>,
    settings: Settings,
}

/// The part of a panel that text needs, which holds no names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows<'a> {
    wires: &'a [Wire],
    style: Style<'a>,
}

impl<'a> Rows<'a> {
    /// See [`Row::copy_fields`].
    #[inline(always)]
    const fn copy_fields(&self) -> Self {
        Self { wires: self.wires, style: self.style.copy_fields() }
    }

    /// Takes the viewer's top row.
    const fn advance(&mut self) -> Option<Row<'a>> {
        let (wires, all, upside_down) = (self.wires, self.wires.len(), self.style.upside_down);
        let mut len = 0;
        while len < all && !wires[if upside_down { all - 1 - len } else { len }].is(Wire::NEXT_ROW)
        {
            len += 1;
        }
        let row;
        (row, self.wires) = if upside_down {
            (wire::tail(wires, all - len), wire::head(wires, (all - len).saturating_sub(1)))
        } else {
            (wire::head(wires, len), wire::tail(wires, len + 1))
        };
        if len == 0 { None } else { Some(Row::new(row, self.style)) }
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        self.advance()
    }
}

/// The first of `$items` that is called `$name`. A `const fn` cannot be generic over a method.
macro_rules! find {
    ($items:expr, $name:expr) => {{
        let mut items = $items;
        loop {
            match items {
                [item, ..] if item.name().eq_ignore_ascii_case($name) => break Some(*item),
                [_, rest @ ..] => items = rest,
                [] => break None,
            }
        }
    }};
}

impl<'a> Panel<'a> {
    /// A panel with the digits in this table, left to right and top to bottom. See [`Wire`].
    ///
    /// # Panics
    /// If a bit is used twice, a row has no digit or over 255, a digit has too many strokes, or a
    /// mark is out of place. In a `const`, that is a compile error.
    pub const fn new(wires: &'a [Wire]) -> Self {
        let mut style = Style { glyphs: &[], upside_down: false, wide: false };
        let (mut rest, mut width) = (wires, 0);
        while let [mark, after @ ..] = rest {
            if mark.is(Wire::NEXT_ROW) {
                assert!(width > 0 && !after.is_empty(), "a row needs a digit");
                (rest, width) = (after, 0);
                continue;
            }
            assert!(mark.starts_digit(), "a row must start with a Wire::DIGIT_* mark");
            let slots;
            (slots, rest) = wire::check_group(after);
            assert!(slots <= mark.kind() as usize + 2, "a digit has too many strokes");
            style.wide |= !mark.is(Wire::DIGIT_7);
            width += 1;
            assert!(width <= 255, "a row has at most 255 digits");
        }
        Self {
            rows: Rows { wires, style },
            first_row: Row::new(&[], style),
            icons: &[],
            bars: &[],
            keys: &[],
            key_codes: None,
            settings: Settings::new(),
        }
        .checked()
    }

    /// The same panel with these icons.
    ///
    /// # Panics
    /// If a bit is used twice.
    #[must_use]
    pub const fn with_icons(self, icons: &'a [Icon<'a>]) -> Self {
        Self { icons, ..self }.checked()
    }

    /// The same panel with these bars, which may share bits with icons.
    ///
    /// # Panics
    /// If a bit is used twice otherwise.
    #[must_use]
    pub const fn with_bars(self, bars: &'a [Bar<'a>]) -> Self {
        Self { bars, ..self }.checked()
    }

    /// The same panel with these names for keys, in place of any key codes.
    #[must_use]
    pub const fn with_keys(self, keys: &'a [NamedKey<'a>]) -> Self {
        Self { keys, key_codes: None, ..self }
    }

    /// The same panel with a code for each button, in place of any named keys. Its buttons count as
    /// keys of the first chip.
    #[must_use]
    pub const fn with_key_codes(self, codes: KeyCodes<'a>) -> Self {
        Self { keys: &[], key_codes: Some(codes), ..self }
    }

    /// The same panel with these settings.
    #[must_use]
    pub const fn with_settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// The same panel with shapes of your own, which come before the font's in drawing and reading.
    /// A character takes its first glyph that the digit is big enough for.
    #[must_use]
    pub const fn with_glyphs(mut self, glyphs: &'a [(char, Glyph)]) -> Self {
        self.rows.style.glyphs = glyphs;
        self.checked()
    }

    /// The same glass after half a turn. Its colons still work, but its points are now at the top, so
    /// it has none.
    #[must_use]
    pub const fn upside_down(mut self) -> Self {
        self.rows.style.upside_down = !self.rows.style.upside_down;
        self.checked()
    }

    /// Checks that no bit has two uses, and works out the fields that follow from the rest.
    const fn checked(mut self) -> Self {
        let (mut with_icons, mut with_bars) = (UsedBits::NOTHING, UsedBits::NOTHING);
        with_icons.add(self.rows.wires);
        with_bars.add(self.rows.wires);
        let (mut icons, mut bars) = (self.icons, self.bars);
        while let [icon, rest @ ..] = icons {
            with_icons.add(icon.wires);
            icons = rest;
        }
        while let [bar, rest @ ..] = bars {
            with_bars.add(bar.wires);
            bars = rest;
        }
        if let Some(row) = self.row(0) {
            self.first_row = row;
        }
        self
    }

    /// Shows `content`. Text replaces every row, a line to each. Anything else replaces the first
    /// row only; see [`row`](Self::row) for the others. Icons and bars stay as they are.
    ///
    /// # Errors
    /// If the glass cannot show `content`. Then nothing changes.
    #[inline(always)]
    pub fn show<R: Rams + ?Sized>(&self, rams: &mut R, content: impl Content) -> Result<(), Error> {
        content.show_on_panel(self, rams)
    }

    /// Lights or clears the icon called `name`. [`icon`](Self::icon) finds it at compile time instead.
    ///
    /// # Errors
    /// [`Error::NoIcon`] and [`Error::MissingModule`].
    pub fn set_icon<R: Rams + ?Sized>(
        &self,
        rams: &mut R,
        name: &str,
        lit: bool,
    ) -> Result<(), Error> {
        self.icon(name).ok_or(Error::NoIcon)?.set(rams, lit)
    }

    /// Lights the first `level` steps of the bar called `name`, and clears the rest.
    ///
    /// # Errors
    /// [`Error::NoBar`], and those of [`Bar::set`].
    pub fn set_bar<R: Rams + ?Sized>(
        &self,
        rams: &mut R,
        name: &str,
        level: u8,
    ) -> Result<(), Error> {
        self.bar(name).ok_or(Error::NoBar)?.set(rams, level)
    }

    /// What the rows spell in `bits`. For icons and bars, see [`Icon::read`] and [`Bar::read`].
    #[inline(always)]
    pub fn read<'b, B: Bits + ?Sized>(&self, bits: &'b B) -> Reading<'b, B>
    where
        'a: 'b,
    {
        Reading::new(self.rows.copy_fields(), self.font(), bits)
    }

    /// The row `index` places from the viewer's top. Keep it in a `const`: finding it at run time
    /// links every font.
    pub const fn row(&self, mut index: usize) -> Option<Row<'a>> {
        let mut rows = self.rows;
        while let Some(row) = rows.advance() {
            if index == 0 {
                return Some(row.with_short_path());
            }
            index -= 1;
        }
        None
    }

    /// Its rows, from the viewer's top.
    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        self.rows.copy_fields()
    }

    /// The icon called `name`, in any letter case.
    pub const fn icon(&self, name: &str) -> Option<Icon<'a>> {
        find!(self.icons, name)
    }

    /// The bar called `name`, in any letter case.
    pub const fn bar(&self, name: &str) -> Option<Bar<'a>> {
        find!(self.bars, name)
    }

    /// The key called `name`, in any letter case.
    pub const fn key(&self, name: &str) -> Option<NamedKey<'a>> {
        match self.key_codes {
            Some(codes) => match codes.key(name) {
                Some(key) => Some(NamedKey::new(codes.name(key).unwrap(), 0, key)),
                None => None,
            },
            None => find!(self.keys, name),
        }
    }

    /// The name of `key` on the chip numbered `chip`, from 0.
    pub fn key_name(&self, chip: u8, key: Key) -> Option<&'a str> {
        if let Some(codes) = self.key_codes {
            return codes.name(key).filter(|_| chip == 0);
        }
        self.keys
            .iter()
            .find(|named| (named.module(), named.key()) == (chip, key))
            .map(NamedKey::name)
    }

    /// Its icons.
    pub const fn icons(&self) -> &'a [Icon<'a>] {
        self.icons
    }

    /// Its bars.
    pub const fn bars(&self) -> &'a [Bar<'a>] {
        self.bars
    }

    /// Its named keys.
    pub const fn keys(&self) -> &'a [NamedKey<'a>] {
        self.keys
    }

    /// Its key codes, if it answers with those.
    pub const fn key_codes(&self) -> Option<KeyCodes<'a>> {
        self.key_codes
    }

    /// Its chip and how to set it up.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// The top row, which has no digits if the panel has none.
    #[inline(always)]
    pub(crate) const fn first_row(&self) -> Row<'a> {
        self.first_row
    }

    #[inline(always)]
    pub(crate) const fn has_one_row(&self) -> bool {
        self.first_row.wires.len() == self.rows.wires.len()
    }

    /// The smallest font that serves every row.
    #[inline(always)]
    pub(crate) const fn font(&self) -> Font {
        Font::covering(self.rows.style.wide)
    }
}
