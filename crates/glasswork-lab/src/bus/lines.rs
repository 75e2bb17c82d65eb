//! Small questions about the lines of a run of changes. A line is a bit of [`Change::levels`].

use glasswork_capture::Change;

use crate::evidence::odds::{JITTER, most};

pub(super) fn is_high(levels: u64, line: usize) -> bool {
    levels >> line & 1 == 1
}

/// The lines in `mask`, in order.
pub(super) fn lines_of(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let line = (mask != 0).then_some(mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(line)
    })
}

pub(super) fn mask_of(lines: impl IntoIterator<Item = usize>) -> u64 {
    lines.into_iter().fold(0, |mask, line| mask | 1 << line)
}

/// Each edge of `line`: its index in `changes`, and the new level.
pub(super) fn edges(changes: &[Change], line: usize) -> impl Iterator<Item = (usize, bool)> + '_ {
    let steps = changes.windows(2).enumerate();
    steps
        .filter(move |(_, pair)| is_high(pair[0].levels ^ pair[1].levels, line))
        .map(move |(n, pair)| (n + 1, is_high(pair[1].levels, line)))
}

/// How many edges each line has.
pub(super) fn edge_counts(changes: &[Change]) -> [usize; 64] {
    let mut counts = [0; 64];
    for pair in changes.windows(2) {
        lines_of(pair[0].levels ^ pair[1].levels).for_each(|line| counts[line] += 1);
    }
    counts
}

/// At most `most` items, spread evenly over `items`.
pub(super) fn spread<T>(
    items: impl ExactSizeIterator<Item = T>,
    most: usize,
) -> impl Iterator<Item = T> {
    let step = items.len().div_ceil(most).max(1);
    items.step_by(step)
}

pub(super) fn median(values: impl Iterator<Item = i64>) -> i64 {
    let mut values: Vec<_> = values.collect();
    let middle = values.len() / 2;
    if values.is_empty() { 0 } else { *values.select_nth_unstable(middle).1 }
}

/// Whether most of `lengths` are about the same, as when one routine makes them all.
pub(super) fn is_regular(lengths: &[i64], resolution: i64) -> bool {
    let usual = median(lengths.iter().copied());
    let slack = resolution.max(usual / JITTER);
    let near = lengths.iter().filter(|&&length| (length - usual).abs() <= slack);
    lengths.is_empty() || most(near.count(), lengths.len())
}
