//! The one-byte entries of a panel's table, and the walk along them.

use super::{DigitKind, MAX_CHIPS, Place};
use crate::{Bit, Ram};

/// One byte of a wiring table: a RAM bit, or a mark that says what the next bits drive.
///
/// A digit is a `DIGIT_*` mark, then a bit for each of [`DigitKind::strokes`], its point and its
/// colon. Those missing from the end can be left out. The point and the colon may share bits.
///
/// ```
/// use glasswork::panel::{Panel, Wire};
///
/// const fn at(address: u8, bit: u8) -> Wire {
///     Wire::byte(address, bit)
/// }
/// const PANEL: Panel = Panel::new(&[
///     // Half a digit: only b and c.
///     Wire::DIGIT_7, Wire::NONE, at(0, 1), at(0, 2),
///     // a to g, with two bits for g, and a point.
///     Wire::DIGIT_7, at(2, 0), at(2, 1), at(2, 2), at(2, 3), at(2, 4), at(2, 5),
///     at(2, 6), Wire::AND, at(3, 0), at(2, 7),
/// ]);
///
/// let mut ram = glasswork::Ram::CLEAR;
/// PANEL.show(&mut ram, 14).unwrap();
/// assert_eq!(ram.bytes()[..4], [0x06, 0x00, 0x66, 0x01]);
/// assert!(PANEL.show(&mut ram, 24).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Wire(u8);

const FIRST_CHIP: u8 = 0x90;

impl Wire {
    /// In place of a bit: the glass lacks this stroke.
    pub const NONE: Self = Self(0x80);
    /// Between two bits: both drive the same stroke, icon or step.
    pub const AND: Self = Self(0x81);
    /// Ends one row and starts the one below.
    pub const NEXT_ROW: Self = Self(0xA0);
    /// Starts a 7-segment digit.
    pub const DIGIT_7: Self = Self(0xFD);
    /// Starts a 14-segment digit.
    pub const DIGIT_14: Self = Self(0xFE);
    /// Starts a 16-segment digit.
    pub const DIGIT_16: Self = Self(0xFF);

    /// This bit.
    pub const fn bit(bit: Bit) -> Self {
        Self(bit.index())
    }

    /// A bit of a TM1628 or TM1722.
    ///
    /// # Panics
    /// Above address 15 or bit 7. In a `const`, that is a compile error.
    pub const fn byte(address: u8, bit: u8) -> Self {
        Self::bit(Bit::of_byte(address, bit).expect("addresses end at 0x0F and bits at 7"))
    }

    /// A bit of an HT1621.
    ///
    /// # Panics
    /// Above address 31 or bit 3. In a `const`, that is a compile error.
    pub const fn nibble(address: u8, bit: u8) -> Self {
        Self::bit(Bit::of_nibble(address, bit).expect("addresses end at 0x1F and bits at 3"))
    }

    /// The following bits are in chip `index`, from 0. Each digit, icon and bar starts in chip 0.
    ///
    /// # Panics
    /// From [`MAX_CHIPS`] on. In a `const`, that is a compile error.
    pub const fn module(index: u8) -> Self {
        assert!((index as usize) < MAX_CHIPS, "a panel has at most eight chips");
        Self(FIRST_CHIP + index)
    }

    pub(super) const fn is(self, mark: Self) -> bool {
        self.0 == mark.0
    }

    pub(super) const fn as_bit(self) -> Option<Bit> {
        Bit::new(self.0)
    }

    /// Whether it is a bit, or stands in place of one.
    pub(super) const fn is_slot(self) -> bool {
        self.0 <= Self::NONE.0
    }

    pub(super) const fn starts_digit(self) -> bool {
        self.0 >= Self::DIGIT_7.0
    }

    pub(super) const fn kind(self) -> DigitKind {
        match self {
            Self::DIGIT_14 => DigitKind::Fourteen,
            Self::DIGIT_16 => DigitKind::Sixteen,
            _ => DigitKind::Seven,
        }
    }
}

/// `wires` from `start` on, or nothing.
pub(super) const fn tail(wires: &[Wire], start: usize) -> &[Wire] {
    match wires.split_at_checked(start) {
        Some((_, tail)) => tail,
        None => &[],
    }
}

/// The first `len` of `wires`, or all.
pub(super) const fn head(wires: &[Wire], len: usize) -> &[Wire] {
    match wires.split_at_checked(len) {
        Some((head, _)) => head,
        None => wires,
    }
}

/// The bits up to the next digit or row, each with its slot: the number of its stroke or step.
#[derive(Clone, Debug)]
pub(super) struct Slots<'a> {
    rest: &'a [Wire],
    next_slot: u8,
    chip: u8,
}

impl<'a> Slots<'a> {
    pub(super) const fn new(wires: &'a [Wire]) -> Self {
        Self { rest: wires, next_slot: 0, chip: 0 }
    }

    /// [`Iterator::next`], for `const` callers.
    pub(super) const fn advance(&mut self) -> Option<(u8, Place)> {
        while let [wire, rest @ ..] = self.rest {
            if wire.0 >= Wire::NEXT_ROW.0 {
                break;
            }
            self.rest = rest;
            if wire.0 >= FIRST_CHIP {
                self.chip = wire.0 - FIRST_CHIP;
            } else if wire.is(Wire::AND) {
                self.next_slot = self.next_slot.wrapping_sub(1);
            } else {
                let slot = self.next_slot;
                self.next_slot = slot.wrapping_add(1);
                if let Some(bit) = wire.as_bit() {
                    return Some((slot, Place::new(self.chip, bit)));
                }
            }
        }
        None
    }
}

impl Iterator for Slots<'_> {
    type Item = (u8, Place);

    fn next(&mut self) -> Option<Self::Item> {
        self.advance()
    }
}

/// Checks the wires of one digit, icon or bar. Returns how many slots they fill and what follows them.
pub(super) const fn check_group(mut wires: &[Wire]) -> (usize, &[Wire]) {
    let (mut slots, mut after_bit, mut joined) = (0, false, false);
    while let [wire, rest @ ..] = wires {
        if wire.0 >= Wire::NEXT_ROW.0 {
            break;
        }
        if wire.is(Wire::AND) {
            assert!(after_bit, "Wire::AND must follow a bit");
            (after_bit, joined) = (false, true);
        } else if wire.0 < FIRST_CHIP {
            after_bit = wire.as_bit().is_some();
            assert!(after_bit || !joined, "a bit must follow Wire::AND");
            slots += !joined as usize;
            joined = false;
        }
        wires = rest;
    }
    assert!(!joined, "a bit must follow Wire::AND");
    (slots, wires)
}

/// Whether `place` drives the point of the digit whose mark starts `digit`.
const fn is_point(digit: &[Wire], place: Place) -> bool {
    let [mark, wires @ ..] = digit else { return false };
    let mut slots = Slots::new(wires);
    while let Some((slot, other)) = slots.advance() {
        if slot == mark.kind() as u8
            && other.module() == place.module()
            && other.bit().index() == place.bit().index()
        {
            return mark.starts_digit();
        }
    }
    false
}

/// Whether a bit drives both the point and the colon of the digit whose mark starts `digit`.
pub(super) const fn shares_point(digit: &[Wire]) -> bool {
    let [mark, wires @ ..] = digit else { return false };
    let mut slots = Slots::new(wires);
    while let Some((slot, place)) = slots.advance() {
        if slot > mark.kind() as u8 && is_point(digit, place) {
            return true;
        }
    }
    false
}

/// The bits that a panel has given a use so far.
pub(super) struct UsedBits([Ram; MAX_CHIPS]);

impl UsedBits {
    pub(super) const NOTHING: Self = Self([Ram::CLEAR; MAX_CHIPS]);

    /// Takes every bit of `wires`, and panics if one is taken already, unless by a colon's own point.
    pub(super) const fn add(&mut self, mut wires: &[Wire]) {
        let mut digit: &[Wire] = &[];
        while !wires.is_empty() {
            let mut slots = Slots::new(wires);
            while let Some((slot, place)) = slots.advance() {
                let ram = &mut self.0[place.module() as usize];
                let is_colon = matches!(digit, [mark, ..] if slot > mark.kind() as u8);
                assert!(
                    !ram.get(place.bit()) || is_colon && is_point(digit, place),
                    "a bit is used twice"
                );
                ram.set(place.bit(), true);
            }
            (digit, wires) = (slots.rest, tail(slots.rest, 1));
        }
    }
}
