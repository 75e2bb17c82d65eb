//! Bare samples with no header, from a file, a pipe, or an analyser that is started again and again.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use super::{BLOCK, Unpacker};
use crate::change::{Gap, low_bits};
use crate::error::{Error, ErrorKind, Result};
use crate::read::channel::Channel;
use crate::read::format::Format;
use crate::read::input::{Reader, read_some};
use crate::read::merge;
use crate::read::options::Options;
use crate::read::source::{Batch, Opened, Source, Stream};
use crate::read::stop::Stop;
use crate::read::timing::{Clock, Timing};

/// Bytes read at a time: few enough to be scanned while they are in the core's cache.
const BUFFER: usize = 128 << 10;
/// Changes that make a batch. A pipe is read no further while so many wait.
const BATCH: usize = 8 << 10;
/// Bytes of a file after which even a batch with no changes is handed on.
const REPORT: u64 = 16 << 20;
/// How often a pipe's changes are collected. Waking for every read would cost more than the scan.
const ROUND: Duration = Duration::from_millis(4);
/// How long a pipe may give nothing before that is reported as an empty batch, or counts as drained.
const IDLE: Duration = Duration::from_millis(100);

pub(crate) type Streams = Box<dyn Iterator<Item = io::Result<Reader>> + Send>;

pub(crate) enum RawInput {
    File(File, u64),
    /// Pipes, one after another. If it `restarts`, samples are missing from the end of each.
    Pipes {
        streams: Streams,
        restarts: bool,
    },
}

impl RawInput {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let (about, path) = (path.metadata()?, path.to_owned());
        if about.is_file() {
            return Ok(Self::File(File::open(path)?, about.len()));
        }
        // Opening a named pipe waits for its writer.
        Ok(Self::pipe(move || File::open(path)))
    }

    pub(crate) fn pipe<R: Read + Send + 'static>(
        open: impl FnOnce() -> io::Result<R> + Send + 'static,
    ) -> Self {
        let streams = Box::new(std::iter::once_with(|| Ok(Box::new(open()?) as Reader)));
        Self::Pipes { streams, restarts: false }
    }

    /// Whether it is live, and the capture of `unit` bytes a sample.
    pub(crate) fn into_capture(self, unit: usize, options: &Options) -> (bool, Opened) {
        let (is_live, mut warnings) = (matches!(self, Self::Pipes { .. }), Vec::new());
        let (timing, clock) = Timing::counted(None, options, &mut warnings);
        let channels = (0..8 * unit).map(|n| Channel::new(&format!("D{n}"), false)).collect();
        let source = Box::new(Raw { input: Some(self), unit, clock, stop: options.stop.clone() });
        (is_live, Opened { format: Format::Raw, channels, timing, warnings, source })
    }
}

struct Raw {
    input: Option<RawInput>,
    unit: usize,
    clock: Clock,
    stop: Stop,
}

impl Source for Raw {
    fn stream(&mut self, selection: &[usize], _: &mut Vec<String>) -> Result<Box<dyn Stream>> {
        let unpacker = Unpacker::new(self.unit, &merge::distinct(selection), self.clock);
        let samples = Samples::new(unpacker);
        Ok(match self.input.take().ok_or_else(Error::no_samples)? {
            RawInput::File(file, length) => Box::new(Stored { samples, file, length }),
            RawInput::Pipes { streams, restarts } => {
                let shared = Arc::<Shared>::default();
                let lost = restarts.then(|| low_bits(selection.len()));
                let follower = Follower { samples, shared: Arc::downgrade(&shared), lost };
                thread::Builder::new().name("pipe".into()).spawn(|| follower.run(streams))?;
                Box::new(Piped { shared, stop: self.stop.clone() })
            }
        })
    }
}

/// Follows bytes that need not arrive in whole samples.
struct Samples {
    unpacker: Unpacker,
    /// From `start` on: the last sample, and then the bytes that have not been scanned. Those begin on a
    /// cache line, where the system copies them fastest.
    buffer: Vec<u8>,
    start: usize,
    unscanned: usize,
    differences: Vec<u32>,
    /// The number of the next sample.
    index: u64,
    /// Whether `buffer` starts with the sample before it.
    is_joined: bool,
    last: Option<u64>,
}

impl Samples {
    fn new(unpacker: Unpacker) -> Self {
        let (buffer, differences) = (vec![0; BLOCK + 2 * unpacker.unit + BUFFER], Vec::new());
        let start = (buffer.as_ptr().addr() + unpacker.unit).wrapping_neg() % BLOCK;
        Self {
            unpacker,
            buffer,
            start,
            unscanned: 0,
            differences,
            index: 0,
            is_joined: false,
            last: None,
        }
    }

    /// Reads once. Returns false at the end.
    fn fill(&mut self, reader: &mut dyn Read) -> io::Result<bool> {
        let start = self.start + self.unpacker.unit + self.unscanned;
        let count = read_some(reader, &mut self.buffer[start..start + BUFFER])?;
        self.unscanned += count;
        Ok(count > 0)
    }

    /// Adds the changes in the whole samples that have been read.
    fn scan(&mut self, batch: &mut Batch) -> Result<()> {
        let Self { unpacker, buffer, differences, last, .. } = self;
        let (unit, buffer) = (unpacker.unit, &mut buffer[self.start..]);
        let whole = self.unscanned - self.unscanned % unit;
        let end = self.index + (whole / unit) as u64;
        batch.position = unpacker.clock.checked_time(end)?;
        let mut take = |change: crate::Change| {
            if last.replace(change.levels) != Some(change.levels) {
                batch.changes.push(change);
            }
            Ok(())
        };
        if whole > 0 && !std::mem::replace(&mut self.is_joined, true) {
            buffer.copy_within(unit..2 * unit, 0);
            take(unpacker.change(self.index, buffer))?;
        }
        unpacker.unpack(&buffer[..unit + whole], self.index, differences, take)?;
        buffer.copy_within(whole..unit + self.unscanned, 0);
        (self.index, self.unscanned) = (end, self.unscanned - whole);
        Ok(())
    }

    fn warn_of_rest(&mut self, batch: &mut Batch) {
        if std::mem::take(&mut self.unscanned) > 0 {
            batch.warnings.push("the last sample is cut short; check the size of a sample".into());
        }
    }
}

struct Stored {
    samples: Samples,
    file: File,
    length: u64,
}

impl Stream for Stored {
    fn next(&mut self, batch: &mut Batch) -> Result<bool> {
        let (start, unit) = (self.samples.index, self.samples.unpacker.unit as u64);
        while batch.changes.len() < BATCH && (self.samples.index - start) * unit < REPORT {
            if !self.samples.fill(&mut self.file)? {
                self.samples.warn_of_rest(batch);
                break;
            }
            self.samples.scan(batch)?;
        }
        batch.progress = Some((self.samples.index * unit) as f64 / self.length.max(1) as f64);
        Ok(self.samples.index > start)
    }
}

/// What the thread that reads the pipes has found, and the consumer has not yet taken.
#[derive(Default)]
struct Shared {
    found: Mutex<Found>,
    is_full: Condvar,
    has_room: Condvar,
}

#[derive(Default)]
struct Found {
    batch: Batch,
    /// Since when no pipe has given samples, after one has ended.
    lost_since: Option<Instant>,
    outcome: Option<Result<()>>,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Reads the pipes, until they end or nobody is listening.
struct Follower {
    samples: Samples,
    shared: Weak<Shared>,
    /// The channels that are missing after a pipe, if another may follow.
    lost: Option<u64>,
}

impl Follower {
    fn run(mut self, mut streams: Streams) {
        let outcome = streams.try_for_each(|stream| self.follow(&mut stream?));
        if let Some(shared) = self.shared.upgrade() {
            let mut found = shared.lock();
            self.samples.warn_of_rest(&mut found.batch);
            found.outcome = Some(outcome);
            shared.is_full.notify_one();
        }
    }

    fn listener(&self) -> Result<Arc<Shared>> {
        let closed = || Error::new(ErrorKind::Usage, "the capture was closed", "open it again");
        self.shared.upgrade().ok_or_else(closed)
    }

    fn follow(&mut self, stream: &mut dyn Read) -> Result<()> {
        while self.samples.fill(stream)? {
            while !self.hand_on()? {}
        }
        if let (Some(missing), true) = (self.lost, self.samples.is_joined) {
            let shared = self.listener()?;
            let Found { batch, lost_since, .. } = &mut *shared.lock();
            batch.gaps.push(Gap { time: batch.position, missing });
            (*lost_since, self.samples.is_joined) = (Some(Instant::now()), false);
        }
        self.samples.unscanned *= usize::from(self.lost.is_none());
        Ok(())
    }

    /// Scans what has been read, or waits a while for room and returns false.
    fn hand_on(&mut self) -> Result<bool> {
        let shared = self.listener()?;
        let mut found = shared.lock();
        if found.batch.changes.len() >= BATCH {
            shared.is_full.notify_one();
            drop(shared.has_room.wait_timeout(found, IDLE));
            return Ok(false);
        }
        let Samples { unpacker, index, unscanned, .. } = &mut self.samples;
        if let Some(since) = found.lost_since.take_if(|_| *unscanned >= unpacker.unit) {
            *index += unpacker.clock.ticks_in(since.elapsed());
            found.batch.gaps.push(Gap { time: unpacker.clock.checked_time(*index)?, missing: 0 });
        }
        self.samples.scan(&mut found.batch).map(|()| true)
    }
}

struct Piped {
    shared: Arc<Shared>,
    stop: Stop,
}

impl Stream for Piped {
    fn next(&mut self, batch: &mut Batch) -> Result<bool> {
        let (began, is_stopping) = (Instant::now(), self.stop.is_requested());
        let mut found = self.shared.lock();
        loop {
            if found.batch.changes.len() < BATCH && found.outcome.is_none() {
                let woken = self.shared.is_full.wait_timeout(found, ROUND);
                found = woken.unwrap_or_else(PoisonError::into_inner).0;
            }
            if found.outcome.is_some() || found.batch.position > batch.position {
                break;
            }
            if began.elapsed() >= IDLE || !found.batch.gaps.is_empty() {
                break;
            }
        }
        let has_news = found.batch.position > batch.position || !found.batch.changes.is_empty();
        std::mem::swap(&mut batch.changes, &mut found.batch.changes);
        batch.gaps.append(&mut found.batch.gaps);
        batch.warnings.append(&mut found.batch.warnings);
        batch.position = found.batch.position;
        // Nothing is known of the lines meanwhile, and that too is a state that lasts.
        batch.silence = found.lost_since.map_or(Duration::ZERO, |since| since.elapsed());
        self.shared.has_room.notify_one();
        match &found.outcome {
            _ if has_news || !batch.gaps.is_empty() => Ok(true),
            Some(outcome) => outcome.clone().map(|()| false),
            None => Ok(!is_stopping),
        }
    }
}
