//! One HTML page, which works offline, to explore a capture: the glass, a timeline, the commands
//! behind each screen, and the findings with their waveforms.
//!
//! ```
//! use glasswork::tm1628::{Aip1628, Driver};
//! use glasswork_lab::decode::{Decoder, Options};
//! use glasswork_lab::{Chip, bench::Bench, report::Report};
//!
//! let bench = Bench::new(Chip::named("aip1628")?);
//! bench.record();
//! Driver::new(bench.serial_bus(0), Aip1628).init()?;
//!
//! let mut report = Report::new("Start-up", bench.hardware(), None);
//! let mut decoder = Decoder::new(bench.hardware(), &Options::default().with_commands(true));
//! decoder.feed(&bench.waveform());
//! decoder.finish(bench.now());
//! report.levels(&bench.waveform());
//! report.findings(decoder.findings());
//! decoder.items().for_each(|item| report.item(&item));
//!
//! let mut page = Vec::new();
//! let left_out = report.write(bench.now(), &mut page)?;
//! assert!(left_out.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clips;
mod commands;
mod findings;
mod html;
mod screens;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use glasswork_model::{Findings, Levels};

use self::clips::Clips;
use self::commands::Commands;
use self::screens::Screens;
use crate::decode::{Item, KeyChange, key_label};
use crate::panel::Panel;
use crate::{Hardware, Seconds};

/// How much a page holds. These keep it quick to open, and its making under 64 MB.
#[derive(Clone, Copy, Debug)]
struct Limits {
    screens: usize,
    /// Room for 10,000 screens of the widest module, even if they have nothing in common.
    frame_bytes: usize,
    commands_a_screen: usize,
    command_bytes: usize,
    key_events: usize,
    flaws: usize,
    notes: usize,
}

const LIMITS: Limits = Limits {
    screens: 100_000,
    frame_bytes: 22_000_000,
    commands_a_screen: 30_000,
    command_bytes: 6_000_000,
    key_events: 10_000,
    flaws: 10_000,
    notes: 100,
};

/// Collects what a decoder finds, in bounded memory, and writes it as a page.
///
/// It keeps the first 100,000 screens or 22 MB of differences between them, and 6 MB of commands.
/// What does not fit is named on the page and by [`write`](Self::write).
#[derive(Debug)]
pub struct Report {
    title: String,
    hardware: Hardware,
    panel: Option<Panel>,
    /// The earliest time heard of.
    start: Option<i64>,
    screens: Screens,
    commands: Commands,
    clips: Clips,
    findings: Option<Findings>,
    keys: FirstFew<(i64, String)>,
    /// The start, end and name of each.
    flaws: FirstFew<(i64, i64, &'static str)>,
    notes: FirstFew<String>,
}

impl Report {
    /// An empty report. A segment chip with no `panel` is shown as a grid of its RAM.
    pub fn new(title: &str, hardware: Hardware, panel: Option<&Panel>) -> Self {
        Self::within(LIMITS, title, hardware, panel)
    }

    fn within(limits: Limits, title: &str, hardware: Hardware, panel: Option<&Panel>) -> Self {
        Self {
            title: title.into(),
            hardware,
            panel: panel.cloned(),
            start: None,
            screens: Screens::new(limits, hardware, panel),
            commands: Commands::new(limits, hardware.chips() > 1),
            clips: Clips::default(),
            findings: None,
            keys: FirstFew::new(limits.key_events),
            flaws: FirstFew::new(limits.flaws),
            notes: FirstFew::new(limits.notes),
        }
    }

    /// Takes the next changes of the bus. Call [`findings`](Self::findings) after each batch, or the
    /// waveforms of its findings are lost.
    pub fn levels(&mut self, changes: &[(i64, Levels)]) {
        self.start = self.start.or(changes.first().map(|&(time, _)| time));
        self.clips.levels(changes);
    }

    /// Takes the tally after the last batch of [`levels`](Self::levels).
    pub fn findings(&mut self, findings: &Findings) {
        self.clips.keep(findings::moments(findings));
        self.findings = Some(findings.clone());
    }

    /// Takes the decoder's next item. Screens must come in order of time, and so must commands; a
    /// screen must come before the commands that are later than it.
    pub fn item(&mut self, item: &Item) {
        self.start = Some(self.start.unwrap_or(i64::MAX).min(item.time()));
        match item {
            Item::Screen(screen) => self.screens.push(screen),
            Item::Command(line) if self.screens.cut().is_some_and(|cut| line.time() > cut.time) => {
            }
            Item::Command(line) => {
                self.commands.end_groups(self.screens.before(line.time()));
                self.commands.push(line);
            }
            Item::Keys(change) => self.key_change(change),
            Item::Flaw(flaw) => self.flaws.push((flaw.start, flaw.end, flaw.rule.name())),
        }
    }

    /// Adds a line to the top of the page: a guess that was made, or a warning.
    pub fn note(&mut self, text: &str) {
        self.notes.push(text.into());
    }

    /// Writes the page for a capture that ends at `end_ns`. Returns a sentence for each kind of thing
    /// that was left out.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(mut self, end_ns: i64, out: impl Write) -> io::Result<Vec<String>> {
        self.commands.end_groups(self.screens.len() + 1);
        let left_out = self.left_out();
        html::write(&self, end_ns, &left_out, out)?;
        Ok(left_out)
    }

    fn key_change(&mut self, change: &KeyChange) {
        let events = change
            .pressed()
            .map(|key| (key, "pressed"))
            .chain(change.released().map(|key| (key, "released")));
        for (key, what) in events {
            let name = key_label(self.hardware.chip(), self.panel.as_ref(), change.module, key);
            self.keys.push((change.time, format!("{name} {what}")));
        }
    }

    fn left_out(&self) -> Vec<String> {
        let screens = self.screens.cut().map(|cut| {
            format!(
                "The report holds the first {} screens. The other {}, from {} s on, are left out with their commands. Findings cover the whole capture.",
                self.screens.len(),
                cut.count,
                Seconds(cut.time)
            )
        });
        [
            screens,
            self.commands.left_out(),
            self.keys.left_out("key events"),
            self.flaws.left_out("marks of flaws"),
            self.notes.left_out("notes"),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// The first so many of something, and a count of the rest.
#[derive(Debug)]
struct FirstFew<T> {
    kept: Vec<T>,
    most: usize,
    more: u64,
}

impl<T> FirstFew<T> {
    fn new(most: usize) -> Self {
        Self { kept: Vec::new(), most, more: 0 }
    }

    fn push(&mut self, value: T) {
        if self.kept.len() < self.most { self.kept.push(value) } else { self.more += 1 }
    }

    fn left_out(&self, what: &str) -> Option<String> {
        (self.more > 0).then(|| {
            format!(
                "The report holds the first {} {what}. The other {} are left out.",
                self.most, self.more
            )
        })
    }
}
