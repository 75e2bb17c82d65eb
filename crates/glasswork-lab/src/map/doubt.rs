//! The open questions of a mapping, and the readings that would answer them.

use std::fmt;

use glasswork::panel::Stroke;

use super::bits::BitSet;
use super::history::Trace;
use super::shape::{Cell, PARTS, STROKES};
use super::words::{self, Slot};

/// Something that a [`Mapping`](crate::map::Mapping) leaves open. It prints with what would settle it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    text: String,
    slots: Vec<Slot>,
}

impl Doubt {
    pub(super) fn new(text: String, slots: Vec<Slot>) -> Self {
        Self { text, slots }
    }

    /// The strokes that are undecided, each after its row and digit, counted from 0.
    pub fn strokes(&self) -> impl Iterator<Item = (usize, usize, Stroke)> {
        self.slots.iter().map(|slot| (slot.row, slot.digit, PARTS[slot.part]))
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The doubts about bits that no stroke has: each row's `unplaced` ones, and the `unseen`.
pub(super) fn stray_bits(trace: &Trace, unplaced: &[BitSet], unseen: BitSet) -> Vec<Doubt> {
    let mut texts = Vec::new();
    for (row, &bits) in (1..).zip(unplaced).filter(|(_, bits)| !bits.is_empty()) {
        let best = (0..trace.frames.len()).rev().max_by_key(|&n| (trace.frames[n] & bits).len());
        texts.push(format!(
            "{} may be a sign, a point or a further digit{}. A reading at {} would help, or edit `unplaced`.",
            trace.target.names(bits),
            if unplaced.len() > 1 { format!(" of row {row}") } else { String::new() },
            words::time(trace.middle(best.unwrap_or(0))),
        ));
    }
    if !trace.left_out.is_empty() {
        texts.push(format!(
            "{} {} unknown on most screens, and may be anything. Map a capture that begins at \
             power-on, or move icons out of `unplaced`.",
            trace.target.names(trace.left_out),
            if trace.left_out.len() == 1 { "was" } else { "were" },
        ));
    }
    if !unseen.is_empty() {
        texts.push(format!(
            "{} never lit, so the glass may have more. If it has no other digit, point or sign, \
             delete `unseen`.",
            words::count(unseen.len(), "bit")
        ));
    }
    texts.into_iter().map(|text| Doubt::new(text, Vec::new())).collect()
}

/// The readings that would tell apart `slots` and `bits`, as the start of a sentence.
pub(super) fn advice(
    trace: &Trace,
    slots: &[Slot],
    bits: BitSet,
    they_differ: bool,
    rows: usize,
) -> String {
    let mut wishes = Vec::new();
    for digit in slots.chunk_by(|a, b| (a.row, a.digit) == (b.row, b.digit)) {
        let place = words::digit(digit[0], rows);
        let strokes: Vec<usize> =
            digit.iter().map(|slot| slot.part).filter(|&p| p < STROKES).collect();
        let numerals = telling_numerals(&strokes, bits.len() > digit.len());
        if !numerals.is_empty() {
            wishes.push(format!("with {} in {place}", words::list(numerals)));
        }
        for mark in digit.iter().filter(|slot| slot.part >= STROKES) {
            wishes
                .push(format!("in which only the {} of {place} changes", PARTS[mark.part].name()));
        }
    }
    let wish = format!("A reading {}", wishes.join(", and one "));
    let balance = |n: &usize| (trace.frames[*n] & bits).len().min((bits - trace.frames[*n]).len());
    match (0..trace.frames.len()).rev().max_by_key(balance).filter(|_| they_differ) {
        Some(screen) => format!("{wish}, or perhaps one at {},", words::time(trace.middle(screen))),
        None => wish,
    }
}

/// Few numerals that give each of `strokes` a pattern of its own and, with `strangers`, also one
/// that no bit outside the digit would share.
fn telling_numerals(strokes: &[usize], strangers: bool) -> Vec<char> {
    let lit = |numeral: char, stroke: Option<usize>| {
        stroke.map_or(Some(true), |stroke| Cell::of(numeral).get(stroke))
    };
    let all: Vec<Option<usize>> =
        strokes.iter().map(|&s| Some(s)).chain(strangers.then_some(None)).collect();
    let mut alike: Vec<_> = (0..all.len()).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    let tells = |numeral, (a, b): (usize, usize)| {
        lit(numeral, all[a]).zip(lit(numeral, all[b])).is_some_and(|(a, b)| a != b)
    };
    let mut numerals = Vec::new();
    while let Some((1.., best)) =
        ('0'..='9').map(|n| (alike.iter().filter(|&&pair| tells(n, pair)).count(), n)).max()
    {
        alike.retain(|&pair| !tells(best, pair));
        numerals.push(best);
    }
    numerals.sort_unstable();
    numerals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_seven_tells_top_from_bottom_in_every_font() {
        assert_eq!(telling_numerals(&[0, 3], false), ['7']);
        assert_eq!(telling_numerals(&[2], true), ['2']);
    }
}
