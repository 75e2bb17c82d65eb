//! Any supported chip, chosen at run time.

use std::fmt;
use std::str::FromStr;

use glasswork::keys::Key;
use glasswork::{ht1621, ks0108, tm1628, tm1722};

/// Chips that share a protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// LED drivers with keys.
    Tm1628,
    /// Segment LCD drivers with PWM.
    Tm1722,
    /// Segment LCD drivers with a buzzer.
    Ht1621,
    /// Graphic LCD drivers.
    Ks0108,
}

impl Family {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tm1628 => "tm1628",
            Self::Tm1722 => "tm1722",
            Self::Ht1621 => "ht1621",
            Self::Ks0108 => "ks0108",
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A chip of any family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Chip {
    /// Of the TM1628 family.
    Tm1628(&'static tm1628::Spec),
    /// Of the TM1722 family.
    Tm1722(&'static tm1722::Spec),
    /// Of the HT1621 family.
    Ht1621(&'static ht1621::Spec),
    /// Of the KS0108 family.
    Ks0108(&'static ks0108::Spec),
}

/// A name that is no supported chip's.
#[derive(Clone, Debug, thiserror::Error)]
#[error("unknown chip {name:?}; the choices are {}", Chip::all().map(Chip::name).collect::<Vec<_>>().join(", "))]
pub struct UnknownChip {
    name: String,
}

impl Chip {
    /// Every supported chip, family by family.
    pub fn all() -> impl Iterator<Item = Self> {
        (tm1628::Spec::ALL.iter().map(Self::Tm1628))
            .chain(tm1722::Spec::ALL.iter().map(Self::Tm1722))
            .chain(ht1621::Spec::ALL.iter().map(Self::Ht1621))
            .chain(ks0108::Spec::ALL.iter().map(Self::Ks0108))
    }

    /// The chip with this part number, in any letter case.
    pub fn named(name: &str) -> Result<Self, UnknownChip> {
        Self::all()
            .find(|chip| chip.name().eq_ignore_ascii_case(name.trim()))
            .ok_or(UnknownChip { name: name.into() })
    }

    /// The part number, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tm1628(spec) => spec.name,
            Self::Tm1722(spec) => spec.name,
            Self::Ht1621(spec) => spec.name,
            Self::Ks0108(spec) => spec.name,
        }
    }

    /// Its family.
    pub fn family(self) -> Family {
        match self {
            Self::Tm1628(_) => Family::Tm1628,
            Self::Tm1722(_) => Family::Tm1722,
            Self::Ht1621(_) => Family::Ht1621,
            Self::Ks0108(_) => Family::Ks0108,
        }
    }

    /// How many addresses its display RAM has.
    pub fn addresses(self) -> usize {
        match self {
            Self::Tm1628(spec) => spec.ram_len.into(),
            Self::Tm1722(_) => 16,
            Self::Ht1621(_) => 32,
            Self::Ks0108(_) => 512,
        }
    }

    /// Its keys, if it scans any.
    pub fn key_matrix(self) -> Option<tm1628::KeyMatrix> {
        if let Self::Tm1628(spec) = self { spec.keys } else { None }
    }

    /// Where a key lies, as in `K2/KS4 (byte 1, bit 4)`. Bytes count from 0.
    pub fn key_position(self, key: Key) -> String {
        let place = format!("byte {}, bit {}", key.byte(), key.bit());
        match self.key_matrix().and_then(|matrix| matrix.lines(key)) {
            Some((k, ks)) => format!("K{k}/KS{ks} ({place})"),
            None => place,
        }
    }

    /// How many bits an address holds.
    pub fn bits_per_address(self) -> u8 {
        if self.family() == Family::Ht1621 { 4 } else { 8 }
    }
}

impl FromStr for Chip {
    type Err = UnknownChip;

    fn from_str(name: &str) -> Result<Self, UnknownChip> {
        Self::named(name)
    }
}

impl fmt::Display for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
