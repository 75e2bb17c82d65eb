//! The short path from an integer to a row of whole 7-segment digits in one module.
//!
//! It is all that many programs need, so it is written for size on 8-bit MCUs: two flat loops, with
//! no copy of the RAM, no division routine and no way to panic.

use super::wire::Slots;
use super::{Error, Wire};
use crate::Ram;
use crate::text::font::{MINUS, NUMERALS};

/// How many whole digits the bits of one module can drive.
const MOST_DIGITS: usize = 128 / 7;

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
            if wire.starts_digit() && !(wire.is(Wire::DIGIT_7) && is_whole(rest)) {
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
}

/// Whether a digit has all seven strokes, and no bit beyond the first module.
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
    let (mut free, mut rest) = (shapes.iter_mut(), value.unsigned_abs());
    loop {
        *free.next_back()? = NUMERALS[usize::from(divide_by_ten(&mut rest) & 15)];
        if rest == 0 {
            break;
        }
    }
    if value < 0 {
        *free.next_back()? = MINUS;
    }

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
#[inline(always)]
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
