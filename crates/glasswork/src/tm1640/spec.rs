//! What sets the members of the family apart.

/// The constants of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spec {
    /// The part number, in lower case.
    pub name: &'static str,
    /// Bytes of display RAM, one a grid.
    pub ram_len: u8,
    /// PWCLK: the shortest SCLK pulse, in nanoseconds.
    pub clock_pulse_ns: u32,
}

impl Spec {
    /// TM1640: 16 × 8, no keys.
    pub const TM1640: Self = Self { name: "tm1640", ram_len: 16, clock_pulse_ns: 400 };
    /// AiP1640: the same commands and RAM. Its timing is unconfirmed.
    pub const AIP1640: Self = Self { name: "aip1640", ..Self::TM1640 };

    /// Every chip of the family.
    pub const ALL: &'static [Self] = &[Self::TM1640, Self::AIP1640];
}
