//! Settings for what a file leaves unsaid.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::error::{Error, ErrorKind, Result};
use crate::read::limits::RATES;
use crate::read::stop::Stop;

/// How to read a capture. The defaults work everything out from the file.
///
/// ```
/// let options = glasswork_capture::Options::default().threshold(1.65).hysteresis(0.4);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) threshold: Option<f64>,
    pub(crate) hysteresis: Option<f64>,
    pub(crate) sample_rate: Option<f64>,
    pub(crate) raw: Option<usize>,
    pub(crate) frame_logs: bool,
    pub(crate) follows_silence: bool,
    pub(crate) stop: Stop,
}

impl Options {
    /// The voltage between low and high on every analog channel. By default each channel gets the
    /// midpoint of its own two levels.
    #[must_use]
    pub fn threshold(mut self, volts: f64) -> Self {
        self.threshold = Some(volts);
        self
    }

    /// The full width of the band around the threshold inside which an analog channel keeps its
    /// level. By default it is 30% of the channel's swing, or 10% of a given threshold.
    #[must_use]
    pub fn hysteresis(mut self, volts: f64) -> Self {
        self.hysteresis = Some(volts);
        self
    }

    /// Samples a second, for a file that states none. A rate stated in the file wins.
    #[must_use]
    pub fn sample_rate(mut self, hz: f64) -> Self {
        self.sample_rate = Some(hz);
        self
    }

    /// Takes the input for bare samples of this many `bytes`, from 1 to 8, as `sigrok-cli -O binary`
    /// writes them. The channels are D0, in bit 0 of the first byte, and so on. Give the
    /// [sample rate](Self::sample_rate) too.
    #[must_use]
    pub fn raw(mut self, bytes: usize) -> Self {
        self.raw = Some(bytes);
        self
    }

    /// Whether a log of frames opens as [`Format::FrameLog`](crate::Format::FrameLog), to be read with
    /// [`read_frames`](crate::Capture::read_frames). By default it is refused, since it has no waveform.
    #[must_use]
    pub fn frame_logs(mut self, accept: bool) -> Self {
        self.frame_logs = accept;
        self
    }

    /// Whether reading a VCD or CSV from a silent pipe gives an empty batch five times a second, with
    /// its [`silence`](crate::Capture::silence). By default it waits.
    #[must_use]
    pub fn follow_silence(mut self, follow: bool) -> Self {
        self.follows_silence = follow;
        self
    }

    /// Ends the capture once `flag` is set, as by a signal handler, even while it waits on a silent
    /// pipe. A pipe is still read for up to a second, for what has already been sent. A warning says
    /// if anything is left out, and a stop before the first sample is an error.
    #[must_use]
    pub fn stop_when(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stop = Stop::on(flag);
        self
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let check =
            |name, value: Option<f64>, range: std::ops::RangeInclusive<f64>, remedy| match value {
                Some(value) if !range.contains(&value) => Err(Error::new(
                    ErrorKind::Usage,
                    format!("a {name} of {value} is out of range"),
                    remedy,
                )),
                _ => Ok(()),
            };
        check("threshold", self.threshold, -1e9..=1e9, "give it in volts, such as 1.65")?;
        check("hysteresis", self.hysteresis, 0.0..=1e9, "give zero or more volts, such as 0.4")?;
        let bytes = self.raw.map(|bytes| bytes as f64);
        check("sample size", bytes, 1.0..=8.0, "give 1 byte for up to 8 channels, or 2 for 16")?;
        check("sample rate", self.sample_rate, RATES, "give it in hertz, such as 24000000")
    }
}
