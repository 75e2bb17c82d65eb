//! Turns bus levels into screens, key presses, a command log and findings.
//!
//! ```no_run
//! use glasswork_capture::Capture;
//! use glasswork_lab::bus::{Bus, Hints};
//! use glasswork_lab::decode::{Decoder, Item, Options};
//!
//! let capture = Capture::open("oven.sr", &Default::default())?;
//! let mut bus = Bus::open(capture, &Hints::default())?;
//! let mut decoder = Decoder::new(bus.hardware(), &Options::default());
//! while decoder.pull(&mut bus)? {
//!     for item in decoder.items() {
//!         if let Item::Screen(screen) = item {
//!             println!("{} ns: {}", screen.time(), screen.chips()[0].ram_hex());
//!         }
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod keys;
mod log;
mod print;

use std::collections::VecDeque;
use std::time::Duration;

use glasswork::keys::Keys;
use glasswork::panel::MAX_CHIPS;
use glasswork_model::{Event, Findings, Levels, Observer, Rule, Setup};

pub use self::keys::{KeyChange, key_label};
pub use self::log::LogLine;
use self::log::Logger;
pub use self::print::csv::CsvWriter;
pub(crate) use self::print::json::{chips_json, seconds_json};
pub use self::print::json::{log_json, screen_json};
use crate::bus::{self, Bus, Flaw};
use crate::rig::Rig;
use crate::settle::Settler;
use crate::{Hardware, Screen, nanoseconds};

/// How many key changes and log lines may wait for an earlier screen to settle.
const MOST_WAITING: usize = 50_000;

/// So many reads in a row with no news are a stalled pipe: half a second, for bare samples.
const STALLED_READS: u8 = 5;

/// The timing rules that a select made up from the clock's pauses says nothing about.
const SELECT_RULES: [Rule; 5] =
    [Rule::StbHigh, Rule::ClkToStb, Rule::CsSetup, Rule::CsHold, Rule::CsHigh];

/// What to decode, and how.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    settle: Option<i64>,
    screens: bool,
    commands: bool,
    setup: Setup,
    resolution: i64,
}

impl Default for Options {
    /// Screens and keys, with exact times, of a chip at 5 V.
    fn default() -> Self {
        Self {
            settle: None,
            screens: true,
            commands: false,
            setup: Setup::sniffing(),
            resolution: 0,
        }
    }
}

impl Options {
    /// Reports only states that stay unchanged for `time`.
    ///
    /// Without this the time is 20 ms, and a display that never holds still so long is reported at the
    /// end of each of its updates.
    #[must_use]
    pub fn with_settle(self, time: Duration) -> Self {
        Self { settle: Some(nanoseconds(time)), ..self }
    }

    /// Whether to give screens and key changes. Checking alone is quicker without.
    #[must_use]
    pub fn with_screens(self, screens: bool) -> Self {
        Self { screens, ..self }
    }

    /// Whether to give the command log.
    #[must_use]
    pub fn with_commands(self, commands: bool) -> Self {
        Self { commands, ..self }
    }

    /// The chip's supply and busy time, for the findings.
    #[must_use]
    pub fn with_setup(self, setup: Setup) -> Self {
        Self { setup, ..self }
    }

    /// The instrument's sample period in nanoseconds, for the findings on levels that are [fed](Decoder::feed).
    #[must_use]
    pub fn with_resolution(self, resolution: i64) -> Self {
        Self { resolution, ..self }
    }
}

/// One result of decoding. Items come in order of time, and a screen comes after the commands that drew it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// A state that the display held. The last one is the final state, held or not.
    Screen(Screen),
    /// Keys went down or up.
    Keys(KeyChange),
    /// A line of the command log.
    Command(LogLine),
    /// The capture was repaired here, or could not be believed.
    Flaw(Flaw),
}

impl Item {
    /// Its time in nanoseconds.
    pub fn time(&self) -> i64 {
        match self {
            Self::Screen(screen) => screen.time(),
            Self::Keys(change) => change.time,
            Self::Command(line) => line.time(),
            Self::Flaw(flaw) => flaw.start,
        }
    }
}

/// Everything but findings that is made from the models' events.
#[derive(Debug)]
struct Listeners {
    settler: Option<Settler>,
    logger: Option<Logger>,
    keys: [Keys; MAX_CHIPS],
    heard: bool,
    /// Key changes, log lines and flaws, which a screen that is still settling may have to precede.
    waiting: VecDeque<Item>,
}

impl Observer for Listeners {
    #[inline]
    fn event(&mut self, time: i64, chip: u8, event: Event) {
        self.heard |= !matches!(
            event,
            Event::End | Event::Reset | Event::Settings(_) | Event::Unknown { .. }
        );
        if let Some(logger) = &mut self.logger {
            logger.event(time, chip, event, &mut self.waiting);
        }
        let Some(settler) = &mut self.settler else { return };
        settler.event(time, chip, event);
        let module = usize::from(chip);
        if let Event::Keys(Some(keys)) = event
            && keys != self.keys[module]
        {
            let before = std::mem::replace(&mut self.keys[module], keys);
            self.waiting.push_back(Item::Keys(KeyChange { time, module, keys, before }));
        }
    }

    #[inline]
    fn interval(&mut self, time: i64, rule: Rule, _: i64, _: i64) {
        if let (true, Some(settler)) = (rule.is_clock_period(), &mut self.settler) {
            settler.clock(time);
        }
    }
}

/// Listens to a bus, in memory that does not grow with the capture so long as its items are taken.
#[derive(Debug)]
pub struct Decoder {
    rig: Rig,
    findings: Findings,
    listeners: Listeners,
    time: i64,
    idle_reads: u8,
    started: bool,
    finished: bool,
}

impl Decoder {
    /// A decoder that knows nothing of the chips' state yet.
    pub fn new(hardware: Hardware, options: &Options) -> Self {
        let rig = Rig::new(hardware, options.setup);
        let listeners = Listeners {
            settler: options.screens.then(|| Settler::new(rig.screen(0), options.settle)),
            logger: options.commands.then(|| Logger::new(hardware)),
            keys: [Keys::NONE; MAX_CHIPS],
            heard: false,
            waiting: VecDeque::new(),
        };
        Self {
            rig,
            findings: Findings::with_resolution(options.resolution),
            listeners,
            time: 0,
            idle_reads: 0,
            started: false,
            finished: false,
        }
    }

    /// Takes the next changes of the lines.
    pub fn feed(&mut self, changes: &[(i64, Levels)]) {
        self.rig.update(changes.iter().copied(), &mut (&mut self.findings, &mut self.listeners));
        self.started = true;
    }

    /// Notes that the lines have held until `time`, which may let a screen settle.
    pub fn reach(&mut self, time: i64) {
        self.time = time;
        if let Some(logger) = &mut self.listeners.logger {
            logger.reach(time, self.finished, &mut self.listeners.waiting);
        }
        if let Some(settler) = &mut self.listeners.settler {
            if self.finished { settler.finish(time) } else { settler.reach(time) }
        }
    }

    /// Ends the capture at `end`, which makes the final state a screen.
    pub fn finish(&mut self, end: i64) {
        self.finished = true;
        self.reach(end);
    }

    /// Feeds the next stretch of `bus`, or finishes at its end, and takes the bus's resolution for the
    /// findings. `false` once there is nothing more, not even items to take.
    pub fn pull(&mut self, bus: &mut Bus) -> Result<bool, bus::Error> {
        self.pull_with(bus, |_| ())
    }

    /// As [`pull`](Self::pull), and shows the stretch to `tap` first.
    pub fn pull_with(
        &mut self,
        bus: &mut Bus,
        tap: impl FnOnce(&[(i64, Levels)]),
    ) -> Result<bool, bus::Error> {
        if self.finished {
            return Ok(false);
        }
        let is_first = !self.started;
        if is_first {
            self.findings = Findings::with_resolution(bus.resolution());
            if !bus.has_select() {
                SELECT_RULES.into_iter().for_each(|rule| self.findings.ignore(rule));
            }
        }
        self.finished = bus.read()?.map(tap).is_none();
        if is_first && bus.is_log() {
            Rule::ALL.iter().for_each(|&rule| self.findings.ignore(rule));
            self.findings.flag(bus.batch().first().map_or(0, |first| first.0), Rule::NoTiming);
            if let (false, Some(settler)) = (bus.has_times(), &mut self.listeners.settler) {
                settler.wait_for_pauses();
            }
        }
        let mut changes = bus.batch();
        for flaw in bus.flaws() {
            let (before, rest) =
                changes.split_at(changes.partition_point(|change| change.0 < flaw.start));
            self.feed(before);
            self.note(*flaw);
            changes = rest;
        }
        self.feed(changes);
        let is_idle = bus.is_live() && bus.batch().is_empty() && bus.position() == self.time;
        self.idle_reads = if is_idle { self.idle_reads.saturating_add(1) } else { 0 };
        self.reach(bus.position());
        if let (STALLED_READS, Some(settler)) = (self.idle_reads, &mut self.listeners.settler) {
            settler.stall();
        }
        Ok(true)
    }

    fn note(&mut self, flaw: Flaw) {
        self.findings.flag(flaw.start, flaw.rule);
        let Listeners { settler, logger, waiting, .. } = &mut self.listeners;
        if settler.is_some() || logger.is_some() {
            logger.iter_mut().for_each(|logger| logger.reach(flaw.start, true, waiting));
            waiting.push_back(Item::Flaw(flaw));
        }
    }

    /// Adds the findings on the [row driver's lines](Bus::row_driver_pins), once `bus` has been
    /// [pulled](Self::pull). `capture` is the bus's own, opened once more and unread.
    ///
    /// # Errors
    /// If the capture is damaged, or lacks those channels.
    pub fn check_row_driver(
        &mut self,
        bus: &Bus,
        capture: glasswork_capture::Capture,
    ) -> Result<(), bus::Error> {
        bus.check_row_driver(capture, &mut self.findings)
    }

    /// Takes the items that are ready.
    pub fn items(&mut self) -> impl Iterator<Item = Item> + '_ {
        let Listeners { settler, waiting, .. } = &mut self.listeners;
        std::iter::from_fn(move || {
            let next_screen = settler.as_ref().and_then(Settler::next_time).unwrap_or(i64::MAX);
            let overdue =
                waiting.len() > MOST_WAITING && !settler.as_ref().is_some_and(Settler::has_screen);
            waiting
                .pop_front_if(|item| item.time() <= next_screen || overdue)
                .or_else(|| settler.as_mut()?.pop().map(Item::Screen))
        })
    }

    /// Whether the capture has ended, so that the last screen is the final state, held or not.
    pub fn has_finished(&self) -> bool {
        self.finished
    }

    /// Whether any command or data has been decoded. If none has, the chip or the pins may be wrong.
    pub fn has_heard_traffic(&self) -> bool {
        self.listeners.heard
    }

    /// The state so far, settled or not.
    pub fn screen(&self) -> Screen {
        self.rig.screen(self.time)
    }

    /// How the bus has fared against the datasheet so far.
    pub fn findings(&self) -> &Findings {
        &self.findings
    }
}
