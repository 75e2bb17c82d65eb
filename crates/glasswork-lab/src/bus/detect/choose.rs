//! Chooses among the pinouts that fit.

use std::cmp::Reverse;

use super::fit::Fit;
use super::member;
use super::scene::Traffic;
use super::verdict::Verdict;
use crate::bus::Hints;
use crate::bus::lines::is_high;
use crate::bus::pinout::Pinout;
use crate::evidence::odds::nearly_all;

/// Keeps the fits that no better one accounts for, and names the chip of each.
pub(super) fn verdict(mut fits: Vec<Fit>, traffic: Traffic, hints: &Hints) -> Option<Verdict> {
    if fits.iter().any(|fit| fit.is_named) {
        fits.retain(|fit| fit.is_named);
    }
    fits.sort_by_key(|fit| (!is_parallel(fit), Reverse(fit.explained), fit.doubts.len()));
    let mut best: Vec<Fit> = Vec::new();
    for fit in fits {
        if !best.iter().any(|better| outdoes(better, &fit)) {
            best.push(fit);
        } else if let Some(better) = best.iter_mut().find(|better| is_beside(better, &fit)) {
            better.others.push(fit.pinout);
        }
    }
    let with_chip = |pinout: &Pinout| match hints.chip() {
        Some(_) => pinout.clone(),
        None => member::best(pinout, traffic.changes, traffic.resolution),
    };
    if best.len() > 1 {
        return Some(Verdict::Several(best.iter().map(|fit| with_chip(&fit.pinout)).collect()));
    }
    let mut fit = best.pop()?;
    // Where the other display could be of two families, one is named.
    fit.others.dedup_by(|a, b| a.pins == b.pins);
    let others = fit.others.iter().map(with_chip).collect();
    Some(Verdict::One(Fit { pinout: with_chip(&fit.pinout), others, ..fit }))
}

fn is_parallel(fit: &Fit) -> bool {
    fit.pinout.hardware.is_parallel()
}

fn is_of_another_family(a: &Fit, b: &Fit) -> bool {
    a.pinout.hardware.chip().family() != b.pinout.hardware.chip().family()
}

/// Whether `fit` is only a worse view of the bus that `better` has found.
fn outdoes(better: &Fit, fit: &Fit) -> bool {
    // The contest found these two equal.
    if better.pinout.pins == fit.pinout.pins && is_of_another_family(better, fit) {
        return false;
    }
    let shares_lines = better.pinout.mask() & fit.pinout.mask() != 0;
    // Lines of a parallel bus can pass for a serial one, but not the other way round.
    let is_weaker = !nearly_all(fit.explained, better.explained)
        || fit.doubts.len() > better.doubts.len()
        || is_parallel(better) != is_parallel(fit);
    shares_lines && is_weaker || better.writes.cover(&fit.writes)
}

/// Whether `fit` is another display on the clock and data of `better`, with a select of its own.
fn is_beside(better: &Fit, fit: &Fit) -> bool {
    let (shared, pinout) = (better.pinout.mask() & fit.pinout.mask(), &fit.pinout);
    let mut selects = pinout.hardware.selects().iter().filter_map(|&pin| pinout.channel(pin));
    is_of_another_family(better, fit)
        && !is_parallel(better)
        && shared.count_ones() == 2
        && selects.all(|line| !is_high(shared, line))
}
