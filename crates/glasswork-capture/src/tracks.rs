//! Binary formats are read by worker threads in parts: stretches of time, which follow one another,
//! or single channels, which are merged.

use crate::error::{Error, ErrorKind, Result};
use crate::pipeline::{Emit, Pipeline, Pool, Shape};
use crate::source::{Batch, Change, Stream, mask_of};

/// Changes that a stream's parts gather, between them, before handing them on.
const BATCH: usize = 8 << 10;
/// Bytes after which even a part with no changes reports how far it has come.
const REPORT: u64 = 16 << 20;

/// Where a worker puts the changes of its part.
pub(crate) struct Track<'a> {
    batch: Batch,
    /// The levels when the channel is high.
    mask: u64,
    last: Option<u64>,
    room: usize,
    /// Bytes of input: read, read at the last report, and in all.
    read: u64,
    reported: u64,
    length: u64,
    pool: &'a Pool<Vec<Change>>,
    emit: Emit<'a, Result<Batch>>,
}

impl Track<'_> {
    /// Says how many bytes the whole input has, and how many come before this part.
    pub(crate) fn measure(&mut self, before: u64, length: u64) {
        (self.read, self.reported, self.length) = (before, before, length);
    }

    pub(crate) fn has_started(&self) -> bool {
        self.last.is_some()
    }

    /// Gives the track's one channel a level.
    #[inline]
    pub(crate) fn set(&mut self, time: i64, high: bool) -> Result<()> {
        self.push(Change { time, levels: if high { self.mask } else { 0 } })
    }

    /// Adds a change, unless it repeats the levels. Fails once nobody is listening.
    #[inline]
    pub(crate) fn push(&mut self, change: Change) -> Result<()> {
        if self.last == Some(change.levels) {
            return Ok(());
        }
        self.last = Some(change.levels);
        self.batch.changes.push(change);
        if self.batch.changes.len() < self.room { Ok(()) } else { self.flush() }
    }

    /// Notes that `bytes` more have been read, up to `time`.
    pub(crate) fn reach(&mut self, time: i64, bytes: u64) -> Result<()> {
        self.batch.position = self.batch.position.max(time);
        self.read = self.read.saturating_add(bytes);
        if self.read - self.reported < REPORT { Ok(()) } else { self.flush() }
    }

    #[cold]
    fn flush(&mut self) -> Result<()> {
        let position =
            self.batch.changes.last().map_or(i64::MIN, |last| last.time).max(self.batch.position);
        let progress = Some(self.read as f64 / self.length.max(1) as f64);
        let changes = std::mem::replace(&mut self.batch.changes, self.pool.take());
        (self.batch.position, self.reported) = (position, self.read);
        let heard = (self.emit)(Ok(Batch { changes, position, progress, warnings: Vec::new() }));
        if heard {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::Usage, "the capture was closed", "open it again"))
        }
    }
}

/// The changes of parts that follow one another.
pub(crate) struct Relay {
    pipeline: Pipeline<Result<Batch>>,
    pool: Pool<Vec<Change>>,
    last: Option<u64>,
}

impl Relay {
    /// Reads `parts` side by side. Each gives its first levels whether or not they are a change.
    pub(crate) fn of_parts<P, S: Default + Send + 'static>(
        workers: usize,
        parts: impl Iterator<Item = P> + Send + 'static,
        read: impl Fn(P, &mut S, &mut Track) -> Result<()> + Send + Sync + 'static,
    ) -> Result<Self> {
        // Twelve parts, each with ten batches of 128 kB, take 15 MB.
        Self::new(Shape { workers, jobs_ahead: 10, outputs_ahead: 8 }, BATCH, 0, parts, read)
    }

    /// Reads one of `among` channels on a thread of its own. It shows in the bits of `mask`.
    pub(crate) fn of_channel(
        mask: u64,
        among: usize,
        read: impl FnOnce(&mut Track) -> Result<()> + Send + 'static,
    ) -> Result<Self> {
        let shape = Shape { workers: 1, jobs_ahead: 1, outputs_ahead: 2 };
        let room = (8 * BATCH / among).min(BATCH);
        Self::new(shape, room, mask, std::iter::once(read), |read, (): &mut (), track| read(track))
    }

    fn new<P, S: Default + Send + 'static>(
        shape: Shape,
        room: usize,
        mask: u64,
        parts: impl Iterator<Item = P> + Send + 'static,
        read: impl Fn(P, &mut S, &mut Track) -> Result<()> + Send + Sync + 'static,
    ) -> Result<Self> {
        let pool = Pool::default();
        let spare = pool.clone();
        let pipeline = Pipeline::new(shape, parts, move |part, scratch: &mut S, emit| {
            let batch = Batch { changes: spare.take(), position: i64::MIN, ..Batch::default() };
            let mut track = Track {
                batch,
                mask,
                last: None,
                room,
                read: 0,
                reported: 0,
                length: 0,
                pool: &spare,
                emit,
            };
            // The changes since the last flush may be what a failed checksum is about, so they are dropped.
            match read(part, scratch, &mut track).and_then(|()| track.flush()) {
                Ok(()) => spare.give(track.batch.changes),
                Err(error) => _ = (track.emit)(Err(error)),
            }
        })?;
        Ok(Self { pipeline, pool, last: None })
    }
}

impl Stream for Relay {
    fn next(&mut self, batch: &mut Batch) -> Result<bool> {
        let Some(Batch { mut changes, position, progress, .. }) =
            self.pipeline.next()?.transpose()?
        else {
            return Ok(false);
        };
        if changes.first().is_some_and(|first| Some(first.levels) == self.last) {
            changes.remove(0);
        }
        self.last = changes.last().map(|last| last.levels).or(self.last);
        self.pool.give(std::mem::replace(&mut batch.changes, changes));
        (batch.position, batch.progress) = (position, progress);
        Ok(true)
    }
}

/// Each selected channel once, with the bits that show it. With none selected, the first channel
/// is read all the same, for the capture's start and end.
pub(crate) fn distinct(selection: &[usize]) -> Vec<(usize, u64)> {
    let mut channels = if selection.is_empty() { vec![0] } else { selection.to_vec() };
    channels.sort_unstable();
    channels.dedup();
    channels.into_iter().map(|channel| (channel, mask_of(selection, channel))).collect()
}

/// Reads each selected channel with the job that `reader` gives for it, and merges them.
pub(crate) fn by_channel<R: FnOnce(&mut Track) -> Result<()> + Send + 'static>(
    selection: &[usize],
    reader: impl Fn(usize) -> R,
) -> Result<Box<dyn Stream>> {
    let channels = distinct(selection);
    let relays = channels
        .iter()
        .map(|&(channel, mask)| Relay::of_channel(mask, channels.len(), reader(channel)));
    merge(relays.collect::<Result<_>>()?)
}

/// Merges streams that show in different bits. One that starts late has its first level from the start.
pub(crate) fn merge(mut relays: Vec<Relay>) -> Result<Box<dyn Stream>> {
    if relays.len() == 1 {
        return Ok(Box::new(relays.remove(0)));
    }
    Ok(Box::new(Relay::of_channel(0, 1, move |track| interleave(relays, track))?))
}

/// A stream being merged.
struct Lane {
    relay: Relay,
    batch: Batch,
    at: usize,
    levels: u64,
}

impl Lane {
    /// The time of the next change, or `i64::MAX` after the last.
    #[inline]
    fn head(&mut self) -> Result<i64> {
        while self.at == self.batch.changes.len() {
            self.batch.changes.clear();
            self.at = 0;
            if !self.relay.next(&mut self.batch)? {
                return Ok(i64::MAX);
            }
        }
        Ok(self.batch.changes[self.at].time)
    }

    /// Moves past the next change, and returns the bits that it flips.
    #[inline]
    fn take(&mut self) -> u64 {
        let levels = self.batch.changes[self.at].levels;
        self.at += 1;
        levels ^ std::mem::replace(&mut self.levels, levels)
    }
}

fn interleave(relays: Vec<Relay>, track: &mut Track) -> Result<()> {
    const SCALE: u64 = 1 << 20;
    let (mut lanes, mut heads, mut levels, mut time, mut end) =
        (Vec::new(), Vec::new(), 0, i64::MAX, i64::MIN);
    for relay in relays {
        let mut lane = Lane {
            relay,
            batch: Batch { position: i64::MIN, ..Batch::default() },
            at: 0,
            levels: 0,
        };
        let first = lane.head()?;
        if first < i64::MAX {
            (time, levels) = (time.min(first), levels ^ lane.take());
            heads.push(lane.head()?);
            lanes.push(lane);
        }
    }
    while time < i64::MAX {
        while let Some(ended) = heads.iter().position(|&head| head == i64::MAX) {
            heads.swap_remove(ended);
            end = end.max(lanes.swap_remove(ended).batch.position);
        }
        let slowest = lanes.iter().filter_map(|lane| lane.batch.progress).fold(1.0, f64::min);
        track.measure((slowest * SCALE as f64) as u64, SCALE);
        for _ in 0..1024 {
            track.push(Change { time, levels })?;
            time = heads.iter().copied().min().unwrap_or(i64::MAX);
            if time == i64::MAX {
                break;
            }
            for (head, lane) in heads.iter_mut().zip(&mut lanes).filter(|(head, _)| **head == time)
            {
                levels ^= lane.take();
                *head = lane.head()?;
            }
        }
    }
    track.reach(lanes.iter().map(|lane| lane.batch.position).fold(end, i64::max), 0)
}
