//! Finds select, clock and data lines.

use std::cmp::Reverse;
use std::ops::Range;

use glasswork_capture::Change;
use glasswork_model::{Event, Findings, Observer, Pin};

use super::frames::Tally;
use super::{Fit, Scene, Writes, waveform};
use crate::bus::known;
use crate::bus::lines::{edges, lines_of, mask_of, spread};
use crate::bus::names::Firmness;
use crate::bus::wiring::Wiring;
use crate::{Chip, Family, Hardware};

/// Frames of each select line whose first bits are looked at.
const SAMPLED: usize = 64;
/// Wirings that the models decode, at most.
const TRIED: usize = 48;
/// The evidence that a bus must show, in the points of [`Tally::evidence`].
const CONVINCING: i32 = 10;

/// The lines of one chip.
#[derive(Clone, Copy)]
pub(super) struct Lines {
    pub(super) select: usize,
    pub(super) clock: usize,
    pub(super) data: usize,
}

/// One chip's lines, and what they decode to.
struct Trial {
    lines: Lines,
    explained: usize,
    writes: Writes,
}

pub(super) fn find(scene: &Scene) -> Vec<Fit> {
    if scene.known.lacks_select() {
        return find_without_select(scene);
    }
    let mut trials: Vec<_> = propose(scene).filter_map(|lines| try_out(scene, lines)).collect();
    trials.sort_by_key(|trial| Reverse(trial.explained));
    let mut buses: Vec<Vec<Trial>> = Vec::new();
    for trial in trials {
        let shared = |other: &Trial| (other.lines.clock, other.lines.data);
        match buses.iter_mut().find(|bus| shared(&bus[0]) == shared(&trial)) {
            Some(bus) if !has_own_writes(scene, &trial, bus) => {}
            Some(bus) => bus.push(trial),
            None => buses.push(vec![trial]),
        }
    }
    buses.into_iter().flat_map(|bus| assemble(scene, bus)).collect()
}

/// Tries each clock with each data line, in the frames that the clock's pauses make.
fn find_without_select(scene: &Scene) -> Vec<Fit> {
    let (chip, family) = (scene.known.widest.chip(), scene.known.family());
    let (clock, data) = (known::clock(family), data_pin(family));
    let with_clock = |line: usize| {
        lines_of(scene.candidates(data, 2) & !(1 << line))
            .map(move |other| vec![(clock, line), (data, other)])
    };
    let fit = |pins| {
        let (wiring, mut out) =
            (Wiring::new(Hardware::new(chip), pins), (Tally::new(family), Writes::default()));
        wiring
            .with_chip(most_tolerant(family))
            .play(wiring.cleaned(scene.changes, scene.resolution), &mut out);
        let (tally, writes) = out;
        (tally.share() >= 0.8 && tally.evidence() >= CONVINCING)
            .then(|| scene.fit(wiring, tally.explained_frames(), writes, 256))
    };
    lines_of(scene.candidates(clock, 16)).flat_map(with_clock).take(TRIED).filter_map(fit).collect()
}

/// Whether some three lines carry a TM1628's commands, with more data than any of its family holds.
pub(super) fn is_pt6312(scene: &Scene) -> bool {
    propose(scene).any(|lines| {
        let mut tally = Tally::new(Family::Tm1628);
        wire(most_tolerant(Family::Tm1628), &[lines.select], lines)
            .replay(scene.changes, &mut tally);
        tally.is_pt6312()
    })
}

fn most_tolerant(family: Family) -> Chip {
    family.namesake().member().evidence().most_tolerant
}

/// Whether `trial` is written to while none of `others` is selected. If not, its select line is a copy
/// of theirs, or an unrelated line that was low by chance.
fn has_own_writes(scene: &Scene, trial: &Trial, others: &[Trial]) -> bool {
    let selects = mask_of(others.iter().map(|other| other.lines.select));
    trial.writes.0.iter().any(|&(time, ..)| {
        let before = scene.changes.partition_point(|change| change.time < time).saturating_sub(1);
        scene.changes[before].levels & selects == selects
    })
}

/// How many select lines the hints call for, if they say.
fn wanted_selects(scene: &Scene) -> Option<usize> {
    let named = Some(scene.known.selects()).filter(|&count| count > 0);
    scene.hints.hardware.map(|hardware| hardware.chips()).or(named)
}

fn data_pin(family: Family) -> Pin {
    if family == Family::Ht1621 { Pin::Data } else { Pin::Dio }
}

/// The sets of lines whose frames open as this family's do, the likeliest first.
fn propose(scene: &Scene) -> impl Iterator<Item = Lines> {
    let (changes, family) = (scene.changes, scene.known.family());
    let places = &scene.known.widest.selects()[..wanted_selects(scene).unwrap_or(1)];
    let selects = places.iter().fold(0, |mask, &pin| mask | scene.candidates(pin, 2));
    let frames: Vec<_> =
        lines_of(selects).map(|select| (select, low_spans(changes, select))).collect();
    let mut found = Vec::new();
    for clock in lines_of(scene.candidates(known::clock(family), 16)) {
        let rises: Vec<_> =
            edges(changes, clock).filter(|edge| edge.1).map(|edge| edge.0).collect();
        for (select, spans) in frames.iter().filter(|frames| frames.0 != clock) {
            let data = scene.candidates(data_pin(family), 2) & !mask_of([clock, *select]);
            let (mut clocked, mut plausible) = (0, [0; 64]);
            for span in spans {
                let at = |index| rises.partition_point(|&rise| rise <= index);
                let bits = &rises[at(span.start)..at(span.end)];
                clocked += usize::from(!bits.is_empty());
                if let Some(first) = bits.first_chunk() {
                    let opening =
                        opens_well(family, first.map(|at| changes[at].levels), bits.len());
                    lines_of(opening & data).for_each(|line| plausible[line] += 1);
                }
            }
            for data in lines_of(data).filter(|&line| plausible[line] * 2 > clocked) {
                let share = plausible[data] * 100 / clocked;
                found.push((Reverse((share, clocked)), Lines { select: *select, clock, data }));
            }
        }
    }
    found.sort_by_key(|found| found.0);
    found.into_iter().take(TRIED).map(|found| found.1)
}

/// A sample of the stretches in which `line` is low, as indexes of its edges.
fn low_spans(changes: &[Change], line: usize) -> Vec<Range<usize>> {
    let edges: Vec<_> = edges(changes, line).skip_while(|edge| edge.1).map(|edge| edge.0).collect();
    // Neighbours are taken together, so that the sample cannot fall in step with an update's frames.
    let groups = spread(edges.chunks(16), SAMPLED / 8);
    groups.flat_map(|group| group.chunks_exact(2).map(|pair| pair[0]..pair[1])).collect()
}

/// The lines on which `bits`, the first of a frame of `length` clocks, could open a frame.
fn opens_well(family: Family, bits: [u64; 8], length: usize) -> u64 {
    let [b0, b1, b2, b3, b4, b5, b6, b7] = bits;
    let data_set = !b7 & b6 & !b5 & !b4 & !b3;
    let address = b7 & b6 & !b5 & !b4;
    match family {
        // The IDs 100, 101 and 110, and then an address below 32.
        Family::Ht1621 if length > 8 => b0 & (!b1 & !b2 | (b1 ^ b2) & !b3),
        Family::Ht1621 => 0,
        _ if length == 8 => data_set | address | b7 & !b6 & !b5 | !b7 & !b6 & !b3 & !b2,
        _ if length.is_multiple_of(8) => data_set | address,
        _ => 0,
    }
}

/// Decodes one chip's traffic as the family's most tolerant member would.
fn try_out(scene: &Scene, lines: Lines) -> Option<Trial> {
    let chip = most_tolerant(scene.known.family());
    let mut out = (Tally::new(chip.family()), Writes::default());
    wire(chip, &[lines.select], lines).replay(scene.changes, &mut out);
    let (tally, writes) = out;

    let all_named = scene.known.channels().count() >= 3 && scene.known.is_as_firm_as(Firmness::Own);
    let expected = all_named || scene.hints.chip().is_some();
    let (bonus, least_share) = if expected { (4, 0.6) } else { (0, 0.8) };
    let convincing = tally.share() >= least_share
        && tally.evidence() + waveform::evidence(scene, lines) + bonus >= CONVINCING;
    convincing.then(|| Trial { lines, explained: tally.explained_frames(), writes })
}

fn wire(chip: Chip, selects: &[usize], lines: Lines) -> Wiring {
    let hardware = Hardware::new(chip).with_modules(selects.len());
    let mut pins: Vec<_> =
        hardware.selects().iter().copied().zip(selects.iter().copied()).collect();
    pins.extend([
        (known::clock(chip.family()), lines.clock),
        (data_pin(chip.family()), lines.data),
    ]);
    Wiring::new(hardware, pins)
}

/// The ways to seat the chips that share a clock and data line. There are several only if the hints
/// leave room for fewer chips than there are.
fn assemble(scene: &Scene, bus: Vec<Trial>) -> Vec<Fit> {
    let (known, lines) = (scene.known, bus[0].lines);
    let mut found: Vec<_> = bus.iter().map(|trial| trial.lines.select).collect();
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
        let wiring = with_read_clock(scene, wire(known.widest.chip(), &selects, lines));
        let seated = || bus.iter().filter(|trial| selects.contains(&trial.lines.select));
        let mut writes =
            Writes(seated().flat_map(|trial| trial.writes.0.iter().copied()).collect());
        writes.0.sort_unstable();
        // Chips that compete for a seat are equal, however much each has to say.
        let mut fit = scene.fit(wiring, bus.iter().map(|trial| trial.explained).sum(), writes, 256);
        if open > 1 {
            fit.assumptions.push("assumed that the lower channel selects the left chip".into());
        }
        fit
    };
    seatings.into_iter().map(seat).collect()
}

/// Adds an HT1621's /RD: a line that pulses only inside frames while /WR rests, and reads back RAM.
fn with_read_clock(scene: &Scene, wiring: Wiring) -> Wiring {
    if !wiring.hardware.pins().contains(&Pin::Rd) {
        return wiring;
    }
    let with = |line| {
        let mut wiring = wiring.clone();
        wiring.pins.insert(wiring.pins.len() - 1, (Pin::Rd, line));
        wiring
    };
    if scene.known.is_settled(Pin::Rd) {
        return scene.known.channel(Pin::Rd).map_or_else(|| wiring.clone(), with);
    }
    let reads_back = |line: usize, wiring: &Wiring| {
        let mut out = (Findings::new(), Reads(0));
        wiring.replay(scene.changes, &mut out);
        let (findings, Reads(nibbles)) = out;
        nibbles * 10 >= scene.edges[line]
            && findings.reads_mismatched() * 4 <= findings.reads_checked()
    };
    let lines = lines_of(scene.free(8) & !wiring.mask()).take(TRIED);
    let found =
        lines.map(|line| (line, with(line))).find(|(line, wiring)| reads_back(*line, wiring));
    found.map_or_else(|| wiring.clone(), |found| found.1)
}

/// Counts RAM reads.
struct Reads(usize);

impl Observer for Reads {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        self.0 += usize::from(matches!(event, Event::Read { .. }));
    }
}
