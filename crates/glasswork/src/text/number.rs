//! Numbers, rounded exactly to what a row can show.

use core::fmt::{self, Write};
use core::str::FromStr;

use super::digits::{Digits, FRACTION, WHOLE};
use super::font::Font;
use super::{Align, Cell};
use crate::Ram;
use crate::panel::{Draw, Error, Rams, Row};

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
        self
    }

    /// Makes it an error to round to fewer than `decimals` decimals for want of room or of a point.
    #[must_use]
    pub const fn at_least_decimals(mut self, decimals: u8) -> Self {
        self.fewest_decimals = decimals;
        if decimals > self.decimals { self.decimals(decimals) } else { self }
    }

    /// Adds zeros after the sign until the number takes `width` digits, the sign's included.
    #[must_use]
    pub const fn zero_padded(mut self, width: u8) -> Self {
        self.padded_width = width;
        self
    }

    /// The same number with this alignment, in place of right.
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

    /// The cells that spell `digits`, which are rounded to `decimals` places.
    fn cells(&self, digits: &Digits, decimals: u8) -> impl ExactSizeIterator<Item = Cell> {
        let (zeros, decimals) = (digits.leading_zeros(), usize::from(decimals));
        let minus = self.negative && zeros < WHOLE + FRACTION;
        let numerals = WHOLE - zeros.min(WHOLE - 1) + decimals;
        let len = (numerals + usize::from(minus)).max(self.padded_width.into());
        // `place` counts from the right. Padding may reach past the first digit, where all is zero.
        (0..len).rev().map(move |place| {
            let index = (WHOLE + decimals - 1).wrapping_sub(place);
            let character = match digits.0.get(index).copied().unwrap_or(0) {
                _ if minus && place == len - 1 => b'-',
                digit @ 0..=9 => b'0' + digit,
                digit => b'A' - 10 + digit,
            };
            Cell { point: place == decimals && place != 0, ..Cell::plain(character.into()) }
        })
    }

    /// The most decimals that are worth trying.
    fn most_decimals(&self) -> u8 {
        self.decimals.min(FRACTION as u8 - 1)
    }

    /// Appends a numeral, before the point or after it.
    fn push(&mut self, numeral: u8, after_point: bool) {
        if after_point {
            if let Some(digit) = self.digits.0.get_mut(WHOLE + usize::from(self.decimals)) {
                *digit = numeral;
            }
            self.decimals = self.decimals.saturating_add(1);
        } else if self.digits.push(numeral) {
            self.fault = Some(Fault::TooLarge);
        }
    }

    /// The number that a row shows. See [`RowReading::number`](crate::panel::RowReading::number).
    pub(crate) fn from_cells(cells: impl Iterator<Item = Cell>) -> Option<Self> {
        #[derive(Clone, Copy, PartialEq)]
        enum Part {
            Before,
            Numerals,
            Gap,
            Degree,
            End,
        }
        let (mut number, mut part, mut after_point) = (Self::ZERO, Part::Before, false);
        for Cell { character, point, colon } in cells {
            part = match (part, character) {
                (Part::Before | Part::Numerals, '0'..='9') => {
                    number.push(character as u8 - b'0', after_point);
                    Part::Numerals
                }
                (Part::Before, ' ') if !after_point => part,
                (Part::Before, '-') if !after_point && !number.negative => {
                    number.negative = true;
                    part
                }
                (Part::Numerals | Part::Gap, ' ') => Part::Gap,
                (Part::Numerals | Part::Gap, '°') => Part::Degree,
                (Part::Numerals | Part::Gap, '%')
                | (Part::Degree, 'C' | 'F')
                | (Part::Degree | Part::End, ' ') => Part::End,
                _ => return None,
            };
            if colon || point && (after_point || !matches!(part, Part::Before | Part::Numerals)) {
                return None;
            }
            after_point |= point;
        }
        (part != Part::Before && number.fault.is_none()).then_some(number)
    }
}

/// Reads a decimal such as `-12.50` or `1.5e3` exactly, and keeps as many decimals as it has.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '−']);
        let mut number = Self { negative: unsigned.is_some(), ..Self::ZERO };
        let text = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
        let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i8 = exponent.parse().map_err(|_| Error::NotANumber)?;
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let numerals = whole.bytes().chain(fraction.bytes());
        if numerals.clone().count() == 0 || !numerals.clone().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::NotANumber);
        }
        // The exponent moves the point, past the numerals at either end if need be.
        let shift = isize::from(exponent);
        let zeros = |count: Option<usize>| core::iter::repeat_n(b'0', count.unwrap_or(0));
        let point = whole.len().saturating_add_signed(shift);
        let numerals = zeros(0usize.saturating_add_signed(-shift).checked_sub(whole.len()))
            .chain(numerals)
            .chain(zeros(point.checked_sub(whole.len() + fraction.len())));
        for (index, numeral) in numerals.enumerate() {
            number.push(numeral - b'0', index >= point);
        }
        Ok(number)
    }
}

/// Prints what a row with room for everything would show, or `NaN`, or `overflow`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = self.most_decimals();
        match self.rounded(decimals) {
            Ok(digits) => self.cells(&digits, decimals).try_for_each(|cell| {
                f.write_char(cell.character)?;
                if cell.point { f.write_char('.') } else { Ok(()) }
            }),
            Err(Error::NotANumber) => f.write_str("NaN"),
            Err(_) => f.write_str("overflow"),
        }
    }
}

impl Draw for Number {
    #[inline(always)]
    fn draw(&self, row: &Row<'_>, _: Font, rams: &mut [Ram]) -> Result<(), Error> {
        self.draw_best(row, rams)
    }

    #[inline(always)]
    fn show_on_row<R: Rams + ?Sized>(self, row: &Row<'_>, rams: &mut R) -> Result<(), Error> {
        rams.edit(|rams| self.draw_best(row, rams))
    }
}

impl Number {
    /// Tries ever fewer decimals. Each attempt draws every digit, so it covers the one before.
    fn draw_best(&self, row: &Row<'_>, rams: &mut [Ram]) -> Result<(), Error> {
        let mut decimals = self.most_decimals();
        if decimals < self.fewest_decimals {
            return Err(Error::DoesNotFit);
        }
        loop {
            let attempt = self.rounded(decimals).and_then(|digits| {
                let mut cells = self.cells(&digits, decimals);
                let indent = self.align.indent(cells.len(), row)?;
                row.paint(rams, indent, &mut cells, Font::NUMERALS)
            });
            if attempt.is_ok() || decimals == self.fewest_decimals {
                return attempt;
            }
            decimals -= 1;
        }
    }
}
