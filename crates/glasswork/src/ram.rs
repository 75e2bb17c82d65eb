//! The display RAM of a segment controller, as plain bits.

/// One bit of a segment controller's RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bit(u8);

impl Bit {
    /// Bit `index % 8` of byte `index / 8` of a [`Ram`]. `None` from 128 on.
    pub const fn new(index: u8) -> Option<Self> {
        if index < 128 { Some(Self(index)) } else { None }
    }

    /// A bit of a chip whose addresses hold a byte each: every family but the HT1621's.
    pub const fn of_byte(address: u8, bit: u8) -> Option<Self> {
        if address < 16 && bit < 8 { Some(Self(address * 8 + bit)) } else { None }
    }

    /// A bit of a chip whose addresses hold four bits each: the HT1621 family, with D0 as bit 0.
    pub const fn of_nibble(address: u8, bit: u8) -> Option<Self> {
        if address < 32 && bit < 4 { Some(Self(address * 4 + bit)) } else { None }
    }

    /// The position in a [`Ram`], 0 to 127.
    pub const fn index(self) -> u8 {
        self.0
    }

    const fn byte(self) -> usize {
        // The mask shows the compiler that indexing cannot panic.
        (self.0 >> 3 & 15) as usize
    }

    const fn mask(self) -> u8 {
        1 << (self.0 & 7)
    }
}

/// The 128 bits that cover the RAM of every segment controller; 1 is lit.
///
/// Byte *n* is address *n* of most chips, and a TM1650's digits count from byte 0. On an HT1621 its low
/// half is address 2*n* and its high half address 2*n* + 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ram([u8; 16]);

impl Ram {
    /// Nothing lit.
    pub const CLEAR: Self = Self([0; 16]);
    /// Everything lit: a lamp test that needs no wiring map.
    pub const FULL: Self = Self([0xFF; 16]);

    /// RAM with these contents.
    pub const fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(bytes)
    }

    /// The contents.
    pub const fn bytes(&self) -> &[u8; 16] {
        &self.0
    }

    /// The contents, to change.
    pub const fn bytes_mut(&mut self) -> &mut [u8; 16] {
        &mut self.0
    }

    /// Whether `bit` is lit.
    pub const fn get(&self, bit: Bit) -> bool {
        self.0[bit.byte()] & bit.mask() != 0
    }

    /// Lights or clears `bit`.
    pub const fn set(&mut self, bit: Bit, lit: bool) {
        if lit {
            self.0[bit.byte()] |= bit.mask();
        } else {
            self.0[bit.byte()] &= !bit.mask();
        }
    }

    /// The four bits at an HT1621 address; 0 from address 32 on.
    pub const fn nibble(&self, address: u8) -> u8 {
        if address >= 32 {
            return 0;
        }
        let byte = self.0[(address >> 1) as usize];
        if address & 1 == 0 { byte & 0x0F } else { byte >> 4 }
    }

    /// Stores the low four bits of `value` at an HT1621 address. Does nothing from address 32 on.
    pub const fn set_nibble(&mut self, address: u8, value: u8) {
        if address < 32 {
            let byte = &mut self.0[(address >> 1) as usize];
            *byte = if address & 1 == 0 {
                *byte & 0xF0 | value & 0x0F
            } else {
                *byte & 0x0F | value << 4
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nibbles_and_bytes_name_the_same_bits() {
        let mut ram = Ram::CLEAR;
        ram.set(Bit::of_nibble(5, 0).unwrap(), true);
        ram.set_nibble(4, 0xFA);
        assert_eq!(ram.bytes()[2], 0x1A);
        assert_eq!((ram.nibble(4), ram.nibble(5), ram.nibble(32)), (0xA, 0x1, 0));
        assert!(ram.get(Bit::of_byte(2, 4).unwrap()));
        assert_eq!((Bit::of_byte(16, 0), Bit::of_nibble(0, 4), Bit::new(128)), (None, None, None));
    }
}
