//! The first byte of a frame.

use core::fmt;

use super::{Address, Addressing, Brightness};
use crate::{InvalidCommand, tm1628};

/// A command of the TM1637 family. These are the TM1628's, without its display modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Data set: later data goes to display RAM.
    Write(Addressing),
    /// Data set: the chip answers with a key code in this frame.
    ReadKeys(Addressing),
    /// Turns the display on or off, and sets its brightness.
    DisplayControl {
        /// Whether the display is lit.
        on: bool,
        /// The pulse width.
        brightness: Brightness,
    },
    /// Sets the address of the data that follows. The chip ignores data for one that it lacks.
    Address(Address),
}

impl Command {
    /// The byte to send, with don't-care bits 0.
    #[inline(always)]
    pub const fn encode(self) -> u8 {
        self.on_tm1628().encode()
    }

    /// Reads a byte as the chip does, ignoring don't-care bits.
    pub const fn decode(byte: u8) -> Result<Self, InvalidCommand> {
        use tm1628::Command as Same;
        Ok(match Same::decode(byte) {
            Ok(Same::Write(addressing)) => Self::Write(addressing),
            Ok(Same::ReadKeys(addressing)) => Self::ReadKeys(addressing),
            Ok(Same::DisplayControl { on, brightness }) => Self::DisplayControl { on, brightness },
            Ok(Same::Address(address)) => Self::Address(address),
            Ok(Same::DisplayMode(_)) => return Err(InvalidCommand::Undefined),
            Err(invalid) => return Err(invalid),
        })
    }

    #[inline(always)]
    const fn on_tm1628(self) -> tm1628::Command {
        use tm1628::Command as Same;
        match self {
            Self::Write(addressing) => Same::Write(addressing),
            Self::ReadKeys(addressing) => Same::ReadKeys(addressing),
            Self::DisplayControl { on, brightness } => Same::DisplayControl { on, brightness },
            Self::Address(address) => Same::Address(address),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.on_tm1628().fmt(f)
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
            (0x42, Command::ReadKeys(Addressing::Increment)),
            (0x80, Command::DisplayControl { on: false, brightness: Brightness::MIN }),
            (0x8F, Command::DisplayControl { on: true, brightness: Brightness::MAX }),
            (0xC5, Command::Address(Address::saturating(5))),
        ] {
            assert_eq!((command.encode(), Command::decode(byte)), (byte, Ok(command)));
        }
        assert_eq!(Command::decode(0x48), Err(InvalidCommand::TestMode));
        assert_eq!([0x03, 0x41].map(Command::decode), [Err(InvalidCommand::Undefined); 2]);
    }
}
