//! Times as people read and type them. Everywhere else a time is nanoseconds in an `i64`.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

pub(crate) fn nanoseconds(time: Duration) -> i64 {
    time.as_nanos().try_into().unwrap_or(i64::MAX)
}

/// A moment, written in seconds: exactly and without trailing zeros, or cut to the precision asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seconds(pub i64);

impl Seconds {
    /// As a float.
    pub fn as_f64(self) -> f64 {
        self.0 as f64 / 1e9
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ns = self.0.unsigned_abs();
        let fraction = format!("{:09}", ns % 1_000_000_000);
        let digits = f.precision().unwrap_or(fraction.trim_end_matches('0').len()).clamp(1, 9);
        f.pad_integral(self.0 >= 0, "", &format!("{}.{}", ns / 1_000_000_000, &fraction[..digits]))
    }
}

/// A length of time, written in the unit that suits it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span(pub i64);

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
        let ns = self.0 as f64;
        let (scale, unit) =
            units.into_iter().find(|(scale, _)| ns.abs() >= *scale).unwrap_or((1.0, "ns"));
        f.pad(&format!("{} {unit}", (ns / scale * 1000.0).round() / 1000.0))
    }
}

/// A time from 0 to a year, as a number and a unit: `20ms`, `1,5 s`. The error says what to type.
impl FromStr for Span {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const A_YEAR: f64 = 3.2e16;
        let text = text.trim().to_lowercase().replace(',', ".");
        let number = text.trim_end_matches(char::is_alphabetic);
        let value = number.trim_end().parse::<f64>().ok().filter(|value| value.is_finite());
        let ns = match (value, &text[number.len()..]) {
            (Some(0.0), "") => 0.0,
            (Some(value), "ns") => value,
            (Some(value), "us" | "µs" | "μs") => value * 1e3,
            (Some(value), "ms") => value * 1e6,
            (Some(value), "s") => value * 1e9,
            (Some(value), "min") => value * 6e10,
            (Some(value), "h") => value * 3.6e12,
            _ => return Err("give a number and a unit (ns, us, ms, s, min or h), as in 20ms"),
        };
        let within = (0.0..=A_YEAR).contains(&ns).then(|| Self(ns.round() as i64));
        within.ok_or("the time must lie between 0 and a year")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments() {
        assert_eq!(
            [12_500_000, 0, -1, 3_000_000_000].map(|ns| Seconds(ns).to_string()),
            ["0.0125", "0.0", "-0.000000001", "3.0"]
        );
        assert_eq!(format!("{:10.6}", Seconds(-1_234_567_891)), " -1.234567");
    }

    #[test]
    fn spans() {
        assert_eq!(
            [0, 125, 3340, 20_000_000].map(|ns| Span(ns).to_string()),
            ["0 ns", "125 ns", "3.34 µs", "20 ms"]
        );
    }
}
