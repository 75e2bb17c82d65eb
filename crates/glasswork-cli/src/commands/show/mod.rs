//! `glasswork show`.

mod content;
mod player;
mod request;
mod settings;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::{ArgMatches, Args};

use self::content::{ContentArgs, Source};
use self::player::Player;
use self::settings::SettingsArgs;
use crate::args::{self, PanelArgs};
use crate::driven_panel::DriveArgs;
use crate::interrupt;
use crate::key_events::KeyArgs;
use crate::output::{Files, Printer, Style};

/// Drive a panel, simulated or real, and draw it
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork show 12:34 --panel x96-max
  glasswork show --number -12.5 --icon battery1 --panel pdc-6x1 --out lcd.png
  glasswork show --scroll 'Hello there' --panel led-and-key --out hello.gif
  glasswork show --image logo.png --panel 128x64 --record bus.vcd
  glasswork show --all --chip ht1621 --gpio gpiochip0:cs=17,wr=27,data=22
  while date +%H.%M.%S; do sleep 1; done |
    glasswork show - --panel led-and-key --gpio stb=GPIO17,clk=GPIO27,dio=GPIO22
  my-service | glasswork show - --input json --keys --json --panel led-and-key")]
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
    drive: DriveArgs,
    /// How often a real panel is sent everything again, to mend what noise has upset; 0 for never
    #[arg(long, value_name = "TIME", value_parser = args::duration, default_value = "5s", help_heading = "Bus")]
    refresh: Duration,
    /// Print the key events too, as `glasswork keys` does, until the last screen or line has had its time
    #[arg(long, help_heading = "Keys")]
    keys: bool,
    #[command(flatten)]
    key_timing: KeyArgs,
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
        // Everything that can be refused is refused before the panel is touched.
        let mut claims = self.panel.claims()?;
        self.content.claim(&mut claims)?;
        let is_plain = self.panel.panel.is_none();
        let panel = self.settings.adapt(self.panel.required()?, is_plain)?;
        if is_plain && self.content.all {
            self.settings.tell_mode(&panel);
        }
        let sources = self.content.sources(matches, &panel)?;
        let keys =
            self.keys.then(|| self.key_timing.reporter(&panel, self.json, None)).transpose()?;
        let mut plan = Files::plan(&self.out, &mut claims)?;
        self.record.iter().try_for_each(|path| plan.record(path, &mut claims))?;
        interrupt::catch_signals()?;
        let mut driven = self.drive.open(&panel, !plan.is_empty())?;
        driven.each(|display| self.settings.apply(display))?;
        let files = plan.create(panel.name(), panel.hardware(), Some(&panel))?;
        let style = if self.json { Style::Json } else { Style::Untimed };
        let printer = Printer::new(style, panel.hardware(), Some(&panel), true)?;
        let mut player = Player::new(&self, driven, printer, files, keys);
        for source in sources {
            match source {
                Source::Screens(screens) => player.play(&screens, true)?,
                Source::StandardInput => player.follow_input(&panel)?,
            }
        }
        player.finish()
    }
}
