//! Finds a graphic module's bus: E, RS and the data lines first, then R/W, the selects and the reset line.

pub(super) mod cycles;
mod data_lines;
mod read_line;
mod select_lines;
mod select_polarity;
mod select_table;
mod select_use;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use glasswork::ks0108::{Command, Module};
use glasswork_model::{Findings, Pin};

use self::cycles::{Core, Cycle, Pulse, pulses, varying};
use self::read_line::Candidate;
use self::select_polarity::Picture;
use super::contest::{self, Circumstances, Outcome};
use super::fit::{Assumption, Fit, PAUSE, Writes};
use super::scene::Scene;
use crate::Hardware;
use crate::bus::lines::{is_high, is_regular, lines_of, mask_of, median, spread};
use crate::bus::pinout::Pinout;
use crate::evidence::odds::{
    CLEAR_LEAD, RESET_RECOVERY, SMALLEST_PICTURE, most, nearly_all, one_of,
};
use crate::evidence::{Action, Frames};

/// Pinouts that are judged in full, at most.
const TRIED: usize = 64;
/// Writes after which a bus that never pauses has shown a whole update.
const PLENTY: usize = 8192;

/// Orders the ways to give roles to the lines beside one E. With RS and R/W swapped, the instructions stay and
/// the polls pass for data.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// With the selects taken for RS and R/W, and RS for a select, the addresses go to another chip than the data.
    loses_its_data: bool,
    /// How much longer its account is than the plain one.
    bits: i64,
    different_bytes: Reverse<usize>,
}

pub(super) fn find(scene: &Scene) -> Vec<Fit> {
    let is_named = [Pin::E, Pin::Rs].iter().chain(&Pin::DB).all(|&pin| scene.known.is_settled(pin));
    if !is_named && (scene.free(1) | mask_of(scene.known.channels())).count_ones() < 7 {
        return Vec::new();
    }
    // E is among the busiest lines, so those go first.
    let mut strobes: Vec<_> = lines_of(scene.candidates(Pin::E, 6)).collect();
    strobes.sort_by_key(|&line| Reverse(scene.lines.edges(line).len()));
    let (mut fits, mut tried) = (Vec::<Fit>::new(), 0);
    for e in strobes {
        // A line of a bus that has been found is no E of another. A select that is released after every
        // cycle would pass for that of its own chip.
        if fits.iter().any(|fit| fit.doubts.is_empty() && fit.pinout.mask() >> e & 1 == 1) {
            continue;
        }
        let pulses = pulses(scene.lines, e);
        let cores: Vec<_> = propose(scene, e, &pulses).into_iter().take(TRIED - tried).collect();
        tried += cores.len();
        let mut found: Vec<_> =
            cores.into_iter().filter_map(|core| try_out(scene, core, &pulses, is_named)).collect();
        found.sort_by_key(|found| found.0);
        let Some(&(best, _)) = found.first() else { continue };
        let is_as_good = |rank: Rank| {
            rank.loses_its_data == best.loses_its_data && rank.bits - best.bits < CLEAR_LEAD as i64
        };
        for (_, fit) in found.into_iter().filter(|found| is_as_good(found.0)) {
            let data = |fit: &Fit| Pin::DB.map(|pin| fit.pinout.channel(pin));
            if !fits.iter().any(|better| {
                better.pinout.channel(Pin::E) == Some(e) && data(better) == data(&fit)
            }) {
                fits.push(fit);
            }
        }
    }
    let lines =
        |fit: &Fit, pins: &[Pin]| mask_of(pins.iter().filter_map(|&pin| fit.pinout.channel(pin)));
    let selects = fits.iter().fold(0, |mask, fit| mask | lines(fit, &Pin::MODULE_SELECTS));
    fits.retain(|fit| lines(fit, &[Pin::E]) & selects == 0);
    fits
}

fn propose(scene: &Scene, e: usize, pulses: &[Pulse]) -> Vec<Core> {
    let sample: Vec<_> = spread(pulses.chunks(256), 16).flatten().copied().collect();
    let varying = varying(&sample);
    let moving = scene.free(1) & varying & !(1 << e);
    let mut cores = Vec::new();
    if runs_free(scene, pulses) && !scene.known.is_settled(Pin::E) {
        return cores;
    }
    for rs in lines_of(scene.known.channel(Pin::Rs).map_or(moving, |rs| 1 << rs)) {
        let free = scene.free(0) & !mask_of([e, rs]);
        let pollers = match scene.known.channel(Pin::Rw) {
            Some(rw) => 1 << rw,
            None => read_line::pollers(&sample, rs, moving & free),
        };
        for reading in lines_of(pollers).map(|line| 1 << line).chain([0]) {
            let db = data_lines::find(&sample, rs, reading, varying, free, scene.known);
            cores.extend(db.map(|db| Core { e, rs, db }).filter(|core| !cores.contains(core)));
        }
    }
    cores
}

/// Whether `pulses` come at one rate from first to last, as an oscillator's do and no host's.
fn runs_free(scene: &Scene, pulses: &[Pulse]) -> bool {
    let periods = || pulses.windows(2).map(|pair| pair[1].fell - pair[0].fell);
    let (Some(shortest), Some(longest)) = (periods().min(), periods().max()) else { return false };
    let span = pulses[pulses.len() - 1].fell - pulses[0].rose + 2 * longest;
    longest - shortest <= 2 * scene.lines.resolution
        && span >= scene.lines.end - scene.lines.time(0)
}

/// `is_named` is whether names or hints gave all of `core`.
fn try_out(scene: &Scene, core: Core, pulses: &[Pulse], is_named: bool) -> Option<(Rank, Fit)> {
    // `check` exists to report odd traffic, so a bus that the user has described is taken as it is.
    let is_trusted = is_named && scene.clues.hints.chip().is_some();
    read_line::candidates(scene, core, pulses).into_iter().find_map(|rw| {
        // No host only reads, so the other lines are judged without an R/W that never falls.
        let falls = |&line: &usize| pulses.iter().any(|pulse| !is_high(pulse.levels, line));
        let cycles = core.cycles(pulses, rw.line.filter(falls));
        let frames = Frames::parallel(cycles.iter().map(|cycle| cycle.action));
        let doubts =
            match contest::hold(scene, &frames, &circumstances(scene, core, &cycles, is_named)) {
                Outcome::Stands(doubts) => doubts,
                Outcome::Other(_) | Outcome::Falls => is_trusted.then(Vec::new)?,
            };
        let fit = complete(scene, core, &rw, &cycles)
            .filter(|fit| is_named || !fit.writes.0.is_empty())?;
        let explained = scene.dialect().explained(&frames) + cycles.len() - frames.count;
        let data = BTreeSet::from_iter(frames.actions.iter().filter(|action| action.is_data()));
        let bits = (scene.dialect().account(&frames).bits() - frames.plain()) as i64;
        let sent = frames.actions.iter().filter(|action| matches!(action, Action::Write(_)));
        let loses_its_data = !most(fit.writes.0.len(), sent.count());
        Some((
            Rank { loses_its_data, bits, different_bytes: Reverse(data.len()) },
            Fit { doubts, explained, ..fit },
        ))
    })
}

fn circumstances(scene: &Scene, core: Core, cycles: &[Cycle], is_named: bool) -> Circumstances {
    let mut around = Circumstances { is_named, ..Circumstances::default() };
    if is_named {
        return around;
    }
    let writes = || cycles.iter().filter(|c| matches!(c.action, Action::Write(_))).map(|c| c.pulse);
    let widths: Vec<_> = writes().map(|pulse| pulse.fell - pulse.rose).collect();
    // A host whose E rests high makes its low pulses even.
    let lows: Vec<_> =
        cycles.windows(2).map(|pair| pair[1].pulse.rose - pair[0].pulse.fell).collect();
    let is_even = |lengths: &[i64]| {
        is_regular(lengths, scene.lines.resolution) && median(lengths.iter().copied()) < PAUSE
    };
    let unheld = writes().filter(|pulse| pulse.moved & core.mask() & !(1 << core.e) != 0).count();
    let (first, last) = (core.db.0[0].min(core.db.0[7]), core.db.0[0].max(core.db.0[7]));
    let busy = scene.lines.with_edges(1);

    let display = &mut around.display;
    // Each line is another chance to find a bus where there is none.
    display.spend(one_of(busy.count_ones() as usize));
    display.seldom(!is_even(&widths) && !is_even(&lows), "the pulses of E are uneven");
    display.seldom(most(unheld, widths.len()), "the data changes as E falls");
    // People clip the data lines to neighbouring channels, and chance has many more ways than that.
    let between = mask_of(first..last) & busy & !mask_of(core.db.0);
    display.seldom(between != 0, "other busy channels lie among the data lines");
    around
}

/// Adds the selects and the reset line.
fn complete(scene: &Scene, core: Core, rw: &Candidate, cycles: &[Cycle]) -> Option<Fit> {
    let taken = core.mask() | mask_of(rw.line);
    let offered = select_lines::find(scene.lines, cycles, scene.free(1) & !taken);
    let selects = select_table::choose(scene, cycles, &offered)?;
    let rst = reset_line(scene, cycles, taken | mask_of(selects.lines.iter().copied()));
    let wire = |module: Module| {
        let control = [(Pin::Rs, Some(core.rs)), (Pin::Rw, rw.line), (Pin::E, Some(core.e))];
        let pins = (control.into_iter().filter_map(|(pin, line)| Some((pin, line?))))
            .chain(Pin::MODULE_SELECTS.into_iter().zip(selects.lines.iter().copied()))
            .chain(rst.map(|rst| (Pin::Rst, rst)))
            .chain(Pin::DB.into_iter().zip(core.db.0));
        Pinout::new(Hardware::new(scene.known.widest.chip()).with_graphic(module), pins.collect())
    };
    let (module, assumed) = select_polarity::decide(scene.lines, cycles, &selects, |module| {
        let mut picture = Picture::default();
        if module.chips() == 2 {
            wire(module).replay(&scene.lines.changes, &mut picture);
        }
        picture
    });

    let (pinout, mut out) = (wire(module), (Findings::new(), Writes::default()));
    pinout.replay(&scene.lines.changes, &mut out);
    let (checked, wrong) = (out.0.reads_checked() as usize, out.0.reads_mismatched() as usize);
    if rw.needs_proof && !(checked >= SMALLEST_PICTURE && nearly_all(checked - wrong, checked)) {
        return None;
    }
    let mut fit = Fit::new(scene, pinout, out.1, PLENTY);
    fit.has_whole_update &= selects.has_switched || fit.writes.0.len() >= PLENTY;
    let found_selects = selects.lines.iter().filter(|line| offered.contains(line)).count();
    let never_reads = rw.line.is_none() && !scene.known.is_settled(Pin::Rw);
    fit.assumptions.extend(assumed.filter(|_| scene.clues.hints.hardware.is_none()));
    fit.assumptions.extend((found_selects > 1).then_some(Assumption::LowerChannelIsCs1));
    fit.assumptions.extend(never_reads.then_some(Assumption::NeverReads));
    Some(fit)
}

/// A line that rises for good some time before the host sets the chips up.
fn reset_line(scene: &Scene, cycles: &[Cycle], taken: u64) -> Option<usize> {
    if scene.known.is_settled(Pin::Rst) {
        return scene.known.channel(Pin::Rst);
    }
    let sets_up = |action: Action| {
        let Action::Instruction(code) = action else { return false };
        matches!(Command::decode(code), Ok(Command::Display(_) | Command::StartLine(_)))
    };
    let actions = cycles.iter().map(|cycle| cycle.action).filter(|&action| action != Action::Poll);
    // A reset blanks the screen, so one after the first cycle is not guessed at.
    let first = cycles.first().filter(|_| actions.take(SMALLEST_PICTURE).any(sets_up))?.pulse;
    lines_of(scene.free(1) & first.levels & !taken).find(|&line| {
        let last = scene.lines.edges(line).last();
        last.is_some_and(|&at| first.rose - scene.lines.time(at) >= RESET_RECOVERY)
    })
}
