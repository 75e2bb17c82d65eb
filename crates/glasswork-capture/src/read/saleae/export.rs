//! Logic 2's binary export: `digital_N.bin` has a channel's toggle times, and `analog_N.bin` its voltages.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::fields::{Fields, checked_rate, nanoseconds};
use crate::error::{EXPORT, Error, Result};
use crate::read::analog::{self, VoltageSink};
use crate::read::channel::Channel;
use crate::read::format::Format;
use crate::read::input::{Input, StoredBytes};
use crate::read::limits;
use crate::read::merge;
use crate::read::options::Options;
use crate::read::parts::PartWriter;
use crate::read::source::{Opened, Source, Stream};
use crate::read::stop::Stop;
use crate::read::timing::Timing;

/// A channel's file. Those of a folder are opened only while they are read.
#[derive(Clone)]
enum File {
    Open(StoredBytes),
    InFolder(PathBuf, Stop),
}

struct Export {
    files: Vec<File>,
    options: Options,
}

/// Whether `digital_3.bin` or `analog_3.bin` is analog, and its channel.
fn parse_name(path: &Path) -> Option<(bool, u32)> {
    let name = path.file_name()?.to_str()?.to_lowercase();
    let (kind, number) = name.strip_suffix(".bin")?.split_once('_')?;
    matches!(kind, "digital" | "analog").then_some((kind == "analog", number.parse().ok()?))
}

pub(crate) fn open_export(file: StoredBytes, name: &str, options: &Options) -> Result<Opened> {
    open(vec![(parse_name(Path::new(name)).map_or(0, |found| found.1), File::Open(file))], options)
}

pub(crate) fn open_folder(folder: &Path, options: &Options) -> Result<Opened> {
    let mut found = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        found.extend(parse_name(&path).filter(|_| path.is_file()).map(|key| (key, path)));
        if found.len() > limits::CHANNELS {
            return Err(limits::exceeded("channels", limits::CHANNELS));
        }
    }
    if found.is_empty() {
        let cause = "this is a folder, and holds no digital_N.bin or analog_N.bin from Saleae's binary export";
        return Err(Error::unsupported(cause, "name the capture file itself"));
    }
    found.sort();
    open(
        found
            .into_iter()
            .map(|((_, number), path)| (number, File::InFolder(path, options.stop.clone())))
            .collect(),
        options,
    )
}

fn open(files: Vec<(u32, File)>, options: &Options) -> Result<Opened> {
    let (mut channels, mut rates) = (Vec::new(), Vec::new());
    for (number, file) in &files {
        let (analog, rate) = file.read(|mut reader| {
            let rate = if reader.stretches > 0 { reader.stretch()?.rate } else { None };
            Ok((reader.analog, rate))
        })?;
        channels.push(Channel::new(
            &format!("{} {number}", if analog { "Analog" } else { "Channel" }),
            analog,
        ));
        rates.push(rate);
    }
    // The digital channels come first, and a bus is far more likely on those.
    let timing = Timing::timed(rates[0], options, []);
    let source = Box::new(Export {
        files: files.into_iter().map(|file| file.1).collect(),
        options: options.clone(),
    });
    Ok(Opened { format: Format::SaleaeBinary, channels, timing, warnings: Vec::new(), source })
}

impl Source for Export {
    fn stream(&mut self, selection: &[usize], _: &mut Vec<String>) -> Result<Box<dyn Stream>> {
        merge::by_channel(selection, |channel| {
            let (file, options) = (self.files[channel].clone(), self.options.clone());
            move |writer: &mut PartWriter| {
                file.read(|reader| {
                    writer.measure(0, reader.length);
                    if !reader.analog {
                        return reader.toggles(writer);
                    }
                    analog::follow(writer, &options, |sink| {
                        file.read(|reader| reader.voltages(sink))
                    })
                })
            }
        })
    }
}

impl File {
    fn read<T>(&self, read: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        match self {
            Self::Open(bytes) => Reader::open(bytes.clone()).and_then(read),
            Self::InFolder(path, stop) => {
                (Input::open(path, stop).and_then(Input::into_stored).and_then(Reader::open))
                    .and_then(read)
                    .map_err(|error| error.in_file(&path.display().to_string()))
            }
        }
    }
}

struct Reader {
    fields: Fields<StoredBytes>,
    length: u64,
    version: u32,
    analog: bool,
    /// Version 0 has one. Between those of version 1 there is no data.
    stretches: u64,
}

struct Stretch {
    high: bool,
    rate: Option<f64>,
    /// Seconds.
    begin: f64,
    end: f64,
    /// Toggles or voltages.
    count: u64,
}

impl Stretch {
    /// Where the stretch before this one `ended`, if a sample is missing between them.
    fn gap_after(&self, ended: Option<i64>) -> Option<i64> {
        let half_a_sample = self.rate.map_or(0.0, |rate| 0.5e9 / rate);
        let begin = nanoseconds(self.begin).ok()?;
        ended.filter(|&ended| (begin - ended) as f64 > half_a_sample)
    }
}

impl Reader {
    fn open(bytes: StoredBytes) -> Result<Self> {
        let length = bytes.remaining();
        let (mut fields, version, kind) = Fields::open(bytes)?;
        if kind == 100 {
            return Err(Error::unsupported(
                "this is one member of a Saleae session",
                "open the .sal file itself",
            ));
        }
        if version > 1 || kind > 1 {
            return Err(Error::unsupported(
                format!("Saleae's version {version}, type {kind} is not known"),
                EXPORT,
            ));
        }
        let stretches = if version == 0 { 1 } else { fields.u64()? };
        Ok(Self { fields, length, version, analog: kind == 1, stretches })
    }

    fn stretch(&mut self) -> Result<Stretch> {
        let (fields, old) = (&mut self.fields, self.version == 0);
        let stretch = if self.analog {
            let begin = fields.f64()?;
            // Version 1 has the trigger's time first.
            let rate = if old {
                fields.u64()? as f64
            } else {
                fields.skip(8).and_then(|()| fields.f64())?
            };
            let (rate, count) = (checked_rate(rate / fields.u64()? as f64)?, fields.u64()?);
            Stretch {
                high: false,
                rate: Some(rate),
                begin,
                end: begin + count as f64 / rate,
                count,
            }
        } else {
            let high = fields.u32()? != 0;
            let rate = if old { None } else { Some(checked_rate(fields.f64()?)?) };
            Stretch { high, rate, begin: fields.f64()?, end: fields.f64()?, count: fields.u64()? }
        };
        if stretch.count
            > self.length.saturating_sub(fields.offset) / if self.analog { 4 } else { 8 }
        {
            return Err(self.locate(Error::damaged(format!(
                "the file is too short for its {} values",
                stretch.count
            ))));
        }
        Ok(stretch)
    }

    /// Names the field that was read last.
    fn locate(&self, error: Error) -> Error {
        error.at(format_args!("byte {}", self.fields.offset - 8))
    }

    /// `seconds` in nanoseconds, which becomes the `latest` time.
    #[inline]
    fn advance(&self, latest: &mut i64, seconds: f64) -> Result<i64> {
        let time = nanoseconds(seconds).map_err(|error| self.locate(error))?;
        if time < std::mem::replace(latest, time) {
            Err(self.locate(Error::time_runs_backwards()))
        } else {
            Ok(time)
        }
    }

    fn toggles(mut self, writer: &mut PartWriter) -> Result<()> {
        let (mut latest, mut ended) = (i64::MIN, None);
        for _ in 0..self.stretches {
            let stretch = self.stretch()?;
            if let Some(from) = stretch.gap_after(ended) {
                writer.lose(from)?;
            }
            let Stretch { mut high, begin, end, count, .. } = stretch;
            writer.resume(self.advance(&mut latest, begin)?, high)?;
            for _ in 0..count {
                let seconds = self.fields.f64()?;
                high = !high;
                writer.set(self.advance(&mut latest, seconds)?, high)?;
                writer.reach(latest, 8)?;
            }
            let end = nanoseconds(end).map_err(|error| self.locate(error))?;
            writer.reach(*ended.insert(end.max(latest)), 0)?;
        }
        Ok(())
    }

    fn voltages(mut self, sink: &mut VoltageSink) -> Result<()> {
        let (mut latest, mut ended) = (i64::MIN, None);
        for _ in 0..self.stretches {
            let stretch = self.stretch()?;
            if let Some(from) = stretch.gap_after(ended) {
                sink.lose(from)?;
            }
            let Stretch { rate, begin, end, count, .. } = stretch;
            let seconds = |n: u64| begin + n as f64 / rate.unwrap_or(1.0);
            for bound in [begin, seconds(count.saturating_sub(1))] {
                self.advance(&mut latest, bound)?;
            }
            ended = Some(nanoseconds(end)?);
            let samples = self.fields.reader.by_ref().take(4 * count);
            self.fields.offset +=
                4 * sink.feed(samples, |n| nanoseconds(seconds(n)).unwrap_or(latest))?;
        }
        Ok(())
    }
}
