//! Finds the bits of one element by halving, when the patterns gave it a wrong one or it has several.

use crate::map::bits::BitSet;

#[derive(Clone, Debug)]
pub(super) struct Bisection {
    pub(super) element: usize,
    pub(super) found: BitSet,
    /// Each bit's likelihood, the likeliest first.
    weights: Vec<(usize, usize)>,
    /// The bits not yet ruled in or out.
    pool: BitSet,
    /// Those that other elements claim, to be tried if the pool has none.
    reserve: BitSet,
    /// A part of the pool that is known to light it.
    lead: Option<BitSet>,
}

impl Bisection {
    /// `code` is the number that the patterns spelt: a bit's place among the `wired` ones.
    pub(super) fn new(element: usize, code: usize, wired: BitSet, claimed: BitSet) -> Self {
        // One wrong answer flips one place of the code. Several bits spell the union of their codes.
        let weight = |own: usize| match own {
            _ if (own ^ code).count_ones() <= 1 => 32,
            _ if own & !code == 0 => 16,
            _ => 1,
        };
        let mut weights: Vec<_> =
            wired.iter().enumerate().map(|(own, bit)| (bit, weight(own))).collect();
        weights.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
        let (pool, reserve) =
            if claimed == wired { (wired, BitSet::EMPTY) } else { (wired - claimed, claimed) };
        Self { element, found: BitSet::EMPTY, weights, pool, reserve, lead: None }
    }

    /// The bits to light next; none once the search is over.
    pub(super) fn probe(&self) -> BitSet {
        let Some(lead) = self.lead else { return self.pool };
        let weights = || self.weights.iter().filter(|(bit, _)| lead.has(*bit));
        let (total, mut sum) = (weights().map(|(_, weight)| weight).sum(), 0);
        let half = weights().take(lead.len() - 1).take_while(|(_, weight)| {
            let before = sum;
            sum += weight;
            2 * before + weight <= total
        });
        half.map(|&(bit, _)| bit).collect()
    }

    pub(super) fn answer(&mut self, lit: bool) {
        let probe = self.probe();
        if lit {
            self.lead = Some(probe);
        } else {
            self.pool = self.pool - probe;
            self.lead = self.lead.map(|lead| lead - probe);
        }
        if let Some(bit) = self.lead.take_if(|lead| lead.len() == 1) {
            (self.found, self.pool) = (self.found | bit, self.pool - bit);
        }
        if self.pool.is_empty() && self.found.is_empty() {
            self.pool = std::mem::take(&mut self.reserve);
        }
    }
}
