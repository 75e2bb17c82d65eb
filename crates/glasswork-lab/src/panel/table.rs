//! A panel as the tables of wires that firmware uses.

use glasswork::panel::{Panel, Wire};
use glasswork::text::Glyph;

use super::builder::{Builder, Located};
use super::{Digit, DigitKind, Place, parts};

/// A [`Wire`] that can still be told apart, for writing it as Rust.
#[derive(Clone, Copy, Debug)]
pub(super) enum Entry {
    Digit(DigitKind),
    NextRow,
    Chip(u8),
    Bit(Place),
    And,
    None,
}

impl Entry {
    fn wire(self) -> Wire {
        match self {
            Self::Digit(DigitKind::Sixteen) => Wire::DIGIT_16,
            Self::Digit(DigitKind::Fourteen) => Wire::DIGIT_14,
            Self::Digit(_) => Wire::DIGIT_7,
            Self::NextRow => Wire::NEXT_ROW,
            Self::Chip(chip) => Wire::module(chip),
            Self::Bit(place) => Wire::bit(place.bit()),
            Self::And => Wire::AND,
            Self::None => Wire::NONE,
        }
    }
}

/// The entries for these strokes or steps, less the missing ones at the end.
pub(super) fn entries<'a>(slots: impl IntoIterator<Item = &'a [Place]>) -> Vec<Entry> {
    let (mut entries, mut chip) = (Vec::new(), 0);
    for places in slots {
        if places.is_empty() {
            entries.push(Entry::None);
        }
        for (index, &place) in places.iter().enumerate() {
            entries.extend((index > 0).then_some(Entry::And));
            entries.extend((place.module() != chip).then_some(Entry::Chip(place.module())));
            entries.push(Entry::Bit(place));
            chip = place.module();
        }
    }
    while entries.pop_if(|entry| matches!(entry, Entry::None)).is_some() {}
    entries
}

/// The table of digits: a list for each digit, and one between rows.
pub(super) fn lines<'a>(rows: impl IntoIterator<Item = &'a Vec<Digit>>) -> Vec<Vec<Entry>> {
    let line = |digit: &Digit| {
        let strokes = parts::slots(digit.kind()).map(|stroke| digit.places(stroke));
        [vec![Entry::Digit(digit.kind())], entries(strokes)].concat()
    };
    let rows: Vec<Vec<_>> = rows.into_iter().map(|row| row.iter().map(line).collect()).collect();
    rows.join(&vec![Entry::NextRow])
}

pub(super) fn wires(entries: impl IntoIterator<Item = Entry>) -> Vec<Wire> {
    entries.into_iter().map(Entry::wire).collect()
}

/// What a [`Panel`] borrows.
#[derive(Debug)]
pub(super) struct Table {
    digits: Vec<Wire>,
    glyphs: Vec<(char, Glyph)>,
    upside_down: bool,
    pub(super) icons: Vec<Vec<Wire>>,
    pub(super) bars: Vec<Vec<Wire>>,
}

impl Table {
    /// With `rows` in place of the source's.
    pub(super) fn new(source: &Builder, rows: &[Vec<Digit>]) -> Self {
        Self {
            digits: wires(lines(rows).concat()),
            glyphs: Located::values(&source.glyphs),
            upside_down: Located::or(&source.upside_down, false),
            icons: source.icons.iter().map(|icon| wires(entries([icon.value.places()]))).collect(),
            bars: (source.bars.iter())
                .map(|bar| wires(entries(bar.value.steps.iter().map(Vec::as_slice))))
                .collect(),
        }
    }

    /// The digits, without icons and bars.
    pub(super) fn panel(&self) -> Panel<'_> {
        let panel = Panel::new(&self.digits).with_glyphs(&self.glyphs);
        if self.upside_down { panel.upside_down() } else { panel }
    }
}
