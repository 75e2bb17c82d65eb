//! Numbers, rounded exactly to what a row can show.

mod digits;
mod parse;
mod show;

use digits::{Digits, WHOLE};

use super::Align;
use crate::panel::Error;

/// The integer types from 8 to 64 bits.
pub trait Integer: sealed::Magnitude {}

mod sealed {
    pub trait Magnitude: Copy {
        fn is_negative(self) -> bool;
        fn magnitude(self) -> impl AsRef<[u8]>;
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Integer for $type {}

        impl sealed::Magnitude for $type {
            fn is_negative(self) -> bool {
                self.max(0) != self
            }

            fn magnitude(self) -> impl AsRef<[u8]> {
                self.abs_diff(0).to_be_bytes()
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

/// A number and how to show it.
///
/// It is shown with its decimals if the row has the digits and the point for that. Otherwise it is
/// rounded to the most decimals that the row can show, and it is an error if there is no room even for
/// the whole part. Halves round away from zero, always from the exact value, and a result of zero has
/// no minus sign. It holds up to 20 digits before the point and shows up to 19 after.
///
/// ```
/// use glasswork::{Ram, panel::Error, panels::SONOFF_ELITE as PANEL, text::Number};
///
/// let shown = |number: Number| {
///     let mut ram = Ram::CLEAR;
///     PANEL.show(&mut ram, number).map(|()| PANEL.read(&ram).to_string().trim().to_owned())
/// };
/// assert_eq!(shown(Number::fixed(99_994, 2))?, "999.9");
/// assert_eq!(shown(Number::from_f32(999.96, 2))?, "1000");
/// assert_eq!(shown("12345.6".parse()?), Err(Error::DoesNotFit));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    digits: Digits,
    negative: bool,
    hex: bool,
    fault: Option<Fault>,
    decimals: u8,
    fewest_decimals: u8,
    padded_width: u8,
    align: Align,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    NotANumber,
    TooLarge,
}

impl Number {
    const ZERO: Self = Self {
        digits: Digits::ZERO,
        negative: false,
        hex: false,
        fault: None,
        decimals: 0,
        fewest_decimals: 0,
        padded_width: 0,
        align: Align::Right,
    };

    /// `value`, with no decimals.
    pub fn integer(value: impl Integer) -> Self {
        Self::in_radix(value, 10)
    }

    /// `value` in hexadecimal. A negative one has a minus sign.
    pub fn hex(value: impl Integer) -> Self {
        Self::in_radix(value, 16)
    }

    fn in_radix(value: impl Integer, radix: u8) -> Self {
        let digits = Digits::from_bytes(value.magnitude().as_ref(), radix);
        Self { digits, negative: value.is_negative(), hex: radix == 16, ..Self::ZERO }
    }

    /// `value` with its last `decimals` digits after the point: `fixed(-125, 1)` is −12.5.
    pub fn fixed(value: impl Integer, decimals: u8) -> Self {
        let mut number = Self::integer(value);
        (0..decimals).for_each(|_| number.digits.divide_by_ten());
        number.decimals(decimals)
    }

    /// `value`, to be shown with `decimals` decimals. No floating-point code is linked.
    ///
    /// Showing a NaN is [`Error::NotANumber`], and an infinity [`Error::DoesNotFit`].
    pub fn from_f32(value: f32, decimals: u8) -> Self {
        let bits = value.to_bits();
        let (exponent, fraction) = ((bits >> 23) as u8, bits & 0x7F_FFFF);
        Self::integer(fraction | u32::from(exponent != 0) << 23)
            .scaled(
                i16::from(exponent.max(1)) - 150,
                exponent == 0xFF && fraction != 0,
                bits >> 31 == 1,
            )
            .decimals(decimals)
    }

    /// As [`from_f32`](Self::from_f32).
    pub fn from_f64(value: f64, decimals: u8) -> Self {
        let bits = value.to_bits();
        let (exponent, fraction) = ((bits >> 52) as i16 & 0x7FF, bits & ((1 << 52) - 1));
        Self::integer(fraction | u64::from(exponent != 0) << 52)
            .scaled(exponent.max(1) - 1075, exponent == 0x7FF && fraction != 0, bits >> 63 == 1)
            .decimals(decimals)
    }

    /// A float from its mantissa and its power of two.
    fn scaled(mut self, power: i16, nan: bool, negative: bool) -> Self {
        // 128 halvings leave nothing of any mantissa, and an infinity overflows like any huge value.
        (power.max(-128)..0).for_each(|_| self.digits.halve());
        if nan {
            self.fault = Some(Fault::NotANumber);
        } else if (0..power).any(|_| self.digits.double(0, 10)) {
            self.fault = Some(Fault::TooLarge);
        }
        Self { negative, ..self }
    }

    /// The same number, to be shown with `decimals` decimals. Hex has none.
    #[must_use]
    pub const fn decimals(mut self, decimals: u8) -> Self {
        self.decimals = if self.hex { 0 } else { decimals };
        if self.fewest_decimals > self.decimals {
            self.fewest_decimals = self.decimals;
        }
        self
    }

    /// Makes it an error to round to fewer than `decimals` decimals for want of room or of a point.
    #[must_use]
    pub const fn at_least_decimals(mut self, decimals: u8) -> Self {
        self.fewest_decimals = decimals;
        self.decimals(if decimals > self.decimals { decimals } else { self.decimals })
    }

    /// Adds zeros after the sign until the number takes `width` digits, the sign's included.
    #[must_use]
    pub const fn zero_padded(mut self, width: u8) -> Self {
        self.padded_width = width;
        self
    }

    /// The same number with this alignment, in place of right. It moves right from there if that
    /// brings its point to one of the glass.
    #[must_use]
    pub const fn align(mut self, align: Align) -> Self {
        self.align = align;
        self
    }

    /// The arguments of [`fixed`](Self::fixed) that give this number at its decimals: −12.5 is
    /// `(-125, 1)`. `None` for a NaN, or if an `i64` cannot hold it.
    pub fn to_fixed(&self) -> Option<(i64, u8)> {
        let radix = if self.hex { 16 } else { 10 };
        let digits = self.rounded(self.decimals).ok()?;
        let mut kept = digits.0.iter().take(WHOLE + usize::from(self.decimals));
        let value = kept.try_fold(0i64, |value, &digit| {
            let digit = if self.negative { -i64::from(digit) } else { digit.into() };
            value.checked_mul(radix)?.checked_add(digit)
        })?;
        Some((value, self.decimals))
    }

    fn rounded(&self, decimals: u8) -> Result<Digits, Error> {
        match self.fault {
            Some(Fault::NotANumber) => Err(Error::NotANumber),
            Some(Fault::TooLarge) => Err(Error::DoesNotFit),
            None => self.digits.rounded(decimals).ok_or(Error::DoesNotFit),
        }
    }
}
