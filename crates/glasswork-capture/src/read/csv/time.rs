//! How a table's rows get their times.

use crate::read::limits;
use crate::read::number::{self, Decimal};
use crate::read::timing::Clock;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Axis {
    /// There is no time column: each row is a sample.
    Rows(Clock),
    /// A cell times ten to this power is nanoseconds.
    Time(i32),
    /// A cell is a count: the time is `start + cell * step` nanoseconds.
    Count { start: f64, step: f64 },
    /// A cell is a date and time, and this one, in nanoseconds from 1970, is time 0.
    Calendar(i128),
}

impl Axis {
    /// The time in a cell, in nanoseconds.
    pub(super) fn time(self, cell: &[u8]) -> Option<i64> {
        if let Self::Calendar(origin) = self {
            return i64::try_from(calendar(cell)? - origin)
                .ok()
                .filter(|time| time.abs_diff(0) <= limits::TIME as u64);
        }
        match Decimal::with_unit(cell)? {
            (number, unit) if unit.is_empty() => self.scale(number),
            (number, unit) => number.scaled(number::time_unit(&unit)?),
        }
    }

    #[inline]
    pub(super) fn scale(self, number: Decimal) -> Option<i64> {
        match self {
            Self::Time(power) => number.scaled(power),
            Self::Count { start, step } => {
                let time = start + number.to_f64() * step;
                (time.abs() <= limits::TIME as f64).then(|| (time + 0.5_f64.copysign(time)) as i64)
            }
            Self::Rows(_) | Self::Calendar(_) => None,
        }
    }
}

/// Whether a cell could be a time on some axis.
pub(super) fn is_time(cell: &[u8]) -> bool {
    Axis::Time(0).time(cell).is_some() || calendar(cell).is_some()
}

/// Reads ISO 8601, such as `2026-01-30T14:06:09.197352115+01:00`, as nanoseconds from 1970.
pub(crate) fn calendar(cell: &[u8]) -> Option<i128> {
    let (stamp, rest) = cell.split_at_checked(19)?;
    let [
        _,
        _,
        _,
        _,
        b'-' | b'/',
        _,
        _,
        b'-' | b'/',
        _,
        _,
        b'T' | b't' | b' ',
        _,
        _,
        b':',
        _,
        _,
        b':',
        _,
        _,
    ] = stamp
    else {
        return None;
    };
    let field = |at: usize, most| digits(&stamp[at..at + 2]).filter(|&value| value <= most);
    let day = days_from_1970(digits(&stamp[..4])?, field(5, 12)?, field(8, 31)?);
    let seconds = day * 86_400 + field(11, 24)? * 3600 + field(14, 59)? * 60 + field(17, 60)?;

    let (fraction, zone) = match rest {
        [b'.' | b',', rest @ ..] => {
            rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count())
        }
        zone => (&[][..], zone),
    };
    let fraction = &fraction[..fraction.len().min(9)];
    let nanoseconds = digits(fraction)? * number::POWERS[9 - fraction.len()] as i64;
    let east = match *zone.trim_ascii_start() {
        [] | [b'Z' | b'z'] => 0,
        [sign @ (b'+' | b'-'), tens, ones, ref minutes @ ..] if minutes.len() <= 3 => {
            let minutes = digits(&[tens, ones])? * 60
                + digits(minutes.strip_prefix(b":").unwrap_or(minutes))?;
            if sign == b'-' { -minutes } else { minutes }
        }
        _ => return None,
    };
    Some(i128::from(seconds - east * 60) * 1_000_000_000 + i128::from(nanoseconds))
}

fn digits(text: &[u8]) -> Option<i64> {
    text.iter().try_fold(0, |value, digit| {
        digit.is_ascii_digit().then(|| value * 10 + i64::from(digit - b'0'))
    })
}

fn days_from_1970(year: i64, month: i64, day: i64) -> i64 {
    // With March as the first month, the leap day comes last, and five months always take 153 days.
    let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_instant_reads_the_same_in_every_zone() {
        for stamp in [
            "2024-02-29T23:30:00.25Z",
            "2024-02-29 23:30:00,250000000+00:00",
            "2024-03-01T05:00:00.25+05:30",
            "2024-02-29T18:30:00.2500000009-0500",
        ] {
            assert_eq!(calendar(stamp.as_bytes()), Some(1_709_249_400_250_000_000), "{stamp}");
        }
        assert_eq!(calendar(b"1970-01-01T00:00:00"), Some(0));
        assert_eq!(calendar(b"2024-13-01T00:00:00"), None);
    }
}
