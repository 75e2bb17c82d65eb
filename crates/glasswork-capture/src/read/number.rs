//! Decimal numbers in text, read without the rounding of a float.

use crate::read::limits::{self, RATES};

/// `digits` times ten to the `exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    negative: bool,
    digits: u64,
    exponent: i32,
}

pub(crate) const POWERS: [u64; 20] = {
    let mut powers = [1; 20];
    let mut n = 1;
    while n < powers.len() {
        powers[n] = powers[n - 1] * 10;
        n += 1;
    }
    powers
};

impl Decimal {
    /// Reads a number such as `-1.5e-3` from the start of `text`, with `.` or `point` before its
    /// fraction. Returns it and its length.
    #[inline(always)]
    pub(crate) fn prefix(text: &[u8], point: u8) -> Option<(Self, usize)> {
        let negative = text.first() == Some(&b'-');
        let start = usize::from(negative | (text.first() == Some(&b'+')));
        let mut digits = 0;
        let mut at = push_digits(&mut digits, text, start);
        let (whole, mut decimals) = (at - start, 0);
        if text.get(at).is_some_and(|&byte| byte == b'.' || byte == point) {
            let end = push_digits(&mut digits, text, at + 1);
            (decimals, at) = (end - at - 1, end);
        }
        let mut dropped = 0;
        match whole + decimals {
            0 => return None,
            1..=19 => {}
            _ => (digits, dropped) = significant_digits(&text[start..at]),
        }
        let (power, length) = exponent(&text[at..]).unwrap_or((0, 0));
        Some((Self { negative, digits, exponent: power + dropped - decimals as i32 }, at + length))
    }

    /// Reads a whole cell as people and spreadsheets write it: with a decimal comma, grouped
    /// digits, full-width digits, a minus that is typographic, trailing or an accountant's brackets, or a
    /// unit. Returns the number and the unit, in lower case.
    pub(crate) fn with_unit(cell: &[u8]) -> Option<(Self, String)> {
        if cell.len() > 128 {
            return None;
        }
        if let Some((number, _)) = Self::prefix(cell, b',').filter(|found| found.1 == cell.len()) {
            return Some((number, String::new()));
        }
        let narrow = |c| match c {
            '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
            '\u{2212}' => '-',
            _ => c,
        };
        let text: String = crate::text::utf8_or_windows_1252(cell).chars().map(narrow).collect();
        let mut plain: String =
            text.trim().chars().filter(|c| !c.is_whitespace() && *c != '\'').collect();
        if let Some(size) = plain.strip_suffix('-') {
            plain = format!("-{size}");
        }
        if let Some((inside, after)) = plain.strip_prefix('(').and_then(|rest| rest.split_once(')'))
            && after.chars().all(char::is_alphabetic)
        {
            plain = format!("-{inside}{after}");
        }
        // Spaces group digits by threes; anything else is two numbers.
        let mut groups = text.split_whitespace().skip(1);
        if groups
            .any(|group| !matches!(group.bytes().take_while(u8::is_ascii_digit).count(), 0 | 3))
        {
            return None;
        }
        if let Some(last) = plain.rfind(['.', ',']) {
            let (point, other) =
                if plain[last..].starts_with('.') { ('.', ',') } else { (',', '.') };
            let grouping = if plain.matches(point).count() > 1 { point } else { other };
            if plain
                .split(grouping)
                .skip(1)
                .any(|group| group.bytes().take_while(u8::is_ascii_digit).count() != 3)
            {
                return None;
            }
            plain.retain(|c| c != grouping);
        }
        let (number, length) = Self::prefix(plain.as_bytes(), b',')?;
        Some((number, plain[length..].to_lowercase()))
    }

    /// The number times ten to the `power`, rounded, if that is within the limit on time.
    #[inline]
    pub(crate) fn scaled(self, power: i32) -> Option<i64> {
        let exponent = self.exponent + power;
        let magnitude = match POWERS.get(exponent.unsigned_abs() as usize) {
            _ if self.digits == 0 => 0,
            Some(&scale) if exponent >= 0 => self.digits.checked_mul(scale)?,
            Some(&scale) => self.digits / scale + u64::from(self.digits % scale >= scale / 2),
            None if exponent < 0 => 0,
            None => return None,
        };
        let magnitude =
            i64::try_from(magnitude).ok().filter(|&magnitude| magnitude <= limits::TIME)?;
        Some(if self.negative { -magnitude } else { magnitude })
    }

    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        /// Those that a float holds exactly.
        const SCALES: [f64; 23] = {
            let (mut scales, mut n) = ([1.0; 23], 1);
            while n < scales.len() {
                (scales[n], n) = (scales[n - 1] * 10.0, n + 1);
            }
            scales
        };
        let size = self.exponent.unsigned_abs();
        let scale =
            SCALES.get(size as usize).copied().unwrap_or_else(|| 10_f64.powi(size.min(300) as i32));
        let magnitude =
            if self.exponent < 0 { self.digits as f64 / scale } else { self.digits as f64 * scale };
        // Noise around zero makes the sign a branch that cannot be predicted.
        f64::from_bits(magnitude.to_bits() | u64::from(self.negative) << 63)
    }
}

/// Appends the digits at `at` to `value`, which wraps past nineteen. Returns their end.
#[inline(always)]
fn push_digits(value: &mut u64, text: &[u8], mut at: usize) -> usize {
    while let Some(digit @ 0..=9) = text.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        *value = value.wrapping_mul(10).wrapping_add(digit.into());
        at += 1;
    }
    at
}

/// The first nineteen significant digits in `text`, and how many more there are.
#[cold]
fn significant_digits(text: &[u8]) -> (u64, i32) {
    text.iter().filter(|byte| byte.is_ascii_digit()).fold((0, 0), |(value, dropped), digit| {
        if value < POWERS[18] {
            (value * 10 + u64::from(digit - b'0'), 0)
        } else {
            (value, dropped + 1)
        }
    })
}

/// Reads `e-03` and the like. Returns the exponent and its length.
#[inline(always)]
fn exponent(text: &[u8]) -> Option<(i32, usize)> {
    let [b'e' | b'E', sign, ..] = *text else { return None };
    let start = 1 + usize::from(matches!(sign, b'-' | b'+'));
    let (mut value, mut at) = (0, start);
    while let Some(digit @ b'0'..=b'9') = text.get(at) {
        value = (value * 10 + i32::from(digit - b'0')).min(9999);
        at += 1;
    }
    (at > start).then_some((if sign == b'-' { -value } else { value }, at))
}

/// The eight bytes at `at`, the first in the lowest bits.
#[inline(always)]
pub(crate) fn word(text: &[u8], at: usize) -> u64 {
    text[at..at + 8].try_into().map_or(0, u64::from_le_bytes)
}

const ONES: u64 = 0x0101_0101_0101_0101;

/// Bit 7 of the first byte of `word` that is not a digit, and perhaps of later ones.
#[inline(always)]
fn non_digits(word: u64) -> u64 {
    let values = word ^ (ONES * 0x30);
    // Adding 0x76 carries into bit 7 from 10 up.
    (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80)
}

/// The number whose digits are the low halves of the bytes of `word`.
#[inline(always)]
fn gather(word: u64) -> u64 {
    let pairs = ((word & (ONES * 0x0f)).wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The value of `word`, if it is all digits.
#[inline(always)]
pub(crate) fn eight_digits(word: u64) -> Option<u64> {
    (non_digits(word) == 0).then(|| gather(word))
}

/// The value and the count of the digits with which `word` starts.
#[inline(always)]
pub(crate) fn leading_digits(word: u64) -> (u64, usize) {
    let count = non_digits(word).trailing_zeros() / 8;
    (gather(word.unbounded_shl(64 - 8 * count)), count as usize)
}

/// The power of ten that turns a unit of time, in lower case, into nanoseconds.
pub(crate) fn time_unit(unit: &str) -> Option<i32> {
    Some(match unit {
        "s" | "sec" | "secs" | "second" | "seconds" => 9,
        "ms" | "msec" | "millisecond" | "milliseconds" => 6,
        "us" | "\u{b5}s" | "\u{3bc}s" | "usec" | "microsecond" | "microseconds" => 3,
        "ns" | "nsec" | "nanosecond" | "nanoseconds" => 0,
        "ps" | "picoseconds" => -3,
        "fs" => -6,
        _ => return None,
    })
}

/// Reads a sample rate such as `12.5 MHz` or `2e+06Hz` from the start of `text`.
/// Old sigrok files write `mHz` for megahertz.
pub(crate) fn sample_rate(text: &str) -> Option<f64> {
    let text = text.trim_start();
    let (number, length) = Decimal::prefix(text.as_bytes(), b',')?;
    let scale = match text[length..].trim_start().chars().next() {
        Some('k' | 'K') => 1e3,
        Some('m' | 'M') => 1e6,
        Some('g' | 'G') => 1e9,
        _ => 1.0,
    };
    Some(number.to_f64() * scale).filter(|rate| RATES.contains(rate))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nanoseconds(cell: &str) -> Option<i64> {
        let (number, unit) = Decimal::with_unit(cell.as_bytes())?;
        number.scaled(if unit.is_empty() { 9 } else { time_unit(&unit)? })
    }

    #[test]
    fn times_are_read_as_people_write_them() {
        for (cell, time) in [
            ("1.253779992000001", 1_253_779_992),
            ("-0.0020832000000000003", -2_083_200),
            ("+31.50010E-03", 31_500_100),
            ("4.860 530 ms", 4_860_530),
            ("\u{2212}0,5 \u{b5}s", -500),
            ("(0.0001)", -100_000),
            ("(1,234.5) us", -1_234_500),
            ("0.002-", -2_000_000),
            ("－０．００２", -2_000_000),
            ("(2 ms)", -2_000_000),
            ("1.234,5 ms", 1_234_500_000),
            ("1,234,567 ns", 1_234_567),
            ("1769781969.197352115", 1_769_781_969_197_352_115),
            ("1e-400", 0),
        ] {
            assert_eq!(nanoseconds(cell), Some(time), "{cell}");
        }
        for cell in
            ["", ".", "-", "1e400", "1.2.3", "1 0", "0.5,1", "NaN", "3 V", "(1", "(-1)", "(1)2"]
        {
            assert_eq!(nanoseconds(cell), None, "{cell}");
        }
    }

    #[test]
    fn leading_digits_stop_at_any_other_byte() {
        for count in 0..8 {
            for other in (0..=255_u8).filter(|byte| !byte.is_ascii_digit()) {
                let mut text = *b"90817263";
                text[count] = other;
                assert_eq!(leading_digits(word(&text, 0)), (90_817_263 / POWERS[8 - count], count));
            }
        }
        assert_eq!(leading_digits(word(b"99999999", 0)), (99_999_999, 8));
    }

    #[test]
    fn rates_take_any_spelling() {
        let rates = ["1MHz", "12.500000 MHz", "2 mHz", "2e+06Hz", "500 kHz", "0 Hz", "fast"]
            .map(sample_rate);
        assert_eq!(rates, [Some(1e6), Some(12.5e6), Some(2e6), Some(2e6), Some(5e5), None, None]);
    }
}
