//! sigrok and PulseView sessions: a ZIP of a header and of raw samples in numbered chunks.

mod logic;
mod sparse;

use crate::error::{Error, Result};
use crate::read::archive::{Archive, Ini, Member, MemberReader, total_size};
use crate::read::channel::Channel;
use crate::read::format::Format;
use crate::read::options::Options;
use crate::read::parts::PartStream;
use crate::read::source::{Opened, Source, Stream};
use crate::read::timing::{Clock, Timing};
use crate::read::{analog, limits, merge};

struct Session {
    clock: Clock,
    options: Options,
    /// Bytes in a logic sample.
    unit: usize,
    logic: Vec<Member>,
    /// The bit of each logic channel. These come first.
    bits: Vec<usize>,
    /// The chunks of each analog channel.
    analog: Vec<Vec<Member>>,
}

pub(crate) fn open(archive: &Archive, options: &Options) -> Result<Opened> {
    let header = Ini::read(archive, "metadata", "[device 1]")?;
    let (mut channels, mut warnings) = (Vec::new(), Vec::new());
    let (timing, clock) = Timing::counted(header.sample_rate()?, options, &mut warnings);
    let (logic, bits, analog) = (Vec::new(), Vec::new(), Vec::new());
    let mut session = Session { clock, options: options.clone(), unit: 1, logic, bits, analog };

    if let Some(stem) = header.get("capturefile") {
        session.logic = match archive.find(stem) {
            Some(whole) => vec![whole.clone()],
            None => archive.numbered(&format!("{stem}-"), 1)?,
        };
    }
    if !session.logic.is_empty() {
        let unit = header
            .number("unitsize")?
            .filter(|&unit| unit > 0)
            .ok_or_else(|| header.invalid("unitsize"))?;
        if unit > limits::CHANNELS as u64 / 8 {
            return Err(header.locate(limits::exceeded("channels", limits::CHANNELS)));
        }
        session.unit = unit as usize;
        clock.checked_time(total_size(&session.logic) / unit)?;
        // A device can list more probes than its samples hold.
        for (number, name) in header
            .channels("probe")?
            .into_iter()
            .filter(|sink| (1..=8 * session.unit).contains(&sink.0))
        {
            channels.push(Channel::new(name, false));
            session.bits.push(number - 1);
        }
    }
    for (number, name) in header.channels("analog")? {
        let chunks = archive.numbered(&format!("analog-1-{number}-"), 1)?;
        clock.checked_time(total_size(&chunks) / 4)?;
        if !chunks.is_empty() {
            channels.push(Channel::new(name, true));
            session.analog.push(chunks);
        }
    }
    if channels.is_empty() {
        return Err(Error::no_samples());
    }
    Ok(Opened { format: Format::Sigrok, channels, timing, warnings, source: Box::new(session) })
}

impl Source for Session {
    fn stream(&mut self, selection: &[usize], _: &mut Vec<String>) -> Result<Box<dyn Stream>> {
        let channels = merge::distinct(selection);
        let (logic, analog) =
            channels.split_at(channels.partition_point(|channel| channel.0 < self.bits.len()));
        let mut streams = Vec::new();
        if !logic.is_empty() {
            let bits: Vec<_> =
                logic.iter().map(|&(channel, mask)| (self.bits[channel], mask)).collect();
            streams.push(logic::start(&self.logic, self.unit, &bits, self.clock)?);
        }
        for &(channel, mask) in analog {
            let (chunks, clock, options) =
                (self.analog[channel - self.bits.len()].clone(), self.clock, self.options.clone());
            streams.push(PartStream::of_channel(mask, analog.len(), move |writer| {
                writer.measure(0, total_size(&chunks));
                analog::follow(writer, &options, |sink| {
                    sink.feed(MemberReader::new(chunks.clone()), |n| clock.time(n)).map(drop)
                })
            })?);
        }
        merge::merge(streams)
    }
}
