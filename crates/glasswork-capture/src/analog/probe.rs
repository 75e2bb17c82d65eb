//! Reads a channel of binary voltages.

use std::io::Read;

use super::histogram::Histogram;
use super::trigger::Trigger;
use crate::error::Result;
use crate::input::read_full;
use crate::options::Options;
use crate::tracks::Track;

/// Where one pass over a channel of binary voltages puts them.
pub(crate) enum Probe<'a, 'b> {
    Survey(&'a mut Histogram),
    Follow(Trigger, &'a mut Track<'b>),
}

impl Probe<'_, '_> {
    /// Says that there is no data from `time` to the next sample.
    pub(crate) fn lose(&mut self, time: i64) -> Result<()> {
        match self {
            Self::Survey(_) => Ok(()),
            Self::Follow(_, track) => track.lose(time),
        }
    }

    /// Takes little-endian `f32`s to the end of `reader`, and returns how many. `time` places a sample by its number.
    pub(crate) fn feed(&mut self, mut reader: impl Read, time: impl Fn(u64) -> i64) -> Result<u64> {
        let (mut buffer, mut done) = (vec![0; 32 << 10], 0);
        loop {
            let filled = read_full(&mut reader, &mut buffer)?;
            let samples =
                buffer[..filled].as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes));
            match self {
                Self::Survey(histogram) => samples.for_each(|volts| histogram.add(volts)),
                Self::Follow(trigger, track) => {
                    let mut level = None;
                    for (n, volts) in samples.enumerate() {
                        let first = || {
                            (!track.has_started())
                                .then(|| volts > trigger.low / 2.0 + trigger.high / 2.0)
                        };
                        if let Some(high) =
                            trigger.level(volts).or_else(first).filter(|&high| level != Some(high))
                        {
                            track.resume(time(done + n as u64), high)?;
                            level = Some(high);
                        }
                        if volts.is_nan() {
                            track.lose(time(done + n as u64))?;
                            level = None;
                        }
                    }
                    track.reach(time(done + filled as u64 / 4), filled as u64)?;
                }
            }
            done += filled as u64 / 4;
            if filled < buffer.len() {
                return Ok(done);
            }
        }
    }
}

/// Turns a channel of voltages into `track`. Without a given threshold, `pass` is made twice.
pub(crate) fn follow(
    track: &mut Track,
    options: &Options,
    pass: impl Fn(&mut Probe) -> Result<()>,
) -> Result<()> {
    let trigger = match Trigger::given(options) {
        Some(trigger) => trigger,
        None => {
            let mut histogram = Histogram::default();
            pass(&mut Probe::Survey(&mut histogram))?;
            histogram.trigger(options)
        }
    };
    pass(&mut Probe::Follow(trigger, track))
}
