//! From the possible bits of each stroke to one wiring, with what is still in doubt.

use super::bits::BitSet;
use super::doubt::{Doubt, advice};
use super::fit::{Fit, assign, eliminate, spare};
use super::history::Trace;
use super::mapping::Draft;
use super::motion;
use super::shape::STROKES;
use super::words::{self, Slot};

/// How often bits must change together before they count as driving one stroke.
pub(super) const TWIN_CHANGES: usize = 4;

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

/// The wiring with all its doubts. `suspects` has each row's bits that nobody saw to be no part of it.
/// Other bits that change but drive no stroke become icons.
pub(super) fn decide(trace: &Trace, mut rows: Vec<Vec<Fit>>, suspects: &[BitSet]) -> Draft {
    eliminate(&mut rows);
    let mut draft = Draft::new(rows.iter().map(Vec::len));
    let spare = spare(&rows, trace.ever());
    draft.unseen = trace.target.wired - trace.ever() - trace.left_out;
    draft.unplaced = (rows.iter().zip(suspects))
        .map(|(row, &suspects)| (suspects & spare) - motion::unrelated(trace, row))
        .collect();
    let unlit = unlit(&rows);
    let wanted = BitSet::union(unlit.iter().map(|&(_, bits)| bits).chain(draft.unplaced.clone()));
    for group in groups(slots(&rows)) {
        decide_group(trace, &group, wanted, &mut draft);
    }
    for digit in unlit.chunk_by(|(a, _), (b, _)| (a.row, a.digit) == (b.row, b.digit)) {
        // With every bit accounted for, the glass has no such stroke.
        let open = digit.iter().filter(|(_, bits)| !(*bits | draft.unseen).is_empty());
        let slots: Vec<Slot> = open.clone().map(|&(slot, _)| slot).collect();
        draft.open.extend(open.map(|&(slot, bits)| (slot, bits, true)));
        if !slots.is_empty() {
            let text = format!(
                "{} {} undecided: never seen lit. If the glass has more, a reading with 8 in that \
                 digit would show it.",
                words::strokes(&slots, rows.len()),
                if slots.len() == 1 { "is" } else { "are" },
            );
            draft.doubts.push(Doubt::new(text, slots));
        }
    }
    let icons = trace.changing - draft.named();
    draft.icons =
        icons.iter().map(|bit| (trace.target.icon_name(bit), BitSet::only(bit))).collect();
    draft
}

/// Decides strokes that compete for bits, or records their doubt. Bits that are always alike drive
/// one stroke together, unless one of them is `wanted` for something else.
fn decide_group(trace: &Trace, group: &[(Slot, BitSet)], wanted: BitSet, draft: &mut Draft) {
    let (slots, options): (Vec<Slot>, Vec<BitSet>) = group.iter().copied().unzip();
    let bits = BitSet::union(options.iter().copied());
    let class = trace.classes.iter().find(|class| (bits - class.bits).is_empty());
    let twins = class.is_some_and(|class| class.changes.count() >= TWIN_CHANGES);
    if let [slot] = slots[..]
        && (bits.len() == 1 || twins && !bits.meets(wanted))
    {
        return draft.set(slot, bits);
    }
    let (rows, is_shared) = (draft.rows.len(), assign(&options).contains(&None));
    draft.open.extend(group.iter().map(|&(slot, bits)| (slot, bits, is_shared)));
    let (who, names) = (words::strokes(&slots, rows), trace.target.names(bits));
    let text = if is_shared {
        format!(
            "{who} seem to share {names}. A panel file gives a bit one stroke, so that digit reads \
             `?` while they are lit."
        )
    } else {
        let advice = advice(trace, &slots, bits, class.is_none(), rows);
        let verb = if slots.len() == 1 { "is" } else { "are" };
        format!("{who} {verb} undecided between {names}. {advice} would settle it.")
    };
    draft.doubts.push(Doubt::new(text, slots));
}

/// The strokes that are not known to have been lit, with the bits that they could have all the same.
fn unlit(rows: &[Vec<Fit>]) -> Vec<(Slot, BitSet)> {
    let mut slots = Vec::new();
    for (row, fits) in rows.iter().enumerate() {
        for (digit, fit) in fits.iter().enumerate() {
            let parts = (0..STROKES).filter(|&part| !fit.has(part));
            slots.extend(parts.map(|part| (Slot { row, digit, part }, fit.bits[part])));
        }
    }
    slots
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
