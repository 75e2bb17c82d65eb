//! Holds a wiring to the rule that every screen shows known shapes.

use std::array;

use super::bits::BitSet;
use super::fit::{Fit, eliminate};
use super::history::Trace;
use super::mapping::Wiring;
use super::search::Sample;
use super::shape::{self, STROKES};
use super::words;

/// Whether some screen tells apart the bits that a stroke could have.
pub(super) fn is_open(trace: &Trace, fit: &Fit) -> bool {
    (0..STROKES).any(|part| {
        let classes = trace.classes.iter().filter(|class| class.bits.meets(fit.bits[part]));
        classes.count() > usize::from(fit.has(part))
    })
}

/// Drops the bits that would draw nonsense on some screen.
pub(super) fn narrow(trace: &Trace, rows: &mut [Vec<Fit>]) {
    eliminate(rows);
    let mut sample = None;
    for fit in rows.iter_mut().flatten().filter(|fit| is_open(trace, fit)) {
        by_shapes(trace, sample.get_or_insert_with(|| Sample::of(trace)), fit);
    }
    eliminate(rows);
}

fn by_shapes(trace: &Trace, sample: &Sample, fit: &mut Fit) {
    let options = array::from_fn(|part| {
        let classes =
            (0..trace.classes.len()).filter(|&n| trace.classes[n].bits.meets(fit.bits[part]));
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
