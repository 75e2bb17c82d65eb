//! Numbers, rounded exactly to what a row can show.

mod digits;
mod parse;
mod show;

use digits::{Digits, Rounded, WHOLE};

use super::{Align, Refusal};

/// The integer types from 8 to 64 bits.
pub trait Integer: sealed::Parts {}

mod sealed {
    pub trait Parts: Copy {
        fn is_negative(self) -> bool;
        fn magnitude(self) -> impl AsRef<[u8]>;
        /// `None` for every value of a type wider than 32 bits.
        fn narrow_magnitude(self) -> Option<u32>;
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Integer for $type {}

        impl sealed::Parts for $type {
            fn is_negative(self) -> bool {
                self.max(0) != self
            }

            fn magnitude(self) -> impl AsRef<[u8]> {
                self.abs_diff(0).to_be_bytes()
            }

            #[inline(always)]
            fn narrow_magnitude(self) -> Option<u32> {
                u32::try_from(self.abs_diff(0)).ok().filter(|_| Self::BITS <= 32)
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
    magnitude: Magnitude,
    negative: bool,
    hex: bool,
    fault: Option<Fault>,
    decimals: u8,
    fewest_decimals: u8,
    padded_width: u8,
    align: Align,
}

/// With a tag of its own and constructors that are inlined, the compiler knows which kind a program
/// shows, and leaves out the code for the other.
#[derive(Clone, Copy, Debug, Eq)]
#[repr(u8)]
enum Magnitude {
    /// An integer, and how many of its digits come after the point.
    Fixed(u32, u8),
    Digits(Digits),
}

impl Magnitude {
    #[inline(always)]
    fn digits(&self) -> Digits {
        match *self {
            Self::Fixed(value, decimals) => Digits::new(&value.to_be_bytes(), 10, decimals),
            Self::Digits(digits) => digits,
        }
    }
}

impl PartialEq for Magnitude {
    fn eq(&self, other: &Self) -> bool {
        self.digits() == other.digits()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    NotANumber,
    TooLarge,
}

impl Number {
    #[inline(always)]
    const fn new(magnitude: Magnitude, negative: bool, fault: Option<Fault>, decimals: u8) -> Self {
        let align = Align::Right;
        Self {
            magnitude,
            negative,
            hex: false,
            fault,
            decimals,
            fewest_decimals: 0,
            padded_width: 0,
            align,
        }
    }

    /// `value`, with no decimals.
    #[inline(always)]
    pub fn integer(value: impl Integer) -> Self {
        Self::fixed(value, 0)
    }

    /// `value` in hexadecimal. A negative one has a minus sign.
    #[inline(always)]
    pub fn hex(value: impl Integer) -> Self {
        let digits = Digits::new(value.magnitude().as_ref(), 16, 0);
        Self { hex: true, ..Self::new(Magnitude::Digits(digits), value.is_negative(), None, 0) }
    }

    /// `value` with its last `decimals` digits after the point: `fixed(-125, 1)` is −12.5.
    #[inline(always)]
    pub fn fixed(value: impl Integer, decimals: u8) -> Self {
        let magnitude = match value.narrow_magnitude() {
            Some(magnitude) => Magnitude::Fixed(magnitude, decimals),
            None => Magnitude::Digits(Digits::new(value.magnitude().as_ref(), 10, decimals)),
        };
        Self::new(magnitude, value.is_negative(), None, decimals)
    }

    /// `value`, to be shown with `decimals` decimals. No floating-point code is linked.
    ///
    /// Showing a NaN is [`NotANumber`](crate::panel::Error::NotANumber), and an infinity
    /// [`DoesNotFit`](crate::panel::Error::DoesNotFit).
    #[inline(always)]
    pub fn from_f32(value: f32, decimals: u8) -> Self {
        let bits = value.to_bits();
        let (exponent, fraction) = ((bits >> 23) as u8, bits & 0x7F_FFFF);
        let mantissa = (fraction | u32::from(exponent != 0) << 23).to_be_bytes();
        let (power, nan) = (i16::from(exponent.max(1)) - 150, exponent == 0xFF && fraction != 0);
        Self::float(&mantissa, power, nan, bits >> 31 == 1, decimals)
    }

    /// As [`from_f32`](Self::from_f32).
    #[inline(always)]
    pub fn from_f64(value: f64, decimals: u8) -> Self {
        let bits = value.to_bits();
        let (exponent, fraction) = ((bits >> 52) as i16 & 0x7FF, bits & ((1 << 52) - 1));
        let mantissa = (fraction | u64::from(exponent != 0) << 52).to_be_bytes();
        let (power, nan) = (exponent.max(1) - 1075, exponent == 0x7FF && fraction != 0);
        Self::float(&mantissa, power, nan, bits >> 63 == 1, decimals)
    }

    /// A float from its mantissa and its power of two.
    #[inline(always)]
    fn float(mantissa: &[u8], power: i16, nan: bool, negative: bool, decimals: u8) -> Self {
        let mut digits = Digits::new(mantissa, 10, 0);
        let fault = if nan {
            Some(Fault::NotANumber)
        } else {
            digits.scale(power).then_some(Fault::TooLarge)
        };
        Self::new(Magnitude::Digits(digits), negative, fault, decimals)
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
        let exact = self.magnitude.digits();
        let digits = self.rounded(&exact, self.decimals).ok()?;
        let mut kept = (0..WHOLE as u8 + self.decimals).map(|index| digits.digit(index));
        let value = kept.try_fold(0i64, |value, digit| {
            let digit = if self.negative { -i64::from(digit) } else { digit.into() };
            value.checked_mul(radix)?.checked_add(digit)
        })?;
        Some((value, self.decimals))
    }

    #[inline(always)]
    fn rounded<'a>(&self, digits: &'a Digits, decimals: u8) -> Result<Rounded<'a>, Refusal> {
        match self.fault {
            Some(Fault::NotANumber) => Err(Refusal::NotANumber),
            Some(Fault::TooLarge) => Err(Refusal::DoesNotFit),
            None => digits.rounded(decimals).ok_or(Refusal::DoesNotFit),
        }
    }
}
