//! Inflates a chunk straight into its edges, without ever producing the samples.
//!
//! A bus is idle for nearly all its samples, and deflate spends a couple of bits on each 258 bytes
//! of that. Inflate libraries must write those bytes out, for the checksum and the scan to read
//! back. Here the history is a list of edges, so the work follows the edges and not the length.
//!
//! This is only a short cut. It gives up on data that is dense or in any way irregular, and zlib
//! then carries on, and judges what is damaged.

mod checksum;
mod codes;
mod history;

use std::io::Read;

use checksum::Checksum;
use codes::{Bits, Codes};
pub(super) use history::Edge;
use history::History;

/// Edges that are gathered before they are handed on.
const HANDFUL: usize = if cfg!(fuzzing) { 16 } else { 2048 };
/// An edge costs about as much here as this many bytes do when inflated and scanned.
const BYTES_AN_EDGE: u64 = 32;
/// Edges allowed beyond that, for a burst at the start.
const GRACE: u64 = 8192;

/// Whether a chunk is worth trying, by its sizes.
pub(super) fn is_worth_trying(unit: usize, size: u64, packed_size: u64) -> bool {
    matches!(unit, 1 | 2 | 4 | 8) && (cfg!(fuzzing) || size / BYTES_AN_EDGE > packed_size)
}

/// Inflates `size` bytes of samples that are `unit` bytes each. `take` gets the edges of whole
/// samples in order, starting with one at offset 0, and the offset up to which they are complete.
/// It returns false to stop.
///
/// Returns whether all was handed on, which it is only if the checksum is right.
pub(super) fn inflate(
    packed: impl Read,
    unit: usize,
    (size, checksum): (u64, u32),
    take: impl FnMut(&[Edge], u64) -> bool,
) -> bool {
    let history = History::new(unit);
    let mut inflater =
        Inflater { history, size, checksum: Checksum::new(unit), handed: 0, total: 0, take };
    inflater.run(&mut Bits::new(packed), checksum).is_some()
}

struct Inflater<F> {
    history: History,
    size: u64,
    checksum: Checksum,
    /// Edges in the history that have been handed on, and all that ever were.
    handed: usize,
    total: u64,
    take: F,
}

impl<F: FnMut(&[Edge], u64) -> bool> Inflater<F> {
    fn run(&mut self, bits: &mut Bits<impl Read>, checksum: u32) -> Option<()> {
        loop {
            let header = bits.read(3)?;
            match header >> 1 {
                0 => self.stored_block(bits)?,
                1 => self.coded_block(&Codes::fixed()?, bits)?,
                2 => self.coded_block(&Codes::read(bits)?, bits)?,
                _ => return None,
            }
            if header & 1 == 1 {
                break;
            }
        }
        let rest = &self.history.edges()[self.handed..];
        self.checksum.add(rest);
        let sound = !bits.is_past_end()
            && self.history.length() == self.size
            && self.checksum.matches(self.size, checksum);
        (sound && (self.take)(rest, self.size)).then_some(())
    }

    fn stored_block(&mut self, bits: &mut Bits<impl Read>) -> Option<()> {
        bits.align();
        let length = bits.read(16)?;
        (bits.read(16)? == length ^ 0xffff).then_some(())?;
        for _ in 0..length {
            self.history.literal(bits.read(8)? as u8);
            self.emit_if_due()?;
        }
        Some(())
    }

    fn coded_block(&mut self, codes: &Codes, bits: &mut Bits<impl Read>) -> Option<()> {
        loop {
            let (ahead, available) = bits.peek()?;
            let (symbol, used) = codes.symbols.decode(ahead)?;
            if symbol <= codes::END_OF_BLOCK {
                bits.skip(used);
                let Ok(byte) = u8::try_from(symbol) else { return Some(()) };
                self.history.literal(byte);
            } else {
                let (length, distance, used) = codes.decode_match(symbol, ahead, used)?;
                if distance > self.history.length() {
                    return None;
                }
                if self.history.is_idle(distance) {
                    // An idle stretch is the same match over and over, so take all the repeats in view.
                    let times =
                        1 + (ahead ^ ahead >> used).trailing_zeros().min(available - used) / used;
                    self.history.idle(length * u64::from(times));
                    bits.skip(used * times);
                } else {
                    self.history.copy(length, distance);
                    bits.skip(used);
                }
            }
            self.emit_if_due()?;
        }
    }

    #[inline(always)]
    fn emit_if_due(&mut self) -> Option<()> {
        if self.history.edges().len() < self.handed + HANDFUL {
            Some(())
        } else {
            self.emit_edges()
        }
    }

    #[cold]
    fn emit_edges(&mut self) -> Option<()> {
        let (complete, edges) = (self.history.whole_samples(), self.history.edges());
        let end = edges.partition_point(|edge| edge.at < complete);
        let new = &edges[self.handed..end];
        self.total += new.len() as u64;
        (complete <= self.size && self.total <= GRACE + complete / BYTES_AN_EDGE).then_some(())?;
        self.checksum.add(new);
        (self.take)(new, complete).then_some(())?;
        self.handed = end - self.history.forget(end);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn zlib(samples: &[u8], level: i32) -> Vec<u8> {
        let config = zlib_rs::DeflateConfig { level, window_bits: -15, ..Default::default() };
        zlib_rs::compress_slice(&mut vec![0; 2 * samples.len() + 99], samples, config).0.to_vec()
    }

    /// The samples that the edges stand for, if the inflater went through.
    fn expand(packed: &[u8], unit: usize, size: usize, checksum: u32) -> Option<Vec<u8>> {
        let mut edges = Vec::new();
        let done = inflate(packed, unit, (size as u64, checksum), |new, _| {
            edges.extend_from_slice(new);
            true
        });
        let sample_at =
            |at: usize| edges[edges.partition_point(|edge| edge.at <= at as u64) - 1].sample;
        done.then(|| (0..size).map(|at| sample_at(at).to_le_bytes()[at % unit]).collect())
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_edges_are_those_of_the_samples(
            runs in prop::collection::vec((0..6_usize, prop_oneof![9 => 1..9_usize, 1 => 1..900_usize]), 1..120),
            repeats in 1..8_usize,
            unit in prop::sample::select(vec![1, 2, 4, 8]),
            level in 0..=9,
        ) {
            const VALUES: [u64; 6] = [0, u64::MAX, 1, 0x0100, 0x0101_0101, 0x8040_2010_0804_0201];
            let run = |&(value, count): &(usize, usize)| VALUES[value].to_le_bytes()[..unit].repeat(count);
            let samples = runs.iter().flat_map(run).collect::<Vec<u8>>().repeat(repeats);
            let (packed, checksum) = (zlib(&samples, level), crc32fast::hash(&samples));
            prop_assert!(expand(&packed, unit, samples.len(), checksum).as_ref() == Some(&samples));
            prop_assert!(expand(&packed, unit, samples.len(), checksum ^ 1).is_none());
            prop_assert!(expand(&packed[..packed.len() - 1], unit, samples.len(), checksum).is_none());
        }
    }

    #[test]
    fn a_flipped_bit_never_changes_the_samples_unnoticed() {
        let samples: Vec<u8> =
            (0..40_usize).flat_map(|n| vec![(n * n % 7) as u8; 1 + n * n * n % 311]).collect();
        let (packed, checksum) = (zlib(&samples, 6), crc32fast::hash(&samples));
        for bit in 0..8 * packed.len() {
            let mut damaged = packed.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(
                expand(&damaged, 1, samples.len(), checksum).is_none_or(|found| found == samples),
                "bit {bit}"
            );
        }
    }

    #[test]
    fn a_free_running_clock_is_left_to_zlib() {
        let samples = [0, 1].repeat(100_000);
        assert!(expand(&zlib(&samples, 6), 1, samples.len(), crc32fast::hash(&samples)).is_none());
    }
}
