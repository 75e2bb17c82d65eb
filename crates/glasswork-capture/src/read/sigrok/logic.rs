//! Turns chunks of logic samples into changes, on all cores.

use std::io::{self, Read};

use super::sparse::{self, Edge};
use crate::error::Result;
use crate::read::archive::{Member, MemberReader, total_size};
use crate::read::input::read_full;
use crate::read::parts::{PartStream, PartWriter};
use crate::read::pipeline;
use crate::read::samples::{BLOCK, SLICE, Unpacker};
use crate::read::timing::Clock;

/// Small chunks are read together until they make this many bytes.
const PART: u64 = if cfg!(fuzzing) { 64 } else { 2 << 20 };
/// Bytes inflated at a time, so that they are scanned while still in the core's cache.
const BUFFER: usize = 128 << 10;

/// Chunks that start and end on a whole sample, and the bytes before them.
struct Part {
    chunks: Vec<Member>,
    offset: u64,
}

struct Decoder {
    unpacker: Unpacker,
    length: u64,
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
    let decoder =
        Decoder { unpacker: Unpacker::new(unit, bits, clock), length: total_size(chunks) };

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
        let unit = self.unpacker.unit as u64;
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
            && sparse::is_worth_trying(self.unpacker.unit, chunk.size, chunk.packed_size);
        let Some(packed) = is_worth_trying.then(|| chunk.packed().ok()).flatten() else {
            return Ok(Some(0));
        };
        let (shift, mut done, mut outcome) = (self.unpacker.unit.ilog2(), 0, Ok(()));
        let mut take = |edges: &[Edge], complete: u64| {
            for (n, edge) in edges.iter().enumerate() {
                // Of the edges in one sample, the last has all its bytes.
                if edges.get(n + 1).is_none_or(|next| next.at >> shift != edge.at >> shift) {
                    writer.push(
                        self.unpacker
                            .change(first + (edge.at >> shift), &edge.sample.to_le_bytes()),
                    )?;
                }
            }
            writer.reach(
                self.unpacker.clock.time(first + (complete >> shift)),
                complete - std::mem::replace(&mut done, complete),
            )
        };
        let finished = sparse::inflate(
            packed,
            self.unpacker.unit,
            (chunk.size, chunk.checksum),
            |edges, complete| {
                outcome = take(edges, complete);
                outcome.is_ok()
            },
        );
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
        // The sample before the buffer's first is kept in front of it.
        let (unit, slice) =
            (self.unpacker.unit, SLICE.next_multiple_of(BLOCK * self.unpacker.unit));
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
                writer.push(self.unpacker.change(index, samples))?;
            }
            let (window, differences) = (&samples[..unit + whole], &mut scratch.differences);
            self.unpacker.unpack(window, index, differences, |change| writer.push(change))?;
            index += (whole / unit) as u64;
            writer.reach(self.unpacker.clock.time(index), filled as u64)?;
            if unit + filled < samples.len() {
                return Ok(());
            }
            samples.copy_within(whole.., 0);
        }
    }
}
