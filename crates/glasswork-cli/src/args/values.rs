//! Quantities as people type them.

use std::time::Duration;

use glasswork_lab::Span;

/// The value in the units' base, given each unit with its factor. A decimal comma will do.
fn quantity(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.trim().to_lowercase().replace(',', ".");
    units.iter().find_map(|(unit, factor)| {
        let number: f64 = text.strip_suffix(unit)?.trim_end().parse().ok()?;
        Some(number * factor).filter(|value| value.is_finite())
    })
}

pub(crate) fn duration(text: &str) -> Result<Duration, String> {
    Ok(Duration::from_nanos(text.parse::<Span>()?.0.unsigned_abs()))
}

pub(super) fn volts(text: &str) -> Result<f64, String> {
    quantity(text, &[("mv", 1e-3), ("v", 1.0), ("", 1.0)]).ok_or("give volts, as in 3.3".into())
}

pub(crate) fn supply_mv(text: &str) -> Result<u16, String> {
    let volts = Some(volts(text)?).filter(|volts| (1.0..=7.0).contains(volts));
    Ok(
        (volts.ok_or("these chips run on 2.4 to 6 V; give the supply in volts, as in 3.3")?
            * 1000.0)
            .round() as u16,
    )
}

pub(super) fn rate(text: &str) -> Result<f64, String> {
    let lower = text.to_lowercase();
    let bare = lower.trim().trim_end_matches("hz").trim_end_matches("s/s");
    let hz = quantity(bare, &[("g", 1e9), ("m", 1e6), ("k", 1e3), ("", 1.0)]);
    hz.filter(|&hz| hz > 0.0).ok_or("give samples a second, as in 24MHz".into())
}

pub(crate) fn assignment(text: &str) -> Result<(String, u8), String> {
    let parts = text
        .rsplit_once('=')
        .and_then(|(name, level)| Some((name.trim().into(), level.trim().parse().ok()?)));
    parts.ok_or("give a name, = and a whole number".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times() {
        for (text, ns) in [
            ("20ms", 20_000_000),
            ("1,5 S", 1_500_000_000),
            ("2µs", 2000),
            ("0", 0),
            ("1e3ns", 1000),
        ] {
            assert_eq!(duration(text), Ok(Duration::from_nanos(ns)), "{text}");
        }
        for text in ["20", "-1s", "nans", "infs", "1e30s", ""] {
            assert!(duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn volts_and_rates() {
        assert_eq!(["3.3", "3,3 V", "3300mV"].map(supply_mv), [Ok(3300), Ok(3300), Ok(3300)]);
        assert!(supply_mv("33").is_err());
        assert_eq!(["24MHz", "24 MS/s", "24e6"].map(rate), [Ok(24e6), Ok(24e6), Ok(24e6)]);
    }
}
