//! Signs that the best explanation of a capture is not the true one.

use super::digits::Candidate;
use super::found::{Found, LIKELY, SURE};
use super::order::creeps;
use crate::map::bits::BitSet;
use crate::map::decide::TWIN_CHANGES;
use crate::map::history::{Class, Trace};
use crate::map::symbol::{Series, Values, radix, step};

/// Why what was found cannot be trusted, if so.
pub(super) fn first(trace: &Trace, found: &Found, candidates: &[Candidate]) -> Option<String> {
    if found.margin < LIKELY || found.rows.is_empty() {
        return Some("its digits could be read or ordered in another way about as well".into());
    }
    let further =
        |bits, or| Some(format!("{} may be a further digit{or}", trace.target.names(bits)));
    let is_twin = |class: &&Class| {
        !(class.bits - found.free).is_empty() && class.changes.count() >= TWIN_CHANGES
    };
    let twins = BitSet::union(trace.classes.iter().filter(is_twin).map(|class| class.bits));
    let spare = (found.free & trace.changing) - twins;
    if let Some(hint) = candidates.iter().find(|c| c.is_varied() && (c.bits - spare).is_empty()) {
        return further(hint.bits, "");
    }
    for row in &found.rows {
        let numbers = |digit: &&Series| digit.iter().any(|symbol| symbol.numeral().is_some());
        let values = Values::of_row(row);
        if !row.iter().find(numbers).is_some_and(|top| creeps(top, radix(top)))
            || loses_a_carry(row, &values)
        {
            return Some("its number jumps about instead of drifting".into());
        }
        if found.rows.len() > 1 && row.len() == 1 {
            return Some("one digit belongs with none of the others".into());
        }
        // A digit that jumps fits under any row, and may well belong with the one that has none.
        let jumps = !row.iter().all(|digit| creeps(digit, radix(digit)));
        if jumps && !found.lone_digits.is_empty() {
            return further(found.lone_digits, "");
        }
        if jumps && found.rows.len() > 1 && found.margin < SURE {
            return Some("a digit could belong to another row".into());
        }
        let follows_wraps = |class: &&Class| {
            let changes =
                || values.pairs().filter(|(a, b)| class.lit.has(a.0) != class.lit.has(b.0));
            let wraps =
                changes().filter(|(a, b)| 5 * (a.1 - b.1).abs() >= 2 * values.modulus).count();
            wraps > 0 && 2 * wraps >= changes().count()
        };
        let classes = trace.classes.iter().filter(|class| class.bits.meets(spare));
        let bits = BitSet::union(classes.filter(follows_wraps).map(|class| class.bits & spare));
        if !bits.is_empty() {
            return further(bits, " or a moving point, changing as the number rolls over");
        }
    }
    None
}

/// Whether the number ever leaps just as its lower digits creep past a wrap, which a misread
/// numeral causes. A clock's hours do so by right.
fn loses_a_carry(row: &[Series], values: &Values) -> bool {
    let reach = values.reach();
    let mut leaps =
        values.pairs().filter(|(a, b)| step(a.1, b.1, values.modulus).abs() > 3 * reach);
    let moduli = row.iter().rev().scan(1, |modulus, digit| {
        *modulus *= radix(digit);
        Some(creeps(digit, radix(digit)).then_some(*modulus))
    });
    let moduli: Vec<i64> = moduli.flatten().collect();
    leaps.any(|((_, from), (_, to))| {
        let creeps_past = |&modulus: &i64| {
            let (from, to) = (from % modulus, to % modulus);
            step(from, to, modulus) != to - from && step(from, to, modulus).abs() <= reach
        };
        moduli.iter().rfind(|modulus| creeps_past(modulus)).is_some_and(|modulus| modulus % 6 != 0)
    })
}
