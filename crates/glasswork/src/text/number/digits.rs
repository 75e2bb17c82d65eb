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

    /// The integer with these bytes, most significant first, of which there are at most eight.
    pub(super) fn from_bytes(bytes: &[u8], radix: u8) -> Self {
        let mut digits = Self::ZERO;
        for mut byte in bytes.iter().copied() {
            for _ in 0..8u8 {
                digits.double(byte >> 7, radix);
                byte <<= 1;
            }
        }
        digits
    }

    /// Doubles an integer and adds `carry`. Returns whether it overflowed.
    pub(super) fn double(&mut self, mut carry: u8, radix: u8) -> bool {
        for digit in self.0[..WHOLE].iter_mut().rev() {
            let sum = *digit * 2 + carry;
            (*digit, carry) = if sum >= radix { (sum - radix, 1) } else { (sum, 0) };
        }
        carry != 0
    }

    pub(super) fn halve(&mut self) {
        let mut borrow = 0;
        for digit in &mut self.0 {
            let sum = *digit + borrow;
            (*digit, borrow) = (sum >> 1, if sum & 1 == 1 { 10 } else { 0 });
        }
    }

    pub(super) fn divide_by_ten(&mut self) {
        self.0.iter_mut().fold(0, |left, digit| core::mem::replace(digit, left));
    }

    /// Appends a digit to an integer. Returns whether it overflowed.
    pub(super) fn push(&mut self, digit: u8) -> bool {
        let whole = self.0[..WHOLE].iter_mut().rev();
        whole.fold(digit, |right, digit| core::mem::replace(digit, right)) != 0
    }

    /// Rounds half up to `decimals` places and zeroes the rest. `None` if it overflows.
    pub(super) fn rounded(mut self, decimals: u8) -> Option<Self> {
        let (kept, dropped) = self.0.split_at_mut_checked(WHOLE + usize::from(decimals))?;
        let mut carry = *dropped.first()? >= 5;
        dropped.fill(0);
        for digit in kept.iter_mut().rev() {
            if carry {
                carry = *digit == 9;
                *digit = if carry { 0 } else { *digit + 1 };
            }
        }
        (!carry).then_some(self)
    }

    /// How many zeros come before the first other digit.
    pub(super) fn leading_zeros(&self) -> usize {
        self.0.iter().take_while(|&&digit| digit == 0).count()
    }
}
