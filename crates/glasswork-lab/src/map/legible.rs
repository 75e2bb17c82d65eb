//! Holds a wiring to the rule that every screen shows known shapes.

use std::array;

use super::bits::BitSet;
use super::fit::{Fit, eliminate};
use super::history::Trace;
use super::search::{Choice, Sample};
use super::shape::{self, STROKES};

/// Whether some screen tells apart the bits that a stroke could have.
pub(super) fn is_open(trace: &Trace, fit: &Fit) -> bool {
    (0..STROKES).any(|part| {
        let classes = trace.classes.iter().filter(|class| class.bits.meets(fit.bits[part]));
        classes.count() > usize::from(fit.has(part))
    })
}

/// Drops the bits that would draw nonsense on some screen, and counts the digits that do so anyhow.
pub(super) fn narrow(trace: &Trace, rows: &mut [Vec<Fit>]) -> usize {
    eliminate(rows);
    let (sample, mut illegible) = (Sample::of(trace, &trace.frames), 0);
    for fit in rows.iter_mut().flatten() {
        let mut wirings = AllowedBits::default();
        let visit = |choice: &Choice, _: &[_], _| wirings.add(trace, choice);
        if sample.search(&options(trace, fit), shape::plausible(), 0, visit) {
            illegible += usize::from(!wirings.any);
            wirings.restrict(fit);
        }
    }
    eliminate(rows);
    illegible
}

/// The classes of bits that could drive each stroke.
pub(super) fn options(trace: &Trace, fit: &Fit) -> [Vec<Option<usize>>; STROKES] {
    array::from_fn(|part| {
        let classes =
            (0..trace.classes.len()).filter(|&n| trace.classes[n].bits.meets(fit.bits[part]));
        classes.map(Some).chain((!fit.has(part)).then_some(None)).collect()
    })
}

/// What some wirings of one digit allow between them.
#[derive(Default)]
pub(super) struct AllowedBits {
    any: bool,
    bits: [BitSet; STROKES],
    may_lack: u16,
}

impl AllowedBits {
    pub(super) fn add(&mut self, trace: &Trace, choice: &Choice) {
        self.any = true;
        for (part, class) in choice.iter().enumerate() {
            match class {
                Some(class) => self.bits[part] = self.bits[part] | trace.classes[*class].bits,
                None => self.may_lack |= 1 << part,
            }
        }
    }

    /// Holds `fit` to these wirings, if there are any.
    pub(super) fn restrict(&self, fit: &mut Fit) {
        if self.any {
            fit.bits
                .iter_mut()
                .zip(self.bits)
                .for_each(|(bits, possible)| *bits = *bits & possible);
            fit.seen |= 0x7F & !self.may_lack;
        }
    }
}
