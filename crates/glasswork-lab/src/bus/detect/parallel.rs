//! Finds a KS0108 bus: E, RS and the data lines first, then R/W, the selects and the reset line.

use std::cmp::Reverse;

use glasswork::ks0108::Command;
use glasswork_model::{Findings, Pin};

use super::addressing::{Addressing, evidence_of_pulses};
use super::cycles::{Action, Cycle, DataLines, Pulse, pulses, varying};
use super::{Fit, Scene, Writes, data_lines, select_lines, select_table};
use crate::Hardware;
use crate::bus::lines::{edge_counts_while, edges, is_high, lines_of, mask_of, spread};
use crate::bus::wiring::Wiring;

/// Wirings that are decoded in full, at most.
const TRIED: usize = 64;
/// The evidence that a bus must show, in the points of [`Addressing::evidence`].
const CONVINCING: i32 = 17;

/// The lines that every module has.
#[derive(Clone, Copy)]
struct Core {
    e: usize,
    rs: usize,
    db: DataLines,
}

impl Core {
    fn mask(&self) -> u64 {
        mask_of(self.db.0) | mask_of([self.e, self.rs])
    }

    fn cycles(&self, pulses: &[Pulse], rw: Option<usize>) -> Vec<Cycle> {
        let action = |pulse: Pulse| Action::of(pulse.levels, self.rs, rw, &self.db);
        pulses.iter().map(|&pulse| Cycle { pulse, action: action(pulse) }).collect()
    }
}

pub(super) fn find(scene: &Scene) -> Vec<Fit> {
    let named = [Pin::E, Pin::Rs].iter().chain(&Pin::DB).all(|&pin| scene.known.is_settled(pin));
    if !named && (scene.free(1) | mask_of(scene.known.channels())).count_ones() < 7 {
        return Vec::new();
    }
    let (mut fits, mut tried) = (Vec::new(), 0);
    for e in lines_of(scene.candidates(Pin::E, 6)) {
        let pulses = pulses(scene.changes, e);
        for core in propose(scene, e, &pulses).take(TRIED - tried) {
            tried += 1;
            fits.extend(try_out(scene, core, &pulses, named));
        }
    }
    // A select that is released after every cycle passes for the E of its own chip.
    let lines = |fit: &Fit, pins: &[Pin]| {
        mask_of(fit.wiring.pins.iter().filter(|wired| pins.contains(&wired.0)).map(|wired| wired.1))
    };
    let selects = fits.iter().fold(0, |mask, fit| mask | lines(fit, &Pin::MODULE_SELECTS));
    fits.retain(|fit| lines(fit, &[Pin::E]) & selects == 0);
    fits
}

fn propose<'a>(scene: &'a Scene, e: usize, pulses: &[Pulse]) -> impl Iterator<Item = Core> + 'a {
    let sample: Vec<_> = spread(pulses.chunks(256), 16).flatten().copied().collect();
    let lines = match scene.known.channel(Pin::Rs) {
        Some(rs) => 1 << rs,
        None => scene.free(1) & varying(&sample) & steady(scene, e) & !(1 << e),
    };
    lines_of(lines).filter_map(move |rs| {
        let free = scene.free(0) & !mask_of([e, rs]);
        Some(Core { e, rs, db: data_lines::find(&sample, rs, free, scene.known)? })
    })
}

/// The lines that seldom change while `e` is high. This rules out a free-running clock as E.
fn steady(scene: &Scene, e: usize) -> u64 {
    let first = edges(scene.changes, e).next().map_or(0, |edge| edge.0);
    let part = &scene.changes[first..scene.changes.len().min(first + (1 << 14))];
    let (all, during) =
        (edge_counts_while(part, |_| true), edge_counts_while(part, |high| is_high(high, e)));
    mask_of((0..64).filter(|&line| during[line] <= 1 + all[line] / 10))
}

/// `named` is whether names or hints gave all of `core`.
fn try_out(scene: &Scene, core: Core, pulses: &[Pulse], named: bool) -> Option<Fit> {
    // `check` exists to report odd traffic, so a bus that the user has described is taken as it is.
    let trusted = named && scene.hints.chip().is_some();
    let needed = if scene.hints.chip().is_some() { CONVINCING - 6 } else { CONVINCING };
    // People clip the data lines to neighbouring channels, and chance has many more ways than that.
    let (first, last) = (core.db.0[0].min(core.db.0[7]), core.db.0[0].max(core.db.0[7]));
    let is_scattered =
        (first..last).any(|line| scene.edges[line] > 0 && !core.db.0.contains(&line));
    read_lines(scene, core, pulses).into_iter().find_map(|(rw, needs_proof)| {
        let cycles = core.cycles(pulses, rw);
        let addressing = Addressing::of(&cycles);
        let doubts = evidence_of_pulses(&cycles, core.mask() & !(1 << core.e), scene.resolution)
            - 5 * i32::from(is_scattered);
        if !trusted
            && !addressing.evidence().is_some_and(|points| named || points + doubts >= needed)
        {
            return None;
        }
        let taken = core.mask() | mask_of(rw);
        let lines = select_lines::find(scene, &cycles, scene.free(1) & !taken);
        let selects = select_table::choose(scene, &cycles, &lines)?;
        let rst = reset_line(scene, &cycles, taken | mask_of(selects.lines.iter().copied()));

        let hardware = Hardware::new(scene.known.widest.chip()).with_graphic(selects.module);
        let control = [(Pin::Rs, Some(core.rs)), (Pin::Rw, rw), (Pin::E, Some(core.e))];
        let pins = (control.into_iter().filter_map(|(pin, line)| Some((pin, line?))))
            .chain(Pin::MODULE_SELECTS.into_iter().zip(selects.lines))
            .chain(rst.map(|rst| (Pin::Rst, rst)))
            .chain(Pin::DB.into_iter().zip(core.db.0));
        let wiring = Wiring::new(hardware, pins.collect());
        let mut out = (Findings::new(), Writes::default());
        wiring.replay(scene.changes, &mut out);
        let (findings, writes) = out;
        let proven = findings.reads_checked() >= 8.max(findings.reads_mismatched() * 10);
        if needs_proof && !proven || writes.0.is_empty() && !named {
            return None;
        }
        let mut fit = scene.fit(wiring, addressing.explained(), writes, 8192);
        fit.has_whole_update &= selects.has_switched || fit.writes.0.len() >= 8192;
        fit.assumptions = selects.assumptions;
        if rw.is_none() && !scene.known.is_settled(Pin::Rw) {
            fit.assumptions.push("found no reads, and assumed that R/W is tied low".into());
        }
        Some(fit)
    })
}

/// What R/W may be, the likeliest first, and whether reads must match RAM before it is believed.
fn read_lines(scene: &Scene, core: Core, pulses: &[Pulse]) -> Vec<(Option<usize>, bool)> {
    if scene.known.is_settled(Pin::Rw) {
        return vec![(scene.known.channel(Pin::Rw), false)];
    }
    let judge = |line: usize| {
        let (mut statuses, mut junk, mut reads, mut runs, mut addressed) = (0, 0, 0, 0, 0);
        let mut before = Action::Junk;
        for pulse in pulses {
            let action = Action::of(pulse.levels, core.rs, Some(line), &core.db);
            match action {
                Action::Status => statuses += 1,
                Action::Junk => junk += usize::from(is_high(pulse.levels, line)),
                Action::Read if before != Action::Read => {
                    (reads, runs) = (reads + 1, runs + 1);
                    addressed += usize::from(before.is_instruction());
                }
                Action::Read => reads += 1,
                _ => {}
            }
            if action != Action::Status {
                before = action;
            }
        }
        let polls = statuses >= 2 && junk <= 1 + statuses / 10;
        let follows_addresses = runs > 0 && addressed * 4 >= runs * 3 && junk <= 1 + runs / 50;
        // A dummy read and a real one make a read-modify-write. Long runs may be a select line's.
        let modifies = runs >= 2 && (runs * 3 / 2..=runs * 3).contains(&reads);
        (polls || follows_addresses).then_some((statuses + reads, line, !polls && !modifies))
    };
    let mut found: Vec<_> =
        lines_of(scene.free(1) & varying(pulses) & !core.mask()).filter_map(judge).collect();
    found.sort_by_key(|&(reads, _, needs_proof)| (needs_proof, Reverse(reads)));
    found.into_iter().map(|(_, line, proof)| (Some(line), proof)).chain([(None, false)]).collect()
}

/// A line that rises for good some time before the host sets the chips up.
fn reset_line(scene: &Scene, cycles: &[Cycle], taken: u64) -> Option<usize> {
    /// Hosts wait for milliseconds after a reset. A select line rises just before its cycle.
    const RECOVERY: i64 = 100_000;
    if scene.known.is_settled(Pin::Rst) {
        return scene.known.channel(Pin::Rst);
    }
    let high = cycles.iter().fold(!0, |high, cycle| high & cycle.pulse.levels);
    let starts_up = |(at, _): (usize, bool)| {
        let time = scene.changes[at].time;
        let later = &cycles[cycles.partition_point(|cycle| cycle.pulse.rose < time)..];
        let mut next = later.iter().filter(|cycle| cycle.action != Action::Status).take(8);
        later.first().is_some_and(|first| first.pulse.rose - time >= RECOVERY)
            && next.any(|c| {
                matches!(c.action, Action::Instruction(Command::Display(_) | Command::StartLine(_)))
            })
    };
    // A reset blanks the screen, so one after the first cycle is not guessed at.
    let first = cycles.first()?.pulse.rose;
    lines_of(scene.free(1) & high & !taken).find(|&line| {
        let last = edges(scene.changes, line).last();
        last.is_some_and(|edge| scene.changes[edge.0].time < first && starts_up(edge))
    })
}
