//! Finds where one update of a display ends and the next begins.
//!
//! A host pauses longer between updates than within one, if only to poll keys, and successive updates
//! write the same places. A host that never pauses still sweeps its addresses in order.

use std::collections::HashMap;
use std::ops::Range;

use super::edit::{Edit, PLACES, SETTINGS};

/// The edits of one frame or cycle.
pub(super) type Burst = Range<usize>;

/// Pauses are of different kinds if one is this many times the other.
const DISTINCT: f64 = 1.5;
/// A pause this much shorter than those between updates lies within one, whatever it separates.
const FAR_SHORTER: f64 = 8.0;

/// The index of the first edit of each update but the first.
pub(super) fn update_ends(edits: &[Edit], bursts: &[Burst]) -> Vec<usize> {
    let pauses: Vec<(usize, i64)> = (bursts.iter().skip(1))
        .map(|burst| {
            (
                burst.start,
                edits[burst.start].time.saturating_sub(edits[burst.start - 1].time).max(1),
            )
        })
        .collect();
    let mut cuts: Vec<usize> = Vec::new();
    for (least, ratio) in kinds_of_pause(&pauses) {
        let finer: Vec<usize> =
            pauses.iter().filter(|pause| pause.1 >= least).map(|pause| pause.0).collect();
        if !separates_repeats(edits, &finer, &cuts) {
            break;
        }
        cuts = finer;
        if ratio >= FAR_SHORTER && are_single_updates(edits, &cuts) {
            return cuts;
        }
    }
    if !cuts.is_empty() && are_single_updates(edits, &cuts) {
        cuts
    } else {
        sweep_starts(edits, bursts)
    }
}

/// How often the busiest bit flips. Settings count as one bit if they come back, which a start-up's do not.
pub(super) fn most_flips(edits: &[Edit]) -> u8 {
    let mut counts: HashMap<usize, [u8; 8]> = HashMap::new();
    let mut seen = Vec::new();
    let come_back = edits.iter().filter_map(Edit::settings).any(|settings| {
        seen.push(settings);
        seen[..seen.len() - 1].contains(&settings)
    });
    for edit in edits.iter().filter(|edit| come_back || edit.address != SETTINGS) {
        let Some(flips @ 1..) = edit.flips else { continue };
        for (bit, count) in counts.entry(edit.place()).or_default().iter_mut().enumerate() {
            *count = count.saturating_add(flips >> bit & 1);
        }
    }
    counts.into_values().flatten().max().unwrap_or(0)
}

/// From the longest kind down: its shortest pause, and how many times the next kind's longest that is.
fn kinds_of_pause(pauses: &[(usize, i64)]) -> Vec<(i64, f64)> {
    let mut lengths: Vec<i64> = pauses.iter().map(|pause| pause.1).collect();
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    let steps = lengths.windows(2).map(|pair| (pair[0], pair[0] as f64 / pair[1] as f64));
    steps.filter(|step| step.1 >= DISTINCT).chain([(0, 1.0)]).collect()
}

fn pieces<'a>(edits: &'a [Edit], cuts: &'a [usize]) -> impl Iterator<Item = &'a [Edit]> {
    let starts = [0].into_iter().chain(cuts.iter().copied());
    starts.zip(cuts.iter().copied().chain([edits.len()])).map(|(start, end)| &edits[start..end])
}

/// Whether the cuts that `cuts` adds to `coarser` mostly lie between pieces that write a common place.
fn separates_repeats(edits: &[Edit], cuts: &[usize], coarser: &[usize]) -> bool {
    let mut last_piece = [usize::MAX; PLACES];
    let (mut added, mut repeating) = (0, 0);
    for (n, piece) in pieces(edits, cuts).enumerate() {
        if n > 0 && coarser.binary_search(&cuts[n - 1]).is_err() {
            added += 1;
            repeating += usize::from(piece.iter().any(|edit| last_piece[edit.place()] == n - 1));
        }
        piece.iter().for_each(|edit| last_piece[edit.place()] = n);
    }
    // Splitting what already looks like updates takes better evidence.
    repeating * 10 >= added * if coarser.is_empty() { 5 } else { 9 }
}

/// Whether no piece does more than clear and draw. The first is let off, since it may hold the start-up.
fn are_single_updates(edits: &[Edit], cuts: &[usize]) -> bool {
    let whole = if cuts.len() >= 3 { 1 } else { 0 };
    pieces(edits, cuts).skip(whole).all(|piece| most_flips(piece) <= 2)
}

/// The bursts that start at the lowest place, or at the highest if the host sweeps downwards.
fn sweep_starts(edits: &[Edit], bursts: &[Burst]) -> Vec<usize> {
    let firsts = || bursts.iter().map(|burst| (burst.start, &edits[burst.start]));
    let places: Vec<usize> = firsts()
        .filter(|(_, edit)| edit.address != SETTINGS)
        .map(|(_, edit)| edit.place())
        .collect();
    let upwards = places.windows(2).map(|pair| pair[1].cmp(&pair[0]) as i64).sum::<i64>() >= -1;
    let origin = if upwards { places.iter().min() } else { places.iter().max() };
    firsts()
        .skip(1)
        .filter(|(_, edit)| Some(&edit.place()) == origin)
        .map(|(start, _)| start)
        .collect()
}
