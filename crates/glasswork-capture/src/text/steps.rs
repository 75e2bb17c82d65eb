//! Parses chunks on worker threads, each blind to the levels before it, and joins the results.

use std::time::Duration;

use super::chunks::{Chunk, Chunks, Fault};
use crate::error::{Error, Result};
use crate::pipeline::{Pipeline, Polled, Pool};
use crate::source::{Batch, Change, low_bits};

/// The changes in one chunk. A channel's bit is zero until the chunk gives it a level.
#[derive(Default)]
pub(crate) struct Steps {
    pub(crate) changes: Vec<Change>,
    /// From `changes[index]` on, the channels in the mask have a level.
    learned: Vec<(usize, u64)>,
    levels: u64,
    known: u64,
    /// `levels` and `known` at the last change.
    recorded: (u64, u64),
}

impl Steps {
    fn clear(&mut self) {
        self.changes.clear();
        self.learned.clear();
        (self.levels, self.known, self.recorded) = (0, 0, (0, 0));
    }

    pub(crate) fn known(&self) -> u64 {
        self.known
    }

    /// Whether any channel had a level at the first change.
    pub(crate) fn starts_known(&self) -> bool {
        self.learned.first().is_some_and(|&(_, known)| known != 0)
    }

    /// Gives the channels in `mask` a level: high for those also in `high`.
    #[inline(always)]
    pub(crate) fn set(&mut self, mask: u64, high: u64) {
        self.levels = self.levels & !mask | high & mask;
        self.known |= mask;
    }

    /// Records the levels as those from `time` on, if they have changed.
    #[inline(always)]
    pub(crate) fn commit(&mut self, time: i64) {
        if self.known != self.recorded.1 {
            self.record(time);
        } else if self.levels != self.recorded.0 {
            self.recorded.0 = self.levels;
            self.changes.push(Change { time, levels: self.levels });
        }
    }

    /// Records the levels whether or not they have changed, as the first step of a chunk must be.
    #[cold]
    pub(crate) fn record(&mut self, time: i64) {
        self.learned.push((self.changes.len(), self.known));
        self.recorded = (self.levels, self.known);
        self.changes.push(Change { time, levels: self.levels });
    }

    /// Each channel's first level in the chunk, and high for those that get none.
    fn first_levels(&self) -> u64 {
        let steps = self.learned.iter().map(|&(index, known)| (self.changes[index].levels, known));
        steps
            .chain([(self.levels, self.known)])
            .rev()
            .fold(u64::MAX, |later, (levels, known)| levels | later & !known)
    }
}

/// A parsed chunk. `E` is what else its format learns from it.
pub(crate) struct Piece<E> {
    pub(crate) chunk: Chunk,
    pub(crate) steps: Steps,
    /// The first time in the chunk, its offset, and the last time, in the format's own unit.
    pub(crate) span: Option<(i64, usize, i64)>,
    /// What ended the parse early.
    pub(crate) fault: Option<Fault>,
    pub(crate) extra: E,
}

impl<E> Piece<E> {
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
            self.fault = Some(Fault { at, error: Error::backwards() });
        }
    }
}

/// The pieces of a text in order, and the levels that carry from one to the next.
pub(crate) struct Pieces<E> {
    pipeline: Pipeline<Result<Piece<E>>>,
    pools: (Pool<Chunk>, Pool<Steps>),
    live: bool,
    selected: u64,
    /// The levels where the last piece ended, of the channels in `known`.
    levels: u64,
    known: u64,
    /// The levels last handed out.
    given: Option<u64>,
    /// Held back until the changes before it have been handed out.
    error: Option<Error>,
}

impl<E: Default + Send + 'static> Pieces<E> {
    pub(crate) fn new(
        chunks: Chunks,
        channels: usize,
        parse: impl Fn(&mut Piece<E>) + Send + Sync + 'static,
    ) -> Result<Self> {
        let (live, pools) = (chunks.is_live(), (chunks.pool.clone(), Pool::<Steps>::default()));
        let spare = pools.1.clone();
        let pipeline = Pipeline::new(
            chunks.shape(),
            chunks,
            move |chunk: Result<Chunk>, (): &mut (), emit| {
                emit(chunk.map(|chunk| {
                    let mut piece = Piece {
                        chunk,
                        steps: spare.take(),
                        span: None,
                        fault: None,
                        extra: E::default(),
                    };
                    piece.reset();
                    parse(&mut piece);
                    piece
                }));
            },
        )?;
        Ok(Self {
            pipeline,
            pools,
            live,
            selected: low_bits(channels),
            levels: 0,
            known: 0,
            given: None,
            error: None,
        })
    }

    /// The next piece. With `patience`, a live pipe that stays silent that long gives `Quiet`.
    pub(crate) fn poll(&mut self, patience: Option<Duration>) -> Result<Polled<Piece<E>>> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        Ok(match self.pipeline.poll(patience.filter(|_| self.live))? {
            Polled::Ready(piece) => Polled::Ready(piece?),
            Polled::Quiet => Polled::Quiet,
            Polled::Ended => Polled::Ended,
        })
    }

    /// Fills in the levels that `piece` inherits, and moves its changes from `skip` on into `batch`.
    pub(crate) fn join(&mut self, mut piece: Piece<E>, skip: usize, batch: &mut Batch) {
        let steps = &mut piece.steps;
        if self.given.is_none() {
            // A channel with no level at the start takes its first one, so that getting it is no edge.
            self.levels =
                (self.levels & self.known | steps.first_levels() & !self.known) & self.selected;
        }
        let mut kept = 0;
        for (n, &(start, known)) in steps.learned.iter().enumerate() {
            let end = steps.learned.get(n + 1).map_or(steps.changes.len(), |next| next.0);
            let inherited = self.levels & !known;
            // Within a stretch the worker has dropped the repeats. Only its first change can be one.
            let mut start = start.max(skip).min(end);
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
        self.levels = steps.levels | self.levels & !steps.known;
        self.known |= steps.known;
        std::mem::swap(&mut batch.changes, &mut steps.changes);
        batch.progress = piece.chunk.progress;
        self.error =
            piece.fault.and_then(|fault| piece.chunk.judge(fault, &mut batch.warnings).err());
        self.pools.0.give(piece.chunk);
        self.pools.1.give(piece.steps);
    }

    /// Whether levels have been set since the last change that was handed out.
    pub(crate) fn is_pending(&self) -> bool {
        self.given != Some(self.levels)
    }

    /// Hands out the pending levels as a change at `time`.
    pub(crate) fn flush(&mut self, time: i64, batch: &mut Batch) {
        if self.is_pending() {
            batch.changes.push(Change { time, levels: self.levels });
            self.given = Some(self.levels);
        }
    }
}
