//! The bits between select falling and select rising, or between a start and a stop.

/// Bits in wire order: bit 0 of the first byte goes first.
#[derive(Clone, Debug)]
pub struct Frame {
    bytes: [u8; Self::CAPACITY],
    bits: u8,
}

impl Frame {
    /// The longest frame is all of an HT1621's RAM: 137 bits.
    pub(crate) const CAPACITY: usize = 18;

    pub(crate) const fn new() -> Self {
        Self { bytes: [0; Self::CAPACITY], bits: 0 }
    }

    pub(crate) const fn bits(&self) -> u8 {
        self.bits
    }

    pub(crate) const fn is_empty(&self) -> bool {
        self.bits == 0
    }

    /// The byte that holds bit `n`. Bits past the end are 0.
    pub(crate) fn byte_at(&self, n: u8) -> u8 {
        self.bytes.get(usize::from(n >> 3)).copied().unwrap_or(0)
    }

    /// The bytes that are complete.
    pub(crate) fn whole_bytes(&self) -> &[u8] {
        self.bytes.get(..usize::from(self.bits >> 3)).unwrap_or_default()
    }

    /// The bits, padded with zeros to whole bytes.
    pub(crate) fn bytes_mut(&mut self) -> &mut [u8] {
        self.bytes.get_mut(..usize::from(self.bits.div_ceil(8))).unwrap_or_default()
    }

    /// Makes the last bit of the last byte a 1, be it padding or not.
    pub(crate) fn end_high(&mut self) {
        if let [.., last] = self.bytes_mut() {
            *last |= 0x80;
        }
    }

    /// Appends to a frame that is whole bytes so far.
    pub(crate) fn push_byte(&mut self, byte: u8) {
        self.merge(byte, 8);
    }

    /// Appends the low `count` bits of `value`, lowest first.
    pub(crate) fn push_bits(&mut self, value: u8, count: u8) {
        self.push_high_bits(value.reverse_bits(), count);
    }

    /// Appends the high `count` bits of `value`, highest first. A ninth is 0.
    #[inline(never)]
    pub(crate) fn push_high_bits(&mut self, mut value: u8, count: u8) {
        for _ in 0..count {
            self.merge((value >> 7) << (self.bits & 7), 1);
            value <<= 1;
        }
    }

    fn merge(&mut self, bits: u8, count: u8) {
        if let Some(byte) = self.bytes.get_mut(usize::from(self.bits >> 3)) {
            *byte |= bits;
            self.bits += count;
        }
    }
}
