//! UTF-16 as a stream.

use std::io::{self, Read};

use crate::read::input::read_some;
use crate::text::units;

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
    fn a_character_may_straddle_two_reads() {
        let bytes: Vec<u8> = "a🙂b".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for cut in 0..bytes.len() {
            let reader = Utf16Reader::new(bytes[..cut].chain(&bytes[cut..]), false);
            assert_eq!(io::read_to_string(reader).unwrap(), "a🙂b");
        }
    }
}
