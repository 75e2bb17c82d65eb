//! Sets of RAM bits, and one bit's values from screen to screen.

use std::array;
use std::ops::{BitAnd, BitOr, Sub};

use glasswork::Ram;
use glasswork::panel::{MAX_CHIPS, Place};

/// How many bits a display can have. Bit `n` of chip `m` is number `128 * m + n`.
pub(super) const BITS: usize = 128 * MAX_CHIPS;

/// The place of a numbered bit.
pub(super) fn place(bit: usize) -> Place {
    let within = glasswork::Bit::new((bit % 128) as u8).expect("a remainder is under 128");
    Place::new((bit / 128) as u8, within)
}

/// Some of a display's bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct BitSet([u128; MAX_CHIPS]);

impl BitSet {
    pub(super) const EMPTY: Self = Self([0; MAX_CHIPS]);

    pub(super) fn of_rams(rams: impl IntoIterator<Item = Ram>) -> Self {
        let mut set = Self::EMPTY;
        for (word, ram) in set.0.iter_mut().zip(rams) {
            *word = u128::from_le_bytes(*ram.bytes());
        }
        set
    }

    pub(super) fn rams(self, chips: usize) -> Vec<Ram> {
        self.0.iter().take(chips).map(|word| Ram::from_bytes(word.to_le_bytes())).collect()
    }

    pub(super) fn only(bit: usize) -> Self {
        [bit].into_iter().collect()
    }

    pub(super) fn has(&self, bit: usize) -> bool {
        self.0[bit / 128] >> (bit % 128) & 1 == 1
    }

    pub(super) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(super) fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub(super) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub(super) fn first(self) -> Option<usize> {
        self.iter().next()
    }

    pub(super) fn iter(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().enumerate().flat_map(|(chip, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| 128 * chip + word.trailing_zeros() as usize);
                word &= word.wrapping_sub(1);
                bit
            })
        })
    }

    pub(super) fn union(sets: impl IntoIterator<Item = Self>) -> Self {
        sets.into_iter().fold(Self::EMPTY, BitOr::bitor)
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Self {
        let mut set = Self::EMPTY;
        bits.into_iter().for_each(|bit| set.0[bit / 128] |= 1 << (bit % 128));
        set
    }
}

impl BitAnd for BitSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(array::from_fn(|n| self.0[n] & other.0[n]))
    }
}

impl BitOr for BitSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(array::from_fn(|n| self.0[n] | other.0[n]))
    }
}

impl Sub for BitSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(array::from_fn(|n| self.0[n] & !other.0[n]))
    }
}

/// A yes or no for each of a run of screens.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Column(pub(super) Vec<u64>);

impl Column {
    /// The column of every bit, by its number.
    pub(super) fn of_each_bit(frames: &[BitSet]) -> Vec<Self> {
        let mut columns = vec![Self(vec![0; frames.len().div_ceil(64)]); BITS];
        for (n, frame) in frames.iter().enumerate() {
            frame.iter().for_each(|bit| columns[bit].0[n / 64] |= 1 << (n % 64));
        }
        columns
    }

    pub(super) fn has(&self, n: usize) -> bool {
        self.0[n / 64] >> (n % 64) & 1 == 1
    }

    pub(super) fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

impl FromIterator<bool> for Column {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut words = Vec::new();
        for (n, value) in values.into_iter().enumerate() {
            words.resize(n / 64 + 1, 0);
            words[n / 64] |= u64::from(value) << (n % 64);
        }
        Self(words)
    }
}
