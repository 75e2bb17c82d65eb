//! Traffic cut into frames, before any protocol is supposed.

use std::collections::{BTreeMap, BTreeSet};

use super::odds::{Bits, one_of};

/// Bytes kept of a frame: a command, and twice the largest segment RAM.
const KEPT: usize = 34;

/// The bits of one frame, the first in bit 0 of byte 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    clocks: u32,
    bytes: [u8; KEPT],
}

impl FromIterator<bool> for Frame {
    fn from_iter<T: IntoIterator<Item = bool>>(bits: T) -> Self {
        let mut frame = Self { clocks: 0, bytes: [0; KEPT] };
        for bit in bits {
            if let Some(byte) = frame.bytes.get_mut(frame.clocks as usize / 8) {
                *byte |= u8::from(bit) << (frame.clocks % 8);
            }
            frame.clocks += 1;
        }
        frame
    }
}

/// What one cycle of a parallel bus does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Action {
    Instruction(u8),
    Write(u8),
    Read,
    /// A read of the status.
    Poll,
}

impl Action {
    pub(crate) fn is_instruction(self) -> bool {
        matches!(self, Self::Instruction(_))
    }

    pub(crate) fn is_data(self) -> bool {
        matches!(self, Self::Write(_) | Self::Read)
    }
}

/// The frames that have the same first byte and length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kind {
    /// The first eight bits, the first in bit 0. On a parallel bus, the instruction.
    pub(crate) opening: u8,
    pub(crate) clocks: u32,
    pub(crate) count: usize,
    /// The bits that are set in any of the frames, and in all of them.
    any: [u8; KEPT],
    all: [u8; KEPT],
    /// What it costs as part of any protocol at all.
    pub(super) plain: Bits,
}

impl Kind {
    /// Of all the world's frames half have one byte, a sixth two, a twelfth three, and so on.
    pub(super) fn price_of_bytes(&self) -> Bits {
        let bytes = self.clocks.div_ceil(8) as usize;
        one_of(bytes * (bytes + 1))
    }

    /// The bits that are ever set in each byte after the first.
    pub(crate) fn data(&self) -> &[u8] {
        &self.any[1..(self.clocks as usize / 8).clamp(1, KEPT)]
    }

    /// The level of each bit from `first` on, or `None` where the frames differ.
    pub(crate) fn levels(&self, first: u32) -> impl Iterator<Item = Option<bool>> + Clone + '_ {
        let bit = |bytes: &[u8], n: usize| bytes[n / 8] >> (n % 8) & 1 == 1;
        (first as usize..(self.clocks as usize).min(8 * KEPT))
            .map(move |n| Some(bit(&self.all, n)).filter(|&level| level == bit(&self.any, n)))
    }

    /// Whether the bits from `first` on are always all 0, or always all 1.
    pub(crate) fn is_flat(&self, first: u32) -> bool {
        [false, true].iter().any(|&level| self.levels(first).all(|bit| bit == Some(level)))
    }
}

/// The traffic on one bus.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frames {
    pub(crate) kinds: Vec<Kind>,
    pub(crate) count: usize,
    /// On a parallel bus, every cycle but the polls. Its frames are its instructions.
    pub(crate) actions: Vec<Action>,
}

impl Frames {
    pub(crate) fn serial(frames: impl IntoIterator<Item = Frame>) -> Self {
        // Lines that rise one by one, and strobes with nothing in them, tell nothing.
        let mut all = Self::sorted(frames.into_iter().filter(|frame| frame.clocks >= 8));
        let mut lengths = BTreeSet::new();
        for kind in all.kinds.iter_mut().filter(|kind| lengths.insert(kind.clocks)) {
            let spare_bits = if kind.clocks.is_multiple_of(8) { 1 } else { 7 };
            kind.plain += kind.price_of_bytes() + one_of(spare_bits);
        }
        all
    }

    pub(crate) fn parallel(actions: impl IntoIterator<Item = Action>) -> Self {
        let actions: Vec<_> = actions.into_iter().filter(|&a| a != Action::Poll).collect();
        let frame = |action: &Action| match *action {
            Action::Instruction(code) => Some(Frame { clocks: 8, bytes: [code; KEPT] }),
            Action::Write(_) | Action::Read | Action::Poll => None,
        };
        let sorted = Self::sorted(actions.iter().filter_map(frame));
        Self { actions, ..sorted }
    }

    fn sorted(frames: impl Iterator<Item = Frame>) -> Self {
        let (mut kinds, mut count) = (BTreeMap::new(), 0);
        for Frame { clocks, bytes } in frames {
            let new =
                Kind { opening: bytes[0], clocks, count: 0, any: bytes, all: bytes, plain: 0.0 };
            let kind = kinds.entry((bytes[0], clocks)).or_insert(new);
            for ((any, all), byte) in kind.any.iter_mut().zip(&mut kind.all).zip(bytes) {
                (*any, *all) = (*any | byte, *all & byte);
            }
            kind.count += 1;
            count += 1;
        }
        let mut kinds: Vec<Kind> = kinds.into_values().collect();
        let mut openings = Openings::default();
        kinds.iter_mut().for_each(|kind| kind.plain = openings.price(kind.opening, 256));
        Self { kinds, count, actions: Vec::new() }
    }

    /// What the frames cost if their protocol is any at all.
    pub(crate) fn plain(&self) -> Bits {
        self.kinds.iter().map(|kind| kind.plain).sum()
    }
}

/// The first bytes that an account has spelled so far.
#[derive(Default)]
pub(super) struct Openings(Vec<u8>);

impl Openings {
    /// What it costs to name `opening` among so many `choices`. Registers lie side by side, so in any
    /// protocol one that shares a nibble with an earlier one costs only the other nibble, and a bit to say so.
    pub(super) fn price(&mut self, opening: u8, choices: usize) -> Bits {
        if self.0.contains(&opening) {
            return 0.0;
        }
        let is_near =
            self.0.iter().any(|other| other >> 4 == opening >> 4 || other << 4 == opening << 4);
        self.0.push(opening);
        one_of(if is_near { choices.min(32) } else { choices })
    }
}
