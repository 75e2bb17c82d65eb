//! Finds a display's bus among the channels of a capture, and reads it as levels for the models.
//!
//! ```
//! use glasswork_capture::{Capture, Options};
//! use glasswork_lab::Chip;
//! use glasswork_lab::bus::{Bus, Hints};
//! use glasswork_model::Pin;
//!
//! let csv = "Time [s],MOSI,SCK,probe 3\n0.000,1,1,1\n0.001,1,1,0\n";
//! let capture = Capture::from_reader("bus.csv", csv.as_bytes(), &Options::default())?;
//! let hints = Hints::default().with_chip(Chip::named("tm1628")?).with_pins("stb=probe 3");
//! let mut bus = Bus::open(capture, &hints)?;
//!
//! let mut strobe = Vec::new();
//! while let Some(batch) = bus.read()? {
//!     strobe.extend(batch.iter().map(|&(time, levels)| (time, levels.is_high(Pin::Stb))));
//! }
//! assert_eq!(strobe, [(0, true), (1_000_000, false)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod advice;
mod detect;
mod edges;
mod error;
mod failure;
mod guess;
mod head;
mod hints;
mod intake;
mod known;
mod latecomers;
mod lines;
mod log;
mod names;
mod open;
mod pinout;
mod polarity;
mod probe;
mod row_driver;
mod warning;
mod wording;

use glasswork_capture::{Capture, Format};
use glasswork_model::{Levels, Pin};

pub use crate::clean::Flaw;
pub use advice::Advice;
pub use error::Error;
pub use failure::Failure;
pub use guess::Guess;
pub use hints::Hints;
pub use probe::Probe;
pub use warning::{Warning, WarningKind};

use crate::Hardware;
use crate::clean::{FlawCount, FlawCounts, Timed};
use edges::Edges;
use log::Log;

/// A display's bus within a capture, read once from start to end.
#[derive(Debug)]
pub struct Bus {
    capture: Capture,
    hardware: Hardware,
    pins: Vec<(Pin, String)>,
    has_select: bool,
    row_driver: Vec<hints::Given>,
    guess: Option<Guess>,
    source: Source,
    step: Step,
    /// Whether the last batch has been handed out.
    is_spent: bool,
    flaw_counts: FlawCounts,
}

#[derive(Debug)]
enum Source {
    Edges(Box<Edges>),
    Log(Box<Log>),
}

/// What a read has found, beside its batch.
#[derive(Debug, Default)]
struct Step {
    position: i64,
    has_ended: bool,
    flaws: Vec<Flaw>,
    /// All that have not been taken.
    warnings: Vec<Warning>,
}

impl Bus {
    /// Works out whatever `hints` leave open, from the channels' names and then from the traffic.
    /// `capture` must be unread.
    ///
    /// # Errors
    /// If the capture cannot be read, the hints name an unknown role or channel, no supported chip
    /// explains the traffic, or several guesses do.
    pub fn open(capture: Capture, hints: &Hints) -> Result<Self, Error> {
        Ok(Self::find(capture, hints)?)
    }

    /// As [`open`](Self::open), but a failure keeps its [`Advice`] apart from its text.
    ///
    /// # Errors
    /// In the same cases.
    pub fn find(mut capture: Capture, hints: &Hints) -> Result<Self, Failure> {
        if capture.format() == Format::FrameLog {
            let log = Log::new(capture.name(), hints)?;
            return Ok(Self::new(capture, log.hardware(), Source::Log(Box::new(log))));
        }
        let mut opened = open::open(&mut capture, hints)?;
        let (pinout, selection) = (&opened.pinout, &opened.selection);
        let (hardware, has_select) = (pinout.hardware, pinout.has_select());
        let name = |bit: usize| capture.channels()[selection[bit]].name().to_owned();
        let pins = pinout.pins.iter().map(|&(pin, bit)| (pin, name(bit))).collect();
        let taken: Vec<_> = pinout.pins.iter().map(|&(_, bit)| selection[bit]).collect();
        let mut row_driver = row_driver::find(hints, capture.channels(), &taken)?;
        row_driver.retain(|_| hardware.graphic().is_some());
        let step = Step {
            position: opened.head.changes.first().map_or(0, |change| change.time),
            warnings: own_warnings(&mut capture).chain(opened.warnings.drain(..)).collect(),
            ..Step::default()
        };
        let guess = opened.guess.clone();
        let source = Source::Edges(Box::new(Edges::new(opened, hints.min_pulse)));
        Ok(Self {
            pins,
            has_select,
            row_driver,
            guess,
            step,
            ..Self::new(capture, hardware, source)
        })
    }

    fn new(capture: Capture, hardware: Hardware, source: Source) -> Self {
        Self {
            capture,
            hardware,
            pins: Vec::new(),
            has_select: true,
            row_driver: Vec::new(),
            guess: None,
            source,
            step: Step::default(),
            is_spent: false,
            flaw_counts: FlawCounts::default(),
        }
    }

    /// The chips on the bus.
    pub fn hardware(&self) -> Hardware {
        self.hardware
    }

    /// Each pin that was recorded, with its channel's name.
    pub fn pins(&self) -> &[(Pin, String)] {
        &self.pins
    }

    /// What was worked out from the traffic, if anything was.
    pub fn detected(&self) -> Option<&Guess> {
        self.guess.as_ref()
    }

    /// The same as the options of the `glasswork` tool that repeat it, quoted for a shell.
    pub fn guess(&self) -> Option<String> {
        self.guess.as_ref().map(Guess::command_line)
    }

    /// The next batch of changes, or `None` at the end. Glitches are taken out, and levels that cannot
    /// be believed carry their [doubt](Levels::doubt), which the models act on.
    ///
    /// The first change is the initial state. Pins that were not recorded stay as in [`Levels::IDLE`].
    /// A batch is empty when only [`position`](Self::position) has moved.
    ///
    /// # Errors
    /// If the capture turns out to be damaged.
    pub fn read(&mut self) -> Result<Option<&[(i64, Levels)]>, Error> {
        self.step.flaws.clear();
        self.is_spent = self.step.has_ended;
        if self.is_spent {
            return Ok(None);
        }
        match &mut self.source {
            Source::Edges(edges) => edges.read(&mut self.capture, &mut self.step)?,
            Source::Log(log) => log.read(&mut self.capture, &mut self.step)?,
        }
        let Step { flaws, warnings, has_ended, .. } = &mut self.step;
        for flaw in flaws {
            let at_once = self.capture.is_live() && !*has_ended;
            warnings.extend(self.flaw_counts.add(flaw, at_once).map(flaw_warning));
        }
        if *has_ended {
            warnings.extend(self.flaw_counts.totals().map(flaw_warning));
        }
        Ok(Some(self.batch()).filter(|batch| !self.step.has_ended || !batch.is_empty()))
    }

    /// The last batch again.
    pub(crate) fn batch(&self) -> &[Timed] {
        match &self.source {
            _ if self.is_spent => &[],
            Source::Edges(edges) => edges.batch(),
            Source::Log(log) => log.batch(),
        }
    }

    /// Whether frames are told apart by a line, and not by the clock's pauses.
    pub(crate) fn has_select(&self) -> bool {
        self.has_select
    }

    /// Whether the capture is a [log of frames](glasswork_capture::Options::frame_logs). The levels are then
    /// made up from it, and their timing means nothing.
    pub fn is_log(&self) -> bool {
        matches!(self.source, Source::Log(_))
    }

    /// Whether the pauses between frames are the host's own, as far as has been read.
    pub(crate) fn has_times(&self) -> bool {
        !matches!(&self.source, Source::Log(log) if !log.has_times())
    }

    /// What was repaired or doubted in the last batch, in order.
    pub fn flaws(&self) -> &[Flaw] {
        &self.step.flaws
    }

    /// Up to when the levels handed out are known to hold. After the last batch, the capture's end.
    /// It runs on through a pipe's [silence](Capture::silence), and may then step back.
    pub fn position(&self) -> i64 {
        self.step.position
    }

    /// How far an interval may be off, in nanoseconds: one sample period, or 0 if the times are exact.
    pub fn resolution(&self) -> i64 {
        self.capture.resolution()
    }

    /// The share of the input that has been read, from 0 to 1, if its length is known.
    pub fn progress(&self) -> Option<f64> {
        self.capture.progress()
    }

    /// Whether the input is a pipe or another stream, not a regular file.
    pub fn is_live(&self) -> bool {
        self.capture.is_live()
    }

    /// Whether one of an analyser's [streams](Capture::from_streams) has ended, and the next has not begun.
    pub fn is_interrupted(&self) -> bool {
        self.capture.format() == Format::Raw && !self.capture.silence().is_zero()
    }

    /// The warnings since the last call: the capture's own, what was assumed, a sample rate too low
    /// for the bus and, after the last batch, a count of each kind of [flaw](Self::flaws). A live capture
    /// also tells of the first of each kind at once.
    pub fn drain_warnings(&mut self) -> Vec<Warning> {
        self.step.warnings.extend(own_warnings(&mut self.capture));
        std::mem::take(&mut self.step.warnings)
    }

    /// The same as text.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.drain_warnings().iter().map(Warning::to_string).collect()
    }
}

fn own_warnings(capture: &mut Capture) -> impl Iterator<Item = Warning> + use<> {
    capture.take_warnings().into_iter().map(|text| Warning::new(WarningKind::Capture, text, None))
}

fn flaw_warning(flaws: FlawCount) -> Warning {
    let FlawCount { rule, count, first } = flaws;
    Warning::new(WarningKind::Flaws { rule, count, first }, flaws.to_string(), None)
}
