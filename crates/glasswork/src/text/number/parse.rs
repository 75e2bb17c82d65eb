//! Numbers from typed text and from what a row shows.

use core::str::FromStr;

use super::{Digits, Fault, Magnitude, Number, WHOLE};
use crate::panel::Error;
use crate::text::Cell;

/// A number that is being read, from the left.
struct PartialNumber {
    digits: Digits,
    negative: bool,
    fault: Option<Fault>,
    decimals: u8,
}

impl PartialNumber {
    const ZERO: Self = Self { digits: Digits::ZERO, negative: false, fault: None, decimals: 0 };

    const fn finish(self) -> Number {
        Number::new(Magnitude::Digits(self.digits), self.negative, self.fault, self.decimals)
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
}

impl Number {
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
        let (mut number, mut part, mut after_point) = (PartialNumber::ZERO, Part::Before, false);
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
        (part != Part::Before && number.fault.is_none()).then_some(number.finish())
    }
}

/// Reads a decimal such as `-12.50` or `1.5e3` exactly, and keeps as many decimals as it has.
///
/// A comma may stand for the point, as in `21,5`, unless it could be grouping thousands, as in `1,500`.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '−']);
        let mut number = PartialNumber { negative: unsigned.is_some(), ..PartialNumber::ZERO };
        let text = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
        let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i8 = exponent.parse().map_err(|_| Error::NotANumber)?;
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let may_be_thousands =
            matches!((whole.len(), fraction.len()), (1..=3, 3)) && !whole.starts_with('0');
        if may_be_thousands && text.contains(',') {
            return Err(Error::NotANumber);
        }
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
        Ok(number.finish())
    }
}
