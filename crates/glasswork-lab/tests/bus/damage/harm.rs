//! Spoils a capture as probes, long leads and slow analysers do. Each gives the file's text.

use std::ops::Range;

use super::appliance::{Appliance, Picture};
use crate::wave::{Dice, MS, Wave};

pub(super) type Harm = fn(&mut Appliance, &mut Dice) -> String;

const SELECT: usize = 0;
const CLOCK: usize = 1;
const DATA: usize = 2;

/// As an analyser that is fast enough saves it.
pub(super) fn none(host: &mut Appliance, dice: &mut Dice) -> String {
    let period = dice.pick(&[10, 42, 125]);
    host.wave.clone().sampled(period).csv()
}

/// The places among a line's edges of those in one update.
fn some_update(host: &mut Appliance, line: usize, dice: &mut Dice) -> Range<usize> {
    let span = host.pictures[dice.below(host.pictures.len())].span.clone();
    let edges = &host.wave.line(host.lines[line]).edges;
    edges.partition_point(|&edge| edge < span.start)..edges.partition_point(|&edge| edge < span.end)
}

/// The time of some edge of the clock.
fn some_clock(host: &mut Appliance, dice: &mut Dice) -> i64 {
    let places = some_update(host, CLOCK, dice);
    host.wave.line(host.lines[CLOCK]).edges[places.start + dice.below(places.len())]
}

/// Holds `line` at `high` throughout `span`.
pub(super) fn hold(wave: &mut Wave, line: &str, span: Range<i64>, high: bool) {
    let line = wave.line(line);
    let [from, to] = [span.start, span.end].map(|time| line.edges.partition_point(|&e| e < time));
    let differs = |count: usize| (line.starts_high != (count % 2 == 1)) != high;
    let ends = [(from, span.start), (to, span.end - 1)].into_iter().filter(|end| differs(end.0));
    let ends: Vec<_> = ends.map(|end| end.1).collect();
    line.edges.splice(from..to, ends);
}

fn pulses(host: &mut Appliance, dice: &mut Dice, line: usize, widths: Range<i64>) -> String {
    for _ in 0..dice.within(1..4) {
        let width = dice.within(widths.clone());
        let offset = if dice.flip() { -width / 2 } else { dice.within(-host.pulse..host.pulse) };
        let time = some_clock(host, dice) + offset;
        host.wave.glitch(host.lines[line], time, width);
    }
    none(host, dice)
}

pub(super) fn glitch(host: &mut Appliance, dice: &mut Dice) -> String {
    let line = dice.pick(&[SELECT, CLOCK, DATA]);
    pulses(host, dice, line, 10..host.pulse / 8)
}

/// A pulse that is not far shorter than the host's own.
pub(super) fn long_glitch(host: &mut Appliance, dice: &mut Dice) -> String {
    let line = dice.pick(&[SELECT, CLOCK, DATA]);
    pulses(host, dice, line, host.pulse / 8..host.pulse / 2)
}

pub(super) fn ringing(host: &mut Appliance, dice: &mut Dice) -> String {
    let (clock, every) = (host.lines[CLOCK], dice.pick(&[1, 4, 30]));
    let width = dice.within(10..host.pulse / 12);
    let edges = &mut host.wave.line(clock).edges;
    let rings = |&edge: &i64| {
        (0..if dice.below(every) == 0 { 3 } else { 1 }).map(move |n| edge + n * width)
    };
    *edges = edges.iter().flat_map(rings).collect();
    none(host, dice)
}

/// Takes one pulse out of `line`.
fn lose_pulse(host: &mut Appliance, dice: &mut Dice, line: usize) -> String {
    let places = some_update(host, line, dice);
    if places.len() > 1 {
        let at = places.start + dice.below(places.len() - 1);
        host.wave.line(host.lines[line]).edges.drain(at..at + 2);
    }
    none(host, dice)
}

pub(super) fn lost_clock(host: &mut Appliance, dice: &mut Dice) -> String {
    lose_pulse(host, dice, CLOCK)
}

/// Two serial frames merge, or one is not seen. On a parallel bus a chip misses its turn.
pub(super) fn lost_select(host: &mut Appliance, dice: &mut Dice) -> String {
    if host.hardware.selects().is_empty() {
        // A stop and the next start, since a bit that is cleanly flipped cannot be seen.
        let (places, clock) = (some_update(host, DATA, dice), host.wave.line("CLK").edges.clone());
        let ticks = |time: i64| clock.partition_point(|&edge| edge < time);
        let edges = &mut host.wave.line("DIO").edges;
        let is_gap = |&at: &usize| {
            at % 2 == 1 && ticks(edges[at]) % 2 == 0 && ticks(edges[at]) == ticks(edges[at + 1])
        };
        let gaps: Vec<_> = (places.start..places.end - 1).filter(is_gap).collect();
        if !gaps.is_empty() {
            let at = dice.pick(&gaps);
            edges.drain(at..at + 2);
        }
        return none(host, dice);
    }
    if host.hardware.graphic().is_none() {
        return lose_pulse(host, dice, SELECT);
    }
    let span = host.pictures[dice.below(host.pictures.len())].span.clone();
    hold(&mut host.wave, host.lines[SELECT], span, false);
    none(host, dice)
}

/// The chip seems not to be selected for a few clocks, or its frame to end early.
pub(super) fn cut_select(host: &mut Appliance, dice: &mut Dice) -> String {
    if host.hardware.selects().is_empty() {
        // A false stop or start, which DIO takes back once the clock has fallen.
        let (places, pulse) = (some_update(host, CLOCK, dice), host.pulse);
        let fall = host.wave.line("CLK").edges[(places.start + dice.below(places.len())) & !1];
        let early = dice.within(pulse / 8..pulse / 2);
        host.wave.glitch("DIO", fall - early, early + pulse / 16);
        return none(host, dice);
    }
    let start = some_clock(host, dice) - dice.within(1..host.pulse);
    let span = start..start + dice.within(host.pulse..20 * host.pulse);
    hold(&mut host.wave, host.lines[SELECT], span, host.hardware.graphic().is_none());
    none(host, dice)
}

/// The clock's probe loses contact for a while.
pub(super) fn stuck_clock(host: &mut Appliance, dice: &mut Dice) -> String {
    let start = some_clock(host, dice) - dice.within(1..host.pulse);
    let span = start..start + dice.within(2 * host.pulse..60 * host.pulse);
    hold(&mut host.wave, host.lines[CLOCK], span, dice.flip());
    none(host, dice)
}

pub(super) fn missing_samples(host: &mut Appliance, dice: &mut Dice) -> String {
    let start = some_clock(host, dice);
    let gap = start..start + dice.within(host.pulse..300 * host.pulse);
    let (mut text, mut is_marked) = (String::new(), false);
    for row in none(host, dice).lines() {
        let time = row.split(',').next().unwrap();
        if !time.replace('.', "").parse().is_ok_and(|time| gap.contains(&time)) {
            text += &format!("{row}\n");
        } else if !std::mem::replace(&mut is_marked, true) {
            text += &format!("{time}{}\n", ",X".repeat(host.wave.lines.len()));
        }
    }
    text
}

pub(super) fn slow_sampling(host: &mut Appliance, dice: &mut Dice) -> String {
    host.wave.clone().sampled(dice.within(host.pulse / 2..host.pulse * 3)).csv()
}

/// The capture starts in the middle of the first update.
pub(super) fn late_start(host: &mut Appliance, dice: &mut Dice) -> String {
    host.wave.join_at(dice.within(host.pictures[0].span.clone()));
    none(host, dice)
}

/// Every line wanders within `span`, and ends it as it was.
fn float(wave: &mut Wave, span: Range<i64>, dice: &mut Dice) {
    let mean = dice.pick(&[30_000, 100_000, 400_000]);
    for line in &mut wave.lines {
        let count = 2 * ((span.end - span.start) / mean / 2).max(1);
        line.edges.extend((0..count).map(|_| dice.within(span.clone())));
        line.edges.sort_unstable();
    }
}

pub(super) fn powering_up(host: &mut Appliance, dice: &mut Dice) -> String {
    float(&mut host.wave, 1..dice.within(2 * MS..20 * MS), dice);
    none(host, dice)
}

/// Between two pictures, after which the RAM is unknown. Half the time the lines float as they come back.
pub(super) fn power_cut(host: &mut Appliance, dice: &mut Dice) -> String {
    let before = dice.below(host.pictures.len() - 1);
    let start = host.pictures[before].span.end + 25 * MS;
    let end = host.pictures[before + 1].span.start - 8 * MS;
    for line in host.wave.lines.clone() {
        hold(&mut host.wave, &line.name, start..end, false);
    }
    if dice.flip() {
        float(&mut host.wave, end..end + 4 * MS, dice);
    }
    let ram = vec![None; host.pictures[0].ram.len()];
    host.pictures.insert(before + 1, Picture { span: start..end, ram });
    none(host, dice)
}
