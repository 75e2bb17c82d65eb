//! Which bits could drive each stroke, given screens whose look is known.

use super::bits::BitSet;
use super::shape::{Cell, PARTS, STROKES};

/// The bits that could drive each part of one digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fit {
    pub(super) bits: [BitSet; PARTS.len()],
    /// The parts that were seen lit. The glass may lack the others.
    pub(super) seen: u16,
}

impl Fit {
    pub(super) fn new(bits: BitSet) -> Self {
        Self { bits: [bits; PARTS.len()], seen: 0 }
    }

    /// Takes in that the digit looked like `cell` while the bits of `frame` were set.
    pub(super) fn add(&mut self, cell: Cell, frame: BitSet) {
        self.seen |= cell.lit;
        for (part, bits) in self.bits.iter_mut().enumerate() {
            match cell.get(part) {
                Some(true) => *bits = *bits & frame,
                Some(false) => *bits = *bits - frame,
                None => {}
            }
        }
    }

    pub(super) fn has(&self, part: usize) -> bool {
        self.seen >> part & 1 == 1
    }

    /// The parts that were seen lit, and their possible bits.
    pub(super) fn parts(&self) -> impl Iterator<Item = (usize, BitSet)> {
        self.bits.into_iter().enumerate().filter(|&(part, _)| self.has(part))
    }

    /// The strokes that must be lit while the bits of `frame` are set, and those that may be.
    pub(super) fn lit(&self, frame: BitSet) -> (u8, u8) {
        (0..STROKES).filter(|&part| self.bits[part].meets(frame)).fold(
            (0, 0),
            |(least, most), part| {
                let must = self.has(part) && (self.bits[part] - frame).is_empty();
                (least | u8::from(must) << part, most | 1 << part)
            },
        )
    }

    /// What holds if the digit fits one of the two.
    pub(super) fn or(&self, other: &Self) -> Self {
        let bits = std::array::from_fn(|part| self.bits[part] | other.bits[part]);
        Self { bits, seen: self.seen & other.seen }
    }

    pub(super) fn is_possible(&self) -> bool {
        self.parts().all(|(_, bits)| !bits.is_empty())
    }
}

/// Gives as many of `options` as possible a bit of their own.
pub(super) fn assign(options: &[BitSet]) -> Vec<Option<usize>> {
    crate::panel::assign(options.len(), |stroke| options[stroke].iter())
}

/// How many strokes cannot have a bit of their own.
pub(super) fn shortfall(rows: &[Vec<Fit>]) -> usize {
    assign(&options(rows)).iter().filter(|bit| bit.is_none()).count()
}

fn options(rows: &[Vec<Fit>]) -> Vec<BitSet> {
    rows.iter().flatten().flat_map(Fit::parts).map(|(_, bits)| bits).collect()
}

/// Drops every bit that a stroke cannot have without leaving another stroke with none.
pub(super) fn eliminate(rows: &mut [Vec<Fit>]) {
    let options = options(rows);
    let given = assign(&options);
    let held: BitSet = given.iter().flatten().copied().collect();
    let free = BitSet::union(rows.iter().flatten().flat_map(|fit| fit.bits)) - held;
    let (spare, mut own) = (obtainable(&options, &given, free), given.iter());
    for fit in rows.iter_mut().flatten() {
        for part in 0..PARTS.len() {
            let bits = fit.bits[part];
            fit.bits[part] = match fit.has(part).then(|| own.next()).flatten() {
                None => bits & spare,
                Some(&Some(bit)) if bits.len() > 1 => {
                    bits & obtainable(&options, &given, spare | BitSet::only(bit))
                }
                Some(_) => bits,
            };
        }
    }
}

/// Those of `bits` that can be left over when every stroke has one.
pub(super) fn spare(rows: &[Vec<Fit>], bits: BitSet) -> BitSet {
    let options = options(rows);
    let given = assign(&options);
    obtainable(&options, &given, bits - given.iter().flatten().copied().collect())
}

/// The `free` bits, and those whose holders can make way by taking one.
fn obtainable(options: &[BitSet], given: &[Option<usize>], mut free: BitSet) -> BitSet {
    loop {
        let movable = options.iter().zip(given).filter(|(options, _)| options.meets(free));
        let more = free | movable.filter_map(|(_, &bit)| bit).collect();
        if more == free {
            return free;
        }
        free = more;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_strokes_use_up_three_bits() {
        let mut fit = Fit { seen: 0b1111, ..Fit::new((1..=5).collect()) };
        fit.bits[..3].copy_from_slice(&[[1, 2], [2, 3], [1, 3]].map(BitSet::from_iter));
        let mut rows = [vec![fit]];
        eliminate(&mut rows);
        assert_eq!(rows[0][0].bits[..3], fit.bits[..3]);
        assert_eq!(rows[0][0].bits[3..5], [BitSet::from_iter([4, 5]); 2]);
    }
}
