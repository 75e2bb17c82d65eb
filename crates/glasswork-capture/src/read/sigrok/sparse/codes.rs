//! Deflate's bit stream and Huffman codes (RFC 1951). Anything irregular gives `None`.

use std::io::Read;

use crate::read::input::read_full;
use crate::read::number::word;

pub(super) const END_OF_BLOCK: u32 = 256;

/// Bits, the first in the lowest place. Past its end the input reads as zeros for a few bytes.
pub(super) struct Bits<R> {
    reader: R,
    buffer: Vec<u8>,
    /// The next bit in `buffer`.
    at: usize,
    /// Where the input ends in `buffer`, once it has.
    end: Option<usize>,
}

impl<R: Read> Bits<R> {
    const BUFFER: usize = if cfg!(fuzzing) { 64 } else { 16 << 10 };

    pub(super) fn new(reader: R) -> Self {
        Self { reader, buffer: Vec::new(), at: 0, end: None }
    }

    /// The bits ahead and their count, which is at least 57. The longest match takes 48.
    #[inline(always)]
    pub(super) fn peek(&mut self) -> Option<(u64, u32)> {
        if self.at / 8 + 8 > self.buffer.len() {
            self.refill()?;
        }
        let used = self.at as u32 % 8;
        Some((word(&self.buffer, self.at / 8) >> used, 64 - used))
    }

    #[cold]
    fn refill(&mut self) -> Option<()> {
        self.end.is_none().then_some(())?;
        self.buffer.drain(..self.at / 8);
        self.at %= 8;
        let kept = self.buffer.len();
        self.buffer.resize(Self::BUFFER, 0);
        let filled = kept + read_full(&mut self.reader, &mut self.buffer[kept..]).ok()?;
        if filled < Self::BUFFER {
            self.end = Some(8 * filled);
            self.buffer.resize(filled + 8, 0);
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, count: u32) {
        self.at += count as usize;
    }

    pub(super) fn read(&mut self, count: u32) -> Option<u32> {
        let value = lowest_bits(self.peek()?.0, count);
        self.skip(count);
        Some(value as u32)
    }

    pub(super) fn align(&mut self) {
        self.at = self.at.next_multiple_of(8);
    }

    pub(super) fn is_past_end(&self) -> bool {
        self.end.is_some_and(|end| self.at > end)
    }
}

#[inline(always)]
fn lowest_bits(bits: u64, count: u32) -> u64 {
    bits & ((1 << count) - 1)
}

/// A canonical Huffman code.
pub(super) struct Code {
    /// By the next bits: the symbol times 16 plus the length of its code, or 0 if the code is longer.
    quick: [u16; 1 << Self::QUICK],
    /// The codes of each length, and the symbols in the order of their codes.
    counts: [u16; 16],
    symbols: Vec<u16>,
}

impl Code {
    const QUICK: u32 = 9;

    /// A code must use up all bit patterns, except that distances may have one code of one bit, or none.
    fn new(lengths: &[u8], distances: bool) -> Option<Self> {
        let mut symbols: Vec<u16> =
            (0..lengths.len() as u16).filter(|&symbol| lengths[usize::from(symbol)] > 0).collect();
        symbols.sort_by_key(|&symbol| lengths[usize::from(symbol)]);
        // `next` is the next free code, as a fraction of 1 << 15.
        let (mut quick, mut counts, mut next) = ([0; 1 << Self::QUICK], [0; 16], 0_u32);
        for &symbol in &symbols {
            let length = lengths[usize::from(symbol)];
            counts[usize::from(length)] += 1;
            if u32::from(length) <= Self::QUICK {
                let first = (next << 17).reverse_bits() as usize;
                quick
                    .iter_mut()
                    .skip(first)
                    .step_by(1 << length)
                    .for_each(|entry| *entry = symbol << 4 | u16::from(length));
            }
            next += 1 << (15 - length);
        }
        let lone = distances && symbols.len() <= 1 && usize::from(counts[1]) == symbols.len();
        (next == 1 << 15 || lone).then_some(Self { quick, counts, symbols })
    }

    /// The symbol that `bits` start with, and the length of its code.
    #[inline(always)]
    pub(super) fn decode(&self, bits: u64) -> Option<(u32, u32)> {
        match u32::from(self.quick[lowest_bits(bits, Self::QUICK) as usize]) {
            0 => self.decode_long(bits),
            entry => Some((entry >> 4, entry & 15)),
        }
    }

    #[cold]
    fn decode_long(&self, bits: u64) -> Option<(u32, u32)> {
        // `rank` is the place of the bits so far among the patterns of that length that no shorter code has taken.
        let (mut rank, mut shorter) = (0, 0);
        for length in 1..16 {
            rank = 2 * rank + (bits >> (length - 1) & 1) as usize;
            let count = usize::from(self.counts[length]);
            if rank < count {
                return Some((self.symbols[shorter + rank].into(), length as u32));
            }
            (rank, shorter) = (rank - count, shorter + count);
        }
        None
    }
}

/// The codes of one block.
pub(super) struct Codes {
    /// Literals, the end of the block, and lengths.
    pub(super) symbols: Code,
    distances: Code,
}

impl Codes {
    pub(super) fn fixed() -> Option<Self> {
        let lengths = [[8; 144].as_slice(), &[9; 112], &[7; 24], &[8; 8]].concat();
        Some(Self { symbols: Code::new(&lengths, false)?, distances: Code::new(&[5; 32], true)? })
    }

    pub(super) fn read(bits: &mut Bits<impl Read>) -> Option<Self> {
        const ORDER: [usize; 19] =
            [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
        let (symbols, distances) = (bits.read(5)? as usize + 257, bits.read(5)? as usize + 1);
        let mut lengths = [0; ORDER.len()];
        for &symbol in &ORDER[..bits.read(4)? as usize + 4] {
            lengths[symbol] = bits.read(3)? as u8;
        }
        let code = Code::new(&lengths, false)?;
        let mut lengths = Vec::with_capacity(symbols + distances);
        while lengths.len() < symbols + distances {
            let (symbol, used) = code.decode(bits.peek()?.0)?;
            bits.skip(used);
            let (length, times) = match symbol {
                16 => (*lengths.last()?, 3 + bits.read(2)?),
                17 => (0, 3 + bits.read(3)?),
                18 => (0, 11 + bits.read(7)?),
                length => (length as u8, 1),
            };
            lengths.extend(std::iter::repeat_n(length, times as usize));
        }
        (symbols <= 286 && distances <= 30 && lengths.len() == symbols + distances).then_some(())?;
        Some(Self {
            symbols: Code::new(&lengths[..symbols], false)?,
            distances: Code::new(&lengths[symbols..], true)?,
        })
    }

    /// Finishes the match whose `symbol` took the first `used` of `bits`. Returns its length, its
    /// distance, and the bits used in all.
    #[inline(always)]
    pub(super) fn decode_match(
        &self,
        symbol: u32,
        bits: u64,
        mut used: u32,
    ) -> Option<(u64, u64, u32)> {
        let mut extend = |&(base, extra): &(u16, u8), code: u32| {
            used += code + u32::from(extra);
            (u64::from(base) + lowest_bits(bits >> (used - u32::from(extra)), extra.into()), used)
        };
        let (length, so_far) = extend(LENGTHS.get((symbol - END_OF_BLOCK - 1) as usize)?, 0);
        let (symbol, code) = self.distances.decode(bits >> so_far)?;
        let (distance, used) = extend(DISTANCES.get(symbol as usize)?, code);
        Some((length, distance, used))
    }
}

/// (least value, extra bits) by symbol.
const DISTANCES: [(u16, u8); 30] = ranges(1, 2);
const LENGTHS: [(u16, u8); 29] = {
    let mut lengths = ranges(3, 4);
    lengths[28] = (258, 0);
    lengths
};

/// Two groups of symbols have no extra bits, and each later group has one more.
const fn ranges<const N: usize>(mut base: u16, group: usize) -> [(u16, u8); N] {
    let (mut ranges, mut symbol) = ([(0, 0); N], 0);
    while symbol < N {
        let extra = (symbol / group).saturating_sub(1) as u8;
        ranges[symbol] = (base, extra);
        (base, symbol) = (base + (1 << extra), symbol + 1);
    }
    ranges
}
