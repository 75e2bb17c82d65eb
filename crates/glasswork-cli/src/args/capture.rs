//! How to read a capture, and which bus is in it.

use std::io;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use glasswork_capture::{Capture, Options};
use glasswork_lab::bus::{Bus, Hints};
use glasswork_lab::decode;

use super::{PanelArgs, values};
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
}

impl ReadArgs {
    pub(crate) fn open(&self, path: &Path) -> Result<Capture> {
        let options = Options::default().stop_when(interrupt::flag());
        let options = self.threshold.into_iter().fold(options, Options::threshold);
        let options = self.hysteresis.into_iter().fold(options, Options::hysteresis);
        let options = self.sample_rate.into_iter().fold(options, Options::sample_rate);
        Ok(if path == Path::new("-") {
            Capture::from_reader("standard input", io::stdin(), &options)?
        } else {
            Capture::open(path, &options)?
        })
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
    read: ReadArgs,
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

    /// Opens the capture alone.
    pub(crate) fn capture(&self, path: &Path) -> Result<Capture> {
        self.read.open(path)
    }

    /// Opens the capture and finds its bus.
    pub(crate) fn open(&self, path: &Path) -> Result<Replay> {
        let panel = self.display.named()?;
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
        let capture = self.read.open(path)?;
        let name = capture.name().to_owned();
        let options =
            self.settle.into_iter().fold(decode::Options::default(), decode::Options::with_settle);
        Ok(Replay::new(name, Bus::find(capture, &hints).map_err(advice::failure)?, panel, options))
    }
}
