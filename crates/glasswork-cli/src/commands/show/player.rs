//! Puts screens on the panel at their times, and reports each.

use std::io;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use glasswork::ht1621::Tone;
use glasswork_lab::decode::Item;
use glasswork_lab::drive::Display;
use glasswork_lab::panel::Panel;

use super::Show;
use super::content::Drawing;
use crate::driven_panel::DrivenPanel;
use crate::input_lines::InputLines;
use crate::interrupt;
use crate::output::{Files, Printer, say};

const HOLD: Duration = Duration::from_secs(1);
const SCROLL_HOLD: Duration = Duration::from_millis(300);

/// Its times are by the driven panel's clock, and `None` until the first screen.
pub(super) struct Player<'a> {
    show: &'a Show,
    driven: DrivenPanel,
    printer: Printer,
    files: Files,
    /// When the screen on show has had its time.
    due: Option<Duration>,
    /// When a real panel is next sent everything.
    refresh_due: Option<Duration>,
    /// Whether a line of input could not be shown.
    refused: bool,
}

impl<'a> Player<'a> {
    pub(super) fn new(show: &'a Show, driven: DrivenPanel, printer: Printer, files: Files) -> Self {
        Self { show, driven, printer, files, due: None, refresh_due: None, refused: false }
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
        while let Some(line) = input.line(|| self.refresh_if_due())? {
            number += 1;
            let screens = line.and_then(|line| self.show.content.line(&line, panel));
            // A blank panel is safer than one that keeps an old value.
            let screens = screens.unwrap_or_else(|error| {
                say("error", format_args!("standard input, line {number}: {error}"));
                self.refused = true;
                vec![Drawing::Filled(false)]
            });
            self.play(&screens, paced)?;
            paced = self.show.hold.is_some() || screens.len() > 1;
        }
        Ok(())
    }

    /// Saves the files. Ctrl-C is how an endless feed ends, so after one they hold what was shown.
    pub(super) fn finish(mut self) -> Result<ExitCode> {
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
        self.refresh_if_due()?;
        while really
            && self.refresh_due.is_some_and(|refresh| Some(refresh) < self.due)
            && !interrupt::requested()
        {
            self.driven.wait_until(self.refresh_due, true);
            self.refresh_if_due()?;
        }
        Ok(self.driven.wait_until(self.due, really))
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
mod tests {
    use std::cell::RefCell;
    use std::rc::Rc;

    use clap::{Args, Command, FromArgMatches};

    use super::*;
    use crate::driven_panel::DriveArgs;
    use crate::gpio::Fake;
    use crate::output::Style;

    /// Runs `test` with a player on fake lines, their bench, and the pictures of a text.
    fn on_each_family(
        test: impl Fn(&mut Player<'_>, &glasswork_lab::bench::Bench, &dyn Fn(&str) -> Vec<Drawing>),
    ) {
        let matches =
            Show::augment_args(Command::new("show")).get_matches_from(["show", "--hold=12s"]);
        let show = Show::from_arg_matches(&matches).unwrap();
        let tm1722 = Panel::plain("tm1722".parse().unwrap());
        let named =
            ["led-and-key", "x96-max", "pdc-6x1", "128x64"].map(|name| Panel::load(name).unwrap());
        for panel in named.into_iter().chain([tm1722]) {
            let fake = Fake::new(&panel);
            let (board, args) = (fake.board.clone(), DriveArgs::wired(&fake.pins()));
            let driven = args.open_on(|| Ok(Rc::new(fake)), &panel, false).unwrap();
            // A log of commands prints nothing for a screen.
            let silent = Printer::new(Style::Log { json: false }, panel.hardware(), None, true);
            let mut player = Player::new(&show, driven, silent.unwrap(), Files::default());
            test(&mut player, &board.bench, &|text| show.content.line(text, &panel).unwrap());
        }
    }

    #[test]
    fn neither_a_new_screen_nor_a_refresh_flickers() {
        on_each_family(|player, bench, screens| {
            player.play(&screens("12"), true).unwrap();
            let (first, seen) = (bench.screen(), Rc::new(RefCell::new(Vec::new())));
            let log = seen.clone();
            bench.watch(move |screen| log.borrow_mut().push(screen.clone()));
            player.play(&screens("12"), true).unwrap();
            assert!(bench.now() >= 12_000_000_000);
            let refreshes = seen.take();
            assert!(!refreshes.is_empty());
            assert!(refreshes.iter().all(|screen| screen.chips() == first.chips()));
            player.play(&screens("13"), false).unwrap();
            assert!(bench.now() < 13_000_000_000);
            let is_on =
                |screen: &glasswork_lab::Screen| screen.chips()[0].display_on() == Some(true);
            assert!(seen.take().iter().all(is_on));
        });
    }

    #[test]
    fn noise_is_mended_while_a_screen_is_held() {
        on_each_family(|player, bench, screens| {
            player.play(&screens("12"), true).unwrap();
            let sent = bench.screen();
            // Addresses that reach no pin are never sent, and keep their noise.
            let glass = || {
                let mut state = Vec::new();
                for (chip, sent) in bench.screen().chips().iter().zip(sent.chips()) {
                    state.extend(
                        chip.ram().iter().zip(sent.ram()).map(|(now, sent)| sent.and(*now)),
                    );
                    state.push(chip.display_on().map(u8::from));
                }
                state
            };
            let before = glass();
            bench.scramble(7);
            bench.allow_all();
            assert_ne!(glass(), before);
            player.wait_for_turn(true).unwrap();
            assert_eq!(glass(), before);
        });
    }
}
