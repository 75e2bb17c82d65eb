//! Deflate's window of earlier output, kept as edges.

/// How far back a match can reach.
const WINDOW: u64 = 32 << 10;

/// A byte that differs from the same byte of the sample before.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// The byte's offset in the chunk.
    pub(crate) at: u64,
    /// The latest value of each byte of a sample, this one included.
    pub(crate) sample: u64,
}

pub(super) struct History {
    /// Never empty: the first is at or before the start of the window.
    edges: Vec<Edge>,
    last: Edge,
    length: u64,
    /// A power of two.
    unit: u64,
}

impl History {
    pub(super) fn new(unit: usize) -> Self {
        let last = Edge { at: 0, sample: 0 };
        Self { edges: vec![last], last, length: 0, unit: unit as u64 }
    }

    pub(super) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Bytes of output so far.
    pub(super) fn length(&self) -> u64 {
        self.length
    }

    /// The length, less any sample that has only begun.
    pub(super) fn whole_samples(&self) -> u64 {
        self.length & !(self.unit - 1)
    }

    /// Where in a sample the byte at offset `at` lies, in bits.
    #[inline(always)]
    fn shift(&self, at: u64) -> u64 {
        8 * (at & (self.unit - 1))
    }

    #[inline(always)]
    fn put(&mut self, at: u64, byte: u8) {
        let shift = self.shift(at);
        let sample = self.last.sample & !(0xff << shift) | u64::from(byte) << shift;
        if sample != self.last.sample {
            self.last = Edge { at, sample };
            self.edges.push(self.last);
        }
    }

    #[inline(always)]
    pub(super) fn literal(&mut self, byte: u8) {
        self.put(self.length, byte);
        self.length += 1;
    }

    /// Whether a match from `distance` back only repeats the present sample.
    #[inline(always)]
    pub(super) fn is_idle(&self, distance: u64) -> bool {
        let uniform = || {
            (self.last.sample & 0xff) * (0x0101_0101_0101_0101 >> (64 - 8 * self.unit))
                == self.last.sample
        };
        self.last.at + distance <= self.length && (self.shift(distance) == 0 || uniform())
    }

    #[inline(always)]
    pub(super) fn idle(&mut self, length: u64) {
        self.length += length;
    }

    /// Appends `length` bytes from `distance` back. The source may run into what is appended.
    #[inline(always)]
    pub(super) fn copy(&mut self, length: u64, distance: u64) {
        let from = self.length - distance;
        let mut next = self.edges.partition_point(|edge| edge.at <= from);
        // The bytes of the first sample follow other bytes here than they did at the source.
        for at in from..from + length.min(self.unit) {
            while self.edges.get(next).is_some_and(|edge| edge.at <= at) {
                next += 1;
            }
            self.put(at + distance, (self.edges[next - 1].sample >> self.shift(at)) as u8);
        }
        // From there on, the copy has an edge wherever the source has one.
        while let Some(&Edge { at, sample }) =
            self.edges.get(next).filter(|edge| edge.at < from + length)
        {
            self.put(at + distance, (sample >> self.shift(at)) as u8);
            next += 1;
        }
        self.length += length;
    }

    /// Drops up to `most` edges that no match can reach any more. Returns how many.
    pub(super) fn forget(&mut self, most: usize) -> usize {
        let behind = self.edges.partition_point(|edge| edge.at + WINDOW <= self.length);
        self.edges.drain(..behind.saturating_sub(1).min(most)).len()
    }
}
