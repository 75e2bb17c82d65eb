//! Finds select, clock and data lines.

pub(super) mod cut;
mod propose;
mod shape;

use std::cmp::Reverse;

use glasswork_capture::Change;
use glasswork_model::{Event, Findings, Observer, Pin};

use self::cut::Clock;
use self::propose::{TRIED, wanted_selects};
use self::shape::Wires;
use super::contest::{self, Circumstances, Outcome};
use super::fit::{Assumption, Fit, Writes};
use super::others::Protocol;
use super::scene::{Lines, Scene, Traffic};
use crate::bus::lines::{lines_of, mask_of};
use crate::bus::pinout::Pinout;
use crate::evidence::Frames;
use crate::evidence::odds::nearly_all;
use crate::{Chip, Hardware};

/// Writes after which a bus that never pauses has shown a whole update.
pub(super) const PLENTY: usize = 256;

/// One chip's lines, and what they decode to.
struct Trial {
    wires: Wires,
    explained: usize,
    doubts: Vec<&'static str>,
    writes: Writes,
}

pub(super) fn find(scene: &Scene) -> Vec<Fit> {
    if scene.known.lacks_select() {
        return find_without_select(scene);
    }
    let proposed = propose::wires(scene).into_iter();
    let mut trials: Vec<_> = proposed.filter_map(|wires| try_out(scene, wires)).collect();
    trials.sort_by_key(|trial| (Reverse(trial.explained), trial.doubts.len()));
    let mut buses: Vec<Vec<Trial>> = Vec::new();
    for trial in trials {
        let shared = |other: &Trial| (other.wires.clock, other.wires.data);
        match buses.iter_mut().find(|bus| shared(&bus[0]) == shared(&trial)) {
            Some(bus) if !has_own_writes(scene.lines, &trial, bus) => {}
            Some(bus) => bus.push(trial),
            None => buses.push(vec![trial]),
        }
    }
    buses.into_iter().flat_map(|bus| assemble(scene, bus)).collect()
}

/// A display that is not supported, on lines that could have been this family's.
pub(super) fn find_other(scene: &Scene) -> Option<(Protocol, Vec<usize>)> {
    propose::wires(scene).into_iter().find_map(|wires| match judge(scene, wires).0 {
        Outcome::Other(protocol) => Some((protocol, vec![wires.select, wires.clock, wires.data])),
        Outcome::Stands(_) | Outcome::Falls => None,
    })
}

/// Tries each clock with each data line, in the frames between the clock's pauses.
fn find_without_select(scene: &Scene) -> Vec<Fit> {
    let (lines, hardware) = (scene.lines, Hardware::new(scene.known.widest.chip()));
    let (clock_pin, data_pin) = (hardware.clock(), hardware.data()[0]);
    let with_clock = |clock: usize| {
        lines_of(scene.candidates(data_pin, 2) & !(1 << clock)).map(move |data| (clock, data))
    };
    let fit = |(clock, data)| {
        let pinout = Pinout::new(hardware, vec![(clock_pin, clock), (data_pin, data)]);
        let frames = frames_between_pauses(scene, &pinout);
        let Outcome::Stands(doubts) = contest::hold(scene, &frames, &Circumstances::default())
        else {
            return None;
        };
        let mut writes = Writes::default();
        let cleaned = pinout.cleaned(&lines.changes, lines.resolution);
        pinout.with_chip(most_tolerant(scene)).play(cleaned, &mut writes);
        let explained = scene.dialect().explained(&frames);
        Some(Fit { explained, doubts, ..Fit::new(scene, pinout, writes, PLENTY) })
    };
    lines_of(scene.candidates(clock_pin, 16))
        .flat_map(with_clock)
        .take(TRIED)
        .filter_map(fit)
        .collect()
}

/// The frames that the cleaning stage makes up for a bus whose select was not recorded.
fn frames_between_pauses(scene: &Scene, pinout: &Pinout) -> Frames {
    let (Lines { resolution, end, .. }, hardware) = (scene.lines, pinout.hardware);
    let pins = [hardware.selects()[0], hardware.clock(), hardware.data()[0]];
    let cleaned = pinout.cleaned(&scene.lines.changes, *resolution).into_iter();
    let changes: &Vec<_> = &cleaned
        .map(|(time, all)| Change {
            time,
            levels: mask_of((0..3).filter(|&n| all.is_high(pins[n]))),
        })
        .collect();
    let (resolution, end) = (*resolution, *end);
    let (is_whole, has_ended) = (true, true);
    let lines = Lines::new(Traffic {
        changes,
        lines: 3,
        inverted: 0,
        resolution,
        end,
        is_whole,
        has_ended,
    });
    Clock::new(&lines, 1).frames(&lines, &cut::selected(&lines, 0), 2)
}

fn most_tolerant(scene: &Scene) -> Chip {
    scene.known.widest.chip().member().evidence().most_tolerant
}

/// Whether `trial` is written to while none of `others` is selected. If not, its select line is a copy
/// of theirs, or an unrelated line that was low by chance.
fn has_own_writes(lines: &Lines, trial: &Trial, others: &[Trial]) -> bool {
    let selects = mask_of(others.iter().map(|other| other.wires.select));
    trial.writes.0.iter().any(|write| {
        let before = lines.changes.partition_point(|change| change.time < write.time);
        lines.changes[before.saturating_sub(1)].levels & selects == selects
    })
}

fn judge(scene: &Scene, wires: Wires) -> (Outcome, Frames) {
    let (clock, spans) =
        (Clock::new(scene.lines, wires.clock), cut::selected(scene.lines, wires.select));
    let frames = clock.frames(scene.lines, &spans, wires.data);
    (contest::hold(scene, &frames, &shape::circumstances(scene, wires, &clock, &spans)), frames)
}

fn try_out(scene: &Scene, wires: Wires) -> Option<Trial> {
    let (Outcome::Stands(doubts), frames) = judge(scene, wires) else { return None };
    let mut writes = Writes::default();
    wire(most_tolerant(scene), &[wires.select], wires).replay(&scene.lines.changes, &mut writes);
    Some(Trial { wires, explained: scene.dialect().explained(&frames), doubts, writes })
}

fn wire(chip: Chip, selects: &[usize], wires: Wires) -> Pinout {
    let hardware = Hardware::new(chip).with_modules(selects.len());
    let mut pins: Vec<_> =
        hardware.selects().iter().copied().zip(selects.iter().copied()).collect();
    pins.extend([(hardware.clock(), wires.clock), (hardware.data()[0], wires.data)]);
    Pinout::new(hardware, pins)
}

/// The ways to seat the chips that share a clock and data line. There are several only if the hints
/// leave room for fewer chips than there are.
fn assemble(scene: &Scene, bus: Vec<Trial>) -> Vec<Fit> {
    let (known, wires) = (scene.known, bus[0].wires);
    let mut found: Vec<_> = bus.iter().map(|trial| trial.wires.select).collect();
    found.retain(|&select| !known.channels().any(|named| named == select));
    found.sort_unstable();
    let places = &known.widest.selects()
        [..wanted_selects(scene).unwrap_or(found.len().min(known.widest.selects().len()))];
    let open = places.iter().filter(|&&pin| known.channel(pin).is_none()).count();
    let seatings: Vec<&[usize]> = if open == 0 { vec![&[]] } else { found.windows(open).collect() };
    let seat = |seating: &[usize]| {
        let mut rest = seating.iter().copied();
        let selects: Vec<_> =
            places.iter().filter_map(|&pin| known.channel(pin).or_else(|| rest.next())).collect();
        let pinout = with_read_clock(scene, wire(known.widest.chip(), &selects, wires));
        let seated = || bus.iter().filter(|trial| selects.contains(&trial.wires.select));
        let mut writes =
            Writes(seated().flat_map(|trial| trial.writes.0.iter().copied()).collect());
        writes.0.sort_unstable();
        // Chips that compete for a seat are equal, however much each has to say.
        let explained = bus.iter().map(|trial| trial.explained).sum();
        let mut fit = Fit {
            explained,
            doubts: bus[0].doubts.clone(),
            ..Fit::new(scene, pinout, writes, PLENTY)
        };
        if open > 1 {
            fit.assumptions.push(Assumption::LowerChannelIsLeft);
        }
        fit
    };
    seatings.into_iter().map(seat).collect()
}

/// Adds the read clock, if the bus has one: a line that pulses only inside frames, and reads back RAM.
fn with_read_clock(scene: &Scene, pinout: Pinout) -> Pinout {
    if !pinout.hardware.pins().contains(&Pin::Rd) {
        return pinout;
    }
    let with = |line| {
        let mut pinout = pinout.clone();
        pinout.pins.insert(pinout.pins.len() - 1, (Pin::Rd, line));
        pinout
    };
    if scene.known.is_settled(Pin::Rd) {
        return scene.known.channel(Pin::Rd).map_or_else(|| pinout.clone(), with);
    }
    let reads_back = |line: usize, pinout: &Pinout| {
        let mut out = (Findings::new(), Reads(0));
        pinout.replay(&scene.lines.changes, &mut out);
        let (findings, Reads(nibbles)) = out;
        let (checked, wrong) =
            (findings.reads_checked() as usize, findings.reads_mismatched() as usize);
        // A nibble takes eight edges.
        nearly_all(nibbles * 8, scene.lines.edges(line).len())
            && nearly_all(checked - wrong, checked)
    };
    let lines = lines_of(scene.free(8) & !pinout.mask()).take(TRIED);
    let found =
        lines.map(|line| (line, with(line))).find(|(line, pinout)| reads_back(*line, pinout));
    found.map_or_else(|| pinout.clone(), |found| found.1)
}

/// Counts RAM reads.
struct Reads(usize);

impl Observer for Reads {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        self.0 += usize::from(matches!(event, Event::Read { .. }));
    }
}
