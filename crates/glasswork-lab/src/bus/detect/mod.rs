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
mod views;
mod waveform;

use glasswork_capture::Change;
use glasswork_model::{Event, Observer, Pin};

use super::Hints;
use super::known::{self, Known};
use super::lines::{edge_counts, lines_of, mask_of};
use super::wiring::Wiring;
use crate::Family;
use crate::clean::MinPulse;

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
    /// Other displays on the same clock and data.
    pub(super) others: Vec<Wiring>,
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

impl<'a> Scene<'a> {
    fn new(
        traffic: Traffic<'a>,
        edges: &'a [usize; 64],
        hints: &'a Hints,
        known: &'a Known,
    ) -> Self {
        let Traffic { changes, lines, resolution, end, .. } = traffic;
        Self { changes, edges: &edges[..lines], resolution, end, hints, known }
    }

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
            others: Vec::new(),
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
#[derive(Clone, Copy)]
pub(super) struct Traffic<'a> {
    pub(super) changes: &'a [Change],
    pub(super) lines: usize,
    /// The lines that are taken to be inverted.
    pub(super) inverted: u64,
    pub(super) resolution: i64,
    /// The time that the capture has reached.
    pub(super) end: i64,
}

/// What is known beside the traffic.
pub(super) struct Clues<'a> {
    pub(super) hints: &'a Hints,
    /// For each possible family, the pins that were given or named.
    pub(super) named: &'a [Known],
    /// The same without the names, which may mislead.
    pub(super) given: &'a [Known],
}

/// Why traffic that is nearly a display's is not one.
pub(super) enum NearMiss {
    /// It would be, with this wiring's inversion.
    Inverted(Wiring),
    Pt6312,
}

/// Judges `traffic` as it is and, if `thorough`, also as if it had glitches or all lines were inverted.
pub(super) fn judge(traffic: Traffic, clues: &Clues, thorough: bool) -> Verdict {
    let all = Traffic { inverted: mask_of(0..traffic.lines), ..traffic };
    let polarities =
        [traffic].into_iter().chain((thorough && traffic.inverted == 0).then_some(all));
    let steady =
        thorough.then(|| views::without_floating(traffic.changes, traffic.resolution)).flatten();
    for traffic in polarities {
        for changes in steady.as_deref().into_iter().chain([traffic.changes]) {
            let widths = match clues.hints.min_pulse {
                Some(width) => vec![width],
                None => [0]
                    .into_iter()
                    .chain(thorough.then(|| views::glitch_widths(changes)).into_iter().flatten())
                    .collect(),
            };
            let mut removed = None;
            for width in widths {
                let mut filter = MinPulse::new(width, !0);
                let changes = &filter.apply(changes);
                if removed.replace(filter.removed()) == Some(filter.removed()) {
                    continue;
                }
                let fits = search(Traffic { changes, ..traffic }, clues);
                if !fits.is_empty() {
                    return choose(fits, traffic, clues.hints);
                }
            }
        }
    }
    Verdict::Nothing
}

/// Looks for the reason that [`judge`] found nothing.
pub(super) fn near_miss(traffic: Traffic, clues: &Clues) -> Option<NearMiss> {
    /// Inverting each of more lines than this in turn would let chance find a bus.
    const BUSIEST: usize = 4;
    let changes = &traffic.changes[..traffic.changes.len().min(crate::clean::OPENING)];
    let (traffic, edges) = (Traffic { changes, ..traffic }, edge_counts(changes));
    let tm1628 = clues.given.iter().find(|known| known.family() == Family::Tm1628);
    let scene = |known| Scene::new(traffic, &edges, clues.hints, known);
    if tm1628.is_some_and(|known| serial::is_pt6312(&scene(known))) {
        return Some(NearMiss::Pt6312);
    }
    let active = mask_of((0..traffic.lines).filter(|&line| edges[line] > 0));
    let mut busiest: Vec<_> = lines_of(active).collect();
    busiest.sort_by_key(|&line| std::cmp::Reverse(edges[line]));
    let ones = busiest.into_iter().take(BUSIEST).map(|line| 1 << line);
    ones.clone().chain(ones.map(|one| active & !one)).find_map(|mask| {
        let traffic = Traffic { inverted: traffic.inverted ^ mask, ..traffic };
        match choose(search(traffic, clues), traffic, clues.hints) {
            Verdict::One(fit) => Some(NearMiss::Inverted(fit.wiring)),
            Verdict::Several(all) => all.into_iter().next().map(NearMiss::Inverted),
            Verdict::Nothing => None,
        }
    })
}

/// The fits with the named pins of each possible family or, if there are none, with only those given.
fn search(traffic: Traffic, &Clues { hints, named, given }: &Clues) -> Vec<Fit> {
    let upright = |change: &Change| Change { levels: change.levels ^ traffic.inverted, ..*change };
    let changes: &Vec<_> = &traffic.changes.iter().map(upright).collect();
    let edges = edge_counts(changes);
    let find = |known: &Known| {
        let scene = Scene::new(Traffic { changes, ..traffic }, &edges, hints, known);
        match known.family() {
            Family::Ks0108 => parallel::find(&scene),
            // The two share their framing, so one search serves both.
            Family::Tm1722 if hints.chip().is_none() => Vec::new(),
            _ => serial::find(&scene),
        }
    };
    let mut fits: Vec<_> = named.iter().flat_map(find).collect();
    if fits.is_empty() {
        for (given, named) in
            given.iter().zip(named).filter(|(a, b)| !a.channels().eq(b.channels()))
        {
            fits.extend(find(given).into_iter().map(|fit| with_names(fit, named)));
        }
    }
    fits.iter_mut().for_each(|fit| fit.wiring.inverted = traffic.inverted & fit.wiring.mask());
    fits
}

/// If the traffic bears out every name but that of R/W, that line is at fault and not its name.
fn with_names(mut fit: Fit, named: &Known) -> Fit {
    let agrees = fit.wiring.pins.iter().all(|&(pin, line)| named.channel(pin) == Some(line));
    if let (true, None, Some(line)) = (agrees, fit.wiring.channel(Pin::Rw), named.channel(Pin::Rw))
    {
        fit.wiring.pins.insert(1, (Pin::Rw, line));
        fit.assumptions.clear();
    }
    fit
}

/// Keeps the fits that no better one accounts for, and names the chip of each.
fn choose(mut fits: Vec<Fit>, traffic: Traffic, hints: &Hints) -> Verdict {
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
        let is_beside = |better: &&mut Fit| {
            let shared = better.wiring.mask() & fit.wiring.mask();
            let mut selects = fit
                .wiring
                .pins
                .iter()
                .filter(|wired| fit.wiring.hardware.selects().contains(&wired.0));
            better.wiring.hardware.chip().family() != fit.wiring.hardware.chip().family()
                && is_serial(better)
                && shared.count_ones() == 2
                && selects.all(|&(_, line)| shared >> line & 1 == 0)
        };
        if !best.iter().any(outdone) {
            best.push(fit);
        } else if let Some(better) = best.iter_mut().find(is_beside) {
            better.others.push(fit.wiring);
        }
    }
    let with_chip = |wiring: &Wiring| match hints.chip() {
        Some(_) => vec![wiring.clone()],
        None => member::best(wiring, traffic.changes, traffic.resolution),
    };
    let mut wirings: Vec<_> = best.iter().flat_map(|fit| with_chip(&fit.wiring)).collect();
    match (best.pop(), wirings.len()) {
        (None, _) => Verdict::Nothing,
        (Some(fit), 1) => {
            let others =
                fit.others.iter().filter_map(|other| with_chip(other).into_iter().next()).collect();
            Verdict::One(Fit { wiring: wirings.remove(0), others, ..fit })
        }
        _ => Verdict::Several(wirings),
    }
}
