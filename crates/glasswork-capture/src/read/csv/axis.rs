//! Finds a table's time column, and works out its unit and the sample rate.

use super::cells::Value;
use super::columns::CellCounts;
use super::first_rows::{ENOUGH_ROWS, FirstRows};
use super::preamble::{Heading, TimeHeading, time_heading};
use super::time::{self, Axis};
use crate::read::limits::RATES;
use crate::read::number::{self, Decimal};
use crate::read::options::Options;
use crate::read::timing::{ASSUMED_RATE, Timing};

impl FirstRows<'_> {
    /// The column that its heading marks as time, or else a first column that counts up.
    pub(super) fn time_column(&self, counts: &[CellCounts]) -> Option<(usize, TimeHeading)> {
        let marked = |(column, heading): (usize, &Heading)| {
            let unit = heading.unit.trim_matches(['(', ')', '[', ']']);
            let by_unit = number::time_unit(unit)
                .map(|power| TimeHeading::Time(Some(power)))
                .or(time_heading(unit));
            let found = match time_heading(&heading.name) {
                None | Some(TimeHeading::Time(None)) if by_unit.is_some() => by_unit,
                found => found,
            };
            Some((column, found?))
        };
        let all = self.preamble.headings.iter().enumerate().filter_map(marked);
        all.min_by_key(|(_, heading)| *heading == TimeHeading::Count).or_else(|| {
            let column = counts.iter().position(|counts| !counts.is_empty())?;
            let cells = || self.column(column).take(ENOUGH_ROWS);
            let levels =
                cells().all(|cell| matches!(Value::of(cell), Value::Level(_) | Value::Missing));
            let times: Vec<i64> = cells().filter_map(|cell| Axis::Time(9).time(cell)).collect();
            let rises = times.is_sorted() && times.first() < times.last();
            let dated = cells().any(|cell| time::calendar(cell).is_some());
            // sigrok lists every column that is not time.
            let listed = self.preamble.names.len() == counts.len();
            (!levels && !listed && counts.len() > 1 && (rises || dated))
                .then_some((column, TimeHeading::Time(None)))
        })
    }

    pub(super) fn stated_rate(&self) -> Option<f64> {
        let by_step = self.preamble.start_and_step.map(|(_, step)| five_digits(step.recip()));
        self.preamble.sample_rate.or(by_step.filter(|rate| RATES.contains(rate)))
    }

    pub(super) fn axis(
        &self,
        time: Option<(usize, TimeHeading)>,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> (Axis, Timing) {
        let stated = self.stated_rate();
        let Some((column, heading)) = time else {
            let (timing, clock) = Timing::counted(stated, options, warnings);
            return (Axis::Rows(clock), timing);
        };
        if let Some((start, step)) =
            self.preamble.start_and_step.filter(|(_, step)| RATES.contains(&step.recip()))
        {
            return (
                Axis::Count { start: start * 1e9, step: step * 1e9 },
                Timing::Stated(five_digits(step.recip())),
            );
        }
        let cells = Vec::from_iter(self.column(column));
        let numbers = cells
            .iter()
            .map_while(|cell| Decimal::with_unit(cell).filter(|(_, unit)| unit.is_empty()));
        let numbers = Vec::from_iter(numbers.map(|(number, _)| number.to_f64()));
        let whole = numbers.len() > 1 && numbers.iter().all(|number| number.fract() == 0.0);
        let axis = match (heading, stated) {
            _ if let Some(origin) = cells.first().and_then(|cell| time::calendar(cell)) => {
                Axis::Calendar(origin)
            }
            (TimeHeading::Time(_), Some(rate)) if self.preamble.from_sigrok && whole => {
                sigrok_axis(rate, &numbers)
            }
            (TimeHeading::Time(Some(power)), _) => Axis::Time(power),
            (TimeHeading::Time(None), _) if !whole => Axis::Time(9),
            _ => {
                let (timing, _) = Timing::counted(stated, options, warnings);
                return (
                    Axis::Count {
                        start: 0.0,
                        step: 1e9 / timing.sample_rate().unwrap_or(ASSUMED_RATE),
                    },
                    timing,
                );
            }
        };
        let rate = stated.or(options.sample_rate).or_else(|| match axis {
            Axis::Time(power) => even_rate(&numbers, 10_f64.powi(power - 9)),
            _ => None,
        });
        (axis, Timing::timed(rate, options, cells.iter().map_while(|cell| axis.time(cell))))
    }
}

/// sigrok counts in the longest of s, ms, us, ns and ps that fits in a sample period, and may not name it.
/// Version 0.5 adds up a period that it has truncated to that unit, and starts at one period.
fn sigrok_axis(rate: f64, counts: &[f64]) -> Axis {
    let per_second =
        [1.0, 1e3, 1e6, 1e9, 1e12].into_iter().find(|&units| units >= rate).unwrap_or(1e15);
    let period = (per_second / rate).floor();
    if counts.iter().all(|&count| count > 0.0 && count % period == 0.0) {
        Axis::Count { start: -1e9 / rate, step: 1e9 / rate / period }
    } else {
        Axis::Count { start: 0.0, step: 1e9 / per_second }
    }
}

/// The rate of rows that are evenly spaced, give or take the digits that were printed.
/// `times` are in units of `unit` seconds.
fn even_rate(times: &[f64], unit: f64) -> Option<f64> {
    let step = (times.last()? - times[0]) / (times.len() - 1) as f64;
    let even = times
        .iter()
        .enumerate()
        .all(|(n, time)| (time - times[0] - n as f64 * step).abs() <= step / 8.0);
    Some(five_digits(1.0 / (step * unit)))
        .filter(|rate| times.len() >= ENOUGH_ROWS && even && RATES.contains(rate))
}

/// Rounds a computed rate to five digits.
fn five_digits(rate: f64) -> f64 {
    format!("{rate:.4e}").parse().unwrap_or(rate)
}
