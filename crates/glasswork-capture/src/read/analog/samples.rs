//! Reads a channel of binary voltages.

use std::io::Read;

use super::histogram::Histogram;
use super::trigger::Trigger;
use crate::error::Result;
use crate::read::input::read_full;
use crate::read::options::Options;
use crate::read::parts::PartWriter;

/// Where one pass over a channel of binary voltages puts them.
pub(crate) enum VoltageSink<'a, 'b> {
    HistogramSink(&'a mut Histogram),
    Follow(Trigger, &'a mut PartWriter<'b>),
}

impl VoltageSink<'_, '_> {
    /// Says that there is no data from `time` to the next sample.
    pub(crate) fn lose(&mut self, time: i64) -> Result<()> {
        match self {
            Self::HistogramSink(_) => Ok(()),
            Self::Follow(_, writer) => writer.lose(time),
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
                Self::HistogramSink(histogram) => samples.for_each(|volts| histogram.add(volts)),
                Self::Follow(trigger, writer) => {
                    let mut level = None;
                    for (n, volts) in samples.enumerate() {
                        let first = || {
                            (!writer.has_started())
                                .then(|| volts > trigger.low / 2.0 + trigger.high / 2.0)
                        };
                        if let Some(high) =
                            trigger.level(volts).or_else(first).filter(|&high| level != Some(high))
                        {
                            writer.resume(time(done + n as u64), high)?;
                            level = Some(high);
                        }
                        if volts.is_nan() {
                            writer.lose(time(done + n as u64))?;
                            level = None;
                        }
                    }
                    writer.reach(time(done + filled as u64 / 4), filled as u64)?;
                }
            }
            done += filled as u64 / 4;
            if filled < buffer.len() {
                return Ok(done);
            }
        }
    }
}

/// Turns a channel of voltages into `writer`. Without a given threshold, `pass` is made twice.
pub(crate) fn follow(
    writer: &mut PartWriter,
    options: &Options,
    pass: impl Fn(&mut VoltageSink) -> Result<()>,
) -> Result<()> {
    let trigger = match Trigger::given(options) {
        Some(trigger) => trigger,
        None => {
            let mut histogram = Histogram::default();
            pass(&mut VoltageSink::HistogramSink(&mut histogram))?;
            histogram.trigger(options)
        }
    };
    pass(&mut VoltageSink::Follow(trigger, writer))
}
