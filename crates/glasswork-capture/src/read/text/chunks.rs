//! Cuts a text into chunks that threads can parse independently.

use crate::error::{Error, Result};
use crate::read::input::{Reader, read_some};
use crate::read::limits;
use crate::read::pipeline::{self, Capacity, Pool};

/// A chunk and its changes fit a core's cache together. Fuzzing needs many seams in a small input.
pub(super) const CHUNK: usize = if cfg!(fuzzing) { 512 } else { 128 << 10 };

/// Line ends that follow each chunk, so that parsers can load whole words and always meet a delimiter.
const PADDING: usize = 32;

#[inline(always)]
pub(crate) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// Counts the lines of a text that comes in parts.
#[derive(Clone, Copy, Default)]
pub(super) struct LineCount {
    count: u64,
    /// The last line counted ended in a carriage return, so a line feed next belongs to it.
    after_return: bool,
}

impl LineCount {
    /// The count once `text[..at]` has followed. Carriage returns count in a text with no line feeds.
    pub(super) fn after(self, text: &[u8], at: usize) -> Self {
        let end = if memchr::memchr(b'\n', text).is_some() { b'\n' } else { b'\r' };
        let passed = &text[..at.min(text.len())];
        let Some(&last) = passed.last() else { return self };
        let ends = memchr::memchr_iter(end, passed).count()
            - usize::from(self.after_return && passed[0] == b'\n');
        Self { count: self.count + ends as u64, after_return: last == b'\r' && end == b'\r' }
    }

    /// The number of the line that comes next.
    pub(super) fn current(self) -> u64 {
        self.count + 1
    }
}

/// A flaw at an offset into a chunk. Only the consumer knows which line that is.
pub(crate) struct ChunkError {
    pub(crate) at: usize,
    pub(crate) error: Error,
}

/// Whole lines of a text.
#[derive(Default)]
pub(crate) struct Chunk {
    buffer: Vec<u8>,
    length: usize,
    /// It starts the text.
    pub(crate) first: bool,
    /// It is a last line with no line end, which may have been cut short.
    pub(crate) unfinished: bool,
    /// A part of the next line has come too, as from a writer that fills a buffer before it sends.
    pub(crate) is_cut: bool,
    /// Lines before it.
    lines: LineCount,
    pub(crate) progress: Option<f64>,
}

impl Chunk {
    pub(crate) fn of(text: &[u8]) -> Self {
        Self {
            buffer: [text, &[b'\n'; PADDING]].concat(),
            length: text.len(),
            first: true,
            ..Self::default()
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.length
    }

    /// The text followed by 32 line feeds.
    pub(crate) fn padded(&self) -> &[u8] {
        &self.buffer[..self.length + PADDING]
    }

    pub(crate) fn line_at(&self, at: usize) -> u64 {
        self.lines.after(&self.buffer[..self.length], at).current()
    }

    /// A flaw in an unfinished last line is a cut, and earns a warning. Any other is an error.
    pub(crate) fn report(&self, fault: ChunkError, warnings: &mut Vec<String>) -> Result<()> {
        let line = self.line_at(fault.at);
        if !self.unfinished {
            return Err(fault.error.at_line(line));
        }
        warnings.push(format!("the file is cut short in line {line}, and is read up to there"));
        Ok(())
    }
}

pub(crate) struct Chunks {
    reader: Option<Reader>,
    /// The start of a line whose end has not been read.
    carried: Vec<u8>,
    first: bool,
    lines: LineCount,
    read: u64,
    length: Option<u64>,
    live: bool,
    words: bool,
    pub(crate) pool: Pool<Chunk>,
}

impl Chunks {
    pub(super) fn new(
        reader: Reader,
        lines: LineCount,
        length: Option<u64>,
        live: bool,
        words: bool,
    ) -> Self {
        let (reader, pool) = (Some(reader), Pool::default());
        Self { reader, carried: Vec::new(), first: true, lines, read: 0, length, live, words, pool }
    }

    pub(crate) fn is_live(&self) -> bool {
        self.live
    }

    /// At worst a chunk's changes take eight times its size, so twelve under way stay below 20 MB.
    pub(crate) fn capacity(&self) -> Capacity {
        let small = self.length.is_some_and(|length| length <= 2 * CHUNK as u64);
        // A VCD's changes cost the consumer as much as they do the parser, so it keeps a core to itself.
        let most =
            if self.words { (pipeline::workers(9) - 1).max(1) } else { pipeline::workers(8) };
        let workers = if small { 0 } else { most };
        Capacity { workers, jobs_ahead: 10, outputs_ahead: 1 }
    }

    fn read(&mut self, mut reader: Reader) -> Result<Option<Chunk>> {
        let mut chunk = self.pool.take();
        let buffer = &mut chunk.buffer;
        let mut filled = self.carried.len();
        buffer.resize(filled.max(CHUNK / 2) + CHUNK / 2 + PADDING, 0);
        buffer.shrink_to(2 * CHUNK);
        buffer[..filled].copy_from_slice(&self.carried);
        let (mut cut, mut ended) = (None, false);
        while !ended && (cut.is_none() || !self.live && filled + PADDING < buffer.len()) {
            if filled + PADDING == buffer.len() {
                if filled > limits::LINE {
                    return Err(limits::exceeded("bytes in a line", limits::LINE)
                        .at_line(self.lines.current()));
                }
                buffer.resize(buffer.len() + CHUNK, 0);
            }
            let room = buffer.len() - PADDING;
            let count = read_some(&mut reader, &mut buffer[filled..room])?;
            let new = &buffer[filled..filled + count];

            let end = memchr::memrchr(b'\n', new).or_else(|| memchr::memrchr(b'\r', new));
            cut = end.map(|at| filled + at + 1).or(cut);
            if self.words && cut.is_none() && (count == 0 || filled + count == room) {
                cut = memchr::memrchr2(b' ', b'\t', &buffer[..filled + count]).map(|at| at + 1);
            }
            (filled, ended) = (filled + count, count == 0);
        }
        chunk.length = cut.unwrap_or(filled);
        chunk.unfinished = cut.is_none();
        chunk.is_cut = chunk.length < filled;
        self.carried.clear();
        self.carried.extend_from_slice(&buffer[chunk.length..filled]);
        buffer[chunk.length..][..PADDING].fill(b'\n');
        // A terminal gives its end only once.
        self.reader =
            if ended { cut.map(|_| Box::new(std::io::empty()) as Reader) } else { Some(reader) };

        self.read += chunk.length as u64;
        chunk.progress = self.length.map(|length| self.read as f64 / length.max(1) as f64);
        (chunk.first, chunk.lines) = (self.first, self.lines);
        let text = &chunk.buffer[..chunk.length];
        self.first = self.first && text.trim_ascii_start().is_empty();
        self.lines = self.lines.after(text, text.len());
        Ok((chunk.length > 0).then_some(chunk))
    }
}

impl Iterator for Chunks {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        let reader = self.reader.take()?;
        self.read(reader).transpose()
    }
}
