//! What sets the members of the family apart.

use super::KeyMatrix;

/// The constants of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spec {
    /// The part number, in lower case.
    pub name: &'static str,
    /// Bytes of display RAM, one a grid.
    pub ram_len: u8,
    /// The bits of a byte that reach a pin. SEG*n* is bit *n* − 1.
    pub segments: u8,
    /// The keys.
    pub keys: KeyMatrix,
    /// PWCLK: the shortest CLK pulse, in nanoseconds.
    pub clock_pulse_ns: u32,
}

impl Spec {
    /// TM1637: 6 × 8, with 8 × 2 keys.
    pub const TM1637: Self = Self {
        name: "tm1637",
        ram_len: 6,
        segments: 0xFF,
        keys: KeyMatrix { last_k: 2, last_ks: 8 },
        clock_pulse_ns: 400,
    };
    /// TM1651: 4 × 7, with seven keys.
    pub const TM1651: Self = Self {
        name: "tm1651",
        ram_len: 4,
        segments: 0x7F,
        keys: KeyMatrix { last_k: 1, last_ks: 7 },
        ..Self::TM1637
    };

    /// Every chip of the family.
    pub const ALL: &'static [Self] = &[Self::TM1637, Self::TM1651];
}
