//! `.sal`: a ZIP of `meta.json` and of each channel's run lengths. Saleae does not publish the layout.

use std::io::Read;

use serde::Deserialize;

use super::fields::{Fields, checked_rate, nanoseconds};
use crate::error::{EXPORT, Error, Result};
use crate::read::archive::{Archive, Member, MemberReader};
use crate::read::channel::Channel;
use crate::read::format::Format;
use crate::read::limits;
use crate::read::merge;
use crate::read::parts::PartWriter;
use crate::read::source::{Opened, Source, Stream};
use crate::read::timing::{Clock, Timing};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct MetaJson {
    bin_data: Vec<ChannelEntry>,
    data: Settings,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Settings {
    rows_settings: Vec<Row>,
    /// Seconds, or -1 for none.
    digital_trigger_time: Option<f64>,
}

/// A channel, and in `binData` the member that holds it.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct ChannelEntry {
    r#type: Option<Box<str>>,
    device_channel: Option<u32>,
    index: Option<u32>,
    file: Option<Box<str>>,
}

/// Old versions describe the channel in the row itself.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Row {
    name: Option<Box<str>>,
    channel: Option<Box<ChannelEntry>>,
    r#type: Option<Box<str>>,
    index: Option<u32>,
}

fn digital(kind: Option<&str>, number: Option<u32>) -> Option<u32> {
    number.filter(|_| kind == Some("Digital"))
}

impl ChannelEntry {
    fn digital(&self) -> Option<u32> {
        digital(self.r#type.as_deref(), self.device_channel.or(self.index))
    }
}

impl Row {
    fn digital(&self) -> Option<u32> {
        self.channel
            .as_ref()
            .map_or(digital(self.r#type.as_deref(), self.index), |channel| channel.digital())
    }
}

struct Session {
    members: Vec<Member>,
    /// Time 0, as in Logic's own exports.
    trigger: i64,
}

pub(crate) fn open_session(archive: &Archive) -> Result<Opened> {
    let header = archive.require("meta.json")?;
    let meta: MetaJson = serde_json::from_slice(&archive.header("meta.json")?)
        .map_err(|error| header.locate(Error::damaged(format!("it cannot be read ({error})"))))?;
    let mut stored: Vec<_> = meta
        .bin_data
        .iter()
        .filter_map(|bin| Some((bin.digital()?, bin.file.as_deref()?)))
        .collect();
    stored.sort_unstable();
    if stored.len() > limits::CHANNELS {
        return Err(header.locate(limits::exceeded("channels", limits::CHANNELS)));
    }
    let (mut channels, mut members) = (Vec::new(), Vec::new());
    for &(number, file) in &stored {
        let row = meta.data.rows_settings.iter().find(|row| row.digital() == Some(number));
        let name = row.and_then(|row| row.name.as_deref()).filter(|name| !name.is_empty());
        channels.push(Channel::new(name.unwrap_or(&format!("Channel {number}")), false));
        members.push(archive.require(file.trim_start_matches("./"))?.clone());
    }
    let Some(first) = members.first() else {
        return Err(Error::unsupported(
            "this Saleae session has no digital channels",
            "export its channels as CSV",
        ));
    };
    let timing = Timing::Stated(Blocks::open(first).map_err(|error| first.locate(error))?.rate);
    let analog = meta.bin_data.iter().any(|bin| bin.r#type.as_deref() == Some("Analog"));
    let warnings = Vec::from_iter(
        analog.then(|| "analog channels are skipped; export them as CSV to use them".into()),
    );
    let trigger = nanoseconds(meta.data.digital_trigger_time.unwrap_or(0.0).max(0.0))
        .map_err(|e| header.locate(e))?;
    Ok(Opened {
        format: Format::Saleae,
        channels,
        timing,
        warnings,
        source: Box::new(Session { members, trigger }),
    })
}

impl Source for Session {
    fn stream(&mut self, selection: &[usize], _: &mut Vec<String>) -> Result<Box<dyn Stream>> {
        merge::by_channel(selection, |channel| {
            let (member, trigger) = (self.members[channel].clone(), self.trigger);
            move |writer: &mut PartWriter| {
                follow(&member, trigger, writer).map_err(|error| member.locate(error))
            }
        })
    }
}

/// A channel's member, read past its header.
struct Blocks {
    fields: Fields<MemberReader>,
    version: u32,
    rate: f64,
    /// The samples that are valid. A looping or trimmed capture stores more.
    first: u64,
    last: u64,
    count: u64,
}

struct Block {
    begin: u64,
    end: u64,
    /// The first level. Version 1 gives it after the runs.
    high: bool,
    run_bytes: u64,
}

impl Blocks {
    fn open(member: &Member) -> Result<Self> {
        let (mut fields, version, kind) = Fields::open(MemberReader::new(vec![member.clone()]))?;
        if !(1..=3).contains(&version) || kind != 100 {
            return Err(Error::unsupported(
                format!("its layout (version {version}, type {kind}) is not known"),
                EXPORT,
            ));
        }
        fields.skip(1)?;
        let rate = checked_rate(fields.f64()?)?;
        // The wall-clock time of the start.
        fields.skip(16)?;
        let mut optional =
            |default| if fields.bytes()? == [0] { Ok(default) } else { fields.u64() };
        let (first, last) = (optional(0)?, optional(u64::MAX)?);
        let count = fields.u64()?;
        Ok(Self { fields, version, rate, first, last, count })
    }

    fn head(&mut self) -> Result<Block> {
        let (begin, end) = (self.fields.u64()?, self.fields.u64()?);
        // Version 1 has the length, the rate and a 1 here.
        let high = if self.version == 1 {
            self.fields.skip(24).map(|()| false)?
        } else {
            self.fields.bytes()? != [0, 0]
        };
        Ok(Block { begin, end, high, run_bytes: self.fields.u64()? })
    }

    /// Reads the index that follows a version 1 block's runs, and returns the first level.
    fn index(&mut self) -> Result<bool> {
        let later = self
            .fields
            .u64()?
            .checked_sub(1)
            .ok_or_else(|| Error::damaged("a block has no first level"))?;
        self.fields.skip(16)?;
        let high = self.fields.u32()? != 0;
        self.fields.skip(later.saturating_mul(20)).map(|()| high)
    }

    /// A run is its length less one, high bits first: six in the first byte and seven in the
    /// others. The bit above them says that more follow.
    #[inline]
    fn run(&mut self) -> Result<u64> {
        let [byte] = self.fields.bytes()?;
        let (mut value, mut more) = (u64::from(byte & 0x3f), byte & 0x40 != 0);
        while more {
            let [byte] = self.fields.bytes()?;
            (value, more) = (value.saturating_mul(128) | u64::from(byte & 0x7f), byte & 0x80 != 0);
        }
        Ok(value.saturating_add(1))
    }
}

fn follow(member: &Member, trigger: i64, writer: &mut PartWriter) -> Result<()> {
    let mut blocks = Blocks::open(member)?;
    // A second reader runs one block ahead for the levels of version 1, so that no block is held in memory.
    let mut ahead = (blocks.version == 1).then(|| Blocks::open(member)).transpose()?;
    let (clock, mut sample, mut reported) = (Clock::at_rate(blocks.rate), 0, 0);
    writer.measure(0, member.size);
    for _ in 0..blocks.count {
        let Block { begin, end, mut high, run_bytes } = blocks.head()?;
        if let Some(ahead) = &mut ahead {
            ahead.head()?;
            ahead.fields.skip(run_bytes)?;
            high = ahead.index()?;
        }
        if begin < sample {
            return Err(Error::damaged(format!(
                "time runs backwards in the block at sample {begin}"
            )));
        }
        clock.checked_time(end)?;
        let stop = blocks.fields.offset.saturating_add(run_bytes);
        if sample < begin.min(blocks.last) {
            writer.lose(clock.time(sample) - trigger)?;
        }
        sample = begin;
        while blocks.fields.offset < stop && sample < end {
            let next = sample.saturating_add(blocks.run()?);
            let from = sample.max(blocks.first);
            if from < next.min(end) && from <= blocks.last {
                writer.resume(clock.time(from) - trigger, high)?;
            }
            (sample, high) = (next, !high);
        }
        if sample != end || blocks.fields.offset != stop {
            return Err(Error::damaged(format!(
                "the runs of the block at sample {begin} do not add up to its length"
            )));
        }
        if ahead.is_some() {
            blocks.index()?;
        }
        writer
            .reach(clock.time(end.min(blocks.last)) - trigger, blocks.fields.offset - reported)?;
        reported = blocks.fields.offset;
    }
    // The checksum is checked at the member's end.
    std::io::copy(&mut blocks.fields.reader.by_ref(), &mut std::io::sink())?;
    Ok(())
}
