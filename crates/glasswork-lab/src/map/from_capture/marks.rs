//! Signs, points and colons, which have no shape to be known by.

use crate::map::bits::BitSet;
use crate::map::history::{Class, Trace};
use crate::map::shape::MIDDLE;
use crate::map::symbol::{Series, Symbol, Values, radix};

/// The bits of evidence that make a bit the minus sign.
const SIGN_EVIDENCE: f64 = 4.0;

/// What the search for a minus sign came to.
pub(super) enum Sign {
    /// These bits are one, and are now in the row.
    Found(BitSet),
    /// These change only near zero, but so might anything.
    Perhaps(BitSet),
    None,
}

/// Looks among `free` for a bit that changes just when the number passes zero, or when the minus
/// sign moves out of the known digits.
pub(super) fn sign(trace: &Trace, row: &mut Vec<Series>, free: BitSet) -> Sign {
    let values = Values::of_row(row);
    let reach = values.reach();
    let inner: Vec<bool> =
        (0..trace.frames.len()).map(|n| row.iter().any(|d| d[n] == Symbol::Minus)).collect();
    let chances =
        values.pairs().filter(|(a, b)| a.1 + b.1 <= reach || inner[a.0] != inner[b.0]).count();
    let surprise = (values.pairs().count() as f64 / chances.max(1) as f64).log2();
    let classes = || trace.classes.iter().filter(|class| class.bits.meets(free & trace.changing));
    let is_blank = |n: usize| row[0][n] == Symbol::Blank;
    let evidence = |class: &Class| {
        let negative = |n: usize| inner[n] || class.lit.has(n);
        let flips = values.pairs().filter(|(a, b)| negative(a.0) != negative(b.0));
        let far: Vec<(usize, usize)> =
            flips.filter(|(a, b)| a.1 + b.1 > reach).map(|(a, b)| (a.0, b.0)).collect();
        // Far from zero, the sign can only hand over to another bit as the number grows a digit.
        let takes_over = |next: &Class| {
            let agrees =
                |n: usize| class.lit.has(n) == is_blank(n) && next.lit.has(n) != is_blank(n);
            far.iter().all(|&(a, b)| agrees(a) && agrees(b))
        };
        let fits = (far.is_empty() || classes().any(takes_over))
            && values.known().all(|(n, _)| !(inner[n] && class.lit.has(n)));
        // An icon for "zero" or "running" has no number beyond zero on one of its sides.
        let sides =
            [true, false].map(|lit| values.known().any(|(n, v)| v > 0 && class.lit.has(n) == lit));
        let changes =
            values.pairs().filter(|(a, b)| class.lit.has(a.0) != class.lit.has(b.0)).count();
        (fits && sides == [true; 2]).then_some(changes as f64 * surprise)
    };
    let mut found: Vec<_> = classes().filter_map(|class| Some((class, evidence(class)?))).collect();
    let strongest = found.iter().map(|&(_, evidence)| evidence).fold(0.0, f64::max);
    found.retain(|&(_, evidence)| evidence > strongest - SIGN_EVIDENCE);
    // Where zeros pad the number, the six strokes of the first go dark for the sign.
    let zero = found
        .extract_if(.., |(class, _)| (class.bits & free).len() >= 6)
        .next()
        .map(|(class, _)| class.bits);
    let class = match found[..] {
        [] => return Sign::None,
        [(class, evidence)] if evidence >= SIGN_EVIDENCE => class,
        _ => return Sign::Perhaps(BitSet::union(found.iter().map(|(class, _)| class.bits & free))),
    };
    let (top, filler) = (&row[0], zero.map_or(Symbol::Blank, |_| Symbol::Numeral(0)));
    let has_middle = top.iter().any(|symbol| symbol.cell().get(MIDDLE) == Some(true));
    if zero.is_some()
        || has_middle
        || values.known().any(|(n, _)| class.lit.has(n) && top[n] != Symbol::Blank)
    {
        row.insert(
            0,
            values.screens.iter().map(|value| value.map_or(Symbol::Other, |_| filler)).collect(),
        );
    }
    values.known().filter(|&(n, _)| class.lit.has(n)).for_each(|(n, _)| row[0][n] = Symbol::Minus);
    Sign::Found((class.bits | zero.unwrap_or_default()) & free)
}

/// Whether a row's first digit holds a sign and little else, so that digits which never changed
/// could lie between it and the rest.
pub(super) fn is_sign_apart(digit: &[Symbol]) -> bool {
    digit.contains(&Symbol::Minus) && digit.iter().all(|symbol| symbol.worth() <= 1)
}

/// The digit with a fixed point: the one that keeps its zero while those to its left go blank.
pub(super) fn point(row: &[Series]) -> Option<usize> {
    let leading = |n: usize| row.iter().position(|digit| digit[n].numeral().is_some());
    let values = Values::of_row(row);
    let last = values.known().filter_map(|(n, _)| leading(n)).max()?;
    let keeps_zero =
        values.known().any(|(n, _)| leading(n) == Some(last) && row[last][n].worth() == 0);
    // A sign that takes the place of a padding zero is no blank.
    let to_the_left = row.get(last.checked_sub(1)?)?;
    let shows = |wanted: fn(Symbol) -> bool| values.known().any(|(n, _)| wanted(to_the_left[n]));
    let blanks =
        shows(|symbol| symbol == Symbol::Blank) && shows(|symbol| symbol.numeral().is_some());
    (keeps_zero && blanks && last + 1 < row.len()).then_some(last)
}

/// On a clock, the digits that a colon would follow.
pub(super) fn colons(row: &[Series]) -> Vec<usize> {
    (1..row.len())
        .filter(|&n| (row.len() - n).is_multiple_of(2) && radix(&row[n]) == 6)
        .map(|n| n - 1)
        .collect()
}

/// The bits that change on nearly every screen, as a clock's colon may.
pub(super) fn blinking(trace: &Trace) -> BitSet {
    let blinks = |class: &&Class| 10 * class.changes.count() >= 9 * (trace.frames.len() - 1);
    BitSet::union(trace.classes.iter().filter(blinks).map(|class| class.bits))
}
