//! One digit of the glass and its strokes.

use super::wire::{Slots, Wire};
use super::{Error, Place};
use crate::Ram;

/// A part of a digit.
///
/// ```text
///   -a-       ---a---      -a1-a2-
///  f   b     f h j k b    f h j k b
///   -g-       -g1-g2-      -g1-g2-
///  e   c     e l m n c    e l m n c
///   -d-       ---d---      -d1-d2-
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Stroke {
    /// Top.
    A,
    /// Top, left half.
    A1,
    /// Top, right half.
    A2,
    /// Upper right.
    B,
    /// Lower right.
    C,
    /// Bottom.
    D,
    /// Bottom, left half.
    D1,
    /// Bottom, right half.
    D2,
    /// Lower left.
    E,
    /// Upper left.
    F,
    /// Middle.
    G,
    /// Middle, left half.
    G1,
    /// Middle, right half.
    G2,
    /// From the centre to the top left corner.
    H,
    /// From the centre up.
    J,
    /// From the centre to the top right corner.
    K,
    /// From the centre to the bottom left corner.
    L,
    /// From the centre down.
    M,
    /// From the centre to the bottom right corner.
    N,
    /// The point to the right of the digit.
    Point,
    /// The colon to the right of the digit.
    Colon,
}

impl Stroke {
    /// Its key in a panel file: `a`, `g1`, `dp`, `colon`.
    pub const fn name(self) -> &'static str {
        [
            "a", "a1", "a2", "b", "c", "d", "d1", "d2", "e", "f", "g", "g1", "g2", "h", "j", "k",
            "l", "m", "n", "dp", "colon",
        ][self as usize]
    }
}

/// How many strokes a whole digit has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DigitKind {
    /// A figure of eight.
    Seven = 7,
    /// With a split middle, uprights and diagonals.
    Fourteen = 14,
    /// With the top and bottom split as well.
    Sixteen = 16,
}

impl DigitKind {
    /// Its strokes, in the order of a table of [`Wire`]s and of a [`Glyph`](crate::text::Glyph)'s bits.
    pub const fn strokes(self) -> &'static [Stroke] {
        use Stroke::*;
        match self {
            Self::Seven => &[A, B, C, D, E, F, G],
            Self::Fourteen => &[A, B, C, D, E, F, G1, G2, H, J, K, L, M, N],
            Self::Sixteen => &[A1, A2, B, C, D1, D2, E, F, G1, G2, H, J, K, L, M, N],
        }
    }

    /// The stroke that lies where stroke number `slot` did, after half a turn.
    const fn opposite(self, slot: u8) -> u8 {
        match (self, slot) {
            (Self::Sixteen, 0 | 1 | 4 | 5) => 5 - slot,
            (Self::Sixteen, 2 | 3 | 6 | 7) => slot ^ 4,
            (Self::Sixteen, 8 | 9) | (Self::Fourteen, 6 | 7) => slot ^ 1,
            (Self::Sixteen, _) => 25 - slot,
            (_, 0..=2) => slot + 3,
            (_, 3..=5) => slot - 3,
            (Self::Fourteen, _) => 21 - slot,
            (Self::Seven, _) => slot,
        }
    }
}

/// The slots of the point and the colon in every kind of digit, once [`Digit::slots`] has moved them.
const POINT: u8 = 16;
const COLON: u8 = 17;

/// What one digit shows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pattern {
    pub(crate) strokes: u16,
    pub(crate) point: bool,
    pub(crate) colon: bool,
}

impl Pattern {
    pub(super) fn has(self, slot: u8) -> bool {
        match slot {
            POINT => self.point,
            COLON => self.colon,
            _ => self.strokes >> (slot & 15) & 1 == 1,
        }
    }

    pub(super) fn add(&mut self, slot: u8) {
        match slot {
            POINT => self.point = true,
            COLON => self.colon = true,
            _ => self.strokes |= 1 << (slot & 15),
        }
    }
}

/// One digit, as the viewer sees it.
#[derive(Clone, Copy, Debug)]
pub struct Digit<'a> {
    /// The table from this digit's mark on.
    pub(super) wires: &'a [Wire],
    /// On glass that is upside down: the table from the digit on the viewer's right, whose colon
    /// now follows this one.
    pub(super) upside_down: Option<&'a [Wire]>,
}

impl<'a> Digit<'a> {
    /// Whether it has 7, 14 or 16 strokes when whole.
    pub const fn kind(&self) -> DigitKind {
        match self.wires {
            [mark, ..] => mark.kind(),
            [] => DigitKind::Seven,
        }
    }

    /// Each bit, with the stroke that it drives. A stroke may have several bits, or none.
    pub fn places(&self) -> impl Iterator<Item = (Stroke, Place)> + use<'a> {
        let strokes = self.kind().strokes();
        self.slots().map(move |(slot, place)| match slot {
            COLON => (Stroke::Colon, place),
            _ => (strokes.get(usize::from(slot)).copied().unwrap_or(Stroke::Point), place),
        })
    }

    pub(super) const fn slots(&self) -> DigitSlots<'a> {
        DigitSlots {
            kind: self.kind(),
            slots: Slots::new(super::wire::tail(self.wires, 1)),
            upside_down: self.upside_down,
            colon_only: false,
        }
    }

    /// Draws `pattern`, the shape of `character`. After an error, `rams` is half drawn.
    pub(crate) fn paint(
        &self,
        rams: &mut [Ram],
        pattern: Pattern,
        character: char,
    ) -> Result<(), Error> {
        let mut present = Pattern::default();
        let mut is_again = false;
        loop {
            for (slot, place) in self.slots() {
                present.add(slot);
                if !is_again || slot == POINT {
                    place.set(rams, pattern.has(slot))?;
                }
            }
            // A dark colon comes after the point, and may have cleared a bit that they share.
            if is_again || !pattern.point {
                break;
            }
            is_again = true;
        }
        if pattern.strokes & !present.strokes != 0 {
            Err(Error::NoCharacter(character))
        } else if pattern.point && !present.point {
            Err(Error::NoPoint)
        } else if pattern.colon && !present.colon {
            Err(Error::NoColon)
        } else {
            Ok(())
        }
    }
}

/// A digit's bits with their slots, as the viewer sees them.
pub(super) struct DigitSlots<'a> {
    kind: DigitKind,
    slots: Slots<'a>,
    upside_down: Option<&'a [Wire]>,
    colon_only: bool,
}

impl Iterator for DigitSlots<'_> {
    type Item = (u8, Place);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let Some((slot, place)) = self.slots.next() else {
                let neighbour = Digit { wires: self.upside_down?, upside_down: None };
                *self = Self { colon_only: true, ..neighbour.slots() };
                continue;
            };
            let slot = match slot.checked_sub(self.kind as u8) {
                Some(beyond) => POINT + beyond,
                None => slot,
            };
            if self.upside_down.is_none() {
                if slot == COLON || !self.colon_only {
                    return Some((slot, place));
                }
            } else if slot < POINT {
                // A point that has turned to the top left is no decimal point, so it is left out.
                return Some((self.kind.opposite(slot), place));
            }
        }
    }
}
