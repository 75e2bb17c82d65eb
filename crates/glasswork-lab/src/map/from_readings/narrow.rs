//! Lets the screens that have no reading decide what the readings leave open.

use crate::map::bits::BitSet;
use crate::map::decide::slots;
use crate::map::fit::{Fit, eliminate, shortfall};
use crate::map::history::Trace;
use crate::map::shape::STROKES;
use crate::map::{from_capture, legible, motion, words};

/// Says which strokes were decided this way, if any. `dark_in_readings` has each row's bits that none of its
/// readings had lit.
pub(super) fn narrow(
    trace: &Trace,
    rows: &mut [Vec<Fit>],
    dark_in_readings: &[BitSet],
) -> Option<String> {
    eliminate(rows);
    let decided = |rows: &[Vec<Fit>]| slots(rows).into_iter().filter(|(_, bits)| bits.len() == 1);
    let before = BitSet::union(decided(rows).map(|(_, bits)| bits));
    legible::narrow(trace, rows);
    let strays = BitSet::union(dark_in_readings.iter().copied())
        - BitSet::union(slots(rows).into_iter().map(|(_, bits)| bits));
    if strays.len() > 1 || rows.iter().flatten().any(|fit| legible::is_open(trace, fit)) {
        let found = from_capture::rows(trace);
        unless_it_conflicts(rows, |rows| {
            found.iter().for_each(|found| adopt(found, rows, dark_in_readings));
            legible::narrow(trace, rows);
        });
    }
    // What one digit gives up may decide another.
    loop {
        let before = rows.to_vec();
        for row in 0..rows.len() {
            unless_it_conflicts(rows, |rows| motion::narrow(trace, &mut rows[row]));
        }
        eliminate(rows);
        if before == rows {
            break;
        }
    }
    let settled: Vec<_> =
        decided(rows).filter(|(_, bits)| !bits.meets(before)).map(|(slot, _)| slot).collect();
    let who = if settled.len() > STROKES {
        words::count(settled.len(), "stroke")
    } else {
        words::strokes(&settled, rows.len())
    };
    (!settled.is_empty())
        .then(|| format!("The readings do not tell {who}, but the other screens settle that."))
}

/// Draws a conclusion, and takes it back if that leaves strokes without a bit of their own.
fn unless_it_conflicts(rows: &mut [Vec<Fit>], conclude: impl FnOnce(&mut [Vec<Fit>])) {
    let mut after = rows.to_vec();
    conclude(&mut after);
    if shortfall(&after) <= shortfall(rows) {
        rows.swap_with_slice(&mut after);
    }
}

/// Takes over a row found from the capture alone, if the readings allow it in just one place. It may
/// begin with digits that were blank in every reading.
fn adopt(found: &[Fit], rows: &mut [Vec<Fit>], dark_in_readings: &[BitSet]) {
    let agrees = |(ours, theirs): (&Fit, &Fit)| {
        (0..STROKES).all(|part| match theirs.has(part) {
            true => ours.bits[part].meets(theirs.bits[part]),
            false => !ours.has(part) || theirs.bits[part].meets(ours.bits[part]),
        })
    };
    let mut places = Vec::new();
    for (row, fits) in rows.iter().enumerate() {
        let blank = Fit::new(dark_in_readings[row]);
        let ours = |end: usize| fits[..end].iter().rev().chain(std::iter::repeat(&blank));
        let fitting = (1..=fits.len()).filter(|&end| ours(end).zip(found.iter().rev()).all(agrees));
        places.extend(
            fitting.filter(|&end| end >= found.len().min(fits.len())).map(|end| (row, end)),
        );
    }
    if let [(row, end)] = places[..] {
        let more = found.len().saturating_sub(end);
        rows[row].splice(..0, vec![Fit::new(dark_in_readings[row]); more]);
        for (ours, theirs) in rows[row][..end + more].iter_mut().rev().zip(found.iter().rev()) {
            for (part, bits) in theirs.parts().filter(|&(part, _)| part < STROKES) {
                ours.bits[part] = ours.bits[part] & bits;
                ours.seen |= 1 << part;
            }
        }
    }
}
