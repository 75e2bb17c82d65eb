//! A shape for a digit.

use crate::panel::DigitKind;

/// A set of strokes: a character's shape. Bit *n* is stroke *n* of [`DigitKind::strokes`].
///
/// ```
/// use glasswork::{Ram, panel::Panel, panels::LED_AND_KEY, text::Glyph};
///
/// const PANEL: Panel = LED_AND_KEY.with_glyphs(&[('≡', Glyph::seven(0b100_1001))]);
///
/// let mut ram = Ram::CLEAR;
/// PANEL.show(&mut ram, "≡ 12").unwrap();
/// assert_eq!(PANEL.read(&ram).to_string(), "    ≡ 12");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Glyph {
    kind: DigitKind,
    strokes: u16,
}

impl Glyph {
    /// For any digit. Bits 0 to 6 are a to g; bit 7 is ignored.
    pub const fn seven(strokes: u8) -> Self {
        Self { kind: DigitKind::Seven, strokes: strokes as u16 & 0x7F }
    }

    /// For 14- and 16-segment digits. Bits 0 to 13 are a to f, g1, g2, h and j to n; the rest are ignored.
    pub const fn fourteen(strokes: u16) -> Self {
        Self { kind: DigitKind::Fourteen, strokes: strokes & 0x3FFF }
    }

    /// For 16-segment digits. The bits are a1, a2, b, c, d1, d2, e, f, g1, g2, h and j to n.
    pub const fn sixteen(strokes: u16) -> Self {
        Self { kind: DigitKind::Sixteen, strokes }
    }

    /// The smallest kind of digit that can show it.
    pub const fn kind(self) -> DigitKind {
        self.kind
    }

    /// Its strokes on a digit of `kind`, unless that is too small.
    pub const fn on(self, kind: DigitKind) -> Option<u16> {
        let (from, to) = (self.kind as u8, kind as u8);
        if from > to {
            return None;
        }
        let mut strokes = self.strokes;
        if from < 14 && to >= 14 {
            strokes = split(strokes, 1 << 6);
        }
        if from < 16 && to >= 16 {
            strokes = split(split(strokes, 1 << 3), 1 << 0);
        }
        Some(strokes)
    }
}

/// Makes two halves of the stroke with the mask `stroke`, moving those above it up.
const fn split(strokes: u16, stroke: u16) -> u16 {
    strokes & ((stroke << 1) - 1) | (strokes & !(stroke - 1)) << 1
}
