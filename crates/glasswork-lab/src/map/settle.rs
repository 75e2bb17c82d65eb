//! From the possible bits of each stroke to one wiring, with what is still in doubt.

use std::fmt;

use glasswork::panel::Stroke;

use super::bits::BitSet;
use super::fit::{Fit, assign, eliminate};
use super::history::Trace;
use super::mapping::Wiring;
use super::shape::{Cell, PARTS, STROKES};
use super::words::{self, Slot};

/// How often bits must change together before they count as driving one stroke.
pub(super) const TWIN_CHANGES: usize = 4;

/// Something that a [`Mapping`](super::Mapping) leaves open. It prints with what would settle it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    text: String,
    slots: Vec<Slot>,
}

impl Doubt {
    pub(super) fn new(text: String, slots: Vec<Slot>) -> Self {
        Self { text, slots }
    }

    /// The strokes that are guessed or missing, each after its row and digit, counted from 0.
    pub fn strokes(&self) -> impl Iterator<Item = (usize, usize, Stroke)> {
        self.slots.iter().map(|slot| (slot.row, slot.digit, PARTS[slot.part]))
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The strokes that were seen lit, with their possible bits.
pub(super) fn slots(rows: &[Vec<Fit>]) -> Vec<(Slot, BitSet)> {
    let mut slots = Vec::new();
    for (row, fits) in rows.iter().enumerate() {
        for (digit, fit) in fits.iter().enumerate() {
            slots.extend(fit.parts().map(|(part, bits)| (Slot { row, digit, part }, bits)));
        }
    }
    slots
}

/// Chooses a wiring. Bits that change but drive no stroke become icons.
pub(super) fn settle(trace: &Trace, mut rows: Vec<Vec<Fit>>) -> Wiring {
    eliminate(&mut rows);
    let mut wiring = Wiring::new(rows.iter().map(Vec::len));
    for group in groups(slots(&rows)) {
        let (slots, options): (Vec<Slot>, Vec<BitSet>) = group.into_iter().unzip();
        let bits = BitSet::union(options.iter().copied());
        let class = trace.classes.iter().find(|class| (bits - class.bits).is_empty());
        let twins = class.is_some_and(|class| class.changes.count() >= TWIN_CHANGES);
        if let [slot] = slots[..]
            && (bits.len() == 1 || twins)
        {
            wiring.set(slot, bits);
            continue;
        }
        for (&slot, bit) in slots.iter().zip(assign(&options)) {
            wiring.set(slot, bit.into_iter().collect());
        }
        let (who, names) = (words::strokes(&slots, rows.len()), trace.target.names(bits));
        let text = if bits.len() < slots.len() {
            format!(
                "{who} seem to share {names}. A panel file gives a bit one stroke, so some are left \
                 out and that digit reads as `?`."
            )
        } else {
            let advice = advice(trace, &slots, bits, class.is_none(), rows.len());
            let verb = if slots.len() == 1 { "is" } else { "are" };
            format!("{who} {verb} undecided between {names}. {advice} would settle it.")
        };
        wiring.doubts.push(Doubt::new(text, slots));
    }
    for (row, fits) in rows.iter().enumerate() {
        for (digit, fit) in fits.iter().enumerate() {
            let unseen = (0..STROKES).filter(|&part| !fit.has(part));
            let slots: Vec<Slot> = unseen.map(|part| Slot { row, digit, part }).collect();
            if !slots.is_empty() {
                let text = format!(
                    "{} {} undecided: never seen lit, so left out. If the glass has more, a reading \
                     with 8 in that digit would show it.",
                    words::strokes(&slots, rows.len()),
                    if slots.len() == 1 { "is" } else { "are" },
                );
                wiring.doubts.push(Doubt::new(text, slots));
            }
        }
    }
    let spare = trace.changing - wiring.used();
    wiring.icons =
        spare.iter().map(|bit| (trace.target.icon_name(bit), BitSet::only(bit))).collect();
    wiring
}

/// Puts together the strokes that compete for a bit.
fn groups(slots: Vec<(Slot, BitSet)>) -> Vec<Vec<(Slot, BitSet)>> {
    let mut groups: Vec<Vec<(Slot, BitSet)>> = Vec::new();
    for (slot, bits) in slots {
        let rivals =
            groups.extract_if(.., |group| group.iter().any(|(_, other)| bits.meets(*other)));
        let mut group: Vec<_> = rivals.flatten().chain([(slot, bits)]).collect();
        group.sort_by_key(|&(slot, _)| slot);
        groups.push(group);
    }
    groups.sort_by_key(|group| group[0].0);
    groups
}

/// The readings that would tell apart `slots` and `bits`, as the start of a sentence.
fn advice(trace: &Trace, slots: &[Slot], bits: BitSet, they_differ: bool, rows: usize) -> String {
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
