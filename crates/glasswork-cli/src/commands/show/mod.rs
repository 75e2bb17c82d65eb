//! `glasswork show`.

mod content;
mod settings;

use std::io::{self, BufRead, Read};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::{ArgMatches, Args};
use glasswork_lab::decode::Item;
use glasswork_lab::panel::Panel;

use self::content::{ContentArgs, Picture, Source};
use self::settings::SettingsArgs;
use crate::args::{self, PanelArgs};
use crate::output::{Files, Pending, Printer, Style, say};
use crate::stage::{Stage, StageArgs};

/// Far more than any panel can show, even scrolling.
const LONGEST_LINE: u64 = 4096;

/// Drive a panel, simulated or real, and draw it
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork show 12:34 --panel x96-max
  glasswork show --number -12.5 --icon battery1 --panel pdc-6x1 --out lcd.png
  glasswork show --scroll 'Hello there' --panel led-and-key --out hello.gif
  glasswork show --image logo.png --panel 128x64 --record bus.vcd
  date +%H:%M | glasswork show - --panel tanix-tx3-mini")]
pub(crate) struct Show {
    #[command(flatten)]
    content: ContentArgs,
    /// How long each screen stays [default: 1s; 300ms when scrolling; lines of standard input do not wait on a real panel]
    #[arg(long, value_name = "TIME", value_parser = args::duration)]
    hold: Option<Duration>,
    #[command(flatten)]
    panel: PanelArgs,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    stage: StageArgs,
    /// Print one JSON object a screen
    #[arg(long, help_heading = "Output")]
    json: bool,
    #[arg(long, value_name = "FILE", help = Files::HELP, help_heading = "Output")]
    out: Vec<PathBuf>,
    /// Save the simulated bus as VCD
    #[arg(long, value_name = "FILE.vcd", help_heading = "Output")]
    record: Option<PathBuf>,
}

impl Show {
    pub(crate) fn run(self, matches: &ArgMatches) -> Result<ExitCode> {
        let panel = self.settings.adapt(self.panel.required()?)?;
        // Everything that can be refused is refused before the panel is touched.
        let sources = self.content.sources(matches, &panel)?;
        let plan = Files::plan(&self.out, None)?;
        let recording = self.record.as_deref().map(Pending::create).transpose()?;
        let mut stage = self.stage.open(&panel, recording.is_some() || !self.out.is_empty())?;
        stage.each(|display| self.settings.apply(display))?;
        let mut run = Run {
            files: plan.create(panel.name(), panel.hardware(), Some(&panel))?,
            printer: Printer::new(
                if self.json { Style::Json } else { Style::Stage },
                panel.hardware(),
                Some(&panel),
                true,
            )?,
            show: &self,
            stage,
            due: None,
            refused: false,
        };
        for source in sources {
            match source {
                Source::Pictures(pictures) => run.play(&pictures, true)?,
                Source::Input => run.follow_input(&panel)?,
            }
        }
        let Run { stage, mut files, printer, due, refused, .. } = run;
        let bench = stage.finish(due);
        printer.finish()?;
        if let Some(recording) = recording {
            bench.write_vcd(recording.writer())?;
            recording.commit()?;
        }
        files.levels(&bench.waveform());
        files.findings(&bench.findings());
        files.finish(bench.now())?;
        Ok(ExitCode::from(if refused { crate::BAD_INPUT } else { 0 }))
    }
}

struct Run<'a> {
    show: &'a Show,
    stage: Stage,
    printer: Printer,
    files: Files,
    /// When the screen on show has had its time, by the stage's clock.
    due: Option<Duration>,
    /// Whether a line of input could not be shown.
    refused: bool,
}

impl Run<'_> {
    /// Shows the frames of one text or picture. Unless `paced`, a real panel gets the first at once.
    fn play(&mut self, pictures: &[Picture], paced: bool) -> Result<()> {
        let hold = self.show.hold.unwrap_or(Duration::from_millis(if pictures.len() > 1 {
            300
        } else {
            1000
        }));
        for (n, picture) in pictures.iter().enumerate() {
            let start = self.stage.wait_until(self.due, paced || n > 0);
            self.stage.each(|display| {
                picture.draw(display);
                display.flush()
            })?;
            let beep = self.show.settings.beep().filter(|_| n == 0);
            if let Some((tone, length)) = beep {
                self.sound(Some(tone))?;
                self.report()?;
                self.stage.wait_until(Some(self.stage.now() + length), true);
                self.sound(None)?;
                self.files.item(&Item::Screen(self.stage.screen()))?;
            } else {
                self.report()?;
            }
            self.due = Some(start + hold);
        }
        Ok(())
    }

    fn sound(&mut self, tone: Option<glasswork::ht1621::Tone>) -> Result<()> {
        self.stage.each(|display| display.set_tone(tone).and_then(|()| display.flush()))
    }

    fn report(&mut self) -> Result<()> {
        let item = Item::Screen(self.stage.screen());
        self.files.item(&item)?;
        if !self.printer.item(&item)?
            && self.files.is_empty()
            && !self.stage.is_real()
            && self.show.record.is_none()
        {
            return Err(io::Error::from(io::ErrorKind::BrokenPipe).into());
        }
        Ok(())
    }

    fn follow_input(&mut self, panel: &Panel) -> Result<()> {
        let mut input = io::stdin().lock();
        for number in 1_u64.. {
            let mut line = Vec::new();
            if input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
                break;
            }
            let pictures = if line.len() as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
                input.skip_until(b'\n')?;
                Err(anyhow::anyhow!("it does not fit: it is over {LONGEST_LINE} bytes long"))
            } else {
                self.show.content.line(&line, panel)
            };
            // A blank panel is safer than one that keeps an old value.
            let pictures = pictures.unwrap_or_else(|error| {
                say("error", format_args!("standard input, line {number}: {error}"));
                self.refused = true;
                vec![Picture::Filled(false)]
            });
            self.play(&pictures, self.show.hold.is_some())?;
        }
        Ok(())
    }
}
