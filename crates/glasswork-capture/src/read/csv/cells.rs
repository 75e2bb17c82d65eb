//! Splits lines into cells, and reads the values in them.

use crate::read::number::Decimal;
use crate::read::text::is_line_end;

/// In order of preference. A space stands for any run of spaces.
pub(crate) const SEPARATORS: [u8; 5] = *b"\t;,| ";

/// The cells of one line, without their quotes and padding.
#[derive(Clone)]
pub(crate) struct Cells<'a> {
    rest: Option<&'a [u8]>,
    separator: u8,
}

impl<'a> Cells<'a> {
    pub(crate) fn new(line: &'a [u8], separator: u8) -> Self {
        Self { rest: Some(if separator == b' ' { line.trim_ascii() } else { line }), separator }
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let line = self.rest?;
        let line = &line[line.iter().take_while(|&&byte| byte == b' ').count()..];
        let (mut quoted, may_quote) = (false, line.first() == Some(&b'"'));
        let end = line.iter().position(|&byte| {
            quoted ^= may_quote && byte == b'"';
            byte == self.separator && !quoted
        });
        self.rest = end.map(|end| &line[end + 1..]);
        Some(match line[..end.unwrap_or(line.len())].trim_ascii() {
            [b'"', inside @ .., b'"'] => inside.trim_ascii(),
            cell => cell,
        })
    }
}

/// The lines of `text` with their offsets. A CRLF gives an empty one.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> + Clone {
    text.split(|&byte| is_line_end(byte)).scan(0, |next, line| {
        let at = std::mem::replace(next, *next + line.len() + 1);
        Some((at, line))
    })
}

pub(super) fn is_blank(line: &[u8], separator: u8) -> bool {
    // DOS editors end a file with 0x1a.
    line.iter().all(|&byte| byte == separator || matches!(byte, b' ' | b'\t' | b'"' | 0x1a))
}

/// Whether a line is a comment, or the fence around a text that was pasted from Markdown.
pub(super) fn is_comment(line: &[u8], separator: u8) -> bool {
    let line = line.trim_ascii_start();
    match line {
        // Where semicolons separate, a row may start with an empty cell.
        [b';', rest @ ..] if separator == b';' => {
            matches!(rest, [b' ', b'A'..=b'Z' | b'a'..=b'z', ..])
        }
        // A spreadsheet's errors, such as #N/A and #REF!, are cells.
        [b'#', rest @ ..] => {
            !["N/A", "REF!", "VALUE!", "DIV/0!", "NUM!", "NAME?", "###"].iter().any(|error| {
                rest.starts_with(error.as_bytes())
                    && rest.contains(&separator)
                    && rest.iter().any(u8::is_ascii_digit)
            })
        }
        [b';', ..] | [b'"', b';' | b'#', ..] | [b'`', b'`', b'`', ..] | [b'/', b'/', ..] => true,
        _ => false,
    }
}

/// What a cell of a channel holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    /// No data here, so the channel keeps its level.
    Missing,
    Level(bool),
    /// A number, and the volts in one if the cell names its unit.
    Number(f64, Option<f64>),
    Text,
}

impl Value {
    pub(super) fn of(cell: &[u8]) -> Self {
        let is =
            |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()));
        match cell {
            b"" | b"X" | b"x" => Self::Missing,
            b"0" => Self::Level(false),
            b"1" | b"Z" | b"z" => Self::Level(true),
            _ => match Decimal::with_unit(cell) {
                Some((number, unit)) if unit.is_empty() => Self::Number(number.to_f64(), None),
                Some((number, unit)) if let Some(volts) = volts_in(&unit) => {
                    Self::Number(number.to_f64(), Some(volts))
                }
                _ if is(&["false", "low", "l"]) => Self::Level(false),
                _ if is(&["true", "high", "h"]) => Self::Level(true),
                _ if is(&["nan", "-nan", "+nan"]) => Self::Missing,
                _ => Self::Text,
            },
        }
    }
}

/// Whether a cell holds a level or a voltage.
pub(super) fn is_sample(cell: &[u8]) -> bool {
    matches!(Value::of(cell), Value::Level(_) | Value::Number(..))
}

/// The volts in a unit of voltage, given in lower case.
pub(super) fn volts_in(unit: &str) -> Option<f64> {
    match unit {
        "v" | "v dc" | "volt" | "volts" | "voltage" => Some(1.0),
        "mv" => Some(1e-3),
        "uv" | "\u{b5}v" | "\u{3bc}v" => Some(1e-6),
        _ => None,
    }
}

/// Reads a cell that holds several channels as one number.
pub(super) fn packed(cell: &[u8], radix: u32) -> Option<u64> {
    let prefix: &[u8] = if radix == 2 { b"0b" } else { b"0x" };
    let mut digits =
        cell.strip_prefix(prefix).unwrap_or(cell).iter().filter(|&&byte| byte != b' ').peekable();
    digits.peek()?;
    digits.try_fold(0_u64, |word, &digit| {
        word.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(line: &str, separator: u8) -> Vec<&str> {
        Cells::new(line.as_bytes(), separator).map(|cell| str::from_utf8(cell).unwrap()).collect()
    }

    #[test]
    fn cells_lose_their_quotes_and_padding() {
        assert_eq!(split(r#" 1.5, "0,25" ,,5" disk,"#, b','), ["1.5", "0,25", "", "5\" disk", ""]);
        assert_eq!(split("  0.1   1  0 ", b' '), ["0.1", "1", "0"]);
        assert_eq!(split("\t1\t", b'\t'), ["", "1", ""]);
    }
}
