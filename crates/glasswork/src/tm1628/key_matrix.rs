//! Where each crossing of a K line and a KS line lands in a key read.

use crate::keys::{Key, Keys};

/// A chip's keys. Each byte read holds two KS lines, the odd one in its low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct KeyMatrix {
    /// The bits of K0 to K3 on an odd KS line. Only the TM1629s have a K0.
    pub(super) k_bits: [Option<u8>; 4],
    /// How much higher the bits of an even KS line lie.
    pub(super) stride: u8,
    pub(super) first_ks: u8,
    pub(super) last_ks: u8,
}

impl KeyMatrix {
    /// How many bytes a key read has.
    pub const fn read_len(&self) -> u8 {
        self.last_ks.div_ceil(2)
    }

    /// The key between lines K`k` and KS`ks`, numbered as in the datasheet: from 1, but for the
    /// TM1629's K0.
    pub const fn key(&self, k: u8, ks: u8) -> Option<Key> {
        if k > 3 || ks < self.first_ks || ks > self.last_ks {
            return None;
        }
        match self.k_bits[k as usize] {
            Some(bit) => Key::new((ks - 1) / 2, bit + (ks - 1) % 2 * self.stride),
            None => None,
        }
    }

    /// The `(k, ks)` lines of `key`, if the chip has it.
    pub fn lines(&self, key: Key) -> Option<(u8, u8)> {
        let ks = key.byte() * 2 + 1 + u8::from(key.bit() >= self.stride);
        (0..=3).find(|&k| self.key(k, ks) == Some(key)).map(|k| (k, ks))
    }

    /// The keys in a read, without its don't-care bits. `None` if a bit is set that is always 0, or if
    /// the line is stuck high.
    #[inline(always)]
    pub fn pressed(&self, mut read: [u8; 5]) -> Option<Keys> {
        let always_zero = match (self.k_bits[0], read) {
            // Any bit may be a key, but nobody holds them all. The first may not have risen yet.
            (Some(_), [0xFE | 0xFF, 0xFF, 0xFF, 0xFF, _]) => return None,
            (Some(_), _) => 0,
            _ if self.stride == 4 => 0x88,
            _ => 0xC0,
        };
        let odd = self.k_bits.iter().flatten().fold(0, |bits, bit| bits | 1 << bit);
        let mut ks = 1;
        for byte in &mut read {
            if *byte & always_zero != 0 {
                return None;
            }
            let wired = |ks, bits| if ks >= self.first_ks && ks <= self.last_ks { bits } else { 0 };
            *byte &= wired(ks, odd) | wired(ks + 1, odd << self.stride);
            ks += 2;
        }
        Some(Keys::from_bytes(&read))
    }

    /// Every key that the chip can report.
    pub const fn all(&self) -> Keys {
        let mut bytes = [0; 5];
        let mut crossing = 0;
        while crossing < 4 * self.last_ks {
            if let Some(key) = self.key(crossing % 4, crossing / 4 + 1) {
                bytes[key.byte() as usize] |= 1 << key.bit();
            }
            crossing += 1;
        }
        Keys::from_bytes(&bytes)
    }
}

#[cfg(test)]
mod tests {
    use crate::keys::Key;
    use crate::tm1628::Spec;

    #[test]
    fn valid_bits_of_each_chip() {
        for (spec, len, bytes) in [
            (Spec::AIP1628, 5, [0x1B; 5]),
            (Spec::TM1638, 4, [0x77, 0x77, 0x77, 0x77, 0]),
            (Spec::TM1618, 3, [0x12, 0x12, 0x02, 0, 0]),
            (Spec::TM1630, 4, [0x10, 0x12, 0x12, 0x12, 0]),
            (Spec::FD620, 4, [0x09, 0x09, 0x09, 0x01, 0]),
            (Spec::TM1623, 5, [0x3F; 5]),
            (Spec::PT6961, 5, [0x3F; 5]),
            (Spec::TM1629, 4, [0xFF, 0xFF, 0xFF, 0xFF, 0]),
            (Spec::TM1629B, 4, [0xCC, 0xCC, 0xCC, 0xCC, 0]),
            (Spec::TM1629C, 4, [0x88, 0x88, 0x88, 0x88, 0]),
            (Spec::TM1629D, 4, [0xFF, 0xFF, 0xFF, 0xFF, 0]),
        ] {
            let matrix = spec.keys.unwrap();
            assert_eq!(
                (matrix.read_len(), matrix.all().bytes()),
                (len, &bytes[..]),
                "{}",
                spec.name
            );
        }
    }

    #[test]
    fn lines_of_a_bit() {
        let lines = |spec: Spec, byte, bit| spec.keys.unwrap().lines(Key::new(byte, bit).unwrap());
        assert_eq!(lines(Spec::AIP1628, 1, 4), Some((2, 4)));
        assert_eq!(lines(Spec::AIP1628, 4, 3), Some((1, 10)));
        assert_eq!(lines(Spec::AIP1628, 0, 2), None);
        assert_eq!(lines(Spec::TM1638, 2, 4), Some((3, 6)));
        assert_eq!(lines(Spec::TM1638, 3, 2), Some((1, 7)));
        assert_eq!(lines(Spec::TM1629, 3, 7), Some((0, 8)));
    }

    #[test]
    fn a_tm1629_has_32_keys_but_all_of_them_is_a_stuck_line() {
        let matrix = Spec::TM1629.keys.unwrap();
        let count = |read| matrix.pressed(read).map(|keys| keys.iter().count());
        assert_eq!(count([0x88, 0xFF, 0, 0x80, 0]), Some(11));
        assert_eq!(count([0xFF, 0xFF, 0xFF, 0xFF, 0]), None);
        assert_eq!(count([0xFE, 0xFF, 0xFF, 0xFF, 0]), None);
    }
}
