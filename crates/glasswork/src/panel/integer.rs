//! The short path from an integer to a row of whole 7-segment digits in one module.
//!
//! It is all that many programs need, so it is written for size on 8-bit MCUs: the row's limits are
//! constants, which spares a copy of the RAM, and there is no division and no way to panic.

use super::{Error, Wire};
use crate::Ram;
use crate::text::font::{MINUS, NUMERALS};

/// The integers that a row can show.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    lowest: i32,
    highest: i32,
    /// Whether the table has marks among the bits of a digit.
    marks: bool,
}

impl Limits {
    pub(super) const fn new(mut wires: &[Wire], width: u8) -> Option<Self> {
        if width == 0 {
            return None;
        }
        let mut marks = false;
        while let [wire, rest @ ..] = wires {
            marks |= wire.as_bit().is_none() && !wire.starts_digit();
            wires = rest;
        }
        let highest = match 10i32.checked_pow(width as u32) {
            Some(power) => power - 1,
            None => i32::MAX,
        };
        let lowest = match 10i32.checked_pow(width as u32 - 1) {
            Some(power) => 1 - power,
            None => i32::MIN,
        };
        Some(Self { lowest, highest, marks })
    }

    #[inline(always)]
    pub(super) fn show(self, wires: &[Wire], ram: &mut Ram, value: i32) -> Result<(), Error> {
        if value < self.lowest || value > self.highest {
            return Err(Error::DoesNotFit);
        }
        if self.marks {
            draw::<true>(wires, ram, value);
        } else {
            draw::<false>(wires, ram, value);
        }
        Ok(())
    }
}

fn draw<const MARKS: bool>(wires: &[Wire], ram: &mut Ram, value: i32) {
    let mut rest = value.unsigned_abs();
    let mut sign = if value < 0 { MINUS } else { 0 };
    let mut more = true;
    for digit in wires.rsplit(|wire| wire.starts_digit()) {
        let mut strokes = if more {
            let numeral = divide_by_ten(&mut rest);
            more = rest != 0;
            NUMERALS.get(usize::from(numeral)).copied().unwrap_or(0)
        } else {
            core::mem::take(&mut sign)
        };
        let mut lit = false;
        for wire in digit {
            if MARKS && wire.is(Wire::AND) {
                strokes = strokes << 1 | u8::from(lit);
            } else if let Some(bit) = wire.as_bit() {
                lit = strokes & 1 == 1;
                strokes >>= 1;
                ram.set(bit, lit);
            }
        }
    }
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
