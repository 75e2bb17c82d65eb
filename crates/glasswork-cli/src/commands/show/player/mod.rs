//! Puts screens on the panel at their times, and reports each.

use std::io;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Result, bail};
use glasswork::ht1621::Tone;
use glasswork_lab::decode::Item;
use glasswork_lab::drive::Display;
use glasswork_lab::panel::Panel;

use super::Show;
use super::content::{Drawing, Input, Shown, Words};
use super::request::Request;
use crate::driven_panel::{DrivenPanel, KEY_PERIOD};
use crate::input_lines::InputLines;
use crate::interrupt;
use crate::key_events::KeyReporter;
use crate::output::{Files, Printer, say};

const HOLD: Duration = Duration::from_secs(1);
const SCROLL_HOLD: Duration = Duration::from_millis(300);

/// Its times are by the driven panel's clock, and `None` until the first screen.
pub(super) struct Player<'a> {
    show: &'a Show,
    driven: DrivenPanel,
    printer: Printer,
    files: Files,
    keys: Option<KeyReporter>,
    /// When the keys are next read.
    keys_due: Duration,
    /// When the screen on show has had its time.
    due: Option<Duration>,
    /// When a real panel is next sent everything.
    refresh_due: Option<Duration>,
    /// Whether a line of input could not be shown.
    refused: bool,
}

impl<'a> Player<'a> {
    pub(super) fn new(
        show: &'a Show,
        driven: DrivenPanel,
        printer: Printer,
        files: Files,
        keys: Option<KeyReporter>,
    ) -> Self {
        Self {
            show,
            driven,
            printer,
            files,
            keys,
            keys_due: Duration::ZERO,
            due: None,
            refresh_due: None,
            refused: false,
        }
    }

    /// Shows the frames of one text or picture. Unless `paced`, a real panel gets the first at once.
    pub(super) fn play(&mut self, screens: &[Drawing], paced: bool) -> Result<()> {
        let hold = self.show.hold.unwrap_or(if screens.len() > 1 { SCROLL_HOLD } else { HOLD });
        for (n, content) in screens.iter().enumerate() {
            let start = self.wait_for_turn(paced || n > 0)?;
            if interrupt::requested() {
                break;
            }
            self.driven.each(|display| {
                content.draw(display);
                display.flush()
            })?;
            match self.show.settings.beep().filter(|_| n == 0) {
                Some((tone, length)) => self.report_with_beep(tone, length)?,
                None => self.report()?,
            }
            self.files.bench(self.driven.bench())?;
            self.due = Some(start + hold);
            if self.refresh_due.is_none() {
                self.plan_refresh();
            }
        }
        Ok(())
    }

    pub(super) fn follow_input(&mut self, panel: &Panel) -> Result<()> {
        let input = InputLines::open()?;
        let mut number = 0_u64;
        // A screen named before `-` gets its time, although lines do not wait for each other.
        let mut paced = true;
        let mut shown = self.show.content.shown(Words::Text(String::new()));
        let period = if self.keys.is_some() { KEY_PERIOD } else { interrupt::POLL };
        if self.keys.is_some() && self.due.is_none() && panel.chip().keys_need_display() {
            self.driven.each(Display::flush)?;
        }
        while let Some(line) = input.line(period, || self.do_chores())? {
            number += 1;
            let (screens, error) = match (self.show.content.input, line) {
                (Input::Json, Ok(line)) if line.trim().is_empty() => continue,
                (Input::Json, Ok(line)) => self.obey(&line, &mut shown, panel)?,
                (Input::Json, Err(error)) => (Vec::new(), Some(error)),
                // A blank panel is safer than one that keeps an old value.
                (Input::Text, line) => {
                    match line.and_then(|line| self.show.content.line(&line, panel)) {
                        Ok(screens) => (screens, None),
                        Err(error) => (vec![Drawing::Filled(false)], Some(error)),
                    }
                }
            };
            if let Some(error) = error {
                say("error", format_args!("standard input, line {number}: {error}"));
                self.refused = true;
            }
            self.play(&screens, paced)?;
            paced = self.show.hold.is_some() || screens.len() > 1;
        }
        Ok(())
    }

    /// Carries out a line of JSON but for its screens, which it gives with what was wrong. A bad line
    /// changes nothing, except that a text that cannot be shown takes the old one away.
    fn obey(
        &mut self,
        line: &str,
        shown: &mut Shown,
        panel: &Panel,
    ) -> Result<(Vec<Drawing>, Option<anyhow::Error>)> {
        let content = &self.show.content;
        let checked = Request::parse(line, shown, panel).and_then(|request| {
            if !request.keys.is_empty() && (self.keys.is_none() || self.driven.is_real()) {
                bail!("`press` and `release` work simulated keys; give --keys, and no --gpio");
            }
            let blank = request
                .shown
                .clone()
                .map(|shown| Shown { words: Words::Text(String::new()), ..shown });
            let blank = blank
                .map(|blank| content.draw(&blank, panel).map(|screens| (blank, screens)))
                .transpose()?;
            request
                .brightness
                .map_or(Ok(()), |step| self.driven.each(|display| display.set_brightness(step)))?;
            Ok((request, blank))
        });
        let (request, blank) = match checked {
            Ok(checked) => checked,
            Err(error) => return Ok((Vec::new(), Some(error))),
        };
        if let Some(keys) = &mut self.keys {
            request
                .keys
                .iter()
                .try_for_each(|&(key, down)| keys.work(&mut self.driven, key, down))?;
        }
        let Some((wanted, blank)) = request.shown.zip(blank) else { return Ok((Vec::new(), None)) };
        let ((now_shown, screens), error) = match content.draw(&wanted, panel) {
            Ok(screens) => ((wanted, screens), None),
            Err(error) => (blank, Some(error)),
        };
        *shown = now_shown;
        Ok((screens, error))
    }

    /// Saves the files. Ctrl-C is how an endless feed ends, so after one they hold what was shown.
    pub(super) fn finish(mut self) -> Result<ExitCode> {
        if self.keys.is_some() && self.show.content.input == Input::Text {
            self.wait_for_turn(true)?;
        }
        self.printer.finish()?;
        if self.due.is_some() {
            let bench = self.driven.finish(self.due);
            self.files.bench(bench)?;
            self.files.finish(bench.now())?;
        } else if !interrupt::requested() {
            say("warning", "standard input was empty, so nothing was shown or saved");
        }
        Ok(ExitCode::from(if self.refused { crate::BAD_INPUT } else { 0 }))
    }

    /// Waits out the screen on show, and gives the time then.
    fn wait_for_turn(&mut self, really: bool) -> Result<Duration> {
        self.do_chores()?;
        loop {
            let keys_due = self.reads_real_keys().then_some(self.keys_due);
            let next = self.refresh_due.into_iter().chain(keys_due).min();
            if !really || next.is_none() || next >= self.due || interrupt::requested() {
                return Ok(self.driven.wait_until(self.due, really));
            }
            self.driven.wait_until(next, true);
            self.do_chores()?;
        }
    }

    /// Simulated keys move only when a line says so.
    fn reads_real_keys(&self) -> bool {
        self.keys.is_some() && self.driven.is_real()
    }

    /// Does what is due on a real panel between screens.
    fn do_chores(&mut self) -> Result<()> {
        let is_due = self.reads_real_keys() && self.keys_due <= self.driven.now();
        if let Some(keys) = self.keys.as_mut().filter(|_| is_due) {
            keys.report(&mut self.driven)?;
            self.keys_due = self.driven.now() + KEY_PERIOD;
        }
        self.refresh_if_due()
    }

    fn refresh_if_due(&mut self) -> Result<()> {
        if self.refresh_due.is_some_and(|due| due <= self.driven.now()) {
            // Brings the bench up to the real time.
            self.driven.wait_until(None, false);
            self.driven.each(Display::refresh)?;
            self.files.bench(self.driven.bench())?;
            self.plan_refresh();
        }
        Ok(())
    }

    fn plan_refresh(&mut self) {
        let wanted = self.driven.is_real() && !self.show.refresh.is_zero();
        self.refresh_due = wanted.then(|| self.driven.now() + self.show.refresh);
    }

    /// Nothing that can fail or block, such as printing, happens while the buzzer sounds.
    fn report_with_beep(&mut self, tone: Tone, length: Duration) -> Result<()> {
        let started = self.sound(Some(tone));
        let sounding = self.driven.screen();
        if started.is_ok() {
            self.driven.wait_until(Some(self.driven.now() + length), true);
        }
        started.and(self.sound(None))?;
        self.publish(&Item::Screen(sounding))?;
        // The silent state looks the same when drawn, but JSON's last line must be the final state.
        if self.show.json {
            self.report()
        } else {
            self.files.item(&Item::Screen(self.driven.screen()))
        }
    }

    fn sound(&mut self, tone: Option<Tone>) -> Result<()> {
        self.driven.each(|display| display.set_tone(tone).and_then(|()| display.flush()))
    }

    fn report(&mut self) -> Result<()> {
        self.publish(&Item::Screen(self.driven.screen()))
    }

    fn publish(&mut self, item: &Item) -> Result<()> {
        self.files.item(item)?;
        let has_other_use = !self.files.is_empty() || self.driven.is_real();
        if !self.printer.item(item)? && !has_other_use {
            return Err(io::Error::from(io::ErrorKind::BrokenPipe).into());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
