//! DSView sessions: a ZIP of a header and of each channel's samples, eight to a byte.

use crate::change::low_bits;
use crate::error::{EXPORT, Error, Result};
use crate::read::archive::{Archive, Ini, Member, MemberReader, total_size};
use crate::read::channel::Channel;
use crate::read::format::Format;
use crate::read::input::read_full;
use crate::read::merge;
use crate::read::options::Options;
use crate::read::parts::PartWriter;
use crate::read::source::{Opened, Source, Stream};
use crate::read::timing::{Clock, Timing};

struct Session {
    clock: Clock,
    samples: u64,
    /// The blocks of each channel.
    blocks: Vec<Vec<Member>>,
}

pub(crate) fn open(archive: &Archive, options: &Options) -> Result<Opened> {
    let header = Ini::read(archive, "header", "[header]")?;
    if header.number("device mode")?.is_some_and(|mode| mode != 0) {
        return Err(Error::unsupported(
            "this DSView session is from an oscilloscope or a data logger",
            EXPORT,
        ));
    }
    if archive.find("data").is_some() {
        return Err(Error::unsupported("this DSView session has the layout of version 1", EXPORT));
    }
    let (mut channels, mut blocks, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for (number, name) in header.channels("probe")? {
        archive.require(&format!("L-{number}/0"))?;
        channels.push(Channel::new(name, false));
        blocks.push(archive.numbered(&format!("L-{number}/"), 0)?);
    }
    if let Some(short) =
        blocks.iter().position(|own| blocks.iter().any(|other| other.len() > own.len()))
    {
        return Err(Error::damaged(format!(
            "the last blocks of channel {:?} are missing",
            channels[short].name()
        )));
    }
    // The total is that of the whole recording, even if only a range was saved.
    let stored = blocks.iter().map(|blocks| total_size(blocks).saturating_mul(8));
    let samples = stored.chain(header.number("total samples")?).min().unwrap_or(0);
    let (timing, clock) = Timing::counted(header.sample_rate()?, options, &mut warnings);
    clock.checked_time(samples)?;
    Ok(Opened {
        format: Format::DsView,
        channels,
        timing,
        warnings,
        source: Box::new(Session { clock, samples, blocks }),
    })
}

impl Source for Session {
    fn stream(&mut self, selection: &[usize], _: &mut Vec<String>) -> Result<Box<dyn Stream>> {
        let (clock, samples) = (self.clock, self.samples);
        merge::by_channel(selection, |channel| {
            let blocks = self.blocks[channel].clone();
            move |writer: &mut PartWriter| follow(blocks, samples, clock, writer)
        })
    }
}

/// Reads to the end of the blocks, past the last sample if need be, so that their checksums are checked.
fn follow(blocks: Vec<Member>, samples: u64, clock: Clock, writer: &mut PartWriter) -> Result<()> {
    /// Words that are tested for an edge together, which compiles to vector instructions.
    const GROUP: usize = 8;
    writer.measure(0, total_size(&blocks));
    let (mut reader, mut buffer) = (MemberReader::new(blocks), vec![0; 64 << 10]);
    // The last level, in every bit.
    let (mut index, mut idle) = (0, 0_u64);
    loop {
        let filled = read_full(&mut reader, &mut buffer)?;
        let end = samples.min(index + 8 * filled as u64);
        if index == 0 && end > 0 {
            idle = u64::from(buffer[0] & 1).wrapping_neg();
            writer.set(0, idle != 0)?;
        }
        let groups = buffer.as_chunks::<8>().0.as_chunks::<GROUP>().0;
        for (first, group) in (index..end).step_by(64 * GROUP).zip(groups) {
            let words = group.map(u64::from_le_bytes);
            if words.iter().fold(0, |any, word| any | word ^ idle) == 0 {
                continue;
            }
            for (first, word) in (first..end).step_by(64).zip(words) {
                let mut edges =
                    (word ^ (word << 1 | idle & 1)) & low_bits((end - first).min(64) as usize);
                while edges != 0 {
                    let bit = edges.trailing_zeros();
                    writer.set(clock.time(first + u64::from(bit)), word >> bit & 1 == 1)?;
                    edges &= edges - 1;
                }
                idle = (word >> 63).wrapping_neg();
            }
        }
        index = end;
        writer.reach(clock.time(end), filled as u64)?;
        if filled < buffer.len() {
            return Ok(());
        }
    }
}
