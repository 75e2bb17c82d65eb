//! Exact decimal arithmetic on a row of digits, with no division and no floating point.

/// Digits before the point: enough for any `u64`.
pub(super) const WHOLE: usize = 20;
/// Digits after it. The last only serves to round the one before.
pub(super) const FRACTION: usize = 20;

/// A magnitude, one digit a byte, most significant first.
///
/// What lies beyond the last digit is cut off, never rounded. Rounding half away from zero looks
/// only at the first digit dropped, so it still gives what the uncut value would.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Digits(pub(super) [u8; WHOLE + FRACTION]);

impl Digits {
    pub(super) const ZERO: Self = Self([0; WHOLE + FRACTION]);

    /// The integer with these bytes, most significant first, of which there are at most eight. Its last
    /// `decimals` digits come after the point.
    pub(super) fn new(bytes: &[u8], radix: u8, decimals: u8) -> Self {
        let mut digits = Self::ZERO;
        for mut byte in bytes.iter().copied() {
            for _ in 0..8u8 {
                digits.double(byte >> 7, radix);
                byte <<= 1;
            }
        }
        (0..decimals).for_each(|_| digits.divide_by_ten());
        digits
    }

    /// Multiplies an integer by a power of two. Returns whether it overflowed.
    pub(super) fn scale(&mut self, power: i16) -> bool {
        // 128 halvings leave nothing of any mantissa, and an infinity overflows like any huge value.
        (power.max(-128)..0).for_each(|_| self.halve());
        (0..power).any(|_| self.double(0, 10))
    }

    /// Doubles an integer and adds `carry`. Returns whether it overflowed.
    fn double(&mut self, mut carry: u8, radix: u8) -> bool {
        for digit in self.0[..WHOLE].iter_mut().rev() {
            let sum = *digit * 2 + carry;
            (*digit, carry) = if sum >= radix { (sum - radix, 1) } else { (sum, 0) };
        }
        carry != 0
    }

    fn halve(&mut self) {
        let mut borrow = 0;
        for digit in &mut self.0 {
            let sum = *digit + borrow;
            (*digit, borrow) = (sum >> 1, if sum & 1 == 1 { 10 } else { 0 });
        }
    }

    fn divide_by_ten(&mut self) {
        self.0.iter_mut().fold(0, |left, digit| core::mem::replace(digit, left));
    }

    /// Appends a digit to an integer. Returns whether it overflowed.
    pub(super) fn push(&mut self, digit: u8) -> bool {
        let whole = self.0[..WHOLE].iter_mut().rev();
        whole.fold(digit, |right, digit| core::mem::replace(digit, right)) != 0
    }

    /// Rounded half up to `decimals` places. `None` if it overflows, or has too few places.
    #[inline(always)]
    pub(super) fn rounded(&self, decimals: u8) -> Option<Rounded<'_>> {
        let end = decimals.checked_add(WHOLE as u8)?;
        let (mut first, mut raised, mut index) = (NONE, NONE, 0);
        for &digit in &self.0 {
            if index == end {
                if digit < 5 {
                    raised = NONE;
                } else if raised == NONE {
                    break;
                }
                return Some(Rounded { digits: self, first: first.min(raised), raised });
            }
            if digit != 0 && first == NONE {
                first = index;
            }
            if digit != 9 {
                raised = index;
            }
            index += 1;
        }
        None
    }
}

/// In place of the index of a digit, and beyond them all.
pub(super) const NONE: u8 = u8::MAX;

/// Digits as they are after rounding. They are not copied, which is dear on an 8-bit MCU.
#[derive(Clone, Copy)]
pub(super) struct Rounded<'a> {
    digits: &'a Digits,
    /// The first digit that is not zero, or [`NONE`].
    pub(super) first: u8,
    /// The digit that takes the carry, or [`NONE`]. The nines after it become zeros.
    raised: u8,
}

impl Rounded<'_> {
    /// One of the digits that were kept.
    #[inline(always)]
    pub(super) fn digit(&self, index: u8) -> u8 {
        match self.digits.0.get(usize::from(index)) {
            Some(digit) if index <= self.raised => digit + u8::from(index == self.raised),
            _ => 0,
        }
    }
}
