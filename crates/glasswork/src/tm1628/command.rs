//! The first byte of a frame.

use core::fmt;

use crate::bounded::bounded;
use crate::protocol::{Addressing, InvalidCommand, on_off};

bounded! {
    /// One of eight pulse widths. Step 0 is dim, not dark, and the scale is far from linear.
    Brightness, 7
}

bounded! {
    /// A RAM address as the command holds it. Most chips have fewer: see [`Spec::ram_len`](super::Spec::ram_len).
    Address, 15
}

bounded! {
    /// The M1:M0 field of a display mode command. [`Spec::grids`](super::Spec::grids) says what it selects.
    ModeCode, 3
}

impl Brightness {
    /// How long a grid is lit, in sixteenths of its slot. The TM1650 family has
    /// [its own scales](crate::tm1650::Spec::sixteenths).
    pub const fn sixteenths(self) -> u8 {
        match self.0 {
            step @ 0..=2 => 1 << step,
            step => step + 7,
        }
    }
}

/// A command of the TM1628 family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Trades segment pins for grids.
    DisplayMode(ModeCode),
    /// Data set: later data goes to display RAM.
    Write(Addressing),
    /// Data set: the chip answers with its keys in this frame. The addressing holds for later writes.
    ReadKeys(Addressing),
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
        match self {
            Self::DisplayMode(code) => code.0,
            Self::Write(addressing) => 0x40 | addressing.encode(),
            Self::ReadKeys(addressing) => 0x42 | addressing.encode(),
            Self::DisplayControl { on, brightness } => 0x80 | (on as u8) << 3 | brightness.0,
            Self::Address(address) => 0xC0 | address.0,
        }
    }

    /// Reads a byte as the chip does, ignoring don't-care bits.
    pub const fn decode(byte: u8) -> Result<Self, InvalidCommand> {
        Ok(match byte >> 6 {
            0 => Self::DisplayMode(ModeCode(byte & 3)),
            1 if byte & 0x08 != 0 => return Err(InvalidCommand::TestMode),
            1 if byte & 0x01 != 0 => return Err(InvalidCommand::Undefined),
            1 if byte & 0x02 != 0 => Self::ReadKeys(Addressing::decode(byte)),
            1 => Self::Write(Addressing::decode(byte)),
            2 => Self::DisplayControl { on: byte & 0x08 != 0, brightness: Brightness(byte & 7) },
            _ => Self::Address(Address(byte & 15)),
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::DisplayMode(code) => write!(f, "display mode {}", code.0),
            Self::Write(addressing) => write!(f, "data set: write display RAM, {addressing}"),
            Self::ReadKeys(_) => f.write_str("data set: read keys"),
            Self::DisplayControl { on, brightness } => {
                write!(
                    f,
                    "display control: {}, pulse width {}/16",
                    on_off(on),
                    brightness.sixteenths()
                )
            }
            Self::Address(address) => write!(f, "address set {:02X}H", address.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_datasheets_bytes() {
        for (byte, command) in [
            (0x00, Command::DisplayMode(ModeCode(0))),
            (0x03, Command::DisplayMode(ModeCode(3))),
            (0x40, Command::Write(Addressing::Increment)),
            (0x44, Command::Write(Addressing::Fixed)),
            (0x42, Command::ReadKeys(Addressing::Increment)),
            (0x80, Command::DisplayControl { on: false, brightness: Brightness(0) }),
            (0x8B, Command::DisplayControl { on: true, brightness: Brightness(3) }),
            (0xCD, Command::Address(Address(13))),
        ] {
            assert_eq!((command.encode(), Command::decode(byte)), (byte, Ok(command)));
        }
    }

    #[test]
    fn forbidden_and_dont_care_bits() {
        assert_eq!(Command::decode(0x48), Err(InvalidCommand::TestMode));
        assert_eq!(Command::decode(0x41), Err(InvalidCommand::Undefined));
        assert_eq!(Command::decode(0x43), Err(InvalidCommand::Undefined));
        assert_eq!(Command::decode(0x05), Ok(Command::DisplayMode(ModeCode(1))));
    }

    #[test]
    fn pulse_widths() {
        assert_eq!(
            [0, 1, 2, 3, 4, 5, 6, 7].map(|step| Brightness(step).sixteenths()),
            [1, 2, 4, 10, 11, 12, 13, 14]
        );
    }
}
