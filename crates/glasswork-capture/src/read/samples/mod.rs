//! Logic samples of a fixed size, with a bit for each channel.

pub(crate) mod raw;
mod scan;

pub(crate) use scan::BLOCK;
use scan::Scanner;

use crate::change::Change;
use crate::error::Result;
use crate::read::timing::Clock;

/// Bytes scanned at a time, which bounds the list of differences.
pub(crate) const SLICE: usize = 16 << 10;

/// Turns samples into the changes of the selected channels.
pub(crate) struct Unpacker {
    /// Bytes in a sample.
    pub(crate) unit: usize,
    pub(crate) clock: Clock,
    scanner: Scanner,
    /// For each byte of a sample that has selected bits: its offset, and its share of the levels by its value.
    tables: Vec<(usize, [u64; 256])>,
}

impl Unpacker {
    /// `bits` pairs each selected bit of a sample with the bits of `levels` that show it.
    pub(crate) fn new(unit: usize, bits: &[(usize, u64)], clock: Clock) -> Self {
        let mut care = vec![0; unit];
        bits.iter().for_each(|&(bit, _)| care[bit / 8] |= 1 << (bit % 8));
        let table = |byte: usize| {
            let shows = |value: usize, bit: usize| bit / 8 == byte && value >> (bit % 8) & 1 == 1;
            std::array::from_fn(|value| {
                bits.iter().filter(|bit| shows(value, bit.0)).fold(0, |levels, bit| levels | bit.1)
            })
        };
        let tables =
            (0..unit).filter(|&byte| care[byte] != 0).map(|byte| (byte, table(byte))).collect();
        Self { unit, clock, scanner: Scanner::new(&care), tables }
    }

    /// `samples` are the one before number `first`, and then whole ones. Gives `take` each that differs
    /// from the one before it, once for each of its bytes that does.
    #[inline(always)]
    pub(crate) fn unpack(
        &self,
        samples: &[u8],
        mut first: u64,
        differences: &mut Vec<u32>,
        mut take: impl FnMut(Change) -> Result<()>,
    ) -> Result<()> {
        // Slices hold whole samples and whole blocks.
        let (unit, slice) = (self.unit, SLICE.next_multiple_of(BLOCK * self.unit));
        for start in (0..samples.len() - unit).step_by(slice) {
            let window = &samples[start..samples.len().min(start + slice + unit)];
            self.scanner.differences(window, differences);
            match unit {
                1 => self.emit(1, first, window, differences, &mut take)?,
                2 => self.emit(2, first, window, differences, &mut take)?,
                _ => self.emit(unit, first, window, differences, &mut take)?,
            }
            first += (window.len() / unit - 1) as u64;
        }
        Ok(())
    }

    /// Inlined so that the usual units are constants.
    #[inline(always)]
    fn emit(
        &self,
        unit: usize,
        index: u64,
        window: &[u8],
        differences: &[u32],
        take: &mut impl FnMut(Change) -> Result<()>,
    ) -> Result<()> {
        for &offset in differences {
            let sample = (offset / unit as u32) as usize;
            take(self.change(index + sample as u64, &window[(sample + 1) * unit..]))?;
        }
        Ok(())
    }

    /// The levels of `sample`, at the time of number `index`.
    #[inline(always)]
    pub(crate) fn change(&self, index: u64, sample: &[u8]) -> Change {
        let levels = self
            .tables
            .iter()
            .fold(0, |levels, (byte, table)| levels | table[usize::from(sample[*byte])]);
        Change { time: self.clock.time(index), levels }
    }
}
