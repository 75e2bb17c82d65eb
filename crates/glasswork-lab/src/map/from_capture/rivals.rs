//! Finds other wirings of a digit that its shapes alone were wrong to dismiss.
//!
//! Shapes favour the wiring that explains the most changes with the fewest numerals. That can be one
//! which borrows a bit from a digit not yet found, or which takes 5 for 9 by a bit that is always lit.

use super::digits::Candidate;
use super::odds::Odds;
use super::order::roughness;
use crate::map::bits::BitSet;
use crate::map::history::Trace;
use crate::map::symbol::{Series, Values};

/// What each digit says under any wiring that shows as many numerals and makes its number move more
/// smoothly, after its row and its place from the right. `picks` count from the right too.
pub(super) fn smoother(
    trace: &Trace,
    rows: &[Vec<Series>],
    picks: &[Vec<Candidate>],
    candidates: &[Candidate],
    odds: &Odds,
) -> Vec<(usize, usize, Series)> {
    let mut rivals = Vec::new();
    let all = BitSet::union(picks.iter().flatten().map(|pick| pick.bits));
    for (row, (digits, picks)) in rows.iter().zip(picks).enumerate() {
        let mut digits = digits[digits.len() - picks.len()..].to_vec();
        let ours = Values::of_row(&digits);
        let (known, cost) = (ours.known().count(), roughness(&ours, odds));
        for (from_right, pick) in picks.iter().enumerate() {
            let is_rival = |other: &&Candidate| {
                other.numerals >= pick.numerals
                    && other.bits.meets(pick.bits)
                    && !other.bits.meets(all - pick.bits)
            };
            let place = picks.len() - 1 - from_right;
            for rival in candidates.iter().filter(is_rival) {
                let own = std::mem::replace(&mut digits[place], rival.series(trace));
                let values = Values::of_row(&digits);
                let theirs = std::mem::replace(&mut digits[place], own);
                if values.known().count() >= known && roughness(&values, odds) < cost {
                    rivals.push((row, from_right, theirs));
                }
            }
        }
    }
    rivals
}
