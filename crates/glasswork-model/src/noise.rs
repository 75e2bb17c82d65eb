//! Repeatable noise, for scrambled state.

use crate::{Event, Observer};

/// A linear congruential generator. Only its top bits are used.
pub(crate) struct Noise(pub(crate) u64);

impl Noise {
    pub(crate) fn byte(&mut self) -> u8 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 56) as u8
    }

    pub(crate) fn flag(&mut self) -> bool {
        self.byte() >= 0x80
    }

    /// Overwrites every cell with noise in the bits of `mask`.
    pub(crate) fn fill(
        &mut self,
        time: i64,
        chip: u8,
        cells: &mut [Option<u8>],
        mask: u8,
        out: &mut impl Observer,
    ) {
        for (address, cell) in (0..).zip(cells) {
            let value = self.byte() & mask;
            *cell = Some(value);
            out.event(time, chip, Event::Write { address, value });
        }
    }
}
