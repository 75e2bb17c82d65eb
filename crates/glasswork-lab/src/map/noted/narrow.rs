//! Lets the screens that have no reading decide what the readings leave open.

use crate::map::fit::{Fit, eliminate};
use crate::map::history::Trace;
use crate::map::settle::slots;
use crate::map::shape::STROKES;
use crate::map::{blind, legible, words};

/// Says which strokes were decided this way, if any.
pub(super) fn narrow(trace: &Trace, rows: &mut [Vec<Fit>]) -> Option<String> {
    eliminate(rows);
    let before = slots(rows);
    legible::narrow(trace, rows);
    if rows.iter().flatten().any(|fit| legible::is_open(trace, fit)) {
        blind::rows(trace).iter().for_each(|found| adopt(found, rows));
        legible::narrow(trace, rows);
    }
    let settled =
        slots(rows).into_iter().filter(|slot| slot.1.len() == 1 && !before.contains(slot));
    let settled: Vec<_> = settled.map(|(slot, _)| slot).collect();
    let who = if settled.len() > STROKES {
        words::count(settled.len(), "stroke")
    } else {
        words::strokes(&settled, rows.len())
    };
    (!settled.is_empty()).then(|| {
        format!("The readings leave {who} undecided; the shapes on the other screens settle that.")
    })
}

/// Takes over a row found from the capture alone, if the readings allow it in just one place.
fn adopt(found: &[Fit], rows: &mut [Vec<Fit>]) {
    let agrees = |(ours, theirs): (&Fit, &Fit)| {
        (0..STROKES).all(|part| match theirs.has(part) {
            true => ours.bits[part].meets(theirs.bits[part]),
            false => !ours.has(part),
        })
    };
    let mut places = Vec::new();
    for (row, fits) in rows.iter().enumerate() {
        let ends = 1..=fits.len();
        let fitting =
            ends.filter(|&end| fits[..end].iter().rev().zip(found.iter().rev()).all(agrees));
        places.extend(
            fitting.filter(|&end| end >= found.len().min(fits.len())).map(|end| (row, end)),
        );
    }
    if let [(row, end)] = places[..] {
        for (ours, theirs) in rows[row][..end].iter_mut().rev().zip(found.iter().rev()) {
            for (part, bits) in theirs.parts().filter(|&(part, _)| part < STROKES) {
                ours.bits[part] = ours.bits[part] & bits;
                ours.seen |= 1 << part;
            }
        }
    }
}
