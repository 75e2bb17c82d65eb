//! `glasswork decode`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::args::BusArgs;
use crate::interrupt;
use crate::mqtt::MqttArgs;
use crate::output::{Files, Printer, Style, say};

/// Show the screens that a capture holds
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork decode capture.sr
  glasswork decode digital.csv --panel pdc-6x1 --csv > readings.csv
  glasswork decode oven.csv --panel 128x64 --pins rs=D/I,rst=RESET --out report.html
  glasswork decode bus.vcd --chip tm1638 --commands
  glasswork decode /dev/ttyUSB0 --panel led-and-key
  glasswork decode --device fx2lafw --sample-rate 4MHz --panel dryer.toml --mqtt mqtt://localhost")]
pub(crate) struct Decode {
    /// A file from a logic analyser, an oscilloscope or a simulator, or a log of frames in a file or on a serial port; - is standard input
    #[arg(required_unless_present = "device")]
    capture: Option<PathBuf>,
    /// Capture from this analyser, as `sigrok-cli --driver` names it. sigrok-cli is started again if it stops
    #[arg(long, value_name = "DRIVER", conflicts_with = "capture", requires = "sample_rate")]
    device: Option<String>,
    /// The analyser's channels to record, as in D0,D1,D2 [default: all logic channels]
    #[arg(long, value_name = "LIST", requires = "device", conflicts_with = "capture")]
    channels: Option<String>,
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
    #[command(flatten)]
    mqtt: MqttArgs,
}

impl Decode {
    pub(crate) fn run(self) -> Result<()> {
        let mut claims = self.bus.claims(self.capture.as_deref())?;
        self.mqtt.claim(&mut claims)?;
        let plan = Files::plan(&self.out, &mut claims)?;
        interrupt::catch_signals()?;
        let panel = self.bus.display.named()?;
        let publisher = self.mqtt.start(panel.as_ref())?;
        let capture = match &self.capture {
            Some(path) => self.bus.read.open(path)?,
            None => self
                .bus
                .read
                .start(self.device.as_deref().unwrap_or_default(), self.channels.as_deref())?,
        };
        let mut replay = self.bus.find(capture, panel)?;
        let publishes = publisher.is_some();
        replay.publish(publisher);
        let style = match (self.commands, self.json, self.csv) {
            (true, json, _) => Style::Log { json },
            (_, true, _) => Style::Json,
            (_, _, true) => Style::Csv,
            // A service's journal is no place for months of pictures.
            _ if publishes && !io::stdout().is_terminal() => Style::Silent,
            _ => Style::Timed,
        };
        let mut files = replay.files(plan)?;
        let mut printer = Printer::new(style, replay.hardware(), replay.panel(), replay.is_live())?;
        let options = replay.options().with_commands(self.commands || files.want_commands());
        let has_other_use = publishes || !files.is_empty();
        let decoder =
            replay.run(&options, &mut files, |item| Ok(printer.item(item)? || has_other_use))?;
        printer.finish()?;
        if !decoder.has_heard_traffic() {
            say("warning", replay.silence());
        }
        files.finish(replay.end())
    }
}
