//! Parses chunks on worker threads, which do not know the levels before them, and joins the results.

use std::time::{Duration, Instant};

use super::chunk_changes::{ChannelsSeen, ChunkChanges};
use super::chunks::{Chunk, ChunkError, Chunks};
use crate::change::{Change, Gap, low_bits};
use crate::error::{Error, Result};
use crate::read::pipeline::{Pipeline, Polled, Pool};
use crate::read::source::Batch;

/// A pipe that gives nothing for so long is silent, and not merely held up by a busy machine.
const PATIENCE: Duration = Duration::from_millis(200);

/// A parsed chunk. `E` is what else its format learns from it.
pub(crate) struct ParsedChunk<E> {
    pub(crate) chunk: Chunk,
    pub(crate) steps: ChunkChanges,
    /// The first time in the chunk, its offset, and the last time, in the format's own unit.
    pub(crate) span: Option<(i64, usize, i64)>,
    /// What ended the parse early.
    pub(crate) fault: Option<ChunkError>,
    pub(crate) extra: E,
}

impl<E> ParsedChunk<E> {
    /// Forgets the parse, to do it again.
    pub(crate) fn reset(&mut self) {
        self.steps.clear();
        (self.span, self.fault) = (None, None);
    }

    /// Drops the chunk's steps if they start before `latest`, where the chunk before ended.
    pub(crate) fn follow(&mut self, latest: Option<i64>) {
        if let Some((first, at, _)) = self.span
            && latest.is_some_and(|latest| first < latest)
        {
            self.reset();
            self.fault = Some(ChunkError { at, error: Error::time_runs_backwards() });
        }
    }
}

/// The parsed chunks of a text in order, and the levels that carry from one to the next.
pub(crate) struct ParsedChunks<E> {
    pipeline: Pipeline<Result<ParsedChunk<E>>>,
    pools: (Pool<Chunk>, Pool<ChunkChanges>),
    live: bool,
    /// When the last chunk came, unless more was on its way.
    arrived: Option<Instant>,
    selected: u64,
    /// The levels where the last chunk ended, of the channels in `known`.
    levels: u64,
    known: u64,
    /// The channels without data there, and those for which that is a gap.
    missing: u64,
    expected: u64,
    /// The levels and the gap last handed out.
    given: Option<u64>,
    given_missing: u64,
    /// Held back until the changes before it have been handed out.
    error: Option<Error>,
}

impl<E: Default + Send + 'static> ParsedChunks<E> {
    pub(crate) fn new(
        chunks: Chunks,
        channels: usize,
        parse: impl Fn(&mut ParsedChunk<E>) + Send + Sync + 'static,
    ) -> Result<Self> {
        let (live, pools) =
            (chunks.is_live(), (chunks.pool.clone(), Pool::<ChunkChanges>::default()));
        let spare = pools.1.clone();
        let pipeline = Pipeline::new(
            chunks.capacity(),
            chunks,
            move |chunk: Result<Chunk>, (): &mut (), emit| {
                emit(chunk.map(|chunk| {
                    let mut parsed = ParsedChunk {
                        chunk,
                        steps: spare.take(),
                        span: None,
                        fault: None,
                        extra: E::default(),
                    };
                    parsed.reset();
                    parse(&mut parsed);
                    parsed
                }));
            },
        )?;
        Ok(Self {
            pipeline,
            pools,
            live,
            arrived: None,
            selected: low_bits(channels),
            levels: 0,
            known: 0,
            missing: 0,
            expected: low_bits(channels),
            given: None,
            given_missing: 0,
            error: None,
        })
    }

    /// Takes a channel without data for one that is not yet in use, until it first has some.
    pub(crate) fn excuse_late_channels(&mut self) {
        self.expected = 0;
    }

    /// The next parsed chunk. If `is_impatient`, a live pipe that stays silent gives `Quiet`.
    pub(crate) fn poll(&mut self, is_impatient: bool) -> Result<Polled<ParsedChunk<E>>> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        Ok(match self.pipeline.poll((is_impatient && self.live).then_some(PATIENCE))? {
            Polled::Ready(parsed) => Polled::Ready(parsed?),
            Polled::Quiet => Polled::Quiet,
            Polled::Ended => Polled::Ended,
        })
    }

    /// How long the pipe has been silent after a whole line.
    pub(crate) fn silence(&self) -> Duration {
        self.arrived.map_or(Duration::ZERO, |since| since.elapsed())
    }

    /// Fills in the levels that `parsed` inherits, and moves its changes from `skip` on into `batch`.
    pub(crate) fn join(&mut self, mut parsed: ParsedChunk<E>, skip: usize, batch: &mut Batch) {
        let steps = &mut parsed.steps;
        if self.given.is_none() {
            // A channel with no level at the start takes its first one, so that getting it is no edge.
            self.levels =
                (self.levels & self.known | steps.first_levels() & !self.known) & self.selected;
        }
        let mut kept = 0;
        for (n, &(start, coverage)) in steps.stretches.iter().enumerate() {
            let end = steps.stretches.get(n + 1).map_or(steps.changes.len(), |next| next.0);
            let inherited = self.levels & !coverage.known;
            let mut start = start.max(skip).min(end);
            self.cover(coverage);
            if start < end {
                self.give_gap(steps.changes[start].time, batch);
            }
            // Within a stretch the worker has dropped the repeats. Only its first change can be one.
            if start < end && self.given == Some(steps.changes[start].levels | inherited) {
                start += 1;
            }
            if start < end {
                steps.changes.copy_within(start..end, kept);
                let stretch = &mut steps.changes[kept..kept + end - start];
                if inherited != 0 {
                    stretch.iter_mut().for_each(|change| change.levels |= inherited);
                }
                self.given = stretch.last().map(|change| change.levels);
                kept += stretch.len();
            }
        }
        steps.changes.truncate(kept);
        self.levels = steps.levels | self.levels & !steps.known();
        self.known |= steps.known();
        self.cover(steps.coverage());
        std::mem::swap(&mut batch.changes, &mut steps.changes);
        batch.progress = parsed.chunk.progress;
        self.arrived = (self.live && !parsed.chunk.is_cut).then(Instant::now);
        self.error =
            parsed.fault.and_then(|fault| parsed.chunk.report(fault, &mut batch.warnings).err());
        self.pools.0.give(parsed.chunk);
        self.pools.1.give(parsed.steps);
    }

    fn cover(&mut self, coverage: ChannelsSeen) {
        self.expected |= coverage.present;
        self.missing = self.missing & !coverage.present | coverage.missing;
    }

    /// Hands out the missing channels as a gap at `time`, if they have changed.
    fn give_gap(&mut self, time: i64, batch: &mut Batch) {
        let missing = self.missing & self.expected;
        if missing != std::mem::replace(&mut self.given_missing, missing) {
            batch.gaps.push(Gap { time, missing });
        }
    }

    /// Says that no channel has data from `time`, which lies before the next chunk.
    pub(crate) fn lose_all(&mut self, time: i64, batch: &mut Batch) {
        self.missing = self.selected;
        self.give_gap(time, batch);
    }

    /// Whether levels have been set or lost since the last change that was handed out.
    pub(crate) fn is_pending(&self) -> bool {
        self.given != Some(self.levels) || self.given_missing != self.missing & self.expected
    }

    /// Hands out what is pending, at `time`.
    pub(crate) fn flush(&mut self, time: i64, batch: &mut Batch) {
        self.give_gap(time, batch);
        if self.given.replace(self.levels) != Some(self.levels) {
            batch.changes.push(Change { time, levels: self.levels });
        }
    }
}
