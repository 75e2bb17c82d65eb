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

mod detect;
mod error;
mod guess;
mod head;
mod hints;
mod known;
mod lines;
mod names;
mod open;
mod runts;
mod sampling;
mod wiring;

use glasswork_capture::{Capture, Change};
use glasswork_model::{Levels, Pin};

pub use error::Error;
pub use hints::Hints;

use crate::Hardware;
use open::Opened;
use runts::Filter;
use sampling::ClockWatch;
use wiring::Table;

/// How many changes of the head make one batch.
const BATCH: usize = 1 << 14;

/// A display's bus within a capture, read once from start to end.
#[derive(Debug)]
pub struct Bus {
    capture: Capture,
    hardware: Hardware,
    pins: Vec<(Pin, String)>,
    guess: Option<String>,
    /// What was read ahead, and how much of it has been handed out.
    head: Vec<Change>,
    replayed: usize,
    table: Table,
    filter: Filter,
    clock: ClockWatch,
    batch: Vec<(i64, Levels)>,
    position: i64,
    ended: bool,
    warnings: Vec<String>,
}

impl Bus {
    /// Works out whatever `hints` leave open, from the channels' names and then from the traffic.
    /// `capture` must be unread.
    ///
    /// # Errors
    /// If the capture cannot be read, the hints name an unknown role or channel, no supported chip
    /// explains the traffic, or several guesses do.
    pub fn open(mut capture: Capture, hints: &Hints) -> Result<Self, Error> {
        let Opened { wiring, selection, head, width, guess, mut warnings } =
            open::open(&mut capture, hints)?;
        let name = |bit: usize| capture.channels()[selection[bit]].name().to_owned();
        let pins = wiring.pins.iter().map(|&(pin, bit)| (pin, name(bit))).collect();
        warnings.splice(..0, capture.take_warnings());
        Ok(Self {
            capture,
            hardware: wiring.hardware,
            pins,
            guess,
            position: head.first().map_or(0, |change| change.time),
            head,
            replayed: 0,
            table: Table::new(&wiring),
            filter: Filter::new(width, wiring.mask()),
            clock: ClockWatch::new(known::clock(wiring.hardware.chip().family())),
            batch: Vec::new(),
            ended: false,
            warnings,
        })
    }

    /// The chips on the bus.
    pub fn hardware(&self) -> Hardware {
        self.hardware
    }

    /// Each pin that was recorded, with its channel's name.
    pub fn pins(&self) -> &[(Pin, String)] {
        &self.pins
    }

    /// If anything was worked out from the traffic, the command-line options that repeat it, quoted
    /// for a shell.
    pub fn guess(&self) -> Option<String> {
        self.guess.clone()
    }

    /// The next batch of changes, without runts, or `None` at the end.
    ///
    /// The first change is the initial state. Pins that were not recorded stay as in [`Levels::IDLE`].
    /// A batch is empty when only [`position`](Self::position) has moved.
    ///
    /// # Errors
    /// If the capture turns out to be damaged.
    pub fn read(&mut self) -> Result<Option<&[(i64, Levels)]>, Error> {
        if self.ended {
            return Ok(None);
        }
        self.batch.clear();
        let table = &self.table;
        let convert = |change: Change| (change.time, table.levels(change.levels));
        let reached = if self.replayed < self.head.len() {
            let end = self.head.len().min(self.replayed + BATCH);
            self.filter.feed(&self.head[self.replayed..end], &mut self.batch, convert);
            self.replayed = end;
            self.head.get(end).map_or(self.capture.position(), |next| next.time)
        } else {
            self.head = Vec::new();
            match self.capture.read()? {
                Some(changes) => self.filter.feed(changes, &mut self.batch, convert),
                None => self.ended = true,
            }
            self.capture.position()
        };
        self.filter.release(if self.ended { i64::MAX } else { reached }, &mut self.batch, convert);
        self.position = self.filter.held_since().unwrap_or(reached);
        self.warnings.extend(self.clock.watch(&self.batch, self.capture.resolution()));
        if self.ended {
            self.warnings.extend(self.filter.warning());
        }
        Ok((!self.ended || !self.batch.is_empty()).then_some(&self.batch))
    }

    /// Up to when the levels handed out are known to hold. After the last batch, the capture's end.
    pub fn position(&self) -> i64 {
        self.position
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

    /// The warnings since the last call: the capture's own, what was assumed, a sample rate too low
    /// for the bus and, after the last batch, how many runts were removed.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.warnings.append(&mut self.capture.take_warnings());
        std::mem::take(&mut self.warnings)
    }
}
