//! The short path from numerals to a row of whole 7-segment digits in one chip.
//!
//! It is all that many programs need, so it is written for size on 8-bit MCUs: flat loops, with no
//! division routine and no way to panic. An integer needs no copy of the RAM either.

use super::wire::{Slots, shares_point};
use super::{Error, Wire};
use crate::Ram;
use crate::text::font::{MINUS, NUMERALS};
use crate::text::{Numeral, Refusal, Separator};

/// How many whole digits the bits of one chip can drive.
const MOST_DIGITS: usize = 128 / 7;

/// In a shape, after its seven strokes: a point or a colon follows.
const MARKED: u8 = 1 << 7;

/// Proof that a row can take the short path.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShortPath {
    /// Whether a stroke has several bits.
    joined: bool,
}

impl ShortPath {
    pub(super) const fn of(mut wires: &[Wire]) -> Option<Self> {
        let mut joined = false;
        while let [wire, rest @ ..] = wires {
            joined |= wire.is(Wire::AND);
            if wire.starts_digit()
                && (!wire.is(Wire::DIGIT_7) || !is_whole(rest) || shares_point(wires))
            {
                return None;
            }
            wires = rest;
        }
        Some(Self { joined })
    }

    #[inline(always)]
    pub(super) fn show(
        self,
        wires: &[Wire],
        width: usize,
        ram: &mut Ram,
        value: i32,
    ) -> Result<(), Error> {
        let drawn = if self.joined {
            draw::<true>(wires, width, ram, value)
        } else {
            draw::<false>(wires, width, ram, value)
        };
        drawn.ok_or(Error::DoesNotFit)
    }

    /// Draws `indent` blanks, then `numerals`, then blanks to the end. After an error, `ram` is half
    /// drawn.
    #[inline(always)]
    pub(super) fn paint(
        wires: &[Wire],
        ram: &mut Ram,
        indent: u8,
        numerals: impl Iterator<Item = Numeral>,
        separator: Separator,
    ) -> Result<(), Refusal> {
        let mut shapes = [0; MOST_DIGITS];
        let mut index = indent;
        #[allow(clippy::explicit_counter_loop, reason = "zip takes 290 bytes more on an AVR")]
        for numeral in numerals {
            let shape = shapes.get_mut(usize::from(index)).ok_or(Refusal::DoesNotFit)?;
            *shape = numeral.strokes() | if numeral.marked { MARKED } else { 0 };
            index += 1;
        }
        let colon = separator == Separator::Colon;
        draw_marked(wires, ram, &shapes, colon).ok_or(if colon {
            Refusal::NoColon
        } else {
            Refusal::NoPoint
        })
    }
}

/// Draws `magnitude` with its last `decimals` digits after the point, or rounded to the most that the
/// glass can show. `None` if not even the whole part fits; `ram` is then half drawn.
pub(super) fn draw_fixed(
    wires: &[Wire],
    width: usize,
    ram: &mut Ram,
    (negative, mut magnitude): (bool, u32),
    mut decimals: u8,
) -> Option<()> {
    let mut rounded = magnitude;
    loop {
        let mut shapes = [0; MOST_DIGITS];
        if spell(shapes.get_mut(..width)?, negative && rounded != 0, rounded, decimals).is_some()
            && draw_marked(wires, ram, &shapes, false).is_some()
        {
            return Some(());
        }
        decimals = decimals.checked_sub(1)?;
        let round_up = divide_by_ten(&mut magnitude) >= 5;
        rounded = magnitude + u32::from(round_up);
    }
}

/// Writes a number's shapes at the right of the blank `shapes`, if they fit.
#[inline(always)]
fn spell(shapes: &mut [u8], minus: bool, mut rest: u32, decimals: u8) -> Option<()> {
    let (mut free, mut place) = (shapes.iter_mut(), 0);
    loop {
        let mark = if place == decimals && decimals != 0 { MARKED } else { 0 };
        *free.next_back()? = NUMERALS[usize::from(divide_by_ten(&mut rest) & 15)] | mark;
        if rest == 0 && place >= decimals {
            break;
        }
        place += 1;
    }
    if minus {
        *free.next_back()? = MINUS;
    }
    Some(())
}

/// `None` if a digit lacks the point, or the `colon`, that its shape is marked with.
fn draw_marked(
    wires: &[Wire],
    ram: &mut Ram,
    shapes: &[u8; MOST_DIGITS],
    colon: bool,
) -> Option<()> {
    // Each slot takes the lowest bit, so a bit that is left over had no wire.
    let (mut shapes, mut slots, mut lit) = (shapes.iter(), 0_u16, false);
    for wire in wires {
        if wire.starts_digit() {
            if slots != 0 {
                return None;
            }
            let shape = *shapes.next()?;
            slots = shape.into();
            if colon {
                // The colon's slot is the one after the point's.
                slots += u16::from(shape & MARKED);
            }
        } else if wire.is(Wire::AND) {
            slots = slots << 1 | u16::from(lit);
        } else if wire.is_slot() {
            lit = slots & 1 == 1;
            slots >>= 1;
            match wire.as_bit() {
                Some(bit) => ram.set(bit, lit),
                None if lit => return None,
                None => {}
            }
        }
    }
    (slots == 0).then_some(())
}

/// Whether a digit has all seven strokes, and no bit beyond the first chip.
const fn is_whole(wires: &[Wire]) -> bool {
    let (mut slots, mut strokes) = (Slots::new(wires), 0);
    while let Some((slot, place)) = slots.advance() {
        if place.module() != 0 {
            return false;
        }
        strokes += (slot == strokes) as u8;
    }
    strokes >= 7
}

fn draw<const JOINED: bool>(wires: &[Wire], width: usize, ram: &mut Ram, value: i32) -> Option<()> {
    let mut shapes = [0; MOST_DIGITS];
    let shapes = shapes.get_mut(..width)?;
    spell(shapes, value < 0, value.unsigned_abs(), 0)?;

    // The strokes run out before a digit's point and colon, which so go dark.
    let (mut shapes, mut strokes, mut lit) = (shapes.iter(), 0, false);
    for wire in wires {
        if let Some(bit) = wire.as_bit() {
            lit = strokes & 1 == 1;
            strokes >>= 1;
            ram.set(bit, lit);
        } else if wire.starts_digit() {
            strokes = shapes.next().copied().unwrap_or(0);
        } else if JOINED && wire.is(Wire::AND) {
            strokes = strokes << 1 | u8::from(lit);
        }
    }
    Some(())
}

/// Returns the remainder. Long division in binary: far smaller than the compiler's routine.
fn divide_by_ten(value: &mut u32) -> u8 {
    let mut remainder = 0u8;
    for _ in 0..32u8 {
        remainder = remainder << 1 | (*value >> 31) as u8;
        *value <<= 1;
        if remainder >= 10 {
            remainder -= 10;
            *value |= 1;
        }
    }
    remainder
}
