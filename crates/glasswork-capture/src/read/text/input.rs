//! A text capture: a head that can be inspected, and the rest, which is yet to be read.

use std::io::{self, Cursor, Read};
use std::time::Duration;

use super::chunks::{CHUNK, Chunks, LineCount, is_line_end};
use super::utf16::Utf16Reader;
use crate::error::Result;
use crate::read::input::{Input, Reader, StoredBytes, read_some, spool};
use crate::read::limits;
use crate::text::Encoding;

/// How long a live pipe is recorded to find the levels of its analog channels.
const LISTEN: Duration = Duration::from_secs(2);

/// The text is `head`, then `stored`, then `stream`. Only `stream` cannot be read twice.
pub(crate) struct TextInput {
    head: Vec<u8>,
    stored: Option<StoredBytes>,
    stream: Option<Reader>,
    /// Lines before `head`.
    lines: LineCount,
    /// Bytes from the start of `head` to the end, where known.
    length: Option<u64>,
}

impl TextInput {
    pub(crate) fn new(mut input: Input) -> Result<Self> {
        let (encoding, mark) = Encoding::detect(&input.peek(Encoding::EVIDENCE)?)?;
        let length = match &input {
            Input::Stored(bytes) => Some(bytes.remaining() - mark as u64),
            Input::Piped { .. } => None,
        };
        let mut body = Self {
            head: Vec::new(),
            stored: None,
            stream: None,
            lines: LineCount::default(),
            length,
        };
        let skip_mark = |reader: &mut dyn Read| reader.read_exact(&mut [0; 3][..mark]);
        match (encoding, input) {
            (Encoding::Bytes, Input::Stored(bytes)) => skip_mark(body.stored.insert(bytes))?,
            (Encoding::Bytes, input) => skip_mark(body.stream.insert(input.into_reader()))?,
            (Encoding::Utf16 { big_endian }, input) => {
                let mut reader = input.into_reader();
                skip_mark(&mut reader)?;
                body.stream = Some(Box::new(Utf16Reader::new(reader, big_endian)));
                body.length = length.map(|bytes| bytes / 2);
            }
        }
        Ok(body)
    }

    pub(crate) fn head(&self) -> &[u8] {
        &self.head
    }

    /// The head up to its last line end, or all of it if nothing follows.
    pub(crate) fn whole_lines(&self) -> &[u8] {
        let last = || memchr::memrchr2(b'\n', b'\r', &self.head).map_or(0, |at| at + 1);
        if self.is_all_in_head() { &self.head } else { &self.head[..last()] }
    }

    pub(crate) fn is_all_in_head(&self) -> bool {
        self.stored.is_none() && self.stream.is_none()
    }

    pub(crate) fn is_live(&self) -> bool {
        self.length.is_none()
    }

    /// The number of the line that holds `head[at]`.
    pub(crate) fn line_at(&self, at: usize) -> u64 {
        self.lines.after(&self.head, at).current()
    }

    /// Adds to the head: a chunk of a file, or whatever a pipe has next. Returns false at the end.
    pub(crate) fn fill(&mut self) -> Result<bool> {
        let before = self.head.len();
        let reader: &mut dyn Read = match (&mut self.stored, &mut self.stream) {
            (Some(bytes), _) => bytes,
            (None, Some(stream)) => stream,
            (None, None) => return Ok(false),
        };
        let ended = if self.length.is_some() {
            self.head.reserve(CHUNK);
            reader.take(CHUNK as u64).read_to_end(&mut self.head)? < CHUNK
        } else {
            let mut buffer = [0; 32 << 10];
            let count = read_some(reader, &mut buffer)?;
            self.head.extend_from_slice(&buffer[..count]);
            count == 0
        };
        if ended {
            (self.stored, self.stream) = (None, None);
        }
        Ok(self.head.len() > before)
    }

    /// Fills until the head has gained a line end or holds the whole text. A VCD may be one long
    /// line, so any white space after a `$` will do too.
    pub(crate) fn fill_line(&mut self) -> Result<()> {
        let start = self.head.len();
        let mut seen = start;
        while self.fill()? {
            let new = &self.head[seen..];
            if new.iter().any(|&byte| is_line_end(byte) || byte == 0)
                || new.windows(5).any(|word| word == b"$end ")
            {
                break;
            }
            if self.head.len() - start > limits::LINE {
                return Err(
                    limits::exceeded("bytes in a line", limits::LINE).at_line(self.line_at(start))
                );
            }
            seen = self.head.len();
        }
        Ok(())
    }

    /// Drops the first `count` bytes of the head.
    pub(crate) fn consume(&mut self, count: usize) {
        self.lines = self.lines.after(&self.head, count);
        self.length = self.length.map(|length| length.saturating_sub(count as u64));
        self.head.drain(..count);
    }

    /// Stores what can only be read once, so that [`Self::pass`] can be repeated.
    pub(crate) fn keep(&mut self) -> Result<()> {
        self.store(None)
    }

    fn store(&mut self, patience: Option<Duration>) -> Result<()> {
        if let (None, Some(stream)) = (&self.stored, &mut self.stream) {
            let (copy, whole) = spool(stream, patience)?;
            if whole {
                (self.stream, self.length) =
                    (None, Some(self.head.len() as u64 + copy.remaining()));
            }
            self.stored = Some(copy);
        }
        Ok(())
    }

    /// A pass that leaves the text to be read again. Of a pipe that stays open, it covers the first seconds.
    pub(crate) fn survey(&mut self, words: bool, warnings: &mut Vec<String>) -> Result<Chunks> {
        self.store(self.is_live().then_some(LISTEN))?;
        if self.stream.is_some() {
            let warning = "thresholds are taken from the first seconds of the pipe; give one if a line was idle then";
            warnings.push(warning.into());
        }
        Ok(self.chunks(None, words))
    }

    /// Reads the text in chunks of whole lines, or of whole `words` where a line is too long.
    pub(crate) fn read_chunks(&mut self, words: bool) -> Chunks {
        let stream = self.stream.take();
        self.chunks(stream, words)
    }

    fn chunks(&self, stream: Option<Reader>, words: bool) -> Chunks {
        let live = stream.is_some() && self.is_live();
        let stored = self.stored.clone().map(|bytes| Box::new(bytes) as Reader);
        let [stored, stream] =
            [stored, stream].map(|part| part.unwrap_or_else(|| Box::new(io::empty())));
        let reader = Cursor::new(self.head.clone()).chain(stored).chain(stream);
        Chunks::new(Box::new(reader), self.lines, self.length, live, words)
    }
}
