//! Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252.

use std::borrow::Cow;

use crate::error::{Error, Result};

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
        Encoding::Bytes => {
            text.extend(bytes.split_inclusive(|&byte| byte == b'\n').map(utf8_or_windows_1252))
        }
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
pub(crate) fn utf8_or_windows_1252(bytes: &[u8]) -> Cow<'_, str> {
    /// Bytes 0x80 to 0x9f, where Windows-1252 departs from Unicode.
    const HIGH: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let widen = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|n| HIGH.chars().nth(n.into())).unwrap_or(byte.into())
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(widen).collect(), Cow::Borrowed)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// UTF-8 or a code page. Both keep ASCII as it is, so only names need decoding.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
}

impl Encoding {
    /// Bytes that [`Self::detect`] looks at.
    pub(crate) const EVIDENCE: usize = 16;

    /// The encoding of a text that starts so, and the length of its byte-order mark.
    pub(crate) fn detect(start: &[u8]) -> Result<(Self, usize)> {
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

pub(crate) fn units(bytes: &[u8], big_endian: bool) -> impl DoubleEndedIterator<Item = u16> {
    let unit =
        move |&pair| if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) };
    bytes.as_chunks::<2>().0.iter().map(unit)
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
}
