//! `glasswork check`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::Args;
use glasswork_lab::check::Verdict;
use glasswork_model::Setup;

use crate::args::{self, BusArgs};
use crate::interrupt;
use crate::output::{Files, is_closed_pipe};

/// Find the datasheet rules that a capture breaks; the exit status is 1 on an error
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork check firmware.vcd --chip aip1628
  glasswork check capture.sr --chip ht1621 --vdd 3.3 --json
  glasswork check oven.csv --out report.html")]
pub(crate) struct Check {
    /// A file from a logic analyser, an oscilloscope or a simulator; - is standard input
    capture: PathBuf,
    /// The chip's supply
    #[arg(long = "vdd", value_name = "VOLTS", default_value = "5", value_parser = args::supply_mv)]
    millivolts: u16,
    /// How long a cycle keeps a KS0108 busy: three periods of the module's clock
    #[arg(long, value_name = "TIME", default_value = "12us", value_parser = args::duration)]
    busy: std::time::Duration,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[arg(long, value_name = "FILE", help = Files::HELP)]
    out: Vec<PathBuf>,
    #[command(flatten)]
    bus: BusArgs,
}

impl Check {
    pub(crate) fn run(self) -> Result<ExitCode> {
        let plan = Files::plan(&self.out, &mut self.bus.claims(Some(&self.capture))?)?;
        interrupt::catch_signals()?;
        let mut replay = self.bus.open(&self.capture)?;
        let mut files = replay.files(plan)?;
        let busy_ns = self.busy.as_nanos().try_into().unwrap_or(u32::MAX);
        let setup = Setup::sniffing().with_supply_mv(self.millivolts).with_busy_ns(busy_ns);
        let options = replay
            .options()
            .with_setup(setup)
            .with_screens(!files.is_empty())
            .with_commands(files.want_commands());
        let mut decoder = replay.run(&options, &mut files, |_| Ok(true))?;
        replay.check_row_driver(|| self.bus.read.open(&self.capture), &mut decoder, &mut files)?;
        let (findings, last) = (decoder.findings(), decoder.screen());
        // A gate that passes because the probes were on the wrong pins would be worse than none.
        let verdict = Verdict::new(findings, &last, replay.resolution());
        if verdict.passed() && !decoder.has_heard_traffic() {
            bail!("{}", replay.silence());
        }
        files.finish(replay.end())?;
        let text = if self.json { verdict.to_json() + "\n" } else { verdict.to_string() };
        match io::stdout().write_all(text.as_bytes()) {
            Err(error) if !is_closed_pipe(&error) => Err(error.into()),
            _ => Ok(ExitCode::from(u8::from(!verdict.passed()))),
        }
    }
}
