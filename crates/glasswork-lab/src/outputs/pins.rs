//! The display pins as VCD.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use glasswork::keys::Keys;
use glasswork::panel::MAX_CHIPS;
use glasswork_capture::VcdWriter;

use super::signals::{self, Chips, SKIPPED, Signals};
use super::{Error, Feed, LIMIT, Warning, in_order};
use crate::{Hardware, Screen};

/// How much of a screen is written while the file is small.
const WINDOW: i64 = 2_000_000_000;
/// More than the VCD writer holds back, plus one step of the largest module.
const HEADROOM: u64 = 64 << 10;
/// The most key changes that wait for a screen.
const WAITING_KEYS: usize = 1 << 16;

/// Writes every output pin as VCD.
///
/// LCD pins are `real` variables from 0 to 1, as in [`OutputLevel`](glasswork_model::OutputLevel), and
/// the rest are wires. An open GRID is written as 1, and any other open pin as 0. With several chips,
/// names start with `U1_`, `U2_` and so on.
///
/// A scan only repeats, so just the first 2 s of each screen are written; once the file has a quarter
/// of its limit, just one period. The pins then stand still and the `SKIPPED` wire is high.
pub struct PinsWriter<W: Write> {
    vcd: VcdWriter<Counted<W>>,
    written: Arc<AtomicU64>,
    limit: u64,
    feed: Feed,
    signals: Signals,
    chips: Chips,
    /// When the screen on show began, and when its pins next change.
    since: i64,
    next: Option<i64>,
    /// The latest time written.
    now: i64,
    /// A screen is reported only once it has settled, so keys may run ahead of it.
    waiting: VecDeque<(i64, usize, Keys)>,
    latest_keys: [Option<Keys>; MAX_CHIPS],
    skipping_since: Option<i64>,
    skipped: (u64, i64),
    full: Option<i64>,
    assumed: Option<i64>,
}

impl<W: Write> PinsWriter<W> {
    /// Writes the header.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn new(out: W, hardware: Hardware) -> Result<Self, Error> {
        let ((signals, header), written) = (Signals::of(hardware), Arc::default());
        Ok(Self {
            vcd: header.build(Counted(out, Arc::clone(&written)))?,
            written,
            limit: LIMIT,
            feed: Feed::new(hardware),
            signals,
            chips: Vec::new(),
            since: i64::MIN,
            next: None,
            now: i64::MIN,
            waiting: VecDeque::new(),
            latest_keys: [None; MAX_CHIPS],
            skipping_since: None,
            skipped: (0, 0),
            full: None,
            assumed: None,
        })
    }

    /// The same with another limit than [`LIMIT`] on the file's size. It is at least 128 KiB.
    #[must_use]
    pub fn with_limit(self, bytes: u64) -> Self {
        Self { limit: bytes.max(2 * HEADROOM), ..self }
    }

    /// Shows `screen` from its time on.
    ///
    /// # Errors
    /// If the output fails, or the screen is of other hardware or earlier than the last.
    pub fn screen(&mut self, screen: &Screen) -> Result<(), Error> {
        self.feed.admit(screen)?;
        let time = screen.time().max(self.now);
        self.run_to(time)?;
        if self.has_room(time) {
            self.stop_skipping(time);
            (self.chips, self.since) = (signals::chips(self.feed.hardware, screen), time);
            if self.chips.iter().any(|chip| chip.assumes()) {
                self.assumed.get_or_insert(time);
            }
            self.vcd.wire(time, SKIPPED, false)?;
            self.write_pins(time)?;
        }
        Ok(())
    }

    /// Sets the latched keys of the chip numbered `chip` from `time` on. They are wires such as `KS3_K1`,
    /// unknown until set. Keys may come before the screens of earlier times. A chip without keys ignores them.
    ///
    /// # Errors
    /// If the output fails, or `time` is earlier than the last screen or the last change of keys.
    pub fn keys(&mut self, time: i64, chip: usize, keys: Keys) -> Result<(), Error> {
        let latest = self.waiting.back().map_or(self.now, |&(time, ..)| time);
        in_order(time, latest.max(self.feed.last_screen))?;
        if self.latest_keys.get_mut(chip).is_some_and(|latest| latest.replace(keys) != Some(keys)) {
            self.waiting.push_back((time, chip, keys));
        }
        if self.waiting.len() > WAITING_KEYS {
            self.run_to(self.waiting[0].0)?;
        }
        Ok(())
    }

    /// Shows the last screen until `end`, flushes, and says what was left out or assumed.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self, end: i64) -> Result<Vec<Warning>, Error> {
        let end = end.max(self.waiting.back().map_or(self.now, |&(time, ..)| time));
        self.run_to(end)?;
        let end = self.full.unwrap_or(end);
        self.stop_skipping(end);
        self.vcd.finish(end)?;
        let (screens, total) = self.skipped;
        let skipped = (screens > 0).then_some(Warning::Skipped { screens, total });
        let warnings = [skipped, self.full.map(Warning::Full), self.assumed.map(Warning::Assumed)];
        Ok(warnings.into_iter().flatten().collect())
    }

    /// Writes the pin changes before `end`, and the keys up to it.
    fn run_to(&mut self, end: i64) -> io::Result<()> {
        while let Some((time, chip, keys)) = self.waiting.pop_front_if(|(time, ..)| *time <= end) {
            self.scan_to(time)?;
            if self.has_room(time) {
                self.now = time;
                self.signals.write_keys(&mut self.vcd, time, chip, keys)?;
            }
        }
        self.scan_to(end)
    }

    fn scan_to(&mut self, end: i64) -> io::Result<()> {
        while let Some(time) = self.next.filter(|&time| time < end)
            && self.has_room(time)
        {
            let window = match self.written.load(Relaxed) < self.limit / 4 {
                true => WINDOW,
                false => self.chips.iter().map(|chip| chip.period()).max().unwrap_or(0),
            };
            if time.saturating_sub(self.since) < window {
                self.write_pins(time)?;
            } else {
                (self.now, self.next, self.skipping_since) = (time, None, Some(time));
                self.vcd.wire(time, SKIPPED, true)?;
            }
        }
        Ok(())
    }

    fn write_pins(&mut self, time: i64) -> io::Result<()> {
        self.now = time;
        self.next = self.chips.iter().filter_map(|chip| chip.next_change(time)).min();
        self.signals.write_pins(&mut self.vcd, time, &self.chips)
    }

    fn stop_skipping(&mut self, time: i64) {
        if let Some(since) = self.skipping_since.take() {
            let (screens, total) = self.skipped;
            self.skipped = (screens + 1, total.saturating_add(time.saturating_sub(since)));
        }
    }

    fn has_room(&mut self, time: i64) -> bool {
        if self.written.load(Relaxed) > self.limit - HEADROOM {
            self.full.get_or_insert(time);
        }
        self.full.is_none()
    }
}

impl<W: Write> fmt::Debug for PinsWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PinsWriter").field("feed", &self.feed).finish_non_exhaustive()
    }
}

/// An output that adds up its bytes.
struct Counted<W>(W, Arc<AtomicU64>);

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&count| _ = self.1.fetch_add(count as u64, Relaxed))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
