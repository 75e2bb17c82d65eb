//! What a family's datasheet says a frame looks like.

/// What a frame is for, as its first bits tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Too short to tell.
    Scrap,
    /// It sets an address, and its data goes to RAM.
    Write,
    /// The chip answers.
    Read,
    /// It tells the chip how to take data, which some hosts then send in the same frame.
    DataSet,
    Command,
    /// No host sends it.
    Undefined,
}

/// Frames that differ only in their contents have one shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shape {
    pub(super) kind: Kind,
    pub(super) clocks: usize,
}

/// How long the frames of one kind are, in clocks: a header, and some fields of one size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    pub(crate) header: usize,
    pub(crate) field: usize,
    /// The most fields that a host sends.
    pub(crate) most: usize,
}

/// The framing of a serial bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grammar {
    /// The kind of a frame that opens with these eight bits, the first in bit 0.
    pub(crate) kind: fn(u8) -> Kind,
    pub(crate) length: fn(Kind) -> Length,
}

impl Grammar {
    /// No frame of any family does anything in fewer clocks.
    pub(super) const SHORTEST: usize = 8;

    /// The shape of a frame of `clocks` that opens with `bits`.
    pub(super) fn shape(&self, bits: impl Iterator<Item = bool>, clocks: usize) -> Shape {
        let byte = bits.take(8).zip(0..).fold(0, |byte, (bit, n)| byte | u8::from(bit) << n);
        Shape {
            kind: if clocks < Self::SHORTEST { Kind::Scrap } else { (self.kind)(byte) },
            clocks,
        }
    }

    /// The clocks after the last whole field.
    pub(super) fn remainder(&self, shape: Shape) -> usize {
        let Length { header, field, .. } = (self.length)(shape.kind);
        shape.clocks.checked_sub(header).map_or(shape.clocks, |rest| rest % field)
    }

    /// Whether the datasheet has such a frame, but for a remainder.
    pub(super) fn is_defined(&self, shape: Shape) -> bool {
        let Length { header, field, most } = (self.length)(shape.kind);
        !matches!(shape.kind, Kind::Scrap | Kind::Undefined)
            && shape.clocks.checked_sub(header).is_some_and(|rest| rest / field <= most)
    }

    /// Whether the datasheet has exactly such a frame.
    pub(super) fn is_exact(&self, shape: Shape) -> bool {
        self.is_defined(shape) && self.remainder(shape) == 0
    }

    /// The clocks of one byte or nibble of RAM.
    pub(super) fn cell(&self) -> usize {
        (self.length)(Kind::Write).field
    }

    pub(super) fn shortest_write(&self) -> usize {
        (self.length)(Kind::Write).header + self.cell()
    }
}
