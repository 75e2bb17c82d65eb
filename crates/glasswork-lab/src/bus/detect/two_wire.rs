//! Finds a clock and a data line that make starts and stops.

use glasswork_model::{Levels, Pin};

use super::contest::{self, Circumstances, Outcome};
use super::fit::{Fit, Writes};
use super::scene::{Lines, Scene};
use super::serial::PLENTY;
use crate::Hardware;
use crate::bus::lines::lines_of;
use crate::bus::names::Firmness;
use crate::bus::pinout::Pinout;
use crate::clean::{self, OPENING, Timed, TwoWireLines};
use crate::evidence::Frames;
use crate::evidence::odds::most;

/// So many edges of a data line are looked at first: a few of the longest frames.
const SAMPLE: usize = 256;
/// Pairs of lines that are judged in full, at most.
const TRIED: usize = 12;

pub(super) fn find(scene: &Scene) -> Vec<Fit> {
    let hardware = Hardware::new(scene.known.widest.chip());
    let clean::Lines::TwoWire(framing) = hardware.lines() else { return Vec::new() };
    let with_clock = |clock: usize| {
        lines_of(scene.candidates(Pin::Dio, 4) & !(1 << clock)).map(move |data| (clock, data))
    };
    let pairs = lines_of(scene.candidates(Pin::Clk, 16)).flat_map(with_clock);
    let mut pairs: Vec<_> = pairs.filter(|&pair| seems_framed(scene.lines, pair)).collect();
    pairs.sort_by_key(|pair| std::cmp::Reverse(scene.lines.edges(pair.1).len()));
    pairs
        .into_iter()
        .take(TRIED)
        .filter_map(|pair| try_out(scene, hardware, framing, pair))
        .collect()
}

/// Whether most edges of `data` lie between starts and stops that are a byte or more apart.
fn seems_framed(lines: &Lines, (clock, data): (usize, usize)) -> bool {
    let (ticks, all) = (lines.edges(clock), lines.edges(data));
    let edges = &all[all.len().saturating_sub(SAMPLE) / 2..][..all.len().min(SAMPLE)];
    let clock_at = |at: usize| (lines.is_high(at - 1, clock), lines.is_high(at, clock));
    // Each of a stop and a start may share its sample with the clock's edge.
    let is_mark = |n: &usize| match clock_at(edges[*n]) {
        (true, true) => true,
        (true, false) => {
            *n > 0 && !lines.is_high(edges[*n], data) && clock_at(edges[n - 1]) == (false, true)
        }
        (false, _) => false,
    };
    let marks: Vec<_> = (0..edges.len()).filter(is_mark).collect();
    let ticks_before = |n: usize| ticks.partition_point(|&tick| tick <= edges[n]);
    let framed =
        marks.windows(2).filter(|pair| ticks_before(pair[1]) - ticks_before(pair[0]) >= 15);
    all.len() <= ticks.len() && most(framed.map(|pair| pair[1] - pair[0] + 1).sum(), edges.len())
}

fn try_out(
    scene: &Scene,
    hardware: Hardware,
    framing: TwoWireLines,
    (clock, data): (usize, usize),
) -> Option<Fit> {
    let lines = scene.lines;
    let opening = |line| lines.edges(line).iter().copied().take(OPENING);
    let mut places: Vec<_> = [0].into_iter().chain(opening(clock)).chain(opening(data)).collect();
    places.sort();
    places.dedup();
    places.truncate(OPENING);
    let levels = |at| {
        Levels::LOW.with(Pin::Clk, lines.is_high(at, clock)).with(Pin::Dio, lines.is_high(at, data))
    };
    let changes: Vec<Timed> = places.iter().map(|&at| (lines.time(at), levels(at))).collect();
    let (frames, framed) = clean::two_wire_frames(&changes, framing)?;
    let frames = Frames::serial(frames.into_iter().map(FromIterator::from_iter));

    let mut around = Circumstances::default();
    let edges = lines.edges(data).partition_point(|at| Some(at) <= places.last());
    around.display.never(!most(framed, edges));
    around.display.seldom(frames.count < 2, "there is only one frame");
    around.is_named =
        scene.known.channels().count() == 2 && scene.known.is_as_firm_as(Firmness::Own);
    let Outcome::Stands(doubts) = contest::hold(scene, &frames, &around) else { return None };

    let pinout = Pinout::new(hardware, vec![(Pin::Clk, clock), (Pin::Dio, data)]);
    let (mut writes, chip) = (Writes::default(), hardware.chip().member().evidence().most_tolerant);
    pinout.with_chip(chip).play(pinout.cleaned(&lines.changes, lines.resolution), &mut writes);
    let explained = scene.dialect().explained(&frames);
    Some(Fit { explained, doubts, ..Fit::new(scene, pinout, writes, PLENTY) })
}
