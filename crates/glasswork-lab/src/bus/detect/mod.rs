//! Guesses a wiring from traffic.
//!
//! Cheap tests of shape propose a few wirings. The chips' own models then decode the traffic under
//! each, and the one that explains the most wins.

mod addressing;
mod cycles;
mod data_lines;
mod frames;
mod member;
mod parallel;
mod select_lines;
mod select_table;
mod serial;
mod waveform;

use std::borrow::Cow;

use glasswork_capture::Change;
use glasswork_model::{Event, Observer, Pin};

use super::known::{self, Known};
use super::lines::{edge_counts, mask_of};
use super::runts::Filter;
use super::wiring::Wiring;
use super::{Hints, sampling};
use crate::Family;

/// A pause this long after a write ends an update. It is the decoder's default settling time, so
/// waiting for it delays no screen.
pub(super) const PAUSE: i64 = 20_000_000;

/// What the traffic says.
pub(super) enum Verdict {
    Nothing,
    One(Fit),
    Several(Vec<Wiring>),
}

/// A wiring under which the traffic makes sense.
pub(super) struct Fit {
    pub(super) wiring: Wiring,
    /// What the traffic left open, in words for the user.
    pub(super) assumptions: Vec<String>,
    /// Whether every chip has had its turn, so that more traffic is unlikely to change the guess.
    pub(super) has_whole_update: bool,
    /// How many frames or instructions it accounts for.
    explained: usize,
    writes: Writes,
    /// Whether a name or hint points to this bus.
    is_named: bool,
}

/// The traffic, and what is known beforehand if it is of one family.
struct Scene<'a> {
    changes: &'a [Change],
    /// How many edges each of the capture's lines has.
    edges: &'a [usize],
    resolution: i64,
    /// The time that the capture has reached.
    end: i64,
    hints: &'a Hints,
    known: &'a Known,
}

impl Scene<'_> {
    /// The lines without a role that have at least `edges` edges.
    fn free(&self, edges: usize) -> u64 {
        mask_of((0..self.edges.len()).filter(|&line| self.edges[line] >= edges))
            & !mask_of(self.known.channels())
    }

    /// The lines that could be `pin`.
    fn candidates(&self, pin: Pin, edges: usize) -> u64 {
        if self.known.is_settled(pin) { mask_of(self.known.channel(pin)) } else { self.free(edges) }
    }

    /// A fit, given the number of `writes` after which a bus that never pauses has shown enough.
    fn fit(&self, wiring: Wiring, explained: usize, writes: Writes, plenty: usize) -> Fit {
        let times: Vec<_> = writes.0.iter().map(|write| write.0).chain([self.end]).collect();
        let paused = times.windows(2).any(|pair| pair[1] - pair[0] >= PAUSE);
        Fit {
            is_named: self.known.is_settled(known::clock(self.known.family())),
            has_whole_update: paused || writes.0.len() >= plenty,
            assumptions: Vec::new(),
            wiring,
            explained,
            writes,
        }
    }
}

/// Adds up the points of the signs that were seen.
fn points<const N: usize>(signs: [(i32, bool); N]) -> i32 {
    signs.iter().filter(|(_, seen)| *seen).map(|(points, _)| points).sum()
}

/// The time, address and value of each RAM write.
#[derive(Clone, Default)]
struct Writes(Vec<(i64, u16, u8)>);

impl Writes {
    /// Whether `other` holds nothing new, as when one line was recorded twice.
    fn cover(&self, other: &Self) -> bool {
        let contents = |writes: &Self| writes.0.iter().map(|w| (w.1, w.2)).collect::<Vec<_>>();
        let at_once = |write: &(i64, u16, u8)| {
            let from = self.0.partition_point(|own| own.0 < write.0);
            self.0[from..].iter().take_while(|own| own.0 == write.0).any(|own| own == write)
        };
        let in_step = self.0.iter().zip(&other.0).all(|(a, b)| (a.0 - b.0).abs() < 1000);
        other.0.iter().all(at_once) || in_step && contents(self) == contents(other)
    }
}

impl Observer for Writes {
    fn event(&mut self, time: i64, _: u8, event: Event) {
        if let Event::Write { address, value, .. } = event {
            self.0.push((time, address, value));
        }
    }
}

/// What has been read of a capture.
pub(super) struct Traffic<'a> {
    pub(super) changes: &'a [Change],
    pub(super) lines: usize,
    pub(super) resolution: i64,
    /// The time that the capture has reached.
    pub(super) end: i64,
}

/// Judges `traffic`, first with the `named` pins of each possible family, and if nothing fits so, with
/// only those that were `given`.
pub(super) fn judge(traffic: Traffic, hints: &Hints, named: &[Known], given: &[Known]) -> Verdict {
    let Traffic { changes, lines, resolution, end } = traffic;
    let mut widths = match hints.min_pulse {
        Some(width) => vec![width],
        None => vec![sampling::safe_width(resolution), sampling::bold_width(resolution)],
    };
    widths.dedup();
    let mut removed = None;
    for width in widths {
        let (clean, count) = without_runts(changes, width);
        if removed.replace(count) == Some(count) {
            break;
        }
        let edges = edge_counts(&clean);
        let search = |known| {
            let scene =
                Scene { changes: &clean, edges: &edges[..lines], resolution, end, hints, known };
            match known.family() {
                Family::Ks0108 => parallel::find(&scene),
                // The two share their framing, so one search serves both.
                Family::Tm1722 if hints.chip().is_none() => Vec::new(),
                _ => serial::find(&scene),
            }
        };
        let mut fits: Vec<_> = named.iter().flat_map(search).collect();
        if fits.is_empty() {
            let differing = given.iter().zip(named).filter(|(a, b)| !a.channels().eq(b.channels()));
            fits = differing.flat_map(|(known, _)| search(known)).collect();
        }
        if !fits.is_empty() {
            return choose(fits, changes, resolution, hints);
        }
    }
    Verdict::Nothing
}

fn without_runts(changes: &[Change], width: i64) -> (Cow<'_, [Change]>, u64) {
    if changes.windows(2).all(|pair| pair[1].time - pair[0].time >= width) {
        return (changes.into(), 0);
    }
    let mut filter = Filter::new(width, !0);
    (filter.apply(changes).into(), filter.removed())
}

/// Keeps the fits that no better one accounts for, and names the chip of each.
fn choose(mut fits: Vec<Fit>, changes: &[Change], resolution: i64, hints: &Hints) -> Verdict {
    if fits.iter().any(|fit| fit.is_named) {
        fits.retain(|fit| fit.is_named);
    }
    // Lines of a parallel bus can pass for a serial one, but not the other way round.
    let is_serial = |fit: &Fit| fit.wiring.hardware.graphic().is_none();
    fits.sort_by_key(|fit| (is_serial(fit), std::cmp::Reverse(fit.explained)));
    let mut best: Vec<Fit> = Vec::new();
    for fit in fits {
        let outdone = |better: &Fit| {
            let shares_lines = better.wiring.mask() & fit.wiring.mask() != 0;
            let weaker =
                fit.explained * 10 < better.explained * 9 || is_serial(better) != is_serial(&fit);
            shares_lines && weaker || better.writes.cover(&fit.writes)
        };
        if !best.iter().any(outdone) {
            best.push(fit);
        }
    }
    let mut wirings: Vec<_> = match hints.chip() {
        Some(_) => best.iter().map(|fit| fit.wiring.clone()).collect(),
        None => (best.iter())
            .flat_map(|fit| {
                let width = hints
                    .min_pulse
                    .unwrap_or_else(|| sampling::width(&fit.wiring, changes, resolution));
                member::best(&fit.wiring, &without_runts(changes, width).0, resolution)
            })
            .collect(),
    };
    match (best.pop(), wirings.len()) {
        (Some(fit), 1) => Verdict::One(Fit { wiring: wirings.remove(0), ..fit }),
        _ => Verdict::Several(wirings),
    }
}
