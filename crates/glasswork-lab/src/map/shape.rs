//! What characters look like on seven segments. Bit 0 of a shape is stroke a.

use glasswork::panel::Stroke;

/// The parts of a digit: seven strokes, then its point and its colon.
pub(super) const PARTS: [Stroke; 9] = {
    use Stroke::*;
    [A, B, C, D, E, F, G, Point, Colon]
};
pub(super) const STROKES: usize = 7;
pub(super) const MIDDLE: usize = 6;
pub(super) const POINT: usize = 7;
pub(super) const COLON: usize = 8;
pub(super) const MINUS: u8 = 1 << MIDDLE;

/// The shape with the strokes that `letters` names.
pub(super) const fn spell(letters: &str) -> u8 {
    let (mut shape, mut rest) = (0, letters.as_bytes());
    while let [letter, others @ ..] = rest {
        shape |= 1 << (*letter - b'a');
        rest = others;
    }
    shape
}

/// A choice among the usual shapes of 6, 7 and 9: a bit for each, set for the less common one.
pub(super) type Font = u8;
pub(super) const FONTS: std::ops::Range<Font> = 0..8;

pub(super) const fn numeral(value: u8, font: Font) -> u8 {
    const USUAL: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    let tail = match value {
        6 if font & 1 != 0 => spell("a"),
        7 if font & 2 != 0 => spell("f"),
        9 if font & 4 != 0 => spell("d"),
        _ => 0,
    };
    USUAL[value as usize] ^ tail
}

/// The numeral that a shape is in any font.
pub(super) fn value(shape: u8) -> Option<u8> {
    (0..10).find(|&value| shape == numeral(value, 0) || shape == numeral(value, 7))
}

/// The numerals of every font, the minus sign and the blank.
pub(super) fn numeric() -> impl Iterator<Item = u8> {
    let usual = (0..10).map(|value| numeral(value, 0));
    [0, MINUS].into_iter().chain(usual).chain([6, 7, 9].map(|value| numeral(value, 7)))
}

/// Every shape that a display may well show, the single strokes of an animation included.
pub(super) fn plausible() -> impl Iterator<Item = u8> {
    let letters =
        ('a'..='z').chain(['°', '=']).filter_map(spellings).flat_map(str::split_whitespace);
    numeric().chain(letters.map(spell)).chain((0..STROKES).map(|stroke| 1 << stroke))
}

/// The ways in which makers draw a letter or sign. People type either case for any of them.
fn spellings(character: char) -> Option<&'static str> {
    Some(match character.to_ascii_lowercase() {
        'a' => "abcefg abcdeg",
        'b' => "cdefg",
        'c' => "adef deg",
        'd' => "bcdeg",
        'e' => "adefg abdefg",
        'f' => "aefg",
        'g' => "acdef abcdfg",
        'h' => "bcefg cefg",
        'i' => "bc ef c e",
        'j' => "bcde bcd",
        'l' => "def ef bc",
        'n' => "ceg abcef",
        'o' => "abcdef cdeg",
        'p' => "abefg",
        'q' => "abcfg",
        'r' => "eg aef",
        's' => "acdfg",
        't' => "defg aef abc",
        'u' | 'v' => "bcdef cde",
        'y' => "bcdfg bcfg",
        'z' => "abdeg",
        '-' => "g",
        '_' => "d",
        '=' => "dg ag",
        '°' | 'º' => "abfg",
        _ => return None,
    })
}

/// What is known of one digit on one screen, with a bit for each of [`PARTS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) lit: u16,
    pub(super) dark: u16,
}

impl Cell {
    pub(super) const BLANK: Self = Self::of_shape(0);
    pub(super) const UNKNOWN: Self = Self { lit: 0, dark: 0 };

    pub(super) const fn of_shape(shape: u8) -> Self {
        Self { lit: shape as u16, dark: 0x1FF & !(shape as u16) }
    }

    /// The strokes on which all fonts agree.
    pub(super) fn numeral(value: u8) -> Self {
        Self::of_shape(numeral(value, 0)).or(Self::of_shape(numeral(value, 7)))
    }

    /// The strokes on which all shapes of a character agree: none, if it has no usual shape.
    pub(super) fn of(character: char) -> Self {
        match (character, spellings(character)) {
            (' ', _) => Self::BLANK,
            ('0'..='9', _) => Self::numeral(character as u8 - b'0'),
            (_, Some(all)) => all
                .split(' ')
                .map(spell)
                .map(Self::of_shape)
                .reduce(Self::or)
                .unwrap_or(Self::BLANK),
            (_, None) => Self::BLANK.or(Self::of_shape(0x7F)),
        }
    }

    /// What holds if the digit is one of the two.
    pub(super) fn or(self, other: Self) -> Self {
        Self { lit: self.lit & other.lit, dark: self.dark & other.dark }
    }

    #[must_use]
    pub(super) fn with(self, part: usize) -> Self {
        Self { lit: self.lit | 1 << part, dark: self.dark & !(1 << part) }
    }

    pub(super) fn get(self, part: usize) -> Option<bool> {
        ((self.lit | self.dark) >> part & 1 == 1).then_some(self.lit >> part & 1 == 1)
    }
}
