//! Binary formats are read by worker threads in parts: stretches of time, which follow one another,
//! or single channels, which are merged.

use crate::change::{Change, Gap};
use crate::error::{Error, ErrorKind, Result};
use crate::read::pipeline::{Capacity, Emit, Pipeline, Pool};
use crate::read::source::{Batch, Stream};

/// Changes that a stream's parts gather, between them, before handing them on.
const BATCH: usize = 8 << 10;
/// Bytes after which even a part with no changes reports how far it has come.
const REPORT: u64 = 16 << 20;

/// Where a worker puts the changes of its part.
pub(crate) struct PartWriter<'a> {
    batch: Batch,
    /// The levels when the channel is high.
    mask: u64,
    last: Option<u64>,
    missing: u64,
    room: usize,
    /// Bytes of input: read, read at the last report, and in all.
    read: u64,
    reported: u64,
    length: u64,
    pool: &'a Pool<Vec<Change>>,
    emit: Emit<'a, Result<Batch>>,
}

impl PartWriter<'_> {
    /// Says how many bytes the whole input has, and how many come before this part.
    pub(crate) fn measure(&mut self, before: u64, length: u64) {
        (self.read, self.reported, self.length) = (before, before, length);
    }

    pub(crate) fn has_started(&self) -> bool {
        self.last.is_some()
    }

    /// Gives the part's one channel a level.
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

    /// Says that the part's one channel has no data from `time` on, if it has had any.
    pub(crate) fn lose(&mut self, time: i64) -> Result<()> {
        self.push_gap(Gap { time, missing: if self.has_started() { self.mask } else { 0 } })
    }

    /// Ends any gap, and gives the part's one channel a level.
    pub(crate) fn resume(&mut self, time: i64, high: bool) -> Result<()> {
        self.push_gap(Gap { time, missing: 0 })?;
        self.set(time, high)
    }

    /// Adds a gap, unless it repeats the missing channels.
    #[inline]
    pub(crate) fn push_gap(&mut self, gap: Gap) -> Result<()> {
        if std::mem::replace(&mut self.missing, gap.missing) == gap.missing {
            return Ok(());
        }
        self.batch.position = self.batch.position.max(gap.time);
        self.batch.gaps.push(gap);
        if self.batch.gaps.len() < self.room { Ok(()) } else { self.flush() }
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
        let gaps = std::mem::take(&mut self.batch.gaps);
        let heard =
            (self.emit)(Ok(Batch { changes, gaps, position, progress, ..Batch::default() }));
        if heard {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::Usage, "the capture was closed", "open it again"))
        }
    }
}

/// The changes of parts that follow one another.
pub(crate) struct PartStream {
    pipeline: Pipeline<Result<Batch>>,
    pool: Pool<Vec<Change>>,
    last: Option<u64>,
    /// The bits that show it, if it is one channel.
    pub(crate) mask: u64,
}

impl PartStream {
    /// Reads `parts` side by side. Each gives its first levels whether or not they are a change.
    pub(crate) fn of_parts<P, S: Default + Send + 'static>(
        workers: usize,
        parts: impl Iterator<Item = P> + Send + 'static,
        read: impl Fn(P, &mut S, &mut PartWriter) -> Result<()> + Send + Sync + 'static,
    ) -> Result<Self> {
        // Twelve parts, each with ten batches of 128 kB, take 15 MB.
        Self::new(Capacity { workers, jobs_ahead: 10, outputs_ahead: 8 }, BATCH, 0, parts, read)
    }

    /// Reads one of `among` channels on a thread of its own. It shows in the bits of `mask`.
    pub(crate) fn of_channel(
        mask: u64,
        among: usize,
        read: impl FnOnce(&mut PartWriter) -> Result<()> + Send + 'static,
    ) -> Result<Self> {
        let capacity = Capacity { workers: 1, jobs_ahead: 1, outputs_ahead: 2 };
        let room = (8 * BATCH / among).min(BATCH);
        Self::new(capacity, room, mask, std::iter::once(read), |read, (): &mut (), writer| {
            read(writer)
        })
    }

    fn new<P, S: Default + Send + 'static>(
        capacity: Capacity,
        room: usize,
        mask: u64,
        parts: impl Iterator<Item = P> + Send + 'static,
        read: impl Fn(P, &mut S, &mut PartWriter) -> Result<()> + Send + Sync + 'static,
    ) -> Result<Self> {
        let pool = Pool::default();
        let spare = pool.clone();
        let pipeline = Pipeline::new(capacity, parts, move |part, scratch: &mut S, emit| {
            let batch = Batch { changes: spare.take(), position: i64::MIN, ..Batch::default() };
            let mut writer = PartWriter {
                batch,
                mask,
                last: None,
                missing: 0,
                room,
                read: 0,
                reported: 0,
                length: 0,
                pool: &spare,
                emit,
            };
            // The changes since the last flush may be what a failed checksum is about, so they are dropped.
            match read(part, scratch, &mut writer).and_then(|()| writer.flush()) {
                Ok(()) => spare.give(writer.batch.changes),
                Err(error) => _ = (writer.emit)(Err(error)),
            }
        })?;
        Ok(Self { pipeline, pool, last: None, mask })
    }
}

impl Stream for PartStream {
    fn next(&mut self, batch: &mut Batch) -> Result<bool> {
        let Some(Batch { mut changes, mut gaps, position, progress, .. }) =
            self.pipeline.next()?.transpose()?
        else {
            return Ok(false);
        };
        if changes.first().is_some_and(|first| Some(first.levels) == self.last) {
            changes.remove(0);
        }
        self.last = changes.last().map(|last| last.levels).or(self.last);
        self.pool.give(std::mem::replace(&mut batch.changes, changes));
        batch.gaps.append(&mut gaps);
        (batch.position, batch.progress) = (position, progress);
        Ok(true)
    }
}
