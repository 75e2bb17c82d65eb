//! Splits the body of a VCD into times and values.

use super::header::Declarations;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::read::limits;
use crate::read::number::{POWERS, eight_digits, leading_digits, word};
use crate::read::text::{Chunk, ChunkError, Chunks};
use crate::text::utf8_or_windows_1252;

/// Takes what a scan finds. Variables are indices into `Declarations::variables`.
pub(super) trait Sink {
    /// `#tick` stands at offset `at`. Returns false if time has run backwards.
    fn time(&mut self, _tick: i64, _at: usize) -> bool {
        true
    }

    /// A plain `0` or `1`.
    fn scalar(&mut self, variable: u32, high: bool) {
        self.vector(variable, if high { b"1" } else { b"0" });
    }

    /// Digits for [`bit`].
    fn vector(&mut self, _variable: u32, _digits: &[u8]) {}

    fn real(&mut self, _variable: u32, _value: f32) {}

    /// `$dumpoff`: no variable has data until its next value.
    fn dump_off(&mut self) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Low,
    /// Driven high, or undriven and so pulled up.
    High,
    Unknown,
}

/// Verilog's four values and VHDL's nine.
#[inline]
fn level(digit: u8) -> Option<Level> {
    match digit {
        b'0' | b'l' | b'L' => Some(Level::Low),
        b'1' | b'h' | b'H' | b'z' | b'Z' => Some(Level::High),
        b'x' | b'X' | b'u' | b'U' | b'w' | b'W' | b'-' => Some(Level::Unknown),
        _ => None,
    }
}

/// A vector's bit, counted from the right. Missing digits are 0, unless the first is x or z.
#[inline]
pub(super) fn bit(digits: &[u8], index: u32) -> Level {
    let digit = match digits.len().checked_sub(index as usize + 1) {
        Some(at) => digits[at],
        None => digits
            .first()
            .copied()
            .filter(|first| !matches!(first, b'1' | b'h' | b'H'))
            .unwrap_or(b'0'),
    };
    level(digit).unwrap_or(Level::Unknown)
}

/// What a chunk leaves open for the next.
#[derive(Default, PartialEq, Eq)]
pub(super) enum Unfinished {
    #[default]
    Nothing,
    /// A comment, up to `$end`.
    Block,
    /// A value whose identifier comes next.
    Value(Vec<u8>),
}

impl Unfinished {
    /// Warns if the file ends here.
    pub(super) fn finish(self, warnings: &mut Vec<String>) {
        if self != Self::Nothing {
            warnings.push(
                "the file is cut short in its last value or comment, and is read up to there"
                    .into(),
            );
        }
    }
}

/// Scans a whole text on this thread.
pub(super) fn scan_all(
    chunks: Chunks,
    declarations: &Declarations,
    sink: &mut impl Sink,
    warnings: &mut Vec<String>,
    progress: &mut dyn FnMut(f64),
) -> Result<()> {
    let (pool, mut pending) = (chunks.pool.clone(), Unfinished::Nothing);
    for chunk in chunks {
        let chunk = chunk?;
        pending = match scan(&chunk, declarations, pending, sink) {
            Ok(pending) => pending,
            Err(fault) => return chunk.report(fault, warnings),
        };
        chunk.progress.into_iter().for_each(&mut *progress);
        pool.give(chunk);
    }
    pending.finish(warnings);
    Ok(())
}

pub(super) fn scan(
    chunk: &Chunk,
    declarations: &Declarations,
    pending: Unfinished,
    sink: &mut impl Sink,
) -> Result<Unfinished, ChunkError> {
    let mut words = Words { text: chunk.padded(), end: chunk.len(), at: 0, start: 0 };
    let mut pending = match pending {
        Unfinished::Nothing => Ok(Unfinished::Nothing),
        Unfinished::Block => Ok(words.skip_block()),
        Unfinished::Value(value) => words.assign(&value, declarations, sink),
    };
    let mut time_format = TimeFormat::NONE;
    while matches!(pending, Ok(Unfinished::Nothing)) {
        words.at = scan_plain(chunk, words.at, &mut time_format, declarations, sink)?;
        let Some(word) = words.next() else { break };
        pending = words.item(word, declarations, sink);
    }
    pending.map_err(|error| ChunkError { at: words.start, error })
}

/// How a time was written. The next nearly always has as many digits, and all but the last eight the
/// same. Expecting so saves half the arithmetic, and lets the processor run ahead to the next word.
#[derive(Clone, Copy)]
struct TimeFormat {
    /// From 8 to 15.
    length: usize,
    /// The `#` and the digits before the last eight, under their mask, and what they are worth.
    start: u64,
    mask: u64,
    base: u64,
}

impl TimeFormat {
    const NONE: Self = Self { length: 8, start: 1, mask: 0, base: 0 };

    /// The time with which `window` starts, and its length, if it is written like the last.
    #[inline(always)]
    fn expected(&self, window: &[u8; 24]) -> Option<(u64, usize)> {
        let length = self.length & 7 | 8;
        let alike = word(window, 0) & self.mask == self.start && window[length + 1] <= b' ';
        Some((self.base + eight_digits(word(window, length - 7)).filter(|_| alike)?, length))
    }

    /// The same for any time of up to 15 digits.
    #[inline(never)]
    fn learn(&mut self, window: &[u8; 24]) -> Option<(u64, usize)> {
        let (mut tick, mut length) = leading_digits(word(window, 1));
        if length == 8 {
            let (low, more) = Some(leading_digits(word(window, 9))).filter(|found| found.1 < 8)?;
            (tick, length) = (tick * POWERS[more] + low, 8 + more);
            let mask = u64::MAX >> (56 - 8 * more);
            *self =
                Self { length, start: word(window, 0) & mask, mask, base: tick - tick % POWERS[8] };
        }
        (length > 0 && window[length + 1] <= b' ').then_some((tick, length))
    }
}

/// Takes what nearly all of a capture consists of: times of up to 15 digits, and 0 or 1 for an
/// identifier of one or two letters. Returns the offset of the first thing that is something else.
#[inline(always)]
fn scan_plain(
    chunk: &Chunk,
    at: usize,
    time_format: &mut TimeFormat,
    declarations: &Declarations,
    sink: &mut impl Sink,
) -> Result<usize, ChunkError> {
    // The last window starts at the chunk's last byte.
    let text = &chunk.padded()[..chunk.len() + 23];
    let (last_tick, identifiers, mut rest) =
        (declarations.clock.last_tick(), &declarations.identifiers, &text[at..]);
    while let Some(window) = rest.first_chunk::<24>() {
        if window[0] == b'#' {
            let found = time_format.expected(window).or_else(|| time_format.learn(window));
            let Some((tick, length)) = found.filter(|found| found.0 <= last_tick) else { break };
            if !sink.time(tick as i64, text.len() - rest.len()) {
                return Err(ChunkError {
                    at: text.len() - rest.len(),
                    error: Error::time_runs_backwards(),
                });
            }
            rest = &rest[length + 2..];
        } else if window[0] & !1 == b'0' && window[2] <= b' ' {
            let Some(variable) = identifiers.find(&window[1..2]) else { break };
            sink.scalar(variable, window[0] & 1 == 1);
            rest = &rest[3..];
        } else if window[0] <= b' ' {
            rest = &rest[1..];
        } else if window[0] & !1 == b'0'
            && window[3] <= b' '
            && let Some(variable) = identifiers.find(&window[1..3])
        {
            sink.scalar(variable, window[0] & 1 == 1);
            rest = &rest[4..];
        } else {
            break;
        }
    }
    Ok(text.len() - rest.len())
}

struct Words<'a> {
    text: &'a [u8],
    end: usize,
    at: usize,
    /// Where the last word starts.
    start: usize,
}

impl<'a> Words<'a> {
    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        self.start =
            self.at + self.text.get(self.at..self.end)?.iter().position(|&byte| byte > b' ')?;
        self.at = self.start + self.text[self.start..].iter().position(|&byte| byte <= b' ')?;
        Some(&self.text[self.start..self.at])
    }

    fn skip_block(&mut self) -> Unfinished {
        if std::iter::from_fn(|| self.next()).any(|word| word == b"$end") {
            Unfinished::Nothing
        } else {
            Unfinished::Block
        }
    }

    fn item(
        &mut self,
        word: &[u8],
        declarations: &Declarations,
        sink: &mut impl Sink,
    ) -> Result<Unfinished> {
        match word {
            [b'#', digits @ ..] => {
                if !sink.time(tick(digits, declarations)?, self.start) {
                    return Err(Error::time_runs_backwards());
                }
            }
            [b'b' | b'B' | b'r' | b'R' | b's' | b'S', ..] => {
                return self.assign(word, declarations, sink);
            }
            [digit @ (b'0' | b'1'), identifier @ ..] if !identifier.is_empty() => {
                sink.scalar(variable(identifier, declarations)?, *digit == b'1');
            }
            [digit, identifier @ ..] if level(*digit).is_some() && !identifier.is_empty() => {
                sink.vector(variable(identifier, declarations)?, &word[..1]);
            }
            b"$dumpoff" => sink.dump_off(),
            // The last is the fence around a text that was pasted from Markdown.
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$end" | b"```" => {}
            b"$var" | b"$enddefinitions" | b"$timescale" => {
                let remedy = "split captures that were joined";
                return Err(Error::new(
                    ErrorKind::Damaged,
                    "a second header follows the changes",
                    remedy,
                ));
            }
            [b'$', ..] => return Ok(self.skip_block()),
            _ => {
                return Err(Error::malformed(format!(
                    "{} is neither a time nor a value change",
                    quote(word)
                )));
            }
        }
        Ok(Unfinished::Nothing)
    }

    /// Gives a vector, real or string `value` to the identifier that follows it.
    fn assign(
        &mut self,
        value: &[u8],
        declarations: &Declarations,
        sink: &mut impl Sink,
    ) -> Result<Unfinished> {
        let Some(identifier) = self.next() else { return Ok(Unfinished::Value(value.to_vec())) };
        let malformed = || Error::malformed(format!("{} is not a value", quote(value)));
        match value {
            [b'b' | b'B', digits @ ..] if digits.iter().all(|&digit| level(digit).is_some()) => {
                sink.vector(variable(identifier, declarations)?, digits);
            }
            [b'r' | b'R', number @ ..] => {
                let number = utf8_or_windows_1252(number)
                    .replace(',', ".")
                    .parse()
                    .map_err(|_| malformed())?;
                sink.real(variable(identifier, declarations)?, number);
            }
            [b's' | b'S', ..] => _ = variable(identifier, declarations)?,
            _ => return Err(malformed()),
        }
        Ok(Unfinished::Nothing)
    }
}

#[inline]
fn variable(identifier: &[u8], declarations: &Declarations) -> Result<u32> {
    let undeclared =
        || Error::malformed(format!("no $var declares the identifier {}", quote(identifier)));
    declarations.identifiers.find(identifier).ok_or_else(undeclared)
}

fn tick(digits: &[u8], declarations: &Declarations) -> Result<i64> {
    // Some writers print a whole number as a float.
    let whole = digits.strip_suffix(b".0").unwrap_or(digits);
    if whole.is_empty() || !whole.iter().all(u8::is_ascii_digit) {
        return Err(Error::malformed(format!(
            "the time {} is not a whole number from zero up",
            quote(digits)
        )));
    }
    let tick = utf8_or_windows_1252(whole)
        .parse::<u64>()
        .ok()
        .filter(|&tick| tick <= declarations.clock.last_tick());
    tick.map(|tick| tick as i64).ok_or_else(limits::time_exceeded)
}
