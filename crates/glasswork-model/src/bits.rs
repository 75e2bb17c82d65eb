//! A segment controller's RAM as the bits that a panel reads.

use glasswork::{Bit, Ram};

/// The RAM of a segment controller, with what is known of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Bits {
    /// The bits known to be 1.
    pub lit: Ram,
    /// The bits that have been written.
    pub known: Ram,
}

impl Bits {
    /// From the RAM of an LED driver or a TM1722, a byte an address.
    pub fn of_bytes(cells: &[Option<u8>]) -> Self {
        let mut bits = Self::default();
        for ((lit, known), cell) in
            bits.lit.bytes_mut().iter_mut().zip(bits.known.bytes_mut()).zip(cells)
        {
            (*lit, *known) = cell.map_or((0, 0), |value| (value, 0xFF));
        }
        bits
    }

    /// From the RAM of an HT1621, a nibble an address.
    pub fn of_nibbles(cells: &[Option<u8>]) -> Self {
        let mut bits = Self::default();
        for (address, cell) in (0..32).zip(cells) {
            if let Some(value) = *cell {
                bits.lit.set_nibble(address, value);
                bits.known.set_nibble(address, 0xF);
            }
        }
        bits
    }

    /// Whether `bit` is 1, if that is known.
    pub fn get(&self, bit: Bit) -> Option<bool> {
        self.known.get(bit).then(|| self.lit.get(bit))
    }

    /// Whether every bit that is set in `wanted` is known.
    pub fn knows(&self, wanted: &Ram) -> bool {
        wanted.bytes().iter().zip(self.known.bytes()).all(|(wanted, known)| wanted & !known == 0)
    }
}
