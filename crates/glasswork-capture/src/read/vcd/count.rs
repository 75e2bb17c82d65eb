//! Counts the edges of every channel of a wide VCD in one pass.

use super::header::Declarations;
use super::scan::{self, Level, Sink};
use crate::error::{Error, Result};
use crate::read::analog::Trigger;
use crate::read::summary::{GapCount, Summary};
use crate::read::text::Chunks;
use crate::read::timing::Clock;

#[derive(Clone, Copy, Default)]
struct Bit {
    /// The level when the last step ended, and now. `None` is the initial x.
    before: Option<bool>,
    now: Option<bool>,
    missing: bool,
    listed: bool,
    edges: u64,
}

struct Counter<'a> {
    triggers: &'a [(u32, Trigger)],
    /// Each variable's first entry in `bits`, and the end of the last.
    starts: Vec<usize>,
    bits: Vec<Bit>,
    /// The bits set in this step.
    touched: Vec<usize>,
    /// The bits that are missing, among those that have had a level.
    missing: usize,
    with_level: usize,
    gaps: GapCount,
    clock: Clock,
    /// The first tick and the latest.
    span: Option<(i64, i64)>,
}

impl Counter<'_> {
    fn set(&mut self, index: usize, high: bool) {
        self.span.get_or_insert((0, 0));
        let bit = &mut self.bits[index];
        self.with_level += usize::from(bit.now.replace(high).is_none());
        self.missing -= usize::from(std::mem::take(&mut bit.missing));
        if !std::mem::replace(&mut bit.listed, true) {
            self.touched.push(index);
        }
    }

    fn lose(&mut self, index: usize) {
        let bit = &mut self.bits[index];
        self.missing +=
            usize::from(bit.now.is_some() && !std::mem::replace(&mut bit.missing, true));
    }

    fn end_step(&mut self) {
        let tick = self.span.map_or(0, |span| span.1);
        self.gaps.note(self.clock.time(tick as u64), self.missing > 0);
        for index in self.touched.drain(..) {
            let bit = &mut self.bits[index];
            bit.edges += u64::from(bit.before.is_some() && bit.before != bit.now);
            (bit.before, bit.listed) = (bit.now, false);
        }
    }

    fn bits_of(&self, variable: u32) -> std::ops::Range<usize> {
        self.starts[variable as usize]..self.starts[variable as usize + 1]
    }
}

impl Sink for Counter<'_> {
    fn time(&mut self, tick: i64, _: usize) -> bool {
        let (first, latest) = *self.span.get_or_insert((tick, tick));
        if tick > latest {
            self.end_step();
            self.span = Some((first, tick));
        }
        tick >= latest
    }

    fn vector(&mut self, variable: u32, digits: &[u8]) {
        for (bit, index) in self.bits_of(variable).enumerate() {
            let level = scan::bit(digits, bit as u32);
            if level != Level::Unknown || self.bits[index].now.is_some() {
                self.set(index, level != Level::Low);
            }
            if level == Level::Unknown {
                self.lose(index);
            }
        }
    }

    fn real(&mut self, variable: u32, volts: f32) {
        let found = self.triggers.binary_search_by_key(&variable, |entry| entry.0);
        if let Some(high) = found.ok().and_then(|found| self.triggers[found].1.level(volts)) {
            self.bits_of(variable).for_each(|index| self.set(index, high));
        } else if volts.is_nan() {
            self.bits_of(variable).for_each(|index| self.lose(index));
        }
    }

    fn dump_off(&mut self) {
        if self.missing < self.with_level {
            (0..self.bits.len()).for_each(|index| self.lose(index));
        }
    }
}

/// `triggers` are sorted by variable.
pub(super) fn count(
    chunks: Chunks,
    declarations: &Declarations,
    triggers: &[(u32, Trigger)],
    mut warnings: Vec<String>,
    progress: &mut dyn FnMut(f64),
) -> Result<Summary> {
    let (mut starts, mut total) = (vec![0], 0);
    for variable in &declarations.variables {
        total += variable.width as usize;
        starts.push(total);
    }
    let mut counter = Counter {
        triggers,
        starts,
        bits: vec![Bit::default(); total],
        touched: Vec::new(),
        missing: 0,
        with_level: 0,
        gaps: GapCount::default(),
        clock: declarations.clock,
        span: None,
    };
    scan::scan_all(chunks, declarations, &mut counter, &mut warnings, progress)?;
    counter.end_step();
    let (start, end) = counter.span.ok_or_else(Error::no_samples)?;
    let [start, end] = [start, end].map(|tick| declarations.clock.time(tick as u64));
    let edges_of = |&(variable, bit): &(u32, u32)| {
        counter.bits[counter.bits_of(variable).start + bit as usize].edges
    };
    Ok(Summary {
        start,
        end,
        edges: declarations.bits.iter().map(edges_of).collect(),
        gaps: counter.gaps,
        warnings,
        ..Summary::default()
    })
}
