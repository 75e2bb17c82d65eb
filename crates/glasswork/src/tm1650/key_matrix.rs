//! The code that each crossing of a DIG line and a KI line gives in a key read.

use crate::keys::{Key, Keys};

/// A chip's keys, of which it reports one at a time.
///
/// The [`Key`] between DIG*d* and KI*n* has byte *d* − 1 and bit *n* − 1. KI1 and KI2 together have a
/// code of their own, which boards use for an eighth key on each DIG: here it is KI8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct KeyMatrix(pub(super) ());

impl KeyMatrix {
    /// The answer from power-on until the first key.
    pub const NO_KEY: u8 = 0x2E;
    /// The bit of a code that is set while its key is down. The others stay after it is let go.
    pub const DOWN: u8 = 0x40;

    /// The key between lines DIG`dig` and KI`ki`, numbered from 1 as in the datasheet.
    pub const fn key(&self, dig: u8, ki: u8) -> Option<Key> {
        if matches!((dig, ki), (1..=4, 1..=8)) { Key::new(dig - 1, ki - 1) } else { None }
    }

    /// The `(dig, ki)` lines of `key`, if the chip has it.
    pub const fn lines(&self, key: Key) -> Option<(u8, u8)> {
        if key.byte() < 4 { Some((key.byte() + 1, key.bit() + 1)) } else { None }
    }

    /// The answer while `key` is down, if the chip has it.
    pub const fn code(&self, key: Key) -> Option<u8> {
        if key.byte() < 4 { Some(0x44 | key.bit() << 3 | key.byte()) } else { None }
    }

    /// The key that an answer names, or no key. `None` for a code that the chip does not give.
    pub fn pressed(&self, code: u8) -> Option<Keys> {
        match code {
            ..Self::DOWN => Some(Keys::NONE),
            _ if code & 0xC4 == 0x44 => Key::new(code & 3, code >> 3 & 7).map(Keys::only),
            _ => None,
        }
    }

    /// Every key that the chip can report.
    pub const fn all(&self) -> Keys {
        Keys::from_bytes(&[0xFF; 4])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MATRIX: KeyMatrix = KeyMatrix(());

    #[test]
    fn the_datasheets_codes() {
        for (dig, ki, code) in
            [(1, 1, 0x44), (4, 1, 0x47), (2, 3, 0x55), (3, 6, 0x6E), (4, 8, 0x7F)]
        {
            let key = MATRIX.key(dig, ki).unwrap();
            assert_eq!((MATRIX.code(key), MATRIX.lines(key)), (Some(code), Some((dig, ki))));
            assert_eq!(MATRIX.pressed(code), Some(Keys::only(key)));
            assert_eq!(MATRIX.pressed(code - 0x40), Some(Keys::NONE));
        }
    }

    #[test]
    fn no_other_code_is_a_key() {
        let named = || (0x40..=0xFF).filter_map(|code| MATRIX.pressed(code));
        assert_eq!(named().count(), 32);
        assert_eq!(named().flat_map(|keys| keys.iter()).collect::<Keys>(), MATRIX.all());
    }
}
