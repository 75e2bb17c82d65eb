//! The changes of the selected channels of a VCD.

use std::sync::Arc;

use super::header::Declarations;
use super::scan::{self, Level, Sink, Unfinished};
use crate::error::Result;
use crate::read::analog::Trigger;
use crate::read::pipeline::Polled;
use crate::read::source::{Batch, Stream};
use crate::read::text::{ChunkChanges, Chunks, ParsedChunk, ParsedChunks};
use crate::read::timing::Clock;

/// Where a variable's value goes.
#[derive(Clone, Copy, Default)]
struct Target {
    /// The bits of `levels` that show any of its bits.
    all: u64,
    /// Those that show its lowest bit.
    lowest: u64,
}

struct Parser {
    declarations: Arc<Declarations>,
    /// By variable.
    targets: Vec<Target>,
    /// By bit of `levels`: the bit of its variable, and the trigger if that is real.
    sources: Vec<(u32, Option<Trigger>)>,
}

impl Parser {
    fn parse(&self, parsed: &mut ParsedChunk<Unfinished>, pending: Unfinished) {
        let ParsedChunk { chunk, steps, .. } = parsed;
        let settled = if chunk.first { 0 } else { u64::MAX };
        let mut sink = Recorder {
            parser: self,
            targets: &self.targets,
            steps: std::mem::take(steps),
            settled,
            first: None,
            tick: -1,
        };
        (parsed.extra, parsed.fault) =
            match scan::scan(chunk, &self.declarations, pending, &mut sink) {
                Ok(pending) => (pending, None),
                Err(fault) => (Unfinished::Nothing, Some(fault)),
            };
        parsed.span = sink.first.map(|(first, at)| (first, at, sink.tick));
        *steps = sink.steps;
        let clock = self.declarations.clock;
        if clock != Clock::NANOSECONDS {
            steps
                .changes
                .iter_mut()
                .for_each(|change| change.time = clock.time(change.time as u64));
        }
    }
}

/// Records each step when the next time shows that it is over. The first step of a chunk began in
/// an earlier one, and the last goes on in the next.
struct Recorder<'a> {
    parser: &'a Parser,
    /// The parser's, one load nearer.
    targets: &'a [Target],
    steps: ChunkChanges,
    /// Channels whose x reads high even if the chunk has given them no level: all, after the first chunk.
    settled: u64,
    first: Option<(i64, usize)>,
    tick: i64,
}

impl Sink for Recorder<'_> {
    #[inline(always)]
    fn time(&mut self, tick: i64, at: usize) -> bool {
        if tick <= self.tick {
            return tick == self.tick;
        }
        if self.tick < 0 {
            self.first = Some((tick, at));
            self.steps.record(0);
        } else {
            self.steps.commit(self.tick);
        }
        self.tick = tick;
        true
    }

    #[inline(always)]
    fn scalar(&mut self, variable: u32, high: bool) {
        let target = self.targets[variable as usize];
        self.steps.set(target.all, std::hint::select_unpredictable(high, target.lowest, 0));
    }

    fn vector(&mut self, variable: u32, digits: &[u8]) {
        for (mask, (bit, _)) in self.parser.shown(variable) {
            match scan::bit(digits, bit) {
                Level::Low => self.steps.set(mask, 0),
                Level::High => self.steps.set(mask, mask),
                Level::Unknown => {
                    self.steps.set(mask & (self.steps.known() | self.settled), mask);
                    self.steps.lose(mask);
                }
            }
        }
    }

    fn real(&mut self, variable: u32, volts: f32) {
        for (mask, (_, trigger)) in self.parser.shown(variable) {
            if let Some(high) = trigger.and_then(|trigger| trigger.level(volts)) {
                self.steps.set(mask, if high { mask } else { 0 });
            } else if volts.is_nan() {
                self.steps.lose(mask);
            }
        }
    }

    fn dump_off(&mut self) {
        self.steps.lose(u64::MAX);
    }
}

impl Parser {
    /// Each bit of `levels` that shows `variable`, as a mask, with its source.
    fn shown(&self, variable: u32) -> impl Iterator<Item = (u64, (u32, Option<Trigger>))> {
        let mut left = self.targets[variable as usize].all;
        std::iter::from_fn(move || {
            let source = *self.sources.get(left.trailing_zeros() as usize)?;
            let mask = left & left.wrapping_neg();
            left ^= mask;
            Some((mask, source))
        })
    }
}

pub(super) fn start(
    chunks: Chunks,
    declarations: Arc<Declarations>,
    selection: &[usize],
    triggers: &[(u32, Trigger)],
) -> Result<Box<dyn Stream>> {
    let mut targets = vec![Target::default(); declarations.variables.len()];
    let mut sources = Vec::new();
    for (index, &channel) in selection.iter().enumerate() {
        let (variable, bit) = declarations.bits[channel];
        targets[variable as usize].all |= 1 << index;
        targets[variable as usize].lowest |= u64::from(bit == 0) << index;
        sources.push((bit, triggers.iter().find(|entry| entry.0 == variable).map(|entry| entry.1)));
    }
    let parser = Arc::new(Parser { declarations, targets, sources });
    let shared = Arc::clone(&parser);
    let mut chunks = ParsedChunks::new(chunks, selection.len(), move |parsed| {
        shared.parse(parsed, Unfinished::Nothing)
    })?;
    // A simulator's line is x until the firmware configures its pin.
    chunks.excuse_late_channels();
    Ok(Box::new(Changes { parser, chunks, pending: Unfinished::Nothing, tick: None }))
}

struct Changes {
    parser: Arc<Parser>,
    chunks: ParsedChunks<Unfinished>,
    pending: Unfinished,
    /// The time of the step in progress.
    tick: Option<i64>,
}

impl Changes {
    fn time(&self) -> i64 {
        self.parser.declarations.clock.time(self.tick.unwrap_or(0) as u64)
    }

    fn join(&mut self, mut parsed: ParsedChunk<Unfinished>, batch: &mut Batch) {
        if self.pending != Unfinished::Nothing {
            // The worker took a comment's words, or an identifier, for changes.
            parsed.reset();
            self.parser.parse(&mut parsed, std::mem::take(&mut self.pending));
        }
        self.pending = std::mem::take(&mut parsed.extra);
        parsed.follow(self.tick);
        let mut skip = 0;
        if let Some((first, _, last)) = parsed.span {
            // Values before any time are those at time 0.
            let inherited =
                *self.tick.get_or_insert(if parsed.steps.starts_known() { 0 } else { first });
            let time = self.time();
            parsed.steps.changes[0].time = time;
            // If the chunk starts by repeating the time, the inherited step goes on.
            let goes_on = last == inherited
                || parsed.steps.changes.get(1).is_some_and(|next| next.time == time);
            skip = usize::from(first == inherited && goes_on);
            self.tick = Some(last);
        } else if parsed.steps.known() != 0 {
            self.tick.get_or_insert(0);
        }
        self.chunks.join(parsed, skip, batch);
        batch.position = self.time();
    }
}

impl Stream for Changes {
    fn next(&mut self, batch: &mut Batch) -> Result<bool> {
        let unflushed = self.tick.is_some() && self.chunks.is_pending();
        // Only the next time shows that a step is complete. On a live pipe, so does silence.
        match self.chunks.poll(unflushed || batch.follows_silence)? {
            Polled::Ready(parsed) => self.join(parsed, batch),
            Polled::Quiet | Polled::Ended if unflushed => self.chunks.flush(self.time(), batch),
            Polled::Quiet => batch.silence = self.chunks.silence(),
            Polled::Ended => {
                std::mem::take(&mut self.pending).finish(&mut batch.warnings);
                return Ok(false);
            }
        }
        Ok(true)
    }
}
