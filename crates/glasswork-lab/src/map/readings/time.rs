//! Times as people write them.

/// Nanoseconds from `1.5`, `1,5`, `1.5 s`, `1500 ms`, `0:01.5` or `0:00:01.5`.
pub(super) fn parse(text: &str) -> Option<i64> {
    let text =
        text.trim().trim_start_matches('\'').to_lowercase().replace(',', ".").replace('−', "-");
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = unit(&text[number.len()..])?;
    let (sign, number) = number.strip_prefix('-').map_or((1.0, number), |rest| (-1.0, rest));
    let mut seconds = 0.0;
    for (n, part) in number.trim().split(':').enumerate() {
        let part: f64 = part.parse().ok()?;
        if part < 0.0 || n > 2 || n > 0 && part >= 60.0 {
            return None;
        }
        seconds = seconds * 60.0 + part;
    }
    let nanoseconds = sign * seconds * unit * 1e9;
    (nanoseconds.abs() < 4e18).then_some(nanoseconds.round() as i64)
}

/// The seconds in a unit, which is given in lower case.
pub(super) fn unit(name: &str) -> Option<f64> {
    match name {
        "" | "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "ms" => Some(1e-3),
        "us" | "µs" | "μs" => Some(1e-6),
        "min" => Some(60.0),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times() {
        let ms = |text| parse(text).map(|time| time / 1_000_000);
        assert_eq!(
            ["1:02,5", "-0.25", "1e1", ".5 S"].map(ms),
            [62_500, -250, 10_000, 500].map(Some)
        );
        assert_eq!(["", "nan", "1:75", "1.2.3", "1e99", "--1"].map(ms), [None; 6]);
    }
}
