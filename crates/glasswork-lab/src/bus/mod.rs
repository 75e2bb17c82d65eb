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
mod error;
mod failure;
mod guess;
mod head;
mod hints;
mod intake;
mod known;
mod latecomers;
mod lines;
mod names;
mod open;
mod pinout;
mod polarity;
mod probe;
mod row_driver;
mod warning;
mod wording;

use glasswork_capture::{Capture, Gap};
use glasswork_model::{Levels, Pin};

pub use crate::clean::Flaw;
pub use advice::Advice;
pub use error::Error;
pub use failure::Failure;
pub use guess::Guess;
pub use hints::Hints;
pub use probe::Probe;
pub use warning::{Warning, WarningKind};

use crate::clean::{Cleaner, FlawCount, FlawCounts, MinPulse, Sampling, Timed};
use crate::{Hardware, Span};
use head::Head;
use intake::Intake;
use latecomers::Latecomers;
use open::Opened;
use pinout::Pinout;

/// A display's bus within a capture, read once from start to end.
#[derive(Debug)]
pub struct Bus {
    capture: Capture,
    pinout: Pinout,
    /// The capture's channel for each of the pinout's.
    selection: Vec<usize>,
    pins: Vec<(Pin, String)>,
    row_driver: Vec<hints::Given>,
    guess: Option<Guess>,
    /// What was read ahead, until it has been handed out.
    head: Option<Head>,
    intake: Intake,
    cleaner: Cleaner,
    flaws: Vec<Flaw>,
    flaw_counts: FlawCounts,
    has_warned_of_rate: bool,
    position: i64,
    ended: bool,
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
        let opened = open::open(&mut capture, hints)?;
        let intake = Intake::new(&opened, hints.min_pulse);
        let Opened { pinout, selection, head, guess, mut warnings, .. } = opened;
        let name = |bit: usize| capture.channels()[selection[bit]].name().to_owned();
        let pins = pinout.pins.iter().map(|&(pin, bit)| (pin, name(bit))).collect();
        let taken: Vec<_> = pinout.pins.iter().map(|&(_, bit)| selection[bit]).collect();
        let mut row_driver = row_driver::find(hints, capture.channels(), &taken)?;
        row_driver.retain(|_| pinout.hardware.graphic().is_some());
        warnings.splice(..0, own_warnings(&mut capture));
        Ok(Self {
            intake,
            cleaner: pinout.cleaner(hints.min_pulse.is_none()),
            position: head.changes.first().map_or(0, |change| change.time),
            head: Some(head),
            capture,
            pinout,
            selection,
            pins,
            row_driver,
            guess,
            flaws: Vec::new(),
            flaw_counts: FlawCounts::default(),
            has_warned_of_rate: false,
            ended: false,
            warnings,
        })
    }

    /// The chips on the bus.
    pub fn hardware(&self) -> Hardware {
        self.pinout.hardware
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
        self.flaws.clear();
        if self.ended {
            self.cleaner.input();
            return Ok(None);
        }
        let gaps = match self.head.take() {
            Some(head) => {
                self.ended = head.ended;
                self.intake.take(&head.changes, i64::MIN, self.cleaner.input());
                head.gaps
            }
            None => {
                match self.capture.read()? {
                    Some(changes) => self.intake.take(changes, i64::MIN, self.cleaner.input()),
                    None => self.ended = true,
                }
                self.capture.take_gaps()
            }
        };
        let reached = self.capture.position();
        self.intake.take(&[], if self.ended { i64::MAX } else { reached }, self.cleaner.input());
        let now = self.intake.min_pulse.as_ref().and_then(MinPulse::held_since).unwrap_or(reached);
        let gaps: Vec<_> = gaps.iter().map(|gap| self.missing_pins(gap)).collect();
        self.cleaner.clean(&gaps, now, self.ended, self.capture.resolution());
        self.position = self.cleaner.held_since().unwrap_or(now);
        self.flaws = self.cleaner.take_flaws();
        self.warn();
        let batch = self.cleaner.output();
        Ok((!self.ended || !batch.is_empty()).then_some(batch))
    }

    fn missing_pins(&self, gap: &Gap) -> Timed {
        let missing = |levels: Levels, &(pin, line): &(Pin, usize)| {
            levels.with(pin, lines::is_high(gap.missing, line))
        };
        (gap.time, self.pinout.pins.iter().fold(Levels::LOW, missing))
    }

    fn warn(&mut self) {
        let is_live = self.is_live() && !self.ended;
        for flaw in &self.flaws {
            self.warnings.extend(self.flaw_counts.add(flaw, is_live).map(flaw_warning));
        }
        for found in self.intake.latecomers.iter_mut().flat_map(Latecomers::take_found) {
            let name = found.line.map(|line| self.capture.channels()[self.selection[line]].name());
            self.warnings.push(found.warning(name, self.pinout.hardware));
        }
        if self.cleaner.sampling() == Sampling::Marginal
            && !std::mem::replace(&mut self.has_warned_of_rate, true)
        {
            let text = format!(
                "the sample rate is too low to leave a margin: pulses on {} last one sample ({}), \
                 though none seems to be lost; record at least four times as fast",
                self.hardware().clock().name().to_uppercase(),
                Span(self.resolution())
            );
            self.warnings.push(Warning::new(WarningKind::MarginalRate, text, None));
        }
        if self.ended {
            let removed = self.intake.min_pulse.as_ref().and_then(MinPulse::warning);
            let advice = Some(Advice::SetMinPulse);
            self.warnings
                .extend(removed.map(|text| Warning::new(WarningKind::ShortPulses, text, advice)));
            self.warnings.extend(self.flaw_counts.totals().map(flaw_warning));
        }
    }

    /// The last batch again.
    pub(crate) fn batch(&self) -> &[Timed] {
        self.cleaner.output()
    }

    /// Whether frames are told apart by a line, and not by the clock's pauses.
    pub(crate) fn has_select(&self) -> bool {
        self.pinout.has_select()
    }

    /// What was repaired or doubted in the last batch, in order.
    pub fn flaws(&self) -> &[Flaw] {
        &self.flaws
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
    /// for the bus and, after the last batch, a count of each kind of [flaw](Self::flaws). A live capture
    /// also tells of the first of each kind at once.
    pub fn drain_warnings(&mut self) -> Vec<Warning> {
        self.warnings.extend(own_warnings(&mut self.capture));
        std::mem::take(&mut self.warnings)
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
