//! Guesses a pinout from traffic.
//!
//! Cheap tests of shape propose a few pinouts. Under each, every protocol that could be on those lines
//! gives its account of the traffic (see [`crate::evidence`]), and a display has to win that contest.

mod choose;
mod contest;
mod diagnose;
mod fit;
mod member;
mod others;
mod parallel;
mod recognise;
mod scene;
mod search;
mod serial;
mod two_wire;
mod verdict;
mod views;

pub(super) use self::fit::{Assumption, PAUSE, PolarityClue};
pub(super) use self::others::Protocol;
pub(super) use self::scene::{Clues, Traffic};
pub(super) use self::verdict::{Refusal, Verdict};
use super::lines::mask_of;
use crate::clean::MinPulse;

/// Judges `traffic` as it is and, where it is whole, also as if it had glitches or all lines were inverted.
pub(super) fn judge(traffic: Traffic, clues: &Clues) -> Verdict {
    let thorough = traffic.is_whole || traffic.has_ended;
    let all = Traffic { inverted: mask_of(0..traffic.lines), ..traffic };
    let polarities =
        [traffic].into_iter().chain((thorough && traffic.inverted == 0).then_some(all));
    let steady =
        thorough.then(|| views::without_floating(traffic.changes, traffic.resolution)).flatten();
    let given = traffic.inverted;
    for traffic in polarities {
        for changes in steady.as_deref().into_iter().chain([traffic.changes]) {
            // The widths are worked out only once the plain traffic has failed.
            let guessed = (thorough && clues.hints.min_pulse.is_none()).then_some(changes);
            let widths = [clues.hints.min_pulse.unwrap_or(0)]
                .into_iter()
                .chain(guessed.into_iter().flat_map(views::glitch_widths));
            let mut removed = None;
            for width in widths {
                let mut filter = MinPulse::new(width, !0);
                let changes = &filter.apply(changes);
                if removed.replace(filter.removed()) == Some(filter.removed()) {
                    continue;
                }
                let mut fits = search::fits(Traffic { changes, ..traffic }, clues);
                // Inverted, another LCD's pixels are a KS0108's instructions, so those get no excuses.
                let is_strained =
                    |fit: &fit::Fit| fit.pinout.hardware.is_parallel() && !fit.doubts.is_empty();
                fits.retain(|fit| traffic.inverted == given || !is_strained(fit));
                if let Some(verdict) = choose::verdict(fits, traffic, clues.hints) {
                    return verdict;
                }
            }
        }
    }
    Verdict::Nothing(if traffic.has_ended {
        diagnose::refusal(traffic, clues)
    } else {
        Refusal::Unknown
    })
}
