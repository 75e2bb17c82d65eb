//! `glasswork decode`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::args::BusArgs;
use crate::interrupt;
use crate::output::{Files, Printer, Style, say};

/// Show the screens that a capture holds
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork decode capture.sr
  glasswork decode digital.csv --panel pdc-6x1 --csv > readings.csv
  glasswork decode oven.csv --panel 128x64 --pins rs=D/I,rst=RESET --out report.html
  glasswork decode bus.vcd --chip tm1638 --commands")]
pub(crate) struct Decode {
    /// A file from a logic analyser, an oscilloscope or a simulator; - is standard input
    capture: PathBuf,
    /// Print one JSON object a screen, or a command
    #[arg(long)]
    json: bool,
    /// Print a table with one row for each change of the reading or the keys
    #[arg(long, conflicts_with_all = ["json", "commands"])]
    csv: bool,
    /// Print a timed log of commands and data in place of screens
    #[arg(long)]
    commands: bool,
    #[arg(long, value_name = "FILE", help = Files::HELP)]
    out: Vec<PathBuf>,
    #[command(flatten)]
    bus: BusArgs,
}

impl Decode {
    pub(crate) fn run(self) -> Result<()> {
        let plan = Files::plan(&self.out, &mut self.bus.claims(Some(&self.capture))?)?;
        interrupt::catch_signals()?;
        let mut replay = self.bus.open(&self.capture)?;
        let style = match (self.commands, self.json, self.csv) {
            (true, json, _) => Style::Log { json },
            (_, true, _) => Style::Json,
            (_, _, true) => Style::Csv,
            _ => Style::Timed,
        };
        let mut files = replay.files(plan)?;
        let mut printer = Printer::new(style, replay.hardware(), replay.panel(), replay.is_live())?;
        let options = replay.options().with_commands(self.commands || files.want_commands());
        let has_files = !files.is_empty();
        // The files are still worth finishing when standard output has been closed.
        let decoder =
            replay.run(&options, &mut files, |item| Ok(printer.item(item)? || has_files))?;
        printer.finish()?;
        if !decoder.has_heard_traffic() {
            say("warning", replay.silence());
        }
        files.finish(replay.end())
    }
}
