//! Finds DB0 to DB7: eight lines in order on which the cycles with RS low spell instructions.

use glasswork::ks0108::{Command, Status};
use glasswork_model::Pin;

use super::cycles::{DataLines, Pulse};
use crate::bus::known::Known;
use crate::bus::lines::{is_high, lines_of, mask_of};
use crate::evidence::odds::{EXCEPTIONS, PATTERN, nearly_all};

/// Cycles with RS low that are looked at.
const WORDS: usize = 512;

/// How some lines read as instructions.
struct Reading {
    lines: DataLines,
    invalid: usize,
    /// The sets of pages and columns addressed.
    pages: u8,
    columns: u64,
}

/// The best of the orders that fit `pulses`, taken from the lines of `free` and those that are known.
/// Cycles in which any line of `reading` is high are passed over; the `varying` lines differ between cycles.
pub(super) fn find(
    pulses: &[Pulse],
    rs: usize,
    reading: u64,
    varying: u64,
    free: u64,
    known: &Known,
) -> Option<DataLines> {
    let named = Pin::DB.map(|pin| known.channel(pin));
    if named.iter().all(Option::is_some) {
        return Some(DataLines(named.map(Option::unwrap_or_default)));
    }
    let low =
        pulses.iter().map(|pulse| pulse.levels).filter(|&levels| levels & (1 << rs | reading) == 0);
    let words: Vec<_> = low.take(WORDS).collect();
    let pool = free & !reading | mask_of(named.into_iter().flatten());

    // Other channels may lie between the data lines: idle ones, or slow ones such as selects.
    let mut orders = Vec::new();
    for lines in [pool, pool & varying, pool & lively(pulses, rs)] {
        for window in lines_of(lines).collect::<Vec<_>>().windows(8) {
            let forward: [usize; 8] = std::array::from_fn(|bit| window[bit]);
            orders.extend([forward, std::array::from_fn(|bit| window[7 - bit])].map(DataLines));
        }
    }
    orders.retain(|order| {
        order.0.iter().zip(named).all(|(&line, named)| named.is_none_or(|n| n == line))
    });
    orders.sort_by_key(|order| order.0);
    orders.dedup();
    let mut readings: Vec<_> = orders.into_iter().filter_map(|lines| read(lines, &words)).collect();
    readings.sort_by_key(|Reading { lines: DataLines(lines), invalid, .. }| {
        (*invalid, (mask_of(*lines) & !varying).count_ones(), lines[0].abs_diff(lines[7]))
    });
    // Any line can pass for DB0 to DB2, but a wrong one scatters the columns.
    let tidier = |best: &Reading, other: &Reading| {
        other.invalid == best.invalid
            && other.pages == u8::MAX
            && other.columns.count_ones() < best.columns.count_ones()
    };
    let best =
        readings.into_iter().reduce(|best, other| if tidier(&best, &other) { other } else { best });
    best.map(|best| best.lines)
}

/// The lines that often change from one instruction to the next.
fn lively(pulses: &[Pulse], rs: usize) -> u64 {
    let pairs = pulses.windows(2).filter(|pair| !is_high(pair[0].levels | pair[1].levels, rs));
    let mut changes = [0; 64];
    for pair in pairs.take(WORDS) {
        lines_of(pair[0].levels ^ pair[1].levels).for_each(|line| changes[line] += 1);
    }
    let most = changes.iter().max().copied().unwrap_or(0);
    mask_of((0..64).filter(|&line| changes[line] * EXCEPTIONS > most))
}

fn read(lines: DataLines, words: &[u64]) -> Option<Reading> {
    let (mut reading, mut valid) = (Reading { lines, invalid: 0, pages: 0, columns: 0 }, 0);
    for &word in words {
        let byte = lines.byte(word);
        match Command::decode(byte) {
            Ok(Command::Page(page)) => reading.pages |= 1 << page.get(),
            Ok(Command::Column(column)) => reading.columns |= 1 << column.get(),
            Ok(_) => {}
            // R/W is not known yet, so this may be a status read.
            Err(_) if Status::decode(byte).is_some() => continue,
            Err(_) if !nearly_all(valid + PATTERN, valid + reading.invalid) => return None,
            Err(_) => {
                reading.invalid += 1;
                continue;
            }
        }
        valid += 1;
    }
    (reading.pages != 0 && nearly_all(valid + 1, valid + reading.invalid)).then_some(reading)
}
