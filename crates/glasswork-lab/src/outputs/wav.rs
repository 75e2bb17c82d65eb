//! The buzzer as WAV.

use std::fmt;
use std::io::{self, BufWriter, Seek, Write};

use glasswork_model::Output;

use super::{Error, Feed, LIMIT, Warning};
use crate::family::Buzzer;
use crate::{ChipState, Hardware, Screen};

/// Samples a second. Both tones' edges fall on samples.
const RATE: u32 = 48_000;
const SECOND: i128 = 1_000_000_000;
/// How much of an unchanging tone or silence is kept.
const LONGEST: i64 = 10_000_000_000;
/// A quarter of full scale, since a square wave at these pitches is harsh.
const AMPLITUDE: f32 = 8192.0;
const HEADER: u64 = 44;

/// Writes the voltage from BZ to /BZ as 16-bit mono WAV at 48 kHz. Several chips are mixed.
///
/// It starts at time 0, or with the first screen if that is earlier. A tone or silence that lasts over
/// 10 s is cut to that.
pub struct WavWriter<W: Write + Seek> {
    wav: hound::WavWriter<BufWriter<W>>,
    limit: u64,
    feed: Feed,
    /// The chips that are sounding, and since when they have sounded so.
    sounding: Vec<ChipState>,
    since: i64,
    cut: i64,
    heard: bool,
    full: Option<i64>,
    assumed: Option<i64>,
}

impl<W: Write + Seek> WavWriter<W> {
    /// Starts the file. `out` needs no buffer of its own.
    ///
    /// # Errors
    /// If `out` fails; or if the chip has no buzzer, and then nothing is written.
    pub fn new(out: W, hardware: Hardware) -> Result<Self, Error> {
        if Screen::holding(hardware, &[]).chips().iter().all(|state| buzzer(state).is_none()) {
            return Err(Error::NoBuzzer(hardware.chip()));
        }
        let format = hound::WavSpec {
            channels: 1,
            sample_rate: RATE,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        Ok(Self {
            wav: hound::WavWriter::new(BufWriter::new(out), format).map_err(io_error)?,
            limit: LIMIT,
            feed: Feed::new(hardware),
            sounding: Vec::new(),
            since: 0,
            cut: 0,
            heard: false,
            full: None,
            assumed: None,
        })
    }

    /// The same with another limit than [`LIMIT`] on the file's size. WAV allows at most 4 GiB.
    #[must_use]
    pub fn with_limit(self, bytes: u64) -> Self {
        Self { limit: bytes.clamp(HEADER, u32::MAX.into()), ..self }
    }

    /// Sounds as `screen` does from its time on.
    ///
    /// # Errors
    /// If the output fails, or the screen is of other hardware or earlier than the last.
    pub fn screen(&mut self, screen: &Screen) -> Result<(), Error> {
        self.feed.admit(screen)?;
        self.since = self.since.min(screen.time());
        if screen.chips().iter().filter_map(buzzer).any(|buzzer| buzzer.is_assumed) {
            self.assumed.get_or_insert(screen.time());
        }
        let hz = |state: &ChipState| buzzer(state)?.hz;
        let sounding: Vec<_> =
            screen.chips().iter().filter(|state| hz(state).is_some()).cloned().collect();
        if !sounding.iter().map(hz).eq(self.sounding.iter().map(hz)) {
            self.sound_to(screen.time())?;
            self.heard |= !sounding.is_empty();
            self.sounding = sounding;
        }
        Ok(())
    }

    /// Sounds as the last screen does until `end`, completes the file, and says what was left out or assumed.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self, end: i64) -> Result<Vec<Warning>, Error> {
        self.sound_to(end.max(self.since))?;
        self.wav.finalize().map_err(io_error)?;
        let warnings = [
            (!self.heard).then_some(Warning::Silent),
            (self.cut > 0).then_some(Warning::Shortened { total: self.cut }),
            self.full.map(Warning::Full),
            self.assumed.map(Warning::Assumed),
        ];
        Ok(warnings.into_iter().flatten().collect())
    }

    fn sound_to(&mut self, end: i64) -> io::Result<()> {
        let start = std::mem::replace(&mut self.since, end);
        if self.full.is_some() {
            return Ok(());
        }
        let kept = end.min(start.saturating_add(LONGEST));
        let first_sample = |time: i64| -(-i128::from(time) * i128::from(RATE)).div_euclid(SECOND);
        let member = self.feed.hardware.chip().member();
        let chips: Vec<_> =
            self.sounding.iter().map(|state| member.outputs(state, false)).collect();
        for sample in first_sample(start)..first_sample(kept) {
            let time = (sample * SECOND).div_euclid(RATE.into()) as i64;
            if HEADER + 2 * (u64::from(self.wav.len()) + 1) > self.limit {
                self.full = Some(time);
                return Ok(());
            }
            let swings = chips.iter().map(|chip| {
                let level = |pin| chip.level(pin, time).fraction().unwrap_or(0.0);
                level(Output::Bz) - level(Output::NotBz)
            });
            let mix = swings.sum::<f32>() * AMPLITUDE;
            self.wav.write_sample(mix as i16).map_err(io_error)?;
        }
        self.cut = self.cut.saturating_add(end.saturating_sub(kept));
        Ok(())
    }
}

impl<W: Write + Seek> fmt::Debug for WavWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WavWriter").field("feed", &self.feed).finish_non_exhaustive()
    }
}

fn buzzer(state: &ChipState) -> Option<Buzzer> {
    state.chip().member().buzzer(state)
}

fn io_error(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other.to_string()),
    }
}
