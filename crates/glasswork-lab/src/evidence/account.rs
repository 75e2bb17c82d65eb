//! What one explanation costs.

use super::odds::{Bits, SELDOM, SOMETIMES};

/// The length of one protocol's description of some traffic.
#[derive(Clone, Debug, Default)]
pub(crate) struct Account {
    bits: Bits,
    /// What it had to excuse, in words that follow "but".
    doubts: Vec<&'static str>,
}

impl Account {
    pub(crate) fn bits(&self) -> Bits {
        self.bits
    }

    pub(crate) fn doubts(&self) -> &[&'static str] {
        &self.doubts
    }

    pub(crate) fn spend(&mut self, bits: Bits) {
        self.bits += bits;
    }

    /// The protocol predicts `bits` that the others have to spell out.
    pub(crate) fn foretell(&mut self, bits: Bits) {
        self.bits -= bits;
    }

    /// Something that hosts of this protocol do [`SOMETIMES`], if it was `seen`.
    pub(crate) fn sometimes(&mut self, seen: bool) {
        self.bits += if seen { SOMETIMES } else { 0.0 };
    }

    /// Something that they [`SELDOM`] do, if it was `seen`.
    pub(crate) fn seldom(&mut self, seen: bool, doubt: &'static str) {
        if seen {
            self.bits += SELDOM;
            self.doubts.retain(|&other| other != doubt);
            self.doubts.push(doubt);
        }
    }

    /// Something that rules the protocol out, if it was `seen`.
    pub(crate) fn never(&mut self, seen: bool) {
        self.bits += if seen { Bits::INFINITY } else { 0.0 };
    }
}
