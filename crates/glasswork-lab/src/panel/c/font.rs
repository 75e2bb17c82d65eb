//! The fonts of a header. They are found by drawing and reading with the firmware's own code, so that
//! they cannot differ from it.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use glasswork::panel::{self as fixed, Wire};
use glasswork::text::Glyph;
use glasswork::{Bit, Ram};

use super::names::literal;
use super::tables::wrapped;
use crate::panel::builder::Located;
use crate::panel::table::{self, Entry};
use crate::panel::{DigitKind, Panel};

/// How many characters are printable ASCII.
const ASCII: usize = 95;

/// The shapes that fourteen strokes can be read from without custom glyphs.
static LEGIBLE_WIDE: LazyLock<Vec<Glyph>> = LazyLock::new(|| {
    let wires = whole_digit(DigitKind::Fourteen);
    let digit = fixed::Panel::new(&wires);
    (0..1 << 14).filter(|&strokes| read(&digit, strokes).is_some()).map(Glyph::fourteen).collect()
});

pub(super) struct Fonts {
    /// Printable ASCII, the degree sign, and then the others that can be drawn.
    characters: Vec<char>,
    /// One for each kind of digit on the panel, smallest first.
    fonts: Vec<Font>,
}

struct Font {
    kind: DigitKind,
    /// The strokes of each character.
    drawn: Vec<Option<u16>>,
    /// Each shape that can be read, and its character.
    legible: Vec<(u16, char)>,
}

impl Fonts {
    pub(super) fn of(panel: &Panel) -> Self {
        let glyphs = Located::values(&panel.0.source.glyphs);
        let mut characters: Vec<char> = (' '..='~').chain(['°', 'º']).collect();
        let custom = glyphs.iter().map(|&(character, _)| character);
        characters.extend(custom.filter(|own| !own.is_ascii() && !"°º".contains(*own)));
        let mut kinds: BTreeSet<_> =
            panel.rows().iter().flatten().map(|digit| digit.kind()).collect();
        // C has no empty arrays.
        kinds.extend(kinds.is_empty().then_some(DigitKind::Seven));
        let fonts = kinds.into_iter().map(|kind| Font::new(kind, &characters, &glyphs)).collect();
        Self { characters, fonts }
    }

    pub(super) fn number(&self, kind: DigitKind) -> usize {
        self.fonts.iter().take_while(|font| font.kind < kind).count()
    }

    /// In bytes.
    pub(super) fn longest_character(&self) -> usize {
        self.characters.iter().map(|character| character.len_utf8()).max().unwrap_or(1)
    }

    /// The characters beyond ASCII, each after the first font that has it.
    pub(super) fn extras(&self) -> String {
        let extra = |(index, character): (usize, &char)| {
            let first = self.fonts.iter().take_while(|font| font.drawn[index].is_none()).count();
            format!("{{{first}, {}}}", literal(&character.to_string()))
        };
        wrapped(&self.characters.iter().enumerate().skip(ASCII).map(extra).collect::<Vec<_>>(), 4)
    }

    pub(super) fn tables(&self) -> String {
        let (mut drawn, mut shapes, mut starts) = (Vec::new(), Vec::new(), vec!["0".to_owned()]);
        for font in &self.fonts {
            let strokes = font.drawn.iter().map(|strokes| format!("{:#06X}", strokes.unwrap_or(0)));
            drawn.push(format!("{{\n{}}}", wrapped(&strokes.collect::<Vec<_>>(), 12)));
            shapes.extend(font.legible.iter().map(|(strokes, character)| {
                let number = self.characters.iter().take_while(|&own| own != character).count();
                format!("{strokes:#06X}, {number:2}")
            }));
            starts.push((2 * shapes.len()).to_string());
        }
        format!(
            "#define PANEL_CHARACTERS {}\n\
             static const uint16_t panel_fonts[][PANEL_CHARACTERS] PANEL_FLASH = {{{}}};\n\
             /* Each shape that can be read and its character, font after font. */\n\
             static const uint16_t panel_shapes[] PANEL_FLASH = {{\n{}}};\n\
             static const uint16_t panel_shape_starts[] PANEL_FLASH = {{{}}};\n",
            self.characters.len(),
            drawn.join(", "),
            wrapped(&shapes, 8),
            starts.join(", ")
        )
    }
}

impl Font {
    fn new(kind: DigitKind, characters: &[char], glyphs: &[(char, Glyph)]) -> Self {
        let wires = whole_digit(kind);
        let digit = fixed::Panel::new(&wires).with_glyphs(glyphs);
        let drawn: Vec<_> = characters.iter().map(|&character| draw(&digit, character)).collect();
        // Sixteen strokes add only their own font's shapes, which a custom glyph may have displaced.
        let plain = fixed::Panel::new(&wires);
        let shapes: BTreeSet<u16> = match kind {
            DigitKind::Seven => (0..1 << 7).collect(),
            _ => (LEGIBLE_WIDE.iter().filter_map(|glyph| glyph.on(kind)))
                .chain(characters.iter().filter_map(|&character| draw(&plain, character)))
                .chain(drawn.iter().flatten().copied())
                .collect(),
        };
        let legible =
            shapes.into_iter().filter_map(|strokes| Some((strokes, read(&digit, strokes)?)));
        Self { kind, legible: legible.collect(), drawn }
    }
}

/// A digit whose stroke *n* is bit *n* of the RAM.
fn whole_digit(kind: DigitKind) -> Vec<Wire> {
    let bits = (0..kind as u8).filter_map(Bit::new).map(|bit| Entry::Bit(bit.into()));
    table::wires([Entry::Digit(kind)].into_iter().chain(bits))
}

fn draw(digit: &fixed::Panel<'_>, character: char) -> Option<u16> {
    let mut ram = Ram::CLEAR;
    digit.show(&mut ram, &character.to_string()).ok()?;
    Some(u16::from_le_bytes([ram.bytes()[0], ram.bytes()[1]]))
}

fn read(digit: &fixed::Panel<'_>, strokes: u16) -> Option<char> {
    let ram = Ram::from_bytes(u128::from(strokes).to_le_bytes());
    digit.read(&ram).rows().next()?.symbols().next()?.character
}
