//! Terms that several families' commands have in common.

use core::fmt;

/// Why a byte is not a command that may be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum InvalidCommand {
    /// It enters the factory test mode.
    TestMode,
    /// The datasheet gives it no meaning, or forbids it.
    Undefined,
}

impl fmt::Display for InvalidCommand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TestMode => "factory test mode",
            Self::Undefined => "undefined command",
        })
    }
}

impl core::error::Error for InvalidCommand {}

/// What the address does after each data byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Addressing {
    /// It advances by one.
    Increment,
    /// It stays.
    Fixed,
}

impl Addressing {
    /// The FIXED bit of a data set command.
    pub(crate) const fn encode(self) -> u8 {
        match self {
            Self::Increment => 0,
            Self::Fixed => 0x04,
        }
    }

    pub(crate) const fn decode(data_set: u8) -> Self {
        if data_set & 0x04 == 0 { Self::Increment } else { Self::Fixed }
    }
}

impl fmt::Display for Addressing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Increment => "auto-increment",
            Self::Fixed => "fixed address",
        })
    }
}

/// The voltage steps of an LCD's drive. The glass's datasheet says which it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Bias {
    /// 1/2 bias: three levels.
    Half,
    /// 1/3 bias: four levels.
    Third,
}

impl fmt::Display for Bias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Half => "1/2",
            Self::Third => "1/3",
        })
    }
}

pub(crate) const fn on_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}
