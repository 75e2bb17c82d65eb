//! Instructions and the status byte.

use core::fmt;

use crate::bounded::bounded;
use crate::protocol::{InvalidCommand, on_off};

bounded! {
    /// A column of one chip: the datasheet's Y address.
    Column, 63
}

bounded! {
    /// A band of eight rows: the datasheet's X address.
    Page, 7
}

bounded! {
    /// The RAM row shown at the top of the glass: the datasheet's Z address.
    StartLine, 63
}

/// An instruction of the KS0108 family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Turns the display on (`true`) or off. RAM is kept.
    Display(bool),
    /// Sets the column, which then advances with each data cycle and wraps from 63 to 0.
    Column(Column),
    /// Sets the page, which never advances by itself.
    Page(Page),
    /// Scrolls the picture.
    StartLine(StartLine),
}

impl Command {
    /// The byte to send.
    #[inline(always)]
    pub const fn encode(self) -> u8 {
        match self {
            Self::Display(on) => 0x3E | on as u8,
            Self::Column(column) => 0x40 | column.0,
            Self::Page(page) => 0xB8 | page.0,
            Self::StartLine(line) => 0xC0 | line.0,
        }
    }

    /// Reads a byte as the chip does.
    pub const fn decode(byte: u8) -> Result<Self, InvalidCommand> {
        Ok(match byte {
            0x3E..=0x3F => Self::Display(byte & 1 == 1),
            0x40..=0x7F => Self::Column(Column(byte & 63)),
            0xB8..=0xBF => Self::Page(Page(byte & 7)),
            0xC0..=0xFF => Self::StartLine(StartLine(byte & 63)),
            _ => return Err(InvalidCommand::Undefined),
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Display(on) => write!(f, "display {}", on_off(on)),
            Self::Column(column) => write!(f, "set column (Y) {}", column.0),
            Self::Page(page) => write!(f, "set page (X) {}", page.0),
            Self::StartLine(line) => write!(f, "set start line (Z) {}", line.0),
        }
    }
}

/// What a status read says.
///
/// The AIP31108 datasheet gives both polarities for DB5 and DB4. This follows its summary table and
/// the other makers: 1 is off, and 1 is resetting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Status {
    /// An operation is under way, and only a status read is accepted.
    pub busy: bool,
    /// The display is on.
    pub display_on: bool,
    /// The chip is being reset, and only a status read is accepted.
    pub resetting: bool,
}

impl Status {
    /// A status with these flags.
    pub const fn new(busy: bool, display_on: bool, resetting: bool) -> Self {
        Self { busy, display_on, resetting }
    }

    /// The byte that the chip sends.
    pub const fn encode(self) -> u8 {
        (self.busy as u8) << 7 | (!self.display_on as u8) << 5 | (self.resetting as u8) << 4
    }

    /// `None` if a bit is set that no chip sets, which means that nothing is answering.
    pub const fn decode(byte: u8) -> Option<Self> {
        if byte & 0x4F != 0 {
            None
        } else {
            Some(Self::new(byte & 0x80 != 0, byte & 0x20 == 0, byte & 0x10 != 0))
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (busy, reset) = (
            if self.busy { "busy" } else { "ready" },
            if self.resetting { ", resetting" } else { "" },
        );
        write!(f, "{busy}, display {}{reset}", on_off(self.display_on))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_datasheets_bytes() {
        for (byte, command) in [
            (0x3E, Command::Display(false)),
            (0x3F, Command::Display(true)),
            (0x40, Command::Column(Column(0))),
            (0x7F, Command::Column(Column(63))),
            (0xB9, Command::Page(Page(1))),
            (0xC0, Command::StartLine(StartLine(0))),
            (0xFF, Command::StartLine(StartLine(63))),
        ] {
            assert_eq!((command.encode(), Command::decode(byte)), (byte, Ok(command)));
        }
        assert!((0x00..=0x3D).chain(0x80..=0xB7).all(|byte| Command::decode(byte).is_err()));
    }

    #[test]
    fn status_bits() {
        for (byte, busy, on, reset) in [
            (0x00, false, true, false),
            (0x20, false, false, false),
            (0x30, false, false, true),
            (0x80, true, true, false),
        ] {
            let status = Status::new(busy, on, reset);
            assert_eq!((status.encode(), Status::decode(byte)), (byte, Some(status)));
        }
        assert_eq!(Status::decode(0xFF), None);
    }
}
