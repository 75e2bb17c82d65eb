//! An open capture.

mod count;

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use crate::change::{Change, Gap};
use crate::error::{Error, ErrorKind, Result};
use crate::read::channel::Channel;
use crate::read::format::Format;
use crate::read::frames::Frame;
use crate::read::input::{Input, Reader};
use crate::read::limits;
use crate::read::open::open_input;
use crate::read::options::Options;
use crate::read::samples::raw::RawInput;
use crate::read::source::{Batch, Opened, Source, Stream};
use crate::read::stop::Stop;
use crate::read::timing::Timing;

/// A capture in any supported format, read once from start to end as batches of [`Change`]s.
pub struct Capture {
    name: String,
    live: bool,
    format: Format,
    channels: Vec<Channel>,
    timing: Timing,
    source: Box<dyn Source>,
    selection: Vec<usize>,
    state: State,
    batch: Batch,
    stop: Stop,
}

enum State {
    Unread,
    Reading(Box<dyn Stream>),
    Ended,
    Failed(Error),
}

impl Capture {
    /// Opens a file, a named pipe, or a folder of Saleae `digital_N.bin` files, and reads its header.
    ///
    /// # Errors
    /// If the input cannot be read, holds no waveform, or has a damaged or oversized header.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let opened = options.validate().and_then(|()| {
            if let Some(unit) = options.raw {
                return Ok(RawInput::open(path)?.into_capture(unit, options));
            } else if path.is_dir() {
                return Ok((false, crate::read::saleae::open_folder(path, options)?));
            }
            let input = Input::open(path, &options.stop)?;
            Ok((input.is_live(), open_input(input, &name, options)?))
        });
        Self::new(&name, opened, options)
    }

    /// Reads from standard input, a pipe or any other stream, which messages will call `name`.
    ///
    /// Text and raw samples are decoded as they arrive. Other formats are first copied to a temporary file.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_reader(
        name: &str,
        reader: impl Read + Send + 'static,
        options: &Options,
    ) -> Result<Self, Error> {
        let opened = options.validate().and_then(|()| match options.raw {
            Some(unit) => Ok(RawInput::pipe(|| Ok(reader)).into_capture(unit, options)),
            None => {
                Ok((true, open_input(Input::piped(|| Ok(reader), &options.stop)?, name, options)?))
            }
        });
        Self::new(name, opened, options)
    }

    /// Reads [raw](Options::raw) samples from one stream after another, as from an analyser that is
    /// started again whenever it stops. From the end of each, every channel has a [`Gap`] that lasts as
    /// long as the next takes to come.
    ///
    /// # Errors
    /// If `options` are not for raw samples, or are out of range.
    pub fn from_streams<R: Read + Send + 'static>(
        name: &str,
        streams: impl Iterator<Item = R> + Send + 'static,
        options: &Options,
    ) -> Result<Self, Error> {
        let streams = Box::new(streams.map(|stream| Ok(Box::new(stream) as Reader)));
        let opened = options.validate().and_then(|()| {
            let unit = options.raw.ok_or_else(|| {
                Error::new(ErrorKind::Usage, "only raw samples can be joined", "give their size")
            })?;
            Ok(RawInput::Pipes { streams, restarts: true }.into_capture(unit, options))
        });
        Self::new(name, opened, options)
    }

    fn new(name: &str, opened: Result<(bool, Opened)>, options: &Options) -> Result<Self> {
        let (live, Opened { format, channels, timing, warnings, source }) =
            opened.map_err(|error| options.stop.explain(error).in_file(name))?;
        if channels.is_empty() && format != Format::FrameLog {
            return Err(Error::unsupported(
                "the file has no channels",
                "export the bus's channels",
            )
            .in_file(name));
        }
        let selection = (0..channels.len().min(limits::SELECTED)).collect();
        let (progress, follows_silence) = ((!live).then_some(0.0), options.follows_silence);
        let batch = Batch { warnings, progress, follows_silence, ..Batch::default() };
        Ok(Self {
            name: name.into(),
            live,
            format,
            channels,
            timing,
            source,
            selection,
            state: State::Unread,
            batch,
            stop: options.stop.clone(),
        })
    }

    /// The path or name that the capture was opened with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format, as told from the content.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Every channel in the file, selected or not. There is at least one, except in a frame log.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// Chooses the channels to read, by index: bit `i` of [`Change::levels`] will be `channels[i]`.
    /// The default is the first 64.
    ///
    /// # Errors
    /// After the first [`read`](Self::read), with more than 64 channels, or if one does not exist.
    pub fn select(&mut self, channels: &[usize]) -> Result<(), Error> {
        self.require_unread()?;
        if channels.len() > limits::SELECTED {
            return Err(self
                .misuse(format!("{} channels are selected", channels.len()), "select at most 64"));
        }
        if let Some(missing) = channels.iter().find(|&&channel| channel >= self.channels.len()) {
            let cause = format!("there is no channel {missing} among {}", self.channels.len());
            return Err(self.misuse(cause, "count channels from 0"));
        }
        self.selection = channels.to_vec();
        Ok(())
    }

    /// The next batch of changes, or `None` at the end.
    ///
    /// The first batch starts with the initial state, and each later change differs from the one
    /// before. A later batch is empty when time has passed with no change, so that
    /// [`position`](Self::position) and [`progress`](Self::progress) move during idle stretches.
    /// A live pipe gives what has arrived, without waiting for more.
    ///
    /// # Errors
    /// If the file is damaged, has no samples, or its time runs backwards. Later calls repeat the error.
    pub fn read(&mut self) -> Result<Option<&[Change]>, Error> {
        Ok(self.step(false)?.then_some(&self.batch.changes))
    }

    /// The next batch of a [frame log](Options::frame_logs), or `None` at the end. A silent pipe gives
    /// empty ones.
    ///
    /// # Errors
    /// If the capture is no frame log, or is a table that cannot be read.
    pub fn read_frames(&mut self) -> Result<Option<&[Frame]>, Error> {
        Ok(self.step(true)?.then_some(&self.batch.frames))
    }

    fn step(&mut self, wants_frames: bool) -> Result<bool> {
        if wants_frames != (self.format == Format::FrameLog) {
            let cause = format!("this is a {}", self.format);
            return Err(self.misuse(cause, "read a log by its frames, and all else by its changes"));
        }
        match self.advance_unless_stopped() {
            Ok(true) => Ok(true),
            Ok(false) => {
                self.state = State::Ended;
                self.batch.progress = self.batch.progress.and(Some(1.0));
                Ok(false)
            }
            Err(error) => {
                let error = error.in_file(&self.name);
                self.state = State::Failed(error.clone());
                Err(error)
            }
        }
    }

    fn advance_unless_stopped(&mut self) -> Result<bool> {
        match self.state {
            State::Unread => return self.advance().map_err(|error| self.stop.explain(error)),
            State::Ended | State::Failed(_) => return self.advance(),
            State::Reading(_) => {}
        }
        let due = if self.live { self.stop.is_overdue() } else { self.stop.is_requested() };
        match (!due).then(|| self.advance()) {
            Some(outcome) if outcome.is_ok() || !self.stop.is_requested() => outcome,
            _ => {
                self.batch.gaps.clear();
                self.batch
                    .warnings
                    .push("reading was stopped, so the rest of the capture is left out".into());
                Ok(false)
            }
        }
    }

    fn advance(&mut self) -> Result<bool> {
        let first = matches!(self.state, State::Unread);
        self.batch.gaps.clear();
        self.batch.silence = Duration::ZERO;
        if first {
            self.state =
                State::Reading(self.source.stream(&self.selection, &mut self.batch.warnings)?);
        }
        let stream = match &mut self.state {
            State::Reading(stream) => stream,
            State::Failed(error) => return Err(error.clone()),
            State::Unread | State::Ended => return Ok(false),
        };
        self.batch.changes.clear();
        self.batch.frames.clear();
        while stream.next(&mut self.batch)? {
            if !first || !self.batch.changes.is_empty() || !self.batch.frames.is_empty() {
                self.timing.observe(self.batch.changes.iter().map(|change| change.time));
                return Ok(true);
            }
        }
        if first { Err(Error::no_samples()) } else { Ok(false) }
    }

    /// Where the batch that was read last starts or stops lacking data, in order of time. The next
    /// [`read`](Self::read) drops those that were not taken.
    ///
    /// No channel is missing before the first [`Gap`], and each differs from the one before. They
    /// keep pace with the changes: a later batch has none before [`position`](Self::position).
    /// While a channel is missing, its bit of [`Change::levels`] is not to be believed.
    ///
    /// ```
    /// use glasswork_capture::{Capture, Options};
    ///
    /// let csv = "Time [ns],CLK,DIO\n0,1,1\n20,0,X\n50,1,0\n";
    /// let mut capture = Capture::from_reader("bus.csv", csv.as_bytes(), &Options::default())?;
    /// let mut gaps = Vec::new();
    /// while capture.read()?.is_some() {
    ///     gaps.extend(capture.take_gaps().iter().map(|gap| (gap.time, gap.missing)));
    /// }
    /// assert_eq!(gaps, [(20, 0b10), (50, 0)]);
    /// # Ok::<(), glasswork_capture::Error>(())
    /// ```
    pub fn take_gaps(&mut self) -> Vec<Gap> {
        std::mem::take(&mut self.batch.gaps)
    }

    /// The latest time that the file has reached, with or without a change. After the last batch,
    /// the capture's end.
    pub fn position(&self) -> i64 {
        self.batch.position
    }

    /// For how long after [`position`](Self::position) a pipe that tells only of changes has told of
    /// none, by the clock on the wall. The writer may just be held up, so the next change can be earlier.
    pub fn silence(&self) -> Duration {
        self.batch.silence
    }

    /// Whether the input is a pipe or another stream, not a regular file.
    pub fn is_live(&self) -> bool {
        self.live
    }

    /// Samples a second, as stated or as inferred from the times. A simulator's file has none.
    pub fn sample_rate(&self) -> Option<f64> {
        self.timing.sample_rate()
    }

    /// How far an interval may be off, in nanoseconds rounded up: one sample period, or 0 if the
    /// times are exact. Valid once the first batch has been read. On a live pipe an inferred
    /// value can still get finer over the first few thousand changes.
    pub fn resolution(&self) -> i64 {
        self.timing.resolution()
    }

    /// The share of the input that has been read, from 0 to 1, if its length is known.
    pub fn progress(&self) -> Option<f64> {
        self.batch.progress.map(|share| share.clamp(0.0, 1.0))
    }

    /// The warnings since the last call, such as that the file is cut short. They do not name the file.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.batch.warnings)
    }

    fn require_unread(&self) -> Result<()> {
        match self.state {
            State::Unread => Ok(()),
            _ => Err(self.misuse("reading has already begun".into(), "open the capture again")),
        }
    }

    fn misuse(&self, cause: String, remedy: &'static str) -> Error {
        Error::new(ErrorKind::Usage, cause, remedy).in_file(&self.name)
    }
}

impl fmt::Debug for Capture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Capture")
            .field("name", &self.name)
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
