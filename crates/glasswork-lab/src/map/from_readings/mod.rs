//! Works out a wiring from notes of what the display said.

mod attempt;
mod contradictions;
mod evidence;
mod layout;
mod narrow;
mod rivals;

use super::decide::decide;
use super::error::Error;
use super::fit::shortfall;
use super::history::{History, Trace};
use super::mapping::{Confidence, Mapping};
use super::readings::Readings;
use super::words;
use attempt::{Attempt, MOST_SHARED};

/// Works out the wiring from a capture's screens and notes of what some of them said.
///
/// # Errors
/// [`Error::Contradiction`] names each line that cannot be right if the rest are.
pub fn from_readings(history: &History, readings: &Readings) -> Result<Mapping, Error> {
    let whole = Trace::of(history);
    let is_enough = |trace: &Trace| {
        let lost = readings.0.iter().filter(|reading| trace.is_unknown(reading.time));
        2 * lost.count() <= readings.0.len()
    };
    // An icon that is first written late must not cost most of the readings.
    if !whole.as_ref().is_ok_and(is_enough)
        && let Some(trace) = Trace::without_seldom_known(history)
        && let Ok(mapping) = solve(&trace, readings)
    {
        return Ok(mapping);
    }
    solve(&whole?, readings)
}

fn solve(trace: &Trace, readings: &Readings) -> Result<Mapping, Error> {
    let attempt = Attempt::best(trace, &readings.0).ok_or(Error::NoKnownScreens)?;
    let mut notes = Vec::new();
    let lost = readings.0.iter().filter(|reading| trace.is_unknown(reading.time + attempt.shift));
    let lost: Vec<usize> = lost.map(|reading| reading.line).collect();
    if !lost.is_empty() {
        let lines = words::list(lost);
        notes.push(format!("Not used, as the capture leaves that screen unknown: line {lines}."));
    }
    if attempt.shift != 0 {
        let way = if attempt.shift > 0 { "later" } else { "earlier" };
        let by = words::time(attempt.shift.abs());
        notes.push(format!("The readings fit best when all are taken {by} {way}."));
    }
    let glass = contradictions::reconcile(&attempt, &mut notes)?;
    if shortfall(&glass.rows) > MOST_SHARED {
        return Err(attempt.mismatch());
    }
    let (mut rows, dark_in_readings) = rivals::merge(&attempt, glass).into_rows();
    if rows.is_empty() {
        return Err(Error::NoReadings);
    }
    notes.extend(narrow::narrow(trace, &mut rows, &dark_in_readings));
    let draft = decide(trace, rows, &dark_in_readings);
    let basis = format!(
        "{} and {}",
        words::count(attempt.readings.len(), "reading"),
        words::count(trace.frames.len(), "screen")
    );
    Mapping::new(&trace.target, Some(trace), draft, Confidence::Observed, basis, notes)
}
