//! `glasswork keys`.

mod script;

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::{Result, anyhow};
use clap::{Args, value_parser};
use glasswork_lab::panel::Panel;

use self::script::Step;
use crate::args::PanelArgs;
use crate::driven_panel::{DriveArgs, DrivenPanel};
use crate::input_lines::InputLines;
use crate::interrupt;
use crate::key_events::{KeyArgs, KeyReporter};
use crate::output::say;

/// Print a panel's key presses, and leave its display as it is
#[derive(Debug, Args)]
#[command(after_help = "\
Each line has the time in seconds, the event (press, long-press, repeat or release) and the key.

Without --gpio the panel is simulated, and each line of standard input works its keys:
`KEY` taps one; there are also `press KEY`, `release KEY` and `wait TIME`.

Examples:
  glasswork keys --panel led-and-key --gpio gpiochip0:stb=17,clk=27,dio=22
  glasswork keys --chip tm1628 --gpio stb=GPIO17,clk=GPIO27,dio=GPIO22 --json
  printf 'S1\\npress S2\\nwait 1s\\n' | glasswork keys --panel led-and-key")]
pub(crate) struct Keys {
    /// Stop after this many presses
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    count: Option<u64>,
    #[command(flatten)]
    timing: KeyArgs,
    #[command(flatten)]
    panel: PanelArgs,
    #[command(flatten)]
    drive: DriveArgs,
    /// Print one JSON object an event
    #[arg(long, help_heading = "Output")]
    json: bool,
}

impl Keys {
    pub(crate) fn run(self) -> Result<()> {
        self.panel.claims()?.standard_input("the key script")?;
        let panel = self.panel.required()?;
        let mut reporter = self.timing.reporter(&panel, self.json, self.count)?;
        interrupt::catch_signals()?;
        let (mut driven, chip) = (self.drive.open(&panel, false)?, panel.chip());
        if chip.keys_need_display() && driven.is_real() {
            say(
                "note",
                format!(
                    "the {chip} scans its keys only while its display is on; `show` turns it on"
                ),
            );
        } else if chip.keys_need_display() {
            driven.each(|display| display.flush())?;
        }
        if driven.is_real() {
            reporter.report_for(&mut driven, Duration::MAX)
        } else {
            follow_script(&mut reporter, &mut driven, &panel)
        }
    }
}

/// Works the simulated keys.
fn follow_script(
    reporter: &mut KeyReporter,
    driven: &mut DrivenPanel,
    panel: &Panel,
) -> Result<()> {
    if io::stdin().is_terminal() {
        say("note", "without --gpio the keys are simulated: type a key's name, then Enter");
    }
    let input = InputLines::open()?;
    let mut number = 0_u64;
    while !reporter.is_done()
        && let Some(line) = input.line(interrupt::POLL, || Ok(()))?
    {
        number += 1;
        let steps = line.and_then(|line| script::steps(&line, panel));
        for step in steps.map_err(|error| anyhow!("standard input, line {number}: {error}"))? {
            match step {
                Step::Set { chip_number, key, down } => {
                    reporter.work(driven, (chip_number, key), down)?
                }
                Step::Wait(time) => reporter.report_for(driven, time)?,
            }
        }
    }
    Ok(())
}
