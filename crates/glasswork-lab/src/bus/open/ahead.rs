//! Reads as far into a capture as it takes to settle the pinout.

use glasswork_capture::{Capture, Error};

use super::search::Search;
use crate::bus::detect::{self, Traffic, Verdict};
use crate::bus::head::Head;
use crate::bus::pinout::Pinout;
use crate::clean::OPENING;

/// Setting the pins up makes fewer changes than this, and a frame more.
const FIRST_FRAME: usize = 16;

/// Up to when the lines are taken to have held.
fn reached(capture: &Capture) -> i64 {
    capture.position().saturating_add(crate::nanoseconds(capture.silence()))
}

/// Reads only what it takes to know the habits of the host of `pinout`.
pub(super) fn opening(capture: &mut Capture, pinout: &Pinout) -> Result<Head, Error> {
    let mut head = Head::new();
    let has_opening = |head: &Head, capture: &Capture| {
        let own = || pinout.own(&head.changes);
        // A pipe may fall silent, so there one update will do.
        let has_paused = || {
            let times: Vec<_> = own()
                .skip(FIRST_FRAME)
                .map(|change| change.time)
                .chain([reached(capture)])
                .collect();
            times.windows(2).any(|pair| pair[1] - pair[0] >= detect::PAUSE)
        };
        own().count() >= OPENING || capture.is_live() && has_paused()
    };
    while !head.ended && !head.is_full() && !has_opening(&head, capture) {
        head.read(capture)?;
    }
    Ok(head)
}

/// Reads until the traffic on the channels called `names` gives a verdict that more would not change.
pub(super) fn verdict(
    capture: &mut Capture,
    search: &Search,
    names: &[&str],
) -> Result<(Head, Verdict), Error> {
    let Search { hints, named, given, .. } = search;
    let clues = detect::Clues { hints, named, given, names };
    let (lines, inverted, by_name) = (names.len(), search.inverted(), search.by_name());
    let mut head = Head::new();
    loop {
        read_on(&mut head, capture)?;
        let (resolution, end) = (capture.resolution(), reached(capture));
        let (changes, is_whole, has_ended) = (&head.changes, head.is_whole(), head.ended);
        let traffic = Traffic { changes, lines, inverted, resolution, end, is_whole, has_ended };
        let verdict = detect::judge(traffic, &clues);
        let (enough, spared) = match (&verdict, &by_name) {
            (Verdict::One(fit), _) => (fit.has_whole_update, fit.pinout.mask()),
            (Verdict::Several(all), _) => (false, all.iter().fold(0, |mask, w| mask | w.mask())),
            (Verdict::Nothing(_), named) => (false, named.as_ref().map_or(0, Pinout::mask)),
        };
        if enough || head.ended || head.is_full() && head.is_filled_by(spared) {
            return Ok((head, verdict));
        }
        if head.is_full() {
            head.make_room(spared);
        }
    }
}

/// Reads until another look is worth its cost. A file is read until the head is full, since more
/// traffic tells the chips apart better. A pipe may fall silent, so it is looked at as it grows.
fn read_on(head: &mut Head, capture: &mut Capture) -> Result<(), Error> {
    const SMALL: usize = 1 << 14;
    let (before, since) = (head.changes.len(), reached(capture));
    loop {
        head.read(capture)?;
        let grown = head.changes.len() - before;
        let last = head.changes.last().map_or(since, |change| change.time) + detect::PAUSE;
        let paused = (since..=reached(capture)).contains(&last);
        let worthwhile = paused || grown > 0 && (before < SMALL || grown > before / 8);
        if head.ended || head.is_full() || capture.is_live() && worthwhile {
            return Ok(());
        }
    }
}
