//! Finds out why no display was found.

use glasswork_model::Pin;

use super::fit::Fit;
use super::recognise::{self, Sighting};
use super::scene::{Clues, Lines, Scene, Traffic};
use super::verdict::{Refusal, Verdict};
use super::{choose, search, serial};
use crate::bus::known::Known;
use crate::bus::lines::mask_of;
use crate::bus::pinout::Pinout;
use crate::clean::{OPENING, is_one_sample};
use crate::evidence::Framing;
use crate::evidence::odds::{PATTERN, SERIAL_LINES, nearly_all};

/// The edges of a serial clock in a few bytes.
const FEW_BYTES: usize = PATTERN * 16;

/// The surest signs are asked first, and last those that many protocols share.
pub(super) fn refusal(traffic: Traffic, clues: &Clues) -> Refusal {
    let changes = &traffic.changes[..traffic.changes.len().min(OPENING)];
    let all = Lines::new(traffic).with_edges(1);
    let traffic = Traffic { changes, ..traffic };
    let lines = &Lines::new(traffic);
    let looks_like = |(protocol, lines): Sighting| {
        let leaves_a_bus = (all & !mask_of(lines.iter().copied())).count_ones() >= 3;
        Refusal::LooksLike { protocol, lines, leaves_a_bus }
    };
    let plainly = [recognise::i2c, recognise::serial_st7920];
    let named_e = clues.named.iter().find_map(|known| known.channel(Pin::E));
    (look_alike(lines, clues)
        .or_else(|| plainly.iter().find_map(|find| find(lines)))
        .or_else(|| recognise::lcd(lines, named_e))
        .map(looks_like))
    .or_else(|| {
        // Options are no help where samples are missing.
        (!is_undersampled(lines)).then(|| {
            (inverted(traffic, lines, clues).map(Refusal::Inverted))
                .or_else(|| unconvincing(traffic, clues))
                .or_else(|| without_select(traffic, all, clues).map(Refusal::NoSelect))
        })?
    })
    .or_else(|| recognise::spi(lines).or_else(|| recognise::uart(lines)).map(looks_like))
    .unwrap_or_else(|| lack(lines, all.count_ones() as usize))
}

/// A chip that has most of a supported one's commands.
fn look_alike(lines: &Lines, &clues: &Clues) -> Option<Sighting> {
    let scenes = clues.given.iter().map(|known| Scene { lines, clues, known, is_expected: false });
    scenes
        .filter(|scene| scene.dialect().framing == Framing::Select)
        .find_map(|scene| serial::find_other(&scene))
}

fn first(fits: Vec<Fit>, traffic: Traffic, clues: &Clues) -> Option<Pinout> {
    match choose::verdict(fits, traffic, clues.hints)? {
        Verdict::One(fit) => Some(fit.pinout),
        Verdict::Several(all) => all.into_iter().next(),
        Verdict::Nothing(_) => None,
    }
}

fn inverted(traffic: Traffic, lines: &Lines, clues: &Clues) -> Option<Pinout> {
    let ones = lines.busiest().into_iter().take(SERIAL_LINES).map(|line| 1 << line);
    ones.clone().chain(ones.map(|one| lines.with_edges(1) & !one)).find_map(|mask| {
        let traffic = Traffic { inverted: traffic.inverted ^ mask, ..traffic };
        let mut fits = search::fits(traffic, clues);
        fits.retain(|fit| fit.doubts.is_empty());
        first(fits, traffic, clues)
    })
}

/// What `--chip` would find.
fn unconvincing(traffic: Traffic, clues: &Clues) -> Option<Refusal> {
    let fits = search::expecting(traffic, clues, true).into_iter();
    let fit = fits.min_by_key(|fit| (fit.doubts.len(), std::cmp::Reverse(fit.explained)))?;
    let doubts = fit.doubts.clone();
    Some(Refusal::Unconvincing { pinout: first(vec![fit], traffic, clues)?, doubts })
}

/// What `--pins stb=none` would find, where only two lines change.
fn without_select(traffic: Traffic, active: u64, clues: &Clues) -> Option<Pinout> {
    let given: &Vec<_> = &clues.given.iter().filter_map(Known::without_select).collect();
    let clues = &Clues { named: given, given, ..*clues };
    (active.count_ones() == 2).then(|| first(search::fits(traffic, clues), traffic, clues))?
}

/// Whether many pulses of the busiest line last one sample.
fn is_undersampled(lines: &Lines) -> bool {
    let edges = lines.busiest().first().map_or(&[][..], |&line| lines.edges(line));
    let widths = edges.windows(2).map(|pair| lines.time(pair[1]) - lines.time(pair[0]));
    let long = widths.filter(|&width| !is_one_sample(width, lines.resolution)).count();
    edges.len() >= FEW_BYTES && !nearly_all(long, edges.len())
}

fn lack(lines: &Lines, active: usize) -> Refusal {
    if active < 2 || active == 2 && !is_undersampled(lines) {
        Refusal::TooFewLines(active)
    } else if lines.with_edges(FEW_BYTES) == 0 {
        Refusal::TooLittleTraffic
    } else if is_undersampled(lines) {
        Refusal::SlowSampling
    } else {
        Refusal::Unknown
    }
}
