//! The best explanation of a capture.

use super::digits::Candidate;
use crate::map::bits::BitSet;
use crate::map::symbol::Series;

/// The margins, in bits, of a likely result and of a sure one.
pub(super) const LIKELY: f64 = 7.0;
pub(super) const SURE: f64 = 20.0;

/// What each screen says.
pub(super) struct Found {
    pub(super) rows: Vec<Vec<Series>>,
    /// The wiring of each digit that was found by its shapes, counted from the right of its row.
    pub(super) picks: Vec<Vec<Candidate>>,
    /// Other things that a digit may say, after its row and its place from the right.
    pub(super) rivals: Vec<(usize, usize, Series)>,
    /// The bits that no digit needs.
    pub(super) free: BitSet,
    /// Bits of leading digits that could say several things.
    pub(super) leading: BitSet,
    /// Bits that may be a minus sign.
    pub(super) signs: BitSet,
    /// Bits that change together, but take no part in a row's number.
    pub(super) lone_digits: BitSet,
    pub(super) margin: f64,
}
