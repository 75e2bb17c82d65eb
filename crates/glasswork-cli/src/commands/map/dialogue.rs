//! Puts a guide's questions at the terminal, and saves each answer.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use glasswork::keys::Key;
use glasswork_lab::map::{Guide, Mapping, Question};
use glasswork_lab::panel::Panel;

use super::keys::KeyWatch;
use super::{in_file, read_text, save};
use crate::driven_panel::{DriveArgs, DrivenPanel};
use crate::input_lines::InputLines;
use crate::interrupt;
use crate::output::{drawing, printable, say};

enum Event {
    Line(String),
    Press(usize, Key),
    Unreadable(anyhow::Error),
    End,
}

pub(super) struct Dialogue {
    guide: Guide,
    driven: DrivenPanel,
    /// The glass of a simulation.
    hidden: Option<Panel>,
    transcript: PathBuf,
    input: InputLines,
    keys: KeyWatch,
}

impl Dialogue {
    /// Resumes from the answers kept beside `out`, if there are any.
    pub(super) fn open(
        out: &Path,
        setup: &Panel,
        hidden: Panel,
        drive: &DriveArgs,
    ) -> Result<Self> {
        let mut guide = Guide::new(setup)?;
        let transcript = out.with_added_extension("answers");
        if transcript.exists() {
            let text = glasswork_capture::text::decode(&read_text(&transcript)?);
            let text = text.map_err(|error| anyhow!("{}: {error}", transcript.display()));
            text.and_then(|text| guide.resume(&text).map_err(|error| in_file(&transcript, &error)))
                .map_err(|error| {
                    anyhow!("{error}; run as before, or delete that file to start afresh")
                })?;
            say(
                "note",
                format_args!(
                    "resuming from {}, after answer {}",
                    transcript.display(),
                    guide.answered()
                ),
            );
        }
        let driven = drive.open(setup, false)?;
        let hidden = (!driven.is_real()).then_some(hidden);
        if let Some(hidden) = &hidden {
            say(
                "note",
                format_args!("no panel is attached, so {} is simulated and drawn", hidden.name()),
            );
        }
        interrupt::catch_signals()?;
        Ok(Self {
            guide,
            driven,
            hidden,
            transcript,
            input: InputLines::open()?,
            keys: KeyWatch::default(),
        })
    }

    pub(super) fn run(&mut self) -> Result<Mapping> {
        print("Type `undo` to take back an answer, or `quit` to stop. Every answer is saved.\n")?;
        while let Some(question) = self.guide.question() {
            self.ask(&question)?;
            while let Err(refusal) = self.take_answer(&question)? {
                print(&format!("{}\n> ", printable(&format!("Not taken: {refusal}."))))?;
                // The refusal may have been advice to mend a wire, which leaves the chip unstarted.
                self.driven.each(|display| display.refresh())?;
            }
            save(&self.transcript, &self.guide.transcript())?;
        }
        Ok(self.guide.mapping()?)
    }

    /// Deletes the saved answers, once their result is safe.
    pub(super) fn forget(self) -> Result<()> {
        fs::remove_file(&self.transcript)
            .map_err(|cause| anyhow!("cannot delete {}: {cause}", self.transcript.display()))
    }

    fn ask(&mut self, question: &Question) -> Result<()> {
        self.driven.each(|display| {
            display.set_rams(question.rams());
            display.refresh()
        })?;
        let (mut glass, mut hint) = (String::new(), String::new());
        if let Some(hidden) = &self.hidden {
            let names: Vec<&str> = hidden.keys().iter().map(|key| key.name()).collect();
            if question.is_about_glass() {
                glass = drawing(&self.driven.screen(), Some(hidden));
            } else if question.awaits_key() && !names.is_empty() {
                hint = format!("\nTo press a simulated key, type its label: {}", names.join(" "));
            }
        }
        let text = printable(&format!("{}{hint}", question.text()));
        print(&format!("\n{glass}{}. {text}\n> ", self.guide.answered() + 1))
    }

    /// The inner error is why the same question stands.
    fn take_answer(&mut self, question: &Question) -> Result<Result<(), String>> {
        let line = match self.next_event(question)? {
            Event::Line(line) => line,
            Event::Press(chip_number, key) => {
                return Ok(self.guide.press(chip_number, key).map_err(|e| e.to_string()));
            }
            Event::Unreadable(error) => return Ok(Err(error.to_string())),
            Event::End => "quit".into(),
        };
        Ok(match line.trim().to_lowercase().as_str() {
            "undo" => self.guide.undo().then_some(()).ok_or("there is nothing to undo".into()),
            "quit" => return Err(self.stop()),
            _ => self.guide.answer(&line).map_err(|error| error.to_string()),
        })
    }

    /// A signal ends the program before its error is printed, so the way back is a note.
    fn stop(&self) -> anyhow::Error {
        if self.guide.answered() > 0 {
            let file = self.transcript.display();
            say("note", format_args!("the answers are in {file}, and the same command carries on"));
        }
        anyhow!("stopped before the last question")
    }

    fn next_event(&mut self, question: &Question) -> Result<Event> {
        let (watches, mut pressed) = (question.awaits_key() && self.driven.is_real(), None);
        let typed = self.input.line(crate::interrupt::POLL, || {
            pressed = watches.then(|| self.keys.poll(&mut self.driven)).flatten();
            // An error is what cuts the wait short.
            pressed.map_or(Ok(()), |_| Err(anyhow!("a key was pressed")))
        });
        if let Some((chip_number, key)) = pressed {
            return print("\n").map(|()| Event::Press(chip_number, key));
        }
        let line = match typed? {
            Some(Ok(line)) => line,
            Some(Err(error)) => return Ok(Event::Unreadable(error)),
            None => return print("\n").map(|()| Event::End),
        };
        if !io::stdin().is_terminal() {
            print(&format!("{}\n", printable(line.trim_end())))?;
        }
        let mut keys = self.hidden.iter().flat_map(Panel::keys).filter(|_| question.awaits_key());
        let labelled = keys.find(|key| key.name().eq_ignore_ascii_case(line.trim()));
        let pressed =
            labelled.and_then(|key| self.keys.simulate(&mut self.driven, key.module(), key.key()));
        Ok(pressed.map_or(Event::Line(line), |(chip_number, key)| Event::Press(chip_number, key)))
    }
}

/// A closed pipe is no success here, as the panel file has yet to be written.
fn print(text: &str) -> Result<()> {
    let mut out = io::stdout();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|cause| anyhow!("cannot ask: {cause}"))
}
