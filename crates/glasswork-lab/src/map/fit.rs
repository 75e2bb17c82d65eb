//! Which bits could drive each stroke, given screens whose look is known.

use super::bits::BitSet;
use super::shape::{Cell, PARTS};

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

    pub(super) fn is_possible(&self) -> bool {
        self.parts().all(|(_, bits)| !bits.is_empty())
    }
}

/// Gives as many of `options` as possible a bit of their own.
pub(super) fn assign(options: &[BitSet]) -> Vec<Option<usize>> {
    fn find(n: usize, options: &[BitSet], given: &mut [Option<usize>], tried: &mut BitSet) -> bool {
        let free = options[n].iter().find(|&bit| !given.contains(&Some(bit)));
        for bit in free.into_iter().chain(options[n].iter()) {
            if !tried.has(bit) {
                *tried = *tried | BitSet::only(bit);
                let holder = given.iter().position(|&held| held == Some(bit));
                if holder.is_none_or(|holder| find(holder, options, given, tried)) {
                    given[n] = Some(bit);
                    return true;
                }
            }
        }
        false
    }
    let mut given = vec![None; options.len()];
    for n in 0..options.len() {
        find(n, options, &mut given, &mut BitSet::default());
    }
    given
}

/// How many strokes cannot have a bit of their own.
pub(super) fn shortfall(rows: &[Vec<Fit>]) -> usize {
    assign(&options(rows)).iter().filter(|bit| bit.is_none()).count()
}

fn options(rows: &[Vec<Fit>]) -> Vec<BitSet> {
    rows.iter().flatten().flat_map(Fit::parts).map(|(_, bits)| bits).collect()
}

/// Where some strokes have just enough bits between them, takes those bits from all other strokes.
pub(super) fn eliminate(rows: &mut [Vec<Fit>]) {
    loop {
        let options = options(rows);
        let is_full = |&&set: &&BitSet| {
            options.iter().filter(|&&bits| (bits - set).is_empty()).count() == set.len()
        };
        let mut changed = false;
        for &full in options.iter().filter(is_full) {
            for fit in rows.iter_mut().flatten() {
                for part in 0..PARTS.len() {
                    let rest = fit.bits[part] - full;
                    if rest != fit.bits[part] && !(fit.has(part) && rest.is_empty()) {
                        (fit.bits[part], changed) = (rest, true);
                    }
                }
            }
        }
        if !changed {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_choice_gives_way() {
        let options = [vec![1, 2], vec![1], vec![1]].map(BitSet::from_iter);
        assert_eq!(assign(&options), [Some(2), Some(1), None]);
    }
}
