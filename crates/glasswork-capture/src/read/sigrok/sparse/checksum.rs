//! Checks a chunk's CRC-32 from its edges alone.
//!
//! Apart from its start and end constants, a CRC is the data, as a polynomial X, modulo a fixed one.
//! XOR each sample with the one before, close with a sample of zeros, and the result is
//! D = X * (1 + z^w) for samples of w bits. D is zero but at the edges, so its remainder is a short
//! sum. CRC-32's polynomial is irreducible, so comparing that with the listed remainder times
//! (1 + z^w) is exactly as strict as the usual check.

use std::sync::LazyLock;

use super::history::Edge;

/// Bit 31 is the coefficient of z^0.
const POLYNOMIAL: u32 = 0xedb8_8320;
/// Bytes whose bits each have a remainder in a table.
const BLOCK: u64 = 512;
/// Tables that skip 1, 2, 4 and up to this power of two blocks.
const LONGEST_SKIP: usize = 7;

fn advance_one_bit(remainder: u32) -> u32 {
    remainder >> 1 ^ POLYNOMIAL & (remainder & 1).wrapping_neg()
}

/// Multiplies by a constant, a byte at a time.
struct Multiplier([[u32; 256]; 4]);

impl Multiplier {
    fn new(mut constant: u32) -> Self {
        let mut by_bit = [0; 32];
        for product in by_bit.iter_mut().rev() {
            (*product, constant) = (constant, advance_one_bit(constant));
        }
        let mut tables = [[0; 256]; 4];
        for (byte, table) in tables.iter_mut().enumerate() {
            for value in 1..256_usize {
                table[value] =
                    table[value & (value - 1)] ^ by_bit[8 * byte + value.trailing_zeros() as usize];
            }
        }
        Self(tables)
    }

    #[inline]
    fn apply(&self, remainder: u32) -> u32 {
        self.0
            .iter()
            .zip(remainder.to_le_bytes())
            .fold(0, |product, (table, byte)| product ^ table[usize::from(byte)])
    }
}

struct Tables {
    /// What each bit of a block adds to the remainder at the block's end.
    bits: Vec<u32>,
    skips: Vec<Multiplier>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let powers = |first| std::iter::successors(Some(first), |&power| Some(advance_one_bit(power)));
    let mut bits: Vec<u32> = powers(POLYNOMIAL).take(8 * BLOCK as usize).collect();
    bits.reverse();
    // The last bit adds z^32, so the bit 31 after the first adds z to the block's length.
    let mut constant = bits[31];
    let skip = |_| {
        let skip = Multiplier::new(constant);
        constant = skip.apply(constant);
        skip
    };
    Tables { skips: (0..=LONGEST_SKIP).map(skip).collect(), bits }
});

pub(super) struct Checksum {
    tables: &'static Tables,
    unit: u64,
    /// The remainder of D as far as the end of this block.
    block: u64,
    remainder: u32,
    sample: u64,
}

impl Checksum {
    pub(super) fn new(unit: usize) -> Self {
        Self { tables: &TABLES, unit: unit as u64, block: 0, remainder: 0, sample: 0 }
    }

    pub(super) fn add(&mut self, edges: &[Edge]) {
        for edge in edges {
            let flipped = edge.sample ^ std::mem::replace(&mut self.sample, edge.sample);
            self.add_byte(edge.at, (flipped >> (8 * (edge.at & (self.unit - 1)))) as u8);
        }
    }

    #[inline(always)]
    fn add_byte(&mut self, at: u64, mut byte: u8) {
        if at / BLOCK != self.block {
            self.remainder = self.skip_blocks(self.remainder, at / BLOCK - self.block);
            self.block = at / BLOCK;
        }
        while byte != 0 {
            self.remainder ^=
                self.tables.bits[(at % BLOCK * 8) as usize + byte.trailing_zeros() as usize];
            byte &= byte - 1;
        }
    }

    fn skip_blocks(&self, mut remainder: u32, mut blocks: u64) -> u32 {
        while blocks > 0 {
            let power = (blocks.ilog2() as usize).min(LONGEST_SKIP);
            remainder = self.tables.skips[power].apply(remainder);
            blocks -= 1 << power;
        }
        remainder
    }

    fn skip_bytes(&self, remainder: u32, bytes: u64) -> u32 {
        (0..bytes % BLOCK * 8).fold(self.skip_blocks(remainder, bytes / BLOCK), |remainder, _| {
            advance_one_bit(remainder)
        })
    }

    /// Whether the `size` bytes with the edges given so far have the CRC-32 `listed`.
    pub(super) fn matches(&mut self, size: u64, listed: u32) -> bool {
        let end = size + self.unit;
        for at in size..end {
            self.add_byte(at, (self.sample >> (8 * (at % self.unit))) as u8);
        }
        let data = !listed ^ self.skip_bytes(u32::MAX, size);
        let differences = data ^ self.skip_bytes(data, self.unit);
        self.remainder == self.skip_bytes(differences, (self.block + 1) * BLOCK - end)
    }
}
