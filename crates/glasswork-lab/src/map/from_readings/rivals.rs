//! Keeps open every layout that fits the readings and the other screens equally well.

use super::attempt::Attempt;
use super::evidence::{GlassFit, RowPlan};
use crate::map::bits::Column;
use crate::map::fit::shortfall;
use crate::map::legible;

/// `glass`, widened to what any such layout allows. A few readings often cannot tell a sign beside
/// the number from one in a place of its own.
pub(super) fn merge(attempt: &Attempt, glass: GlassFit) -> GlassFit {
    let all: Column = attempt.readings.iter().map(|_| true).collect();
    let mut rivals = vec![glass];
    for (row, chosen) in attempt.plans.iter().enumerate() {
        for plan in RowPlan::all(&attempt.readings, row) {
            // A unit that fits as characters always fits as icons too.
            if plan.layout == chosen.layout
                || plan.layout.unit_is_icon != chosen.layout.unit_is_icon
            {
                continue;
            }
            let mut plans = attempt.plans.clone();
            plans[row] = plan;
            rivals.extend(Some(attempt.glass(&plans, &all)).filter(GlassFit::is_possible));
        }
    }
    rivals.iter_mut().for_each(GlassFit::trim);
    rivals.dedup();
    if rivals.len() > 1 {
        let faults: Vec<_> = (rivals.iter_mut())
            .map(|glass| (shortfall(&glass.rows), legible::narrow(attempt.trace, &mut glass.rows)))
            .collect();
        let mut is_best = faults.iter().map(|own| Some(own) == faults.iter().min());
        rivals.retain(|_| is_best.next() == Some(true));
    }
    rivals.into_iter().reduce(|one, other| one.or(&other)).expect("some rival is the best")
}
