//! The first byte of a frame.

use core::fmt;

use super::{Address, Addressing, Brightness};
use crate::{InvalidCommand, tm1637};

/// A command of the TM1640 family. These are the TM1637's, without its key read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Data set: how later data is addressed.
    Write(Addressing),
    /// Turns the display on or off, and sets its brightness.
    DisplayControl {
        /// Whether the display is lit.
        on: bool,
        /// The pulse width.
        brightness: Brightness,
    },
    /// Sets the address of the data that follows.
    Address(Address),
}

impl Command {
    /// The byte to send, with don't-care bits 0.
    #[inline(always)]
    pub const fn encode(self) -> u8 {
        self.on_tm1637().encode()
    }

    /// Reads a byte as the chip does, ignoring don't-care bits. So its relatives' key read, `42`,
    /// is a plain data set.
    pub const fn decode(byte: u8) -> Result<Self, InvalidCommand> {
        use tm1637::Command as Same;
        Ok(match Same::decode(if byte >> 6 == 1 { byte & !3 } else { byte }) {
            Ok(Same::Write(addressing) | Same::ReadKeys(addressing)) => Self::Write(addressing),
            Ok(Same::DisplayControl { on, brightness }) => Self::DisplayControl { on, brightness },
            Ok(Same::Address(address)) => Self::Address(address),
            Err(invalid) => return Err(invalid),
        })
    }

    #[inline(always)]
    const fn on_tm1637(self) -> tm1637::Command {
        use tm1637::Command as Same;
        match self {
            Self::Write(addressing) => Same::Write(addressing),
            Self::DisplayControl { on, brightness } => Same::DisplayControl { on, brightness },
            Self::Address(address) => Same::Address(address),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.on_tm1637().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_datasheets_bytes() {
        for (byte, command) in [
            (0x40, Command::Write(Addressing::Increment)),
            (0x44, Command::Write(Addressing::Fixed)),
            (0x88, Command::DisplayControl { on: true, brightness: Brightness::MIN }),
            (0xCF, Command::Address(Address::MAX)),
        ] {
            assert_eq!((command.encode(), Command::decode(byte)), (byte, Ok(command)));
        }
    }

    #[test]
    fn forbidden_and_dont_care_bits() {
        assert_eq!(Command::decode(0x48), Err(InvalidCommand::TestMode));
        assert_eq!(Command::decode(0x03), Err(InvalidCommand::Undefined));
        assert_eq!(Command::decode(0x43), Ok(Command::Write(Addressing::Increment)));
    }
}
