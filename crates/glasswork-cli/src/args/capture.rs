//! How to read a capture, and which bus is in it.

use std::io;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, value_parser};
use glasswork_capture::{Capture, Options};
use glasswork_lab::bus::{Bus, Hints};
use glasswork_lab::decode;
use glasswork_lab::panel::Panel;

use super::{PanelArgs, values};
use crate::live::sigrok::Analyser;
use crate::output::Claims;
use crate::replay::Replay;
use crate::{advice, interrupt};

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct ReadArgs {
    /// The level between low and high on analog channels [default: found from each channel]
    #[arg(long, value_name = "VOLTS", value_parser = values::volts, allow_negative_numbers = true)]
    threshold: Option<f64>,
    /// The width of the band around the threshold that a signal must cross
    #[arg(long, value_name = "VOLTS", value_parser = values::volts)]
    hysteresis: Option<f64>,
    /// The sample rate, for a file that does not state one
    #[arg(long, value_name = "RATE", value_parser = values::rate)]
    sample_rate: Option<f64>,
    /// The input is bare samples of this many bytes, with channel D0 in bit 0, as from `sigrok-cli -O binary`
    #[arg(long, value_name = "BYTES", requires = "sample_rate", value_parser = value_parser!(u8).range(1..=8))]
    raw: Option<u8>,
    /// The speed of a serial port that gives a frame log
    #[arg(long, default_value = "115200", value_parser = value_parser!(u32).range(50..))]
    baud: u32,
}

impl ReadArgs {
    fn options(&self) -> Options {
        let options =
            Options::default().stop_when(interrupt::flag()).frame_logs(true).follow_silence(true);
        let options = self.threshold.into_iter().fold(options, Options::threshold);
        let options = self.hysteresis.into_iter().fold(options, Options::hysteresis);
        let options = self.raw.map(usize::from).into_iter().fold(options, Options::raw);
        self.sample_rate.into_iter().fold(options, Options::sample_rate)
    }

    pub(crate) fn open(&self, path: &Path) -> Result<Capture> {
        if path == Path::new("-") {
            return Ok(Capture::from_reader("standard input", io::stdin(), &self.options())?);
        }
        #[cfg(unix)]
        if let Some(port) = crate::live::serial::open(path, self.baud)? {
            return Ok(Capture::from_reader(&path.display().to_string(), port, &self.options())?);
        }
        Ok(Capture::open(path, &self.options())?)
    }

    /// Starts the analyser that sigrok-cli calls `device`.
    pub(crate) fn start(&self, device: &str, channels: Option<&str>) -> Result<Capture> {
        let rate = self.sample_rate.context("--device needs --sample-rate, such as 4MHz")?;
        let analyser = Analyser::find(device, rate, channels)?;
        let size = self.raw.map_or_else(|| analyser.sample_size(), |size| Ok(size.into()))?;
        Ok(Capture::from_streams(device, analyser.runs(), &self.options().raw(size))?)
    }
}

#[derive(Debug, Args)]
pub(crate) struct BusArgs {
    #[command(flatten)]
    pub(crate) display: PanelArgs,
    /// Which channel plays which role: stb clk dio (no stb on two wires); cs wr rd data; rs rw e cs1 cs2 cs3 rst db0..db7 clk1 clk2 cl frm m.
    /// clk=!D1 is an inverted channel, and stb=none a select that was not recorded
    #[arg(long, value_name = "ROLE=CHANNEL,...", help_heading = "Display")]
    pins: Vec<String>,
    /// How long a state must last to be a screen [default: 20ms, or each update of a display that never holds still]
    #[arg(long, value_name = "TIME", value_parser = values::duration, help_heading = "Display")]
    settle: Option<Duration>,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Remove every pulse shorter than this; 0 keeps all [default: those far shorter than the host's own]
    #[arg(long, value_name = "TIME", value_parser = values::duration, help_heading = "Reading the file")]
    min_pulse: Option<Duration>,
}

impl BusArgs {
    /// The files that are read: the capture, if there is one, and the panel file.
    pub(crate) fn claims(&self, capture: Option<&Path>) -> Result<Claims> {
        let mut claims = self.display.claims()?;
        capture.map_or(Ok(()), |path| claims.capture(path)).map(|()| claims)
    }

    /// Opens the capture and finds its bus.
    pub(crate) fn open(&self, path: &Path) -> Result<Replay> {
        let panel = self.display.named()?;
        self.find(self.read.open(path)?, panel)
    }

    /// Finds the bus in `capture`. `panel` is the one that is named.
    pub(crate) fn find(&self, capture: Capture, panel: Option<Panel>) -> Result<Replay> {
        let mut hints = match (&panel, self.display.chip()) {
            (Some(panel), _) => Hints::default().with_hardware(panel.hardware()),
            (None, Some(chip)) => Hints::default().with_chip(chip),
            (None, None) => Hints::default(),
        };
        if !self.pins.is_empty() {
            hints = hints.with_pins(&self.pins.join(","));
        }
        if let Some(width) = self.min_pulse {
            hints = hints.with_min_pulse(width.as_nanos().try_into()?);
        }
        let name = capture.name().to_owned();
        let options =
            self.settle.into_iter().fold(decode::Options::default(), decode::Options::with_settle);
        Ok(Replay::new(name, Bus::find(capture, &hints).map_err(advice::failure)?, panel, options))
    }
}
