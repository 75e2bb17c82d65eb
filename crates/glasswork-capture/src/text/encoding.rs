//! Tells a text's encoding and converts it to UTF-8.

use std::borrow::Cow;
use std::io::{self, Read};

use crate::error::{Error, Result};
use crate::input::read_some;

const RESAVE: &str = "save it again as UTF-8 text";

/// Decodes a whole text file, dropping any byte-order mark. Line ends stay as they are.
///
/// UTF-16 is recognised with or without a mark. A line that is not valid UTF-8 is read as Windows-1252.
///
/// ```
/// use glasswork_capture::text::decode;
///
/// assert_eq!(decode(b"\xff\xfe2\x005\x00\xb0\x00")?, "25°");
/// assert_eq!(decode(b"25\xb0")?, "25°");
/// # Ok::<(), glasswork_capture::Error>(())
/// ```
///
/// # Errors
/// If the bytes are not text, or are broken UTF-16. The message gives the line but no file name.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let (encoding, mark) = Encoding::detect(bytes)?;
    let bytes = &bytes[mark..];
    let mut text = String::with_capacity(bytes.len());
    let line_after = |text: &str| text.matches('\n').count() as u64 + 1;
    match encoding {
        Encoding::Bytes => text.extend(bytes.split_inclusive(|&byte| byte == b'\n').map(lossy)),
        Encoding::Utf16 { big_endian } => {
            let broken = |text: &str| {
                Error::unsupported("the UTF-16 text is broken", RESAVE).at_line(line_after(text))
            };
            for character in char::decode_utf16(units(bytes, big_endian)) {
                text.push(character.map_err(|_| broken(&text))?);
            }
            if bytes.len() % 2 == 1 {
                return Err(broken(&text));
            }
        }
    }
    match text.find('\0') {
        Some(at) => Err(Error::unsupported("a NUL byte shows this is not text", RESAVE)
            .at_line(line_after(&text[..at]))),
        None => Ok(text),
    }
}

/// UTF-8 if `bytes` are valid as that, and otherwise Windows-1252.
pub(crate) fn lossy(bytes: &[u8]) -> Cow<'_, str> {
    /// Bytes 0x80 to 0x9f, where Windows-1252 departs from Unicode.
    const HIGH: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let widen = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|n| HIGH.chars().nth(n.into())).unwrap_or(byte.into())
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(widen).collect(), Cow::Borrowed)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    /// UTF-8 or a code page. Both keep ASCII as it is, so only names need decoding.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
}

impl Encoding {
    /// Bytes that [`Self::detect`] looks at.
    pub(super) const EVIDENCE: usize = 16;

    /// The encoding of a text that starts so, and the length of its byte-order mark.
    pub(super) fn detect(start: &[u8]) -> Result<(Self, usize)> {
        Ok(match start {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(Error::unsupported("this is UTF-32", RESAVE));
            }
            [0xef, 0xbb, 0xbf, ..] => (Self::Bytes, 3),
            [0xff, 0xfe, ..] => (Self::Utf16 { big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Self::Utf16 { big_endian: true }, 2),
            _ => {
                // Unmarked UTF-16 that is mostly ASCII has zeros in one half of its units only.
                let pairs = &start.as_chunks::<2>().0[..start.len().min(Self::EVIDENCE) / 2];
                match [0, 1].map(|half| pairs.iter().filter(|pair| pair[half] == 0).count()) {
                    [0, zeros] if 2 * zeros > pairs.len() => (Self::Utf16 { big_endian: false }, 0),
                    [zeros, 0] if 2 * zeros > pairs.len() => (Self::Utf16 { big_endian: true }, 0),
                    _ => (Self::Bytes, 0),
                }
            }
        })
    }
}

fn units(bytes: &[u8], big_endian: bool) -> impl DoubleEndedIterator<Item = u16> {
    let unit =
        move |&pair| if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) };
    bytes.as_chunks::<2>().0.iter().map(unit)
}

/// Gives UTF-16 as UTF-8 as it arrives. Broken pairs become U+FFFD, and half a character at the end is dropped.
pub(super) struct Utf16Reader<R> {
    inner: R,
    big_endian: bool,
    raw: Vec<u8>,
    /// Bytes at the start of `raw` that await the rest of their character.
    held: usize,
    text: String,
    given: usize,
}

impl<R> Utf16Reader<R> {
    pub(super) fn new(inner: R, big_endian: bool) -> Self {
        Self { inner, big_endian, raw: vec![0; 64 << 10], held: 0, text: String::new(), given: 0 }
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.text.len() {
            let count = read_some(&mut self.inner, &mut self.raw[self.held..])?;
            if count == 0 {
                return Ok(0);
            }
            let filled = self.held + count;
            let last = units(&self.raw[..filled], self.big_endian).next_back();
            let whole = (filled & !1) - if matches!(last, Some(0xd800..=0xdbff)) { 2 } else { 0 };
            let characters = char::decode_utf16(units(&self.raw[..whole], self.big_endian));
            self.text.clear();
            self.text.extend(
                characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)),
            );
            self.raw.copy_within(whole..filled, 0);
            (self.held, self.given) = (filled - whole, 0);
        }
        let count = (&self.text.as_bytes()[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "time,text\r\n1,25°€\n";
        for mark in ["", "\u{feff}"] {
            let marked = format!("{mark}{text}");
            assert_eq!(decode(marked.as_bytes()).unwrap(), text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    decode(&Vec::from_iter(marked.encode_utf16().flat_map(order))).unwrap(),
                    text
                );
            }
        }
        assert_eq!(decode(b"time,text\r\n1,25\xb0\x80\n").unwrap(), text);
        assert_eq!(decode(b"\xc2\xb0\n\x9f\xb0").unwrap(), "°\nŸ°");
        assert_eq!(decode(b"").unwrap(), "");
    }

    #[test]
    fn what_is_not_text_is_refused_with_its_line() {
        for bytes in [&b"first\nab\0cd"[..], b"\xff\xfea\0\n\0\x00\xd8b\0", b"\xff\xfea\0\n\0b"] {
            assert!(decode(bytes).unwrap_err().to_string().starts_with("line 2: "), "{bytes:?}");
        }
    }

    #[test]
    fn a_character_may_straddle_two_reads() {
        let bytes: Vec<u8> = "a🙂b".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for cut in 0..bytes.len() {
            let reader = Utf16Reader::new(bytes[..cut].chain(&bytes[cut..]), false);
            assert_eq!(io::read_to_string(reader).unwrap(), "a🙂b");
        }
    }
}
