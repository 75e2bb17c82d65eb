//! Runs a capture through the decoder, with progress and warnings.

use std::time::Instant;

use anyhow::Result;
use glasswork_capture::Capture;
use glasswork_lab::bus::{Bus, WarningKind};
use glasswork_lab::decode::{Decoder, Item, Options};
use glasswork_lab::panel::Panel;
use glasswork_lab::{Hardware, Rule, Seconds};
use glasswork_model::{Finding, Findings};

use crate::live::health::Health;
use crate::mqtt::Publisher;
use crate::output::{FilePlan, Files, Progress, say};

use crate::{advice, interrupt};

/// A live capture that ends within so many nanoseconds of a change may have ended in mid-update.
const UNSETTLED: i64 = 20_000_000;

/// An open capture whose bus has been found.
#[derive(Debug)]
pub(crate) struct Replay {
    name: String,
    bus: Bus,
    panel: Option<Panel>,
    options: Options,
    /// Whether a warning has said that some of it is not believed.
    is_damaged: bool,
    publisher: Option<Publisher>,
}

impl Replay {
    pub(crate) fn new(name: String, bus: Bus, panel: Option<Panel>, options: Options) -> Self {
        Self { name, bus, panel, options, is_damaged: false, publisher: None }
    }

    /// Gives the items to `publisher` as well, until the end of the [run](Self::run).
    pub(crate) fn publish(&mut self, publisher: Option<Publisher>) {
        self.publisher = publisher;
    }

    pub(crate) fn hardware(&self) -> Hardware {
        self.bus.hardware()
    }

    pub(crate) fn panel(&self) -> Option<&Panel> {
        self.panel.as_ref()
    }

    pub(crate) fn is_live(&self) -> bool {
        self.bus.is_live()
    }

    pub(crate) fn resolution(&self) -> i64 {
        self.bus.resolution()
    }

    /// The decoder's options as the command line has them.
    pub(crate) fn options(&self) -> Options {
        self.options
    }

    /// The time that has been reached.
    pub(crate) fn end(&self) -> i64 {
        self.bus.position()
    }

    /// What to say when nothing was decoded.
    pub(crate) fn silence(&self) -> String {
        let (name, chip) = (&self.name, self.hardware().chip());
        if self.is_damaged {
            return format!("{name}: none of it could be read, for the reason above");
        }
        format!(
            "{name}: no {chip} command or data is on these channels; check --chip, --panel and --pins, or leave them out to have the bus detected"
        )
    }

    /// What to say if the traffic does not fit the chip, so that the screens may not tell all.
    fn misfit_warning(&self, findings: &Findings) -> Option<String> {
        let (chip, is_guess) = (self.hardware().chip(), self.bus.detected().is_some());
        let first = |rules: &[Rule]| rules.iter().find_map(|&rule| findings.get(rule));
        if let Some(Finding { rule, first, .. }) =
            first(&[Rule::NoAnswer, Rule::ReadOnly, Rule::UnlistedKeyCode])
        {
            return Some(format!("at {} s {}. {}", Seconds(first), rule.summary(), rule.remedy()));
        }
        // The guess is made from the start of the capture, and later traffic may prove it wrong.
        let doubts = [Rule::LongKeyRead, Rule::ImpossibleKeys, Rule::UndefinedCommand];
        let found = first(&[Rule::PastEndOfRam]).or(first(&doubts).filter(|_| is_guess))?;
        let what = match found.rule {
            Rule::PastEndOfRam => format!("data went past the end of the {chip}'s RAM"),
            rule => format!("the traffic does not fit the {chip} ({rule})"),
        };
        Some(format!(
            "at {} s {what}; it may be another chip, which --chip names",
            Seconds(found.first)
        ))
    }

    pub(crate) fn files(&self, plan: FilePlan) -> Result<Files> {
        plan.create(&self.name, self.hardware(), self.panel())
    }

    /// Adds the findings on a graphic module's clock lines, if it has any, from the capture opened `again`.
    pub(crate) fn check_row_driver(
        &self,
        again: impl FnOnce() -> Result<Capture>,
        decoder: &mut Decoder,
        files: &mut Files,
    ) -> Result<()> {
        let pins: Vec<_> =
            self.bus.row_driver_pins().map(|pin| pin.name().to_uppercase()).collect();
        if pins.is_empty() {
            return Ok(());
        }
        if self.is_live() {
            let warning = format!(
                "the timing of {} is not checked on a pipe; give the capture as a file",
                pins.join(", ")
            );
            say_and_report("warning", &warning, files);
        } else {
            decoder.check_row_driver(&self.bus, again()?)?;
            files.findings(decoder.findings());
        }
        Ok(())
    }

    /// Gives every item to `files` and to `each`, until the capture ends or `each` returns `false`.
    pub(crate) fn run(
        &mut self,
        options: &Options,
        files: &mut Files,
        mut each: impl FnMut(&Item) -> Result<bool>,
    ) -> Result<Decoder> {
        if let Some(guess) = self.bus.detected() {
            say_and_report("detected", &advice::options(guess), files);
        }
        let mut progress = Progress::new();
        let mut decoder = Decoder::new(self.hardware(), options);
        let mut wanted = true;
        let mut undecided = self.panel.as_ref().filter(|panel| panel.has_undecided());
        let (mut publisher, mut health, mut misfit) = (self.publisher.take(), Health::new(), None);
        while wanted
            && decoder.pull_with(&mut self.bus, |changes| {
                health.levels(changes);
                files.levels(changes);
            })?
        {
            let is_cut = decoder.has_finished() && self.is_live();
            files.findings(decoder.findings());
            for warning in self.bus.drain_warnings() {
                self.is_damaged |= matches!(
                    warning.kind(),
                    WarningKind::Inverted | WarningKind::Flaws { rule: Rule::SlowSampling, .. }
                );
                progress.hide();
                say_and_report("warning", &advice::warning(&warning), files);
            }
            for item in decoder.items() {
                if let Some(warning) = undecided.and_then(|panel| doubt(panel, &item)) {
                    progress.hide();
                    say_and_report("warning", &warning, files);
                    undecided = None;
                }
                progress.make_way_for_results();
                match (&mut publisher, &item) {
                    (None, _) => {}
                    (Some(_), _) if is_cut && interrupt::requested() => {}
                    (Some(publisher), Item::Screen(screen))
                        if is_cut && self.end() - screen.time() < UNSETTLED =>
                    {
                        publisher.forget()
                    }
                    (Some(publisher), _) => publisher.item(&item),
                }
                files.item(&item)?;
                wanted &= each(&item)?;
            }
            if let Some(publisher) = &publisher {
                let (is_running, silence) = health.after(&self.bus, Instant::now());
                publisher.follow(is_running, silence);
            }
            // A live capture may never end.
            if misfit.is_none() && (self.is_live() || decoder.has_finished() || !wanted) {
                misfit = self.misfit_warning(decoder.findings());
                misfit.iter().for_each(|warning| {
                    progress.hide();
                    say_and_report("warning", warning, files);
                });
            }
            progress.set(self.bus.progress());
        }
        progress.hide();
        Ok(decoder)
    }
}

/// What to say if a screen's reading depends on something that `panel` leaves undecided.
fn doubt(panel: &Panel, item: &Item) -> Option<String> {
    let Item::Screen(screen) = item else { return None };
    let (time, name) = (Seconds(screen.time()), panel.name());
    Some(format!(
        "the screen at {time} s is the first to read `?` because panel {name} leaves undecided {}; map it again with a reading of that screen, or edit its file",
        panel.read(screen).doubt()?
    ))
}

fn say_and_report(kind: &str, text: &str, files: &mut Files) {
    say(kind, text);
    files.note(&format!("{kind}: {text}"));
}
