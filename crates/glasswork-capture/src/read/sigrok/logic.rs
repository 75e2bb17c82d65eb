//! Turns chunks of logic samples into changes, on all cores.

use std::io::{self, Read};

use super::scan::{BLOCK, Scanner};
use super::sparse::{self, Edge};
use crate::change::Change;
use crate::error::Result;
use crate::read::archive::{Member, MemberReader, total_size};
use crate::read::input::read_full;
use crate::read::parts::{PartStream, PartWriter};
use crate::read::pipeline;
use crate::read::timing::Clock;

/// Small chunks are read together until they make this many bytes.
const PART: u64 = if cfg!(fuzzing) { 64 } else { 2 << 20 };
/// Bytes inflated at a time, so that they are scanned while still in the core's cache.
const BUFFER: usize = 128 << 10;
/// Bytes scanned at a time, which bounds the list of differences.
const SLICE: usize = 16 << 10;

/// Chunks that start and end on a whole sample, and the bytes before them.
struct Part {
    chunks: Vec<Member>,
    offset: u64,
}

struct Decoder {
    unit: usize,
    clock: Clock,
    length: u64,
    scanner: Scanner,
    /// For each byte of a sample that has selected bits: its offset, and its share of the levels by its value.
    tables: Vec<(usize, [u64; 256])>,
}

#[derive(Default)]
struct Scratch {
    samples: Vec<u8>,
    differences: Vec<u32>,
}

/// `bits` pairs each selected bit of a sample with the bits of `levels` that show it.
pub(super) fn start(
    chunks: &[Member],
    unit: usize,
    bits: &[(usize, u64)],
    clock: Clock,
) -> Result<PartStream> {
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
    let decoder =
        Decoder { unit, clock, length: total_size(chunks), scanner: Scanner::new(&care), tables };

    let (mut parts, mut offset) = (Vec::<Part>::new(), 0);
    for chunk in chunks {
        match parts.last_mut() {
            Some(part) if offset - part.offset < PART || offset % unit as u64 != 0 => {
                part.chunks.push(chunk.clone())
            }
            _ => parts.push(Part { chunks: vec![chunk.clone()], offset }),
        }
        offset += chunk.size;
    }
    let workers =
        if decoder.length <= BUFFER as u64 { 0 } else { pipeline::workers(parts.len().min(12)) };
    PartStream::of_parts(workers, parts.into_iter(), move |part, scratch, writer| {
        decoder.read(part, scratch, writer)
    })
}

impl Decoder {
    fn read(&self, part: Part, scratch: &mut Scratch, writer: &mut PartWriter) -> Result<()> {
        writer.measure(part.offset, self.length);
        let unit = self.unit as u64;
        let mut index = part.offset / unit;
        if part.chunks.iter().any(|chunk| chunk.size % unit != 0) {
            return self.read_samples(part.chunks, index, 0, scratch, writer);
        }
        for chunk in part.chunks {
            let next = index + chunk.size / unit;
            if let Some(done) = self.read_edges(&chunk, index, writer)? {
                self.read_samples(vec![chunk], index, done, scratch, writer)?;
            }
            index = next;
        }
        Ok(())
    }

    /// Takes the short cut through a chunk that starts at sample `first`. If that does not lead to
    /// the end, returns the bytes that it covered.
    fn read_edges(
        &self,
        chunk: &Member,
        first: u64,
        writer: &mut PartWriter,
    ) -> Result<Option<u64>> {
        let is_worth_trying = chunk.is_deflated()
            && chunk.size > 0
            && sparse::is_worth_trying(self.unit, chunk.size, chunk.packed_size);
        let Some(packed) = is_worth_trying.then(|| chunk.packed().ok()).flatten() else {
            return Ok(Some(0));
        };
        let (shift, mut done, mut outcome) = (self.unit.ilog2(), 0, Ok(()));
        let mut take = |edges: &[Edge], complete: u64| {
            for (n, edge) in edges.iter().enumerate() {
                // Of the edges in one sample, the last has all its bytes.
                if edges.get(n + 1).is_none_or(|next| next.at >> shift != edge.at >> shift) {
                    writer.push(
                        self.change(first + (edge.at >> shift), &edge.sample.to_le_bytes()),
                    )?;
                }
            }
            writer.reach(
                self.clock.time(first + (complete >> shift)),
                complete - std::mem::replace(&mut done, complete),
            )
        };
        let finished =
            sparse::inflate(packed, self.unit, (chunk.size, chunk.checksum), |edges, complete| {
                outcome = take(edges, complete);
                outcome.is_ok()
            });
        outcome.map(|()| (!finished).then_some(done))
    }

    /// Inflates and scans chunks that start at sample `first`, passing over the bytes that are `done`.
    fn read_samples(
        &self,
        chunks: Vec<Member>,
        first: u64,
        done: u64,
        scratch: &mut Scratch,
        writer: &mut PartWriter,
    ) -> Result<()> {
        // Slices hold whole samples and whole blocks. The sample before the buffer's first is kept in front of it.
        let (unit, slice) = (self.unit, SLICE.next_multiple_of(BLOCK * self.unit));
        let wanted = total_size(&chunks).min(BUFFER as u64) as usize;
        scratch.samples.resize(unit + (wanted + 1).next_multiple_of(slice), 0);
        let (mut reader, mut index) = (MemberReader::new(chunks), first + done / unit as u64);
        io::copy(&mut reader.by_ref().take(done), &mut io::sink())?;
        let mut started = false;
        loop {
            let samples = &mut scratch.samples[..];
            let filled = read_full(&mut reader, &mut samples[unit..])?;
            let whole = filled - filled % unit;
            if whole > 0 && !std::mem::replace(&mut started, true) {
                samples.copy_within(unit..2 * unit, 0);
                writer.push(self.change(index, samples))?;
            }
            for start in (0..whole).step_by(slice) {
                let window = &samples[start..whole.min(start + slice) + unit];
                self.scanner.differences(window, &mut scratch.differences);
                match unit {
                    1 => self.emit(1, index, window, &scratch.differences, writer)?,
                    2 => self.emit(2, index, window, &scratch.differences, writer)?,
                    _ => self.emit(unit, index, window, &scratch.differences, writer)?,
                }
                index += (window.len() / unit - 1) as u64;
            }
            writer.reach(self.clock.time(index), filled as u64)?;
            if unit + filled < samples.len() {
                return Ok(());
            }
            samples.copy_within(whole.., 0);
        }
    }

    /// Inlined so that the usual units are constants.
    #[inline(always)]
    fn emit(
        &self,
        unit: usize,
        index: u64,
        window: &[u8],
        differences: &[u32],
        writer: &mut PartWriter,
    ) -> Result<()> {
        for &offset in differences {
            let sample = (offset / unit as u32) as usize;
            writer.push(self.change(index + sample as u64, &window[(sample + 1) * unit..]))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn change(&self, index: u64, sample: &[u8]) -> Change {
        let levels = self
            .tables
            .iter()
            .fold(0, |levels, (byte, table)| levels | table[usize::from(sample[*byte])]);
        Change { time: self.clock.time(index), levels }
    }
}
