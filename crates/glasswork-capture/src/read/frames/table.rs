//! The table that Saleae's SPI analyser exports, with a row for each word.

use super::Frame;
use crate::error::{Error, Result, quote};
use crate::read::csv::{Cells, SEPARATORS, calendar};
use crate::read::number::Decimal;
use crate::read::source::Batch;

/// No frame has more words, even at one bit a word.
const LONGEST: usize = 400;
/// No host pauses so many nanoseconds within a frame. If the only packet does, the packets were never cut.
const PAUSE: i64 = 10_000_000;
/// So many words that are all 0 or 1 are single bits: the shortest HT1621 frame.
const FEWEST_BITS: usize = 9;

/// The column that tells frames apart.
#[derive(Clone, Copy)]
enum Framing {
    /// Logic 2's `type`: `enable`, `result` or `disable`. The other is the analyser's name.
    Events(usize, Option<usize>),
    /// Logic 1's `Packet ID`.
    Packets(usize),
}

pub(super) struct Table {
    separator: u8,
    time: usize,
    framing: Framing,
    /// MOSI and MISO, of which the first that has a value counts.
    data: Vec<usize>,
    is_under_header: bool,
    /// The name of the analyser that is followed, or the last packet's number.
    key: Option<Vec<u8>>,
    /// The first date, from which dates count.
    epoch: Option<i128>,
    open: Option<Frame>,
    /// The words outside any frame, and whether any frame has ended.
    strays: usize,
    has_framed: bool,
    /// The time of the last word, and the longest pause between two.
    latest: Option<i64>,
    pause: i64,
}

impl Table {
    /// The table that `header` opens, if it is that of the SPI analyser.
    pub(super) fn under(header: &str) -> Option<Self> {
        let header = header.to_lowercase();
        SEPARATORS.into_iter().find_map(|separator| {
            let column = |name: &str| {
                Cells::new(header.as_bytes(), separator).position(|cell| cell == name.as_bytes())
            };
            let data: Vec<_> = ["mosi", "miso"].into_iter().filter_map(column).collect();
            let events = column("type").map(|kind| Framing::Events(kind, column("name")));
            Some(Self {
                separator,
                time: column("start_time").or(column("time [s]"))?,
                framing: events.or(column("packet id").map(Framing::Packets))?,
                data: Some(data).filter(|data| !data.is_empty())?,
                is_under_header: false,
                key: None,
                epoch: None,
                open: None,
                strays: 0,
                has_framed: false,
                latest: None,
                pause: 0,
            })
        })
    }

    pub(super) fn read(&mut self, line: u64, text: &str, batch: &mut Batch) -> Result<()> {
        let cells: Vec<_> = Cells::new(text.as_bytes(), self.separator).collect();
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        let is_header = matches!(cell(self.time).first(), Some(b's' | b'S' | b't' | b'T'));
        self.is_under_header |= is_header && Self::under(text).is_some();
        let is_blank = cells.iter().all(|cell| matches!(cell, [] | [0x1a]));
        if !self.is_under_header || is_header || is_blank || text.starts_with(['#', '`']) {
            return Ok(());
        }
        let time = Some(self.time_of(cell(self.time))?);
        let start = Frame { line, time, bytes: Some(Vec::new()), ..Frame::default() };
        match self.framing {
            Framing::Events(kind, name) => {
                let (kind, name) = (cell(kind).to_ascii_lowercase(), name.map_or(&[][..], cell));
                if !matches!(&kind[..], b"enable" | b"result" | b"disable" | b"error") {
                    return Ok(());
                } else if self.key.get_or_insert_with(|| name.into()) != name {
                    let cause = format!("the table also has the analyser {}", quote(name));
                    return Err(Error::unsupported(cause, "export the display's analyser alone"));
                }
                if kind != b"result" {
                    // A frame that has no end of its own was cut short.
                    self.close(kind == b"disable", batch);
                    let is_error = kind == b"error";
                    batch.frames.extend(is_error.then(|| lost(start.clone())));
                    self.open = (kind == b"enable").then_some(start);
                    return Ok(());
                }
            }
            Framing::Packets(packet) if self.key.as_deref() != Some(cell(packet)) => {
                // Nothing shows whether the first packet began before the capture did.
                self.close(true, batch);
                self.key = Some(cell(packet).into());
                self.open = (!cell(packet).is_empty()).then_some(start);
            }
            Framing::Packets(_) => {}
        }
        let value = self.data.iter().map(|&column| cell(column)).find(|cell| !cell.is_empty());
        self.push(line, time, word(value.unwrap_or_default())?, batch)
    }

    fn push(&mut self, line: u64, time: Option<i64>, word: u8, batch: &mut Batch) -> Result<()> {
        let before = std::mem::replace(&mut self.latest, time);
        self.pause = self.pause.max(time.zip(before).map_or(0, |(now, before)| now - before));
        let count = if let Some(bytes) = self.open.as_mut().and_then(|open| open.bytes.as_mut()) {
            bytes.push(word);
            bytes.len()
        } else {
            batch
                .frames
                .extend(self.has_framed.then(|| lost(Frame { line, time, ..Frame::default() })));
            self.strays += usize::from(!self.has_framed);
            self.strays
        };
        if count > LONGEST { Err(unframed()) } else { Ok(()) }
    }

    pub(super) fn finish(&mut self, batch: &mut Batch) -> Result<()> {
        let is_uncut = matches!(self.framing, Framing::Packets(_)) && self.pause >= PAUSE;
        if !self.has_framed && (is_uncut || self.open.is_none() && self.strays > 0) {
            return Err(unframed());
        }
        self.close(true, batch);
        Ok(())
    }

    fn close(&mut self, is_whole: bool, batch: &mut Batch) {
        let Some(mut frame) = self.open.take() else { return };
        let is_bits =
            |words: &mut Vec<u8>| words.len() >= FEWEST_BITS && words.iter().all(|&word| word <= 1);
        frame.bits =
            frame.bytes.take_if(is_bits).map(|bits| bits.iter().map(|&bit| bit == 1).collect());
        batch.frames.push(if is_whole { frame } else { lost(frame) });
        self.has_framed = true;
    }

    fn time_of(&mut self, cell: &[u8]) -> Result<i64> {
        let seconds = Decimal::with_unit(cell).filter(|(_, unit)| ["", "s"].contains(&&**unit));
        let time = match calendar(cell) {
            Some(date) => i64::try_from(date - *self.epoch.get_or_insert(date)).ok(),
            None => seconds.and_then(|(number, _)| number.scaled(9)),
        };
        time.filter(|time| time.abs() <= crate::read::limits::TIME)
            .ok_or_else(|| Error::malformed(format!("{} is not a time", quote(cell))))
    }
}

fn lost(frame: Frame) -> Frame {
    Frame { bytes: None, bits: None, is_marked: true, ..frame }
}

fn unframed() -> Error {
    Error::unsupported(
        "the table does not show where frames begin and end",
        "give the SPI analyser the select as its Enable and export its data table, or export the raw channels",
    )
}

/// `0x5B`, `0b  0101  1011`, `91`, or `[ (0x5B)`.
fn word(cell: &[u8]) -> Result<u8> {
    let text = String::from_utf8_lossy(cell).to_lowercase().replace([' ', '\''], "");
    let text = text.strip_suffix(')').and_then(|rest| rest.rsplit('(').next()).unwrap_or(&text);
    let in_radix = |(prefix, radix)| Some((text.strip_prefix(prefix)?, radix));
    let (digits, radix) =
        [("0x", 16), ("0b", 2)].into_iter().find_map(in_radix).unwrap_or((text, 10));
    let value = u64::from_str_radix(digits, radix).map_err(|_| {
        let cause = format!("{} is not a number", quote(cell));
        Error::unsupported(cause, "export the table with the hexadecimal radix")
    })?;
    u8::try_from(value).ok().filter(|_| radix != 16 || digits.len() <= 2).ok_or_else(|| {
        let remedy =
            "set the SPI analyser to 8 bits a transfer, or 1 for an HT1621, and export again";
        Error::unsupported(format!("{} is more than a byte", quote(cell)), remedy)
    })
}
