//! Recognises the protocols that are not ours, wherever they lie among the lines.

use std::collections::BTreeSet;

use super::others::{Protocol, RIVALS};
use super::parallel::cycles::{Pulse, pulses, varying};
use super::scene::Lines;
use super::serial::cut::{self, Clock};
use crate::bus::lines::{is_high, is_regular, lines_of, mask_of, median};
use crate::clean::percentile;
use crate::evidence::odds::{
    CLEAR_LEAD, JITTER, PATTERN, SELDOM, SERIAL_LINES, SMALLEST_PICTURE, most, nearly_all, one_of,
};
use crate::evidence::{Action, Frames, Framing};

/// A protocol and its lines.
pub(super) type Sighting = (Protocol, Vec<usize>);

fn clocks(lines: &Lines) -> impl Iterator<Item = Clock> {
    lines.busiest().into_iter().take(SERIAL_LINES).map(|line| Clock::new(lines, line))
}

/// The first data line with which `test` accepts a clock.
fn pair(lines: &Lines, test: impl Fn(&Clock, usize) -> bool) -> Option<Vec<usize>> {
    clocks(lines).find_map(|clock| {
        let data =
            lines.busiest().into_iter().find(|&data| data != clock.line && test(&clock, data))?;
        Some(vec![clock.line, data])
    })
}

/// Bytes of nine clocks between starts and stops, which open with addresses.
pub(super) fn i2c(lines: &Lines) -> Option<Sighting> {
    let dialect = RIVALS.iter().find(|rival| rival.0 == Protocol::I2c)?.1;
    let found = pair(lines, |clock, data| {
        let spans = clock.starts_and_stops(lines, data);
        let clocks: usize = spans.iter().map(|span| clock.within(span).len()).sum();
        let frames = clock.frames(lines, &spans, data);
        let is_whole = |span: &&cut::Span| clock.within(span).len() % 9 == 1;
        let whole = spans.iter().filter(is_whole).count();
        most(clocks, clock.rises.len())
            && most(whole, spans.len())
            && nearly_all(dialect.explained(&frames), whole)
    });
    Some((Protocol::I2c, found?))
}

/// On two wires an ST7920 takes five ones, R/W, RS and a zero, and then each nibble followed by four zeros.
pub(super) fn serial_st7920(lines: &Lines) -> Option<Sighting> {
    let found = pair(lines, |clock, data| {
        let (mut word, mut bytes) = (0_u32, Vec::new());
        for &at in &clock.rises {
            word = word << 1 | u32::from(lines.is_high(at, data));
            if word & 0xF9_0F_0F == 0xF8_00_00 {
                bytes.push(std::mem::take(&mut word) as u16);
            }
        }
        // A line that stands low for long passes for a byte with a nibble of 0.
        let count = bytes.len();
        bytes.retain(|&byte| byte & 0xF0 != 0);
        nearly_all(count * 24, clock.rises.len()) && BTreeSet::from_iter(bytes).len() >= 2
    });
    Some((Protocol::St7920, found?))
}

/// An even clock that comes in whole bytes: within a select, or a byte at a time.
pub(super) fn spi(lines: &Lines) -> Option<Sighting> {
    clocks(lines).find_map(|clock| {
        let periods: Vec<_> =
            clock.rises.windows(2).map(|pair| lines.time(pair[1]) - lines.time(pair[0])).collect();
        let usual = median(periods.iter().copied());
        let pause = usual + usual / JITTER + lines.resolution;
        let bursts: Vec<_> =
            periods.split(|&period| period > pause).map(|burst| burst.len() + 1).collect();
        let frames = |select: usize| {
            let spans = cut::selected(lines, select).into_iter();
            let counts: Vec<_> =
                spans.map(|span| clock.within(&span).len()).filter(|&count| count > 0).collect();
            let whole = || counts.iter().filter(|&&count| count.is_multiple_of(8));
            // An audio bus has frames too, but its clock runs on between them.
            let are_bytes = counts.len() >= 2
                && most(bursts.len(), counts.len())
                && nearly_all(whole().count(), counts.len())
                && most(whole().sum(), clock.rises.len());
            (select != clock.line && are_bytes).then_some((Some(select), counts.len()))
        };
        // With no select, longer bursts may be any protocol's words.
        let bytes = bursts.iter().filter(|&&count| count == 8).count();
        let (select, frames) = (lines.busiest().into_iter().rev().find_map(frames))
            .or((bytes >= PATTERN && nearly_all(bytes, bursts.len())).then_some((None, 0)))?;
        // Data moves while the clock runs: less often than it does, and more often than a carrier's envelope.
        let is_data = |&line: &usize| {
            let next_rises =
                lines.edges(line).iter().map(|at| clock.rises.partition_point(|rise| rise < at));
            let running = next_rises.filter(|&next| {
                next > 0 && periods.get(next - 1).is_some_and(|&period| period <= pause)
            });
            let (edges, running) = (lines.edges(line).len(), running.count());
            Some(line) != select
                && (PATTERN..=clock.rises.len()).contains(&edges)
                && most(running, edges)
                && running > frames
        };
        let data = lines.busiest().into_iter().filter(is_data).count();
        (is_regular(&periods, lines.resolution) && (1..=SERIAL_LINES).contains(&data))
            .then(|| (Protocol::Spi, vec![clock.line]))
    })
}

/// The lines that carry bytes between a start and a stop bit, at the rate of the busiest.
pub(super) fn uart(lines: &Lines) -> Option<Sighting> {
    let mut found =
        lines.busiest().into_iter().filter_map(|line| Some((line, baud(lines, line)?))).peekable();
    let baud = found.peek()?.1;
    let found: Vec<_> = found.filter(|each| each.1 == baud).map(|each| each.0).collect();
    (found.len() <= SERIAL_LINES).then_some((Protocol::Uart { baud }, found))
}

/// The usual rate at which `line` is a UART's. At other rates too many codes pass for one.
fn baud(lines: &Lines, line: usize) -> Option<u32> {
    let from_a_start = lines.edges(line).iter().skip_while(|&&at| lines.is_high(at, line));
    let times: Vec<_> = from_a_start.map(|&at| lines.time(at)).collect();
    let shortest = percentile(times.windows(2).map(|pair| pair[1] - pair[0]), 5)?;
    let doubled = |first: u32, count| (0..count).map(move |n| first << n);
    let rates = doubled(300, 8).chain(doubled(57_600, 5)).chain(doubled(31_250, 7));
    rates.map(|baud| (baud, 1_000_000_000 / i64::from(baud))).find_map(|(baud, bit)| {
        let slack = bit / (2 * JITTER) + lines.resolution.min(bit / JITTER);
        // A byte has eight bits and perhaps parity.
        let fits = (shortest - bit).abs() <= slack
            && [8, 9].iter().any(|&bits| are_bytes(&times, bit, bits, slack));
        fits.then_some(baud)
    })
}

/// Whether the edges of each byte lie on its own grid, and the last one rises in time for the stop bit.
fn are_bytes(mut times: &[i64], bit: i64, bits: i64, slack: i64) -> bool {
    let (mut bytes, mut sound) = (0, Vec::new());
    while let Some(&start) = times.first() {
        let edges =
            &times[..times.partition_point(|time| time - start < bit * (bits + 1) + bit / 2)];
        let place = |time: &i64| (time - start + bit / 2) / bit;
        if edges.len().is_multiple_of(2)
            && edges.iter().all(|time| (time - start - place(time) * bit).abs() <= slack)
        {
            sound.push(edges.iter().fold(0, |shape, time| shape | 1 << place(time)));
        }
        bytes += 1;
        times = &times[edges.len().next_multiple_of(2).min(times.len())..];
    }
    // A clock passes for a byte or two, sent over and over. Their edges are all a bit apart.
    let is_uneven = |&shape: &u32| !(shape + 1).is_power_of_two();
    nearly_all(sound.len(), bytes)
        && BTreeSet::from_iter(sound.into_iter().filter(is_uneven)).len() >= PATTERN
}

/// Another LCD controller, on eight or four data lines in order. Its E is `named_e`, if there is one.
pub(super) fn lcd(lines: &Lines, named_e: Option<usize>) -> Option<Sighting> {
    /// Cycles that are looked at, and the strobes.
    const CYCLES: usize = 512;
    const STROBES: usize = 2 * SERIAL_LINES;
    let busy = lines.with_edges(1);
    let mut best: Option<(f32, Sighting)> = None;
    let strobes = lines.busiest().into_iter().filter(|&e| named_e.is_none_or(|named| named == e));
    for e in strobes.take(STROBES) {
        let pulses = pulses(lines, e);
        let pulses = &pulses[..pulses.len().min(CYCLES)];
        for rs in lines_of(varying(pulses)) {
            let runs = pulses.chunk_by(|a, b| !is_high(a.levels ^ b.levels, rs));
            // A host sends its data in runs.
            if !runs.clone().any(|run| is_high(run[0].levels, rs) && run.len() > PATTERN) {
                continue;
            }
            let instructions: Vec<_> = runs
                .flat_map(|run| &run[..if is_high(run[0].levels, rs) { 1 } else { run.len() }])
                .take(2 * SMALLEST_PICTURE)
                .copied()
                .collect();
            let pool: Vec<_> = lines_of(lines.with_edges(0) & !(1 << e | 1 << rs)).collect();
            let windows = pool.windows(8).chain(pool.windows(4));
            let windows = windows.filter(|db| {
                most(db.iter().filter(|&&line| is_high(busy, line)).count(), db.len())
            });
            for db in windows.flat_map(|db| [db.to_vec(), db.iter().rev().copied().collect()]) {
                // Most orders fail within the first few instructions.
                if !could_be_lcd(&actions(&instructions, rs, &db)) {
                    continue;
                }
                // A data line that is taken for E falls as the others change.
                let mask = mask_of(db.iter().copied());
                if most(pulses.iter().filter(|pulse| pulse.moved & mask != 0).count(), pulses.len())
                {
                    continue;
                }
                let frames = Frames::parallel(actions(pulses, rs, &db));
                let rivals = RIVALS.iter().filter(|rival| rival.1.framing == Framing::Cycles);
                for &(protocol, dialect) in
                    rivals.filter(|_| frames.actions.len() >= SMALLEST_PICTURE)
                {
                    if !nearly_all(dialect.explained(&frames), frames.count) {
                        continue;
                    }
                    let lead = frames.plain() - dialect.account(&frames).bits();
                    if best.as_ref().is_none_or(|best| lead > best.0) {
                        best = Some((lead, (protocol, [&[rs, e], &db[..]].concat())));
                    }
                }
            }
        }
    }
    // E, RS and the first data line could each have been any line.
    let chances = 3.0 * one_of(busy.count_ones() as usize);
    best.filter(|best| best.0 >= chances + SELDOM + CLEAR_LEAD).map(|best| best.1)
}

fn could_be_lcd(actions: &[Action]) -> bool {
    let codes = || {
        actions.iter().filter_map(|&action| {
            if let Action::Instruction(code) = action { Some(code) } else { None }
        })
    };
    RIVALS.iter().filter(|rival| rival.1.framing == Framing::Cycles).any(|(_, dialect)| {
        let known = codes().filter(|&code| dialect.forms.iter().any(|form| form.opens(code)));
        nearly_all(known.count() + 1, codes().count())
    })
}

/// On four lines a byte takes two cycles, the high nibble first. A start-up begins with lone ones.
fn actions(pulses: &[Pulse], rs: usize, db: &[usize]) -> Vec<Action> {
    let value = |pulse: &Pulse| {
        db.iter().rfold(0, |all, &line| all << 1 | u32::from(is_high(pulse.levels, line)))
    };
    let mut actions = Vec::new();
    for run in pulses.chunk_by(|a, b| !is_high(a.levels ^ b.levels, rs)) {
        let action = if is_high(run[0].levels, rs) { Action::Write } else { Action::Instruction };
        let bytes = run.rchunks_exact(8 / db.len()).rev();
        actions.extend(
            bytes.map(|byte| {
                action(byte.iter().fold(0, |all, pulse| all << 4 | value(pulse)) as u8)
            }),
        );
    }
    actions
}
