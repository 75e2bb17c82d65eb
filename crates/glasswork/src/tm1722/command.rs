//! The first byte of a frame.

use core::fmt;

use crate::bounded::bounded;
use crate::protocol::{Addressing, Bias, InvalidCommand, on_off};

bounded! {
    /// The LCD voltage code. 7 is VDD; 0 is about 0.58 VDD at 1/3 bias and 0.45 VDD at 1/2 bias.
    Contrast, 7
}

bounded! {
    /// An address in display RAM or among the PWM registers.
    Address, 15
}

bounded! {
    /// A PWM output's active time in 64ths of its period, except that 63 is always active.
    PwmLevel, 63
}

/// One of the three PWM outputs. There is no PWM1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PwmChannel {
    /// Pin 12, otherwise SEG20.
    Pwm0 = 0,
    /// Pin 11, otherwise SEG22.
    Pwm2 = 2,
    /// Pin 10, otherwise SEG23.
    Pwm3 = 3,
}

impl PwmChannel {
    /// The outputs, in address order.
    pub const ALL: &'static [Self] = &[Self::Pwm0, Self::Pwm2, Self::Pwm3];

    /// The address of its register, which is also the number in its name.
    pub const fn address(self) -> Address {
        Address(self as u8)
    }
}

/// Which of the three shared pins are PWM outputs. It must not change while the chip is in use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum WorkMode {
    /// None: 15 segment pins.
    #[default]
    Segments = 0,
    /// PWM3: 14 segment pins.
    Pwm3 = 1,
    /// PWM2 and PWM3: 13 segment pins.
    Pwm23 = 2,
    /// All three: 12 segment pins.
    Pwm023 = 3,
}

impl WorkMode {
    /// Whether `channel` has its pin in this mode.
    pub const fn has(self, channel: PwmChannel) -> bool {
        self as u8
            >= match channel {
                PwmChannel::Pwm3 => 1,
                PwmChannel::Pwm2 => 2,
                PwmChannel::Pwm0 => 3,
            }
    }
}

impl fmt::Display for WorkMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Segments => "SEG20, SEG22, SEG23",
            Self::Pwm3 => "SEG20, SEG22, PWM3",
            Self::Pwm23 => "SEG20, PWM2, PWM3",
            Self::Pwm023 => "PWM0, PWM2, PWM3",
        })
    }
}

/// A command of the TM1722 family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Trades segment pins for PWM outputs.
    WorkMode(WorkMode),
    /// Data set: later addresses mean display RAM.
    Write(Addressing),
    /// Data set: later addresses mean PWM registers.
    WritePwm(Addressing),
    /// Turns the display on or off, and sets how the glass is driven.
    DisplayControl {
        /// Whether the glass is driven.
        on: bool,
        /// The bias.
        bias: Bias,
        /// The LCD voltage.
        contrast: Contrast,
    },
    /// Sets the address of the data that follows.
    Address(Address),
}

impl Command {
    /// The byte to send, with don't-care bits 0.
    #[inline(always)]
    pub const fn encode(self) -> u8 {
        match self {
            Self::WorkMode(mode) => (mode as u8) << 4,
            Self::Write(addressing) => 0x40 | addressing.encode(),
            Self::WritePwm(addressing) => 0x41 | addressing.encode(),
            Self::DisplayControl { on, bias, contrast } => {
                0x80 | (on as u8) << 4 | (matches!(bias, Bias::Half) as u8) << 3 | contrast.0
            }
            Self::Address(address) => 0xC0 | address.0,
        }
    }

    /// Reads a byte as the chip does, ignoring don't-care bits.
    pub const fn decode(byte: u8) -> Result<Self, InvalidCommand> {
        Ok(match byte >> 4 {
            0 => Self::WorkMode(WorkMode::Segments),
            1 => Self::WorkMode(WorkMode::Pwm3),
            2 => Self::WorkMode(WorkMode::Pwm23),
            3 => Self::WorkMode(WorkMode::Pwm023),
            4..=7 if byte & 0x08 != 0 => return Err(InvalidCommand::TestMode),
            4..=7 if byte & 0x02 != 0 => return Err(InvalidCommand::Undefined),
            4..=7 if byte & 0x01 != 0 => Self::WritePwm(Addressing::decode(byte)),
            4..=7 => Self::Write(Addressing::decode(byte)),
            8..=11 => Self::DisplayControl {
                on: byte & 0x10 != 0,
                bias: if byte & 0x08 != 0 { Bias::Half } else { Bias::Third },
                contrast: Contrast(byte & 7),
            },
            _ => Self::Address(Address(byte & 15)),
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::WorkMode(mode) => write!(f, "work mode: {mode}"),
            Self::Write(addressing) => write!(f, "data set: write display RAM, {addressing}"),
            Self::WritePwm(addressing) => write!(f, "data set: write PWM registers, {addressing}"),
            Self::DisplayControl { on, bias, contrast } => {
                write!(
                    f,
                    "display control: {}, {bias} bias, LCD voltage {}",
                    on_off(on),
                    contrast.0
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
        let control =
            |on, bias, code| Command::DisplayControl { on, bias, contrast: Contrast(code) };
        for (byte, command) in [
            (0x00, Command::WorkMode(WorkMode::Segments)),
            (0x10, Command::WorkMode(WorkMode::Pwm3)),
            (0x20, Command::WorkMode(WorkMode::Pwm23)),
            (0x30, Command::WorkMode(WorkMode::Pwm023)),
            (0x40, Command::Write(Addressing::Increment)),
            (0x44, Command::Write(Addressing::Fixed)),
            (0x41, Command::WritePwm(Addressing::Increment)),
            (0x45, Command::WritePwm(Addressing::Fixed)),
            (0x87, control(false, Bias::Third, 7)),
            (0x8F, control(false, Bias::Half, 7)),
            (0x93, control(true, Bias::Third, 3)),
            (0x9D, control(true, Bias::Half, 5)),
            (0xC3, Command::Address(PwmChannel::Pwm3.address())),
        ] {
            assert_eq!((command.encode(), Command::decode(byte)), (byte, Ok(command)));
        }
        assert_eq!(Command::decode(0x42), Err(InvalidCommand::Undefined));
        assert_eq!(Command::decode(0x48), Err(InvalidCommand::TestMode));
    }
}
