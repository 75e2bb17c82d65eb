//! Finds the layout and the shift in time under which the readings fit best.

use super::evidence::{Evidence, GlassFit, RowPlan};
use crate::map::bits::Column;
use crate::map::error::Error;
use crate::map::fit::shortfall;
use crate::map::history::Trace;
use crate::map::readings::Reading;
use crate::map::words;

pub(super) const MS: i64 = 1_000_000;
/// How far all the readings together may be off the capture's clock, in the order tried.
const SHIFTS_MS: [i64; 15] =
    [0, 5, -5, 25, -25, 100, -100, 200, -200, 400, -400, 700, -700, 1000, -1000];
/// Clocks tie an hour's a, d, e and g to one bit, and meters the b and c of a half digit. Any more
/// strokes without a bit of their own mean that the readings fit only by chance.
pub(super) const MOST_SHARED: usize = 4;

/// The readings under one layout for each row and one shift in time.
pub(super) struct Attempt<'a> {
    pub(super) trace: &'a Trace,
    /// Those that fall on a known screen.
    pub(super) readings: Vec<Reading>,
    pub(super) plans: Vec<RowPlan>,
    pub(super) shift: i64,
    /// The screen of each reading.
    pub(super) screens: Vec<usize>,
}

impl<'a> Attempt<'a> {
    /// `None` if no reading falls on a known screen.
    pub(super) fn best(trace: &'a Trace, readings: &[Reading]) -> Option<Self> {
        let rows = readings.iter().map(|reading| reading.rows.len()).max().unwrap_or(0);
        let mut best: Option<(usize, Self)> = None;
        for shift in SHIFTS_MS.map(|ms| ms * MS) {
            let screen = |reading: &Reading, shift: i64| trace.at(reading.time + shift);
            let known = readings.iter().filter(|reading| !trace.is_unknown(reading.time + shift));
            let readings: Vec<Reading> = known.cloned().collect();
            if readings.is_empty() {
                break;
            }
            let screens: Vec<usize> = readings.iter().map(|r| screen(r, shift)).collect();
            // A shift that moves only a few readings is those few slipping.
            let moved = |best: &Self| {
                readings.iter().filter(|r| screen(r, best.shift) != screen(r, shift)).count()
            };
            let is_few =
                |best: &Self| moved(best) < 2 || best.shift == 0 && 4 * moved(best) < screens.len();
            if best.as_ref().is_some_and(|(cost, best)| *cost == 0 || is_few(best)) {
                continue;
            }
            let choices: Vec<_> = (0..rows).map(|row| RowPlan::all(&readings, row)).collect();
            let all: Column = readings.iter().map(|_| true).collect();
            let cost = |plan: &RowPlan| match Evidence::new(trace, [plan], &screens).cost(&all) {
                0 => {
                    let mut glass = GlassFit::new(trace, [plan.width].into_iter());
                    plan.cells
                        .iter()
                        .zip(&screens)
                        .for_each(|(row, &n)| glass.add([row], trace.frames[n]));
                    shortfall(&glass.rows)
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
        best.map(|(_, attempt)| attempt)
    }

    /// What the `trusted` readings say when laid out by `plans`.
    pub(super) fn glass(&self, plans: &[RowPlan], trusted: &Column) -> GlassFit {
        let mut glass = GlassFit::new(self.trace, plans.iter().map(|plan| plan.width));
        for n in (0..self.readings.len()).filter(|&n| trusted.has(n)) {
            glass.add(plans.iter().map(|plan| &plan.cells[n]), self.trace.frames[self.screens[n]]);
        }
        glass
    }

    pub(super) fn mismatch(&self) -> Error {
        let times = &self.trace.times;
        Error::Mismatch(format!(
            "{} to {}",
            words::time(times[0]),
            words::time(times[times.len() - 1])
        ))
    }
}
