//! Lets the screens that have no reading decide what the readings leave open.

use std::array;

use crate::map::bits::BitSet;
use crate::map::fit::{Fit, eliminate};
use crate::map::history::Trace;
use crate::map::mapping::Wiring;
use crate::map::search::Sample;
use crate::map::settle::slots;
use crate::map::shape::{self, STROKES};
use crate::map::{blind, words};

/// Drops the bits that would draw nonsense on other screens. Says which strokes that decided.
pub(super) fn narrow(trace: &Trace, rows: &mut [Vec<Fit>]) -> Option<String> {
    eliminate(rows);
    let before = slots(rows);
    let is_open = |fit: &Fit| {
        let varied = |bits: BitSet| trace.classes.iter().filter(|class| class.bits.meets(bits)).count() > 1;
        (0..STROKES).any(|part| if fit.has(part) { varied(fit.bits[part]) } else { !fit.bits[part].is_empty() })
    };
    if !rows.iter().flatten().any(is_open) {
        return None;
    }
    let sample = Sample::of(trace);
    let by_shapes = |rows: &mut [Vec<Fit>]| {
        rows.iter_mut().flatten().filter(|fit| is_open(fit)).for_each(|fit| by_shapes(trace, &sample, fit));
        eliminate(rows);
    };
    by_shapes(rows);
    if rows.iter().flatten().any(is_open) {
        blind::rows(trace).iter().for_each(|found| adopt(found, rows));
        eliminate(rows);
        by_shapes(rows);
    }
    let settled = slots(rows).into_iter().filter(|slot| slot.1.len() == 1 && !before.contains(slot));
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

fn by_shapes(trace: &Trace, sample: &Sample, fit: &mut Fit) {
    let options = array::from_fn(|part| {
        let classes = (0..trace.classes.len()).filter(|&n| trace.classes[n].bits.meets(fit.bits[part]));
        classes.map(Some).chain((!fit.has(part)).then_some(None)).collect()
    });
    let (mut possible, mut may_lack) = ([BitSet::EMPTY; STROKES], 0u16);
    let finished = sample.search(&options, shape::plausible(), 0, |choice, _, _| {
        for (part, class) in choice.iter().enumerate() {
            match class {
                Some(class) => possible[part] = possible[part] | trace.classes[*class].bits,
                None => may_lack |= 1 << part,
            }
        }
    });
    if finished && possible.iter().any(|bits| !bits.is_empty()) {
        fit.bits.iter_mut().zip(possible).for_each(|(bits, possible)| *bits = *bits & possible);
        fit.seen |= 0x7F & !may_lack;
    }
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
        let fitting = ends.filter(|&end| fits[..end].iter().rev().zip(found.iter().rev()).all(agrees));
        places.extend(fitting.filter(|&end| end >= found.len().min(fits.len())).map(|end| (row, end)));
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

/// Warns of screens on which the wiring draws no known character.
pub(super) fn unread(trace: &Trace, wiring: &Wiring) -> Option<String> {
    let mut known = [false; 128];
    shape::plausible().for_each(|shape| known[usize::from(shape)] = true);
    let odd: Vec<usize> = (0..trace.frames.len())
        .filter(|&n| {
            wiring.rows.iter().flatten().any(|digit| {
                let lit = (0..STROKES).filter(|&part| trace.frames[n].meets(digit[part]));
                !known[lit.map(|part| 1 << part).sum::<usize>()]
            })
        })
        .collect();
    let first = words::time(trace.middle(*odd.first()?));
    Some(format!(
        "With this wiring a digit has no known shape on {}; a reading at {first} would help.",
        words::count(odd.len(), "screen")
    ))
}
