//! The times that lead a log's lines. A sketch that prints `millis()` or `micros()` seldom says which,
//! and a unit that is too large would make a screen of each step of an update.

use std::time::Instant;

use crate::read::limits;
use crate::read::number::{Decimal, time_unit};

/// Whole numbers below this are seconds, as in a log that is written by hand.
const LARGE: i64 = 100;
/// No frame that a sketch can follow is over in so few microseconds.
const QUICK: i64 = 7;
/// Where a microcontroller's count starts again, and how near to that it must have been.
const WRAP: i64 = 1 << 32;
const NEAR: i64 = 1 << 26;

#[derive(Clone, Copy)]
pub(super) enum Stamp {
    Nanoseconds(i64),
    /// A whole number, and the nanoseconds in its unit if it has one.
    Count(i64, Option<i64>),
}

impl Stamp {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (number, unit) = Decimal::with_unit(text.as_bytes())?;
        let power = if unit.is_empty() { None } else { Some(time_unit(&unit)?) };
        let count = text.trim_end_matches(char::is_alphabetic).trim_end().parse::<u64>();
        match (count, power) {
            (Ok(count), None | Some(0..)) => {
                let unit = power.map(|power| 10_i64.pow(power.unsigned_abs()));
                Some(Self::Count(count.try_into().ok()?, unit))
            }
            _ => number.scaled(power.unwrap_or(9)).map(Self::Nanoseconds),
        }
    }
}

/// What the stamps so far say of the unit of those that have none.
#[derive(Clone, Copy, Default)]
struct Signs {
    has_fractions: bool,
    is_large: bool,
    is_slow: bool,
}

#[derive(Default)]
pub(super) struct Clock {
    signs: Signs,
    /// The last count, and its time.
    last: Option<(i64, i64)>,
    /// The first count and when it came, until it has been compared with the clock on the wall.
    start: Option<(i64, Instant)>,
    /// The unit that the user has been told of.
    told: Option<i64>,
}

impl Clock {
    /// For a log that starts with `stamps`.
    pub(super) fn new(stamps: impl Iterator<Item = Stamp>) -> Self {
        let mut trial = Self::default();
        stamps.for_each(|stamp| _ = trial.time(stamp));
        Self { signs: trial.signs, ..Self::default() }
    }

    /// `None` if it is out of range.
    pub(super) fn time(&mut self, stamp: Stamp) -> Option<i64> {
        let (count, unit) = match stamp {
            Stamp::Count(count, unit) => (count, unit),
            Stamp::Nanoseconds(time) => {
                self.signs.has_fractions |= self.last.is_none() || !self.signs.is_large;
                return Some(time);
            }
        };
        let (before, then) = self.last.unwrap_or_default();
        let has_wrapped = (WRAP - NEAR..WRAP).contains(&before) && count < NEAR;
        let step = count - before + if has_wrapped { WRAP } else { 0 };
        let time = match unit {
            Some(unit) if count < before && !has_wrapped => count.checked_mul(unit),
            // Counting on by steps leaves no jump where the unit is found to be another.
            _ => {
                step.checked_mul(unit.unwrap_or_else(|| self.guess(count, step)))?.checked_add(then)
            }
        };
        let time = time.filter(|time| (-limits::TIME..=limits::TIME).contains(time))?;
        self.last = Some((count, time));
        Some(time)
    }

    /// The nanoseconds in one step of a count that has no unit.
    fn guess(&mut self, count: i64, step: i64) -> i64 {
        self.signs.is_large |= count >= LARGE;
        self.signs.is_slow |= self.last.is_some() && (1..=QUICK).contains(&step);
        if self.last.is_none() {
            self.start = Some((count, Instant::now()));
        }
        if let Some((first, came)) = self.start.take_if(|start| start.1.elapsed().as_secs() > 0) {
            let rate = (count - first) as f64 / came.elapsed().as_secs_f64();
            self.signs.is_slow |= (500.0..2000.0).contains(&rate);
        }
        self.assumed().map_or(1_000_000_000, |(unit, _)| unit)
    }

    fn assumed(&self) -> Option<(i64, &'static str)> {
        let Signs { has_fractions, is_large, is_slow } = self.signs;
        let unit = if is_slow { (1_000_000, "milliseconds") } else { (1000, "microseconds") };
        (is_large && !has_fractions).then_some(unit)
    }

    /// The unit that is assumed, once for each, unless it is seconds.
    pub(super) fn news(&mut self) -> Option<&'static str> {
        let (unit, name) = self.assumed()?;
        (self.told.replace(unit) != Some(unit)).then_some(name)
    }
}
