//! Works out a wiring from notes of what the display said.

mod layout;
mod misfit;
mod narrow;
mod sheet;

use super::bits::{BitSet, Column};
use super::fit::{Fit, shortfall};
use super::history::{History, Trace};
use super::readings::{Reading, Readings};
use super::settle::settle;
use super::{Confidence, Error, Mapping, legible, words};
use sheet::{Glass, RowPlan, Sheet};

const MS: i64 = 1_000_000;
/// How far all the readings together may be off the capture's clock, in the order tried.
const SHIFTS_MS: [i64; 15] =
    [0, 5, -5, 25, -25, 100, -100, 200, -200, 400, -400, 700, -700, 1000, -1000];
/// Clocks tie an hour's a, d, e and g to one bit, and meters the b and c of a half digit. Any more
/// strokes without a bit of their own mean that the readings fit only by chance.
const MOST_SHARED: usize = 4;

/// Works out the wiring from a capture's screens and notes of what some of them said.
///
/// # Errors
/// [`Error::Contradiction`] names each line that cannot be right if the rest are.
pub fn from_readings(history: &History, readings: &Readings) -> Result<Mapping, Error> {
    let trace = Trace::of(history)?;
    let attempt = Attempt::best(&trace, &readings.0);
    let mut notes = Vec::new();
    if attempt.shift != 0 {
        let way = if attempt.shift > 0 { "later" } else { "earlier" };
        let by = words::time(attempt.shift.abs());
        notes.push(format!("The readings fit best when all are taken {by} {way}."));
    }
    let glass = misfit::reconcile(&attempt, &mut notes)?;
    if shortfall(&glass.0) > MOST_SHARED {
        return Err(attempt.mismatch());
    }
    let mut rows = glass.0;
    for fits in &mut rows {
        let used = |fit: &Fit| fit.seen != 0;
        fits.truncate(fits.iter().rposition(used).map_or(0, |last| last + 1));
        fits.drain(..fits.iter().position(used).unwrap_or(0));
    }
    rows.retain(|fits| !fits.is_empty());
    if rows.is_empty() {
        return Err(Error::NoReadings);
    }
    notes.extend(narrow::narrow(&trace, &mut rows));
    let wiring = settle(&trace, rows);
    notes.extend(legible::unread(&trace, &wiring));
    notes.extend(attempt.unwitnessed(trace.changing - wiring.used()));
    let basis = format!(
        "{} and {}",
        words::count(readings.len(), "reading"),
        words::count(trace.frames.len(), "screen")
    );
    Mapping::new(&trace.target, wiring, Confidence::Observed, basis, notes)
}

/// The readings under one layout for each row and one shift in time.
struct Attempt<'a> {
    trace: &'a Trace,
    readings: &'a [Reading],
    plans: Vec<RowPlan>,
    shift: i64,
    /// The screen of each reading.
    screens: Vec<usize>,
}

impl<'a> Attempt<'a> {
    fn best(trace: &'a Trace, readings: &'a [Reading]) -> Self {
        let rows = readings.iter().map(|reading| reading.rows.len()).max().unwrap_or(0);
        let choices: Vec<Vec<RowPlan>> = (0..rows).map(|row| RowPlan::all(readings, row)).collect();
        let all: Column = readings.iter().map(|_| true).collect();
        let mut best: Option<(usize, Self)> = None;
        for shift in SHIFTS_MS.map(|ms| ms * MS) {
            let screens: Vec<usize> = readings.iter().map(|r| trace.at(r.time + shift)).collect();
            // A shift that moves only a few readings is those few slipping.
            let moved =
                |best: &Self| best.screens.iter().zip(&screens).filter(|(a, b)| a != b).count();
            let is_few =
                |best: &Self| moved(best) < 2 || best.shift == 0 && 4 * moved(best) < screens.len();
            if best.as_ref().is_some_and(|(cost, best)| *cost == 0 || is_few(best)) {
                continue;
            }
            let cost = |plan: &RowPlan| match Sheet::new(trace, [plan], &screens).cost(&all) {
                0 => {
                    let mut glass = Glass::new(trace, [plan.width].into_iter());
                    plan.cells
                        .iter()
                        .zip(&screens)
                        .for_each(|(row, &n)| glass.add([row], trace.frames[n]));
                    shortfall(&glass.0)
                }
                faults => faults as usize + MOST_SHARED,
            };
            let cheapest = |plans: &Vec<RowPlan>| {
                let (cost, n) = plans.iter().map(cost).zip(0..).min()?;
                Some((cost, plans[n].clone()))
            };
            let (costs, plans): (Vec<usize>, _) = choices.iter().filter_map(cheapest).unzip();
            let cost = costs.iter().sum();
            // A shift has to earn its place.
            if best
                .as_ref()
                .is_none_or(|(least, best)| cost < if best.shift == 0 { least / 2 } else { *least })
            {
                best = Some((cost, Self { trace, readings, plans, shift, screens }));
            }
        }
        best.expect("the first shift is always tried").1
    }

    fn glass(&self, trusted: &Column) -> Glass {
        let mut glass = Glass::new(self.trace, self.plans.iter().map(|plan| plan.width));
        for n in (0..self.readings.len()).filter(|&n| trusted.has(n)) {
            glass.add(
                self.plans.iter().map(|plan| &plan.cells[n]),
                self.trace.frames[self.screens[n]],
            );
        }
        glass
    }

    /// Points out those of the `icons` that no reading could have shown to be anything else.
    fn unwitnessed(&self, icons: BitSet) -> Option<String> {
        let frames = &self.trace.frames;
        let dark = icons - BitSet::union(self.screens.iter().map(|&screen| frames[screen]));
        let best = (0..frames.len()).rev().max_by_key(|&n| (frames[n] & dark).len())?;
        (!dark.is_empty()).then(|| {
            format!(
                "No reading has {} lit. A reading at {} would show any sign, point or digit there.",
                self.trace.target.names(dark),
                words::time(self.trace.middle(best))
            )
        })
    }

    fn mismatch(&self) -> Error {
        let times = &self.trace.times;
        Error::Mismatch(format!(
            "{} to {}",
            words::time(times[0]),
            words::time(times[times.len() - 1])
        ))
    }
}
