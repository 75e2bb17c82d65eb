//! The code that each crossing of a K line and a KS line gives in a key read.

use crate::keys::{Key, Keys};

/// A chip's keys, of which it reports one at a time.
///
/// The [`Key`] between K*k* and KS*n* has byte *k* − 1 and bit *n* − 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct KeyMatrix {
    pub(super) last_k: u8,
    pub(super) last_ks: u8,
}

impl KeyMatrix {
    /// The answer while no key is down.
    pub const NO_KEY: u8 = 0xFF;

    /// The key between lines K`k` and KS`ks`, numbered from 1 as in the datasheet.
    pub const fn key(&self, k: u8, ks: u8) -> Option<Key> {
        if k == 0 || k > self.last_k || ks == 0 || ks > self.last_ks {
            return None;
        }
        Key::new(k - 1, ks - 1)
    }

    /// The `(k, ks)` lines of `key`, if the chip has it.
    pub const fn lines(&self, key: Key) -> Option<(u8, u8)> {
        let (k, ks) = (key.byte() + 1, key.bit() + 1);
        if self.key(k, ks).is_some() { Some((k, ks)) } else { None }
    }

    /// The answer while `key` is down, if the chip has it.
    pub const fn code(&self, key: Key) -> Option<u8> {
        match self.lines(key) {
            Some((k, ks)) => Some(!(k << 3 | (ks - 1))),
            None => None,
        }
    }

    /// The key that an answer names, or no key. `None` for a code that the chip does not give.
    pub fn pressed(&self, code: u8) -> Option<Keys> {
        match code {
            Self::NO_KEY => Some(Keys::NONE),
            _ => self.key(!code >> 3, (!code & 7) + 1).map(Keys::only),
        }
    }

    /// Every key that the chip can report.
    pub const fn all(&self) -> Keys {
        let line = u8::MAX >> (8 - self.last_ks);
        Keys::from_bytes(&[line, if self.last_k > 1 { line } else { 0 }])
    }
}

#[cfg(test)]
mod tests {
    use crate::keys::Keys;
    use crate::tm1637::Spec;

    #[test]
    fn the_datasheets_codes() {
        let matrix = Spec::TM1637.keys;
        let table = [
            [0xF7, 0xF6, 0xF5, 0xF4, 0xF3, 0xF2, 0xF1, 0xF0],
            [0xEF, 0xEE, 0xED, 0xEC, 0xEB, 0xEA, 0xE9, 0xE8],
        ];
        for (k, codes) in (1..).zip(table) {
            for (ks, code) in (1..).zip(codes) {
                let key = matrix.key(k, ks).unwrap();
                assert_eq!((matrix.code(key), matrix.lines(key)), (Some(code), Some((k, ks))));
                assert_eq!(matrix.pressed(code), Some(Keys::only(key)));
            }
        }
        assert_eq!(matrix.pressed(0xFF), Some(Keys::NONE));
    }

    #[test]
    fn no_other_code_is_a_key() {
        for (spec, keys) in [(Spec::TM1637, 16), (Spec::TM1651, 7)] {
            let named = || (0..0xFF).filter_map(|code| spec.keys.pressed(code));
            assert_eq!(named().count(), keys);
            assert_eq!(named().flat_map(|keys| keys.iter()).collect::<Keys>(), spec.keys.all());
        }
    }
}
