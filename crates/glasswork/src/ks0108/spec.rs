//! What sets the members of the family apart.

/// The constants of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spec {
    /// The part number, in lower case.
    pub name: &'static str,
    /// tDSU: how long write data must be valid beforehand, in nanoseconds.
    pub data_setup_ns: u32,
    /// Whether tDSU ends when E rises, not when it falls.
    pub data_setup_to_rise: bool,
}

impl Spec {
    /// AIP31108.
    pub const AIP31108: Self =
        Self { name: "aip31108", data_setup_ns: 200, data_setup_to_rise: false };
    /// KS0108 and KS0108B.
    pub const KS0108: Self = Self { name: "ks0108", ..Self::AIP31108 };
    /// NT7108, which needs its data before E rises.
    pub const NT7108: Self = Self { name: "nt7108", data_setup_ns: 140, data_setup_to_rise: true };

    /// Every chip of the family.
    pub const ALL: &'static [Self] = &[Self::AIP31108, Self::KS0108, Self::NT7108];
}
