//! Logs of a serial bus's frames: a line each, or a table from Saleae's SPI analyser.

mod clock;
mod lines;
mod table;

use std::time::{Duration, Instant};

use crate::error::Result;
use crate::read::format::Format;
use crate::read::pipeline::{Capacity, Pipeline, Polled};
use crate::read::source::{Batch, Opened, Source, Stream};
use crate::read::text::{Chunk, TextInput};
use crate::read::timing::Timing;
use crate::text::utf8_or_windows_1252;
use lines::Lines;
use table::Table;

/// How often a silent pipe is reported. It is longer than a USB serial port holds bytes back.
const PATIENCE: Duration = Duration::from_millis(50);

/// What a log says was sent while a chip was selected. If it has neither bytes nor bits, the log is
/// damaged there, or says that something was lost.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    line: u64,
    time: Option<i64>,
    bytes: Option<Vec<u8>>,
    bits: Option<Vec<bool>>,
    is_marked: bool,
}

impl Frame {
    /// The line of the log in which it starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Its time in nanoseconds, if the log gives one. Times may run backwards.
    pub fn time(&self) -> Option<i64> {
        self.time
    }

    /// Its bytes, if it can be read as such.
    pub fn bytes(&self) -> Option<&[u8]> {
        self.bytes.as_deref()
    }

    /// Its bits in the order written, if it can be read as such. `10 01` is both bytes and bits.
    pub fn bits(&self) -> Option<&[bool]> {
        self.bits.as_deref()
    }

    /// Whether the log itself says that it was broken, or that frames were lost here.
    pub fn is_marked_lost(&self) -> bool {
        self.is_marked
    }
}

enum Parser {
    Lines(Lines),
    Table(Box<Table>),
}

/// Whether the lines that have come so far show `body` to be a log.
pub(crate) fn recognise(body: &TextInput) -> bool {
    parser(body).is_some()
}

fn parser(body: &TextInput) -> Option<Parser> {
    /// Lines that are looked at: the first, and the latest, since a greeting may be long.
    const EVIDENCE: [usize; 2] = [80, 120];
    let mut lines = split(body.whole_lines());
    let start: Vec<_> = lines.by_ref().take(EVIDENCE[0]).collect();
    let latest: Vec<_> = lines.rev().take(EVIDENCE[1]).collect();
    let first: Vec<_> =
        start.into_iter().chain(latest.into_iter().rev()).map(utf8_or_windows_1252).collect();
    let table = first.iter().find_map(|line| Table::under(line).map(Box::new));
    table.map(Parser::Table).or_else(|| Lines::recognise(&first).map(Parser::Lines))
}

/// Carriage returns end lines only in a text with no line feeds, as the lines are counted.
fn split(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    let end = if memchr::memchr(b'\n', text).is_some() { b'\n' } else { b'\r' };
    text.split_inclusive(move |&byte| byte == end)
}

pub(crate) fn open(mut body: TextInput) -> Result<Opened> {
    let parser = parser(&body).unwrap_or(Parser::Lines(Lines::default()));
    let chunks = body.read_chunks(false);
    let capacity = Capacity { workers: chunks.is_live().into(), jobs_ahead: 2, outputs_ahead: 1 };
    let pipeline = Pipeline::new(capacity, chunks, |chunk, (): &mut (), emit| _ = emit(chunk))?;
    let source = Box::new(Unread(Some(Log { pipeline, parser, arrived: None })));
    let (channels, warnings) = (Vec::new(), Vec::new());
    Ok(Opened { format: Format::FrameLog, channels, timing: Timing::Exact, warnings, source })
}

struct Unread(Option<Log>);

impl Source for Unread {
    fn stream(&mut self, _: &[usize], _: &mut Vec<String>) -> Result<Box<dyn Stream>> {
        Ok(Box::new(self.0.take().ok_or_else(crate::Error::no_samples)?))
    }
}

struct Log {
    pipeline: Pipeline<Result<Chunk>>,
    parser: Parser,
    /// When the last chunk came, unless more was on its way.
    arrived: Option<Instant>,
}

impl Stream for Log {
    fn next(&mut self, batch: &mut Batch) -> Result<bool> {
        let chunk = match (self.pipeline.poll(Some(PATIENCE))?, &mut self.parser) {
            (Polled::Ready(chunk), _) => chunk?,
            (Polled::Quiet, _) => {
                batch.silence = self.arrived.map_or(Duration::ZERO, |since| since.elapsed());
                return Ok(true);
            }
            (Polled::Ended, Parser::Table(table)) => {
                table.finish(batch)?;
                return Ok(!batch.frames.is_empty());
            }
            (Polled::Ended, Parser::Lines(_)) => return Ok(false),
        };
        for (line, text) in (chunk.line_at(0)..).zip(split(&chunk.padded()[..chunk.len()])) {
            let text = utf8_or_windows_1252(text);
            match &mut self.parser {
                Parser::Lines(lines) => lines.read(line, &text, chunk.unfinished, batch),
                Parser::Table(table) => {
                    table.read(line, &text, batch).map_err(|error| error.at_line(line))?
                }
            }
        }
        batch.progress = chunk.progress;
        self.arrived = (!chunk.is_cut).then(Instant::now);
        Ok(true)
    }
}
