//! Frame IDs and command codes.

use core::fmt;

use crate::bounded::bounded;
use crate::protocol::{Bias, InvalidCommand};

bounded! {
    /// A RAM address. Address *n* is SEG*n*, and its bit *c* is COM*c*.
    Address, 31
}

bounded! {
    /// F1 to F128, as *n*: the timer runs at 2ⁿ Hz, and the watchdog times out after 4 / 2ⁿ s.
    TimeBase, 7
}

/// The three bits that open a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Id {
    /// Nine-bit commands follow.
    Command = 0b100,
    /// An address and nibbles follow; with /RD pulses it is a read-modify-write.
    Write = 0b101,
    /// An address follows, and the chip answers on /RD.
    Read = 0b110,
}

impl Id {
    /// The bits, to be sent from the highest of the three.
    pub const fn encode(self) -> u8 {
        self as u8
    }

    /// The ID with these bits.
    pub const fn decode(bits: u8) -> Result<Self, InvalidCommand> {
        match bits {
            0b100 => Ok(Self::Command),
            0b101 => Ok(Self::Write),
            0b110 => Ok(Self::Read),
            _ => Err(InvalidCommand::Undefined),
        }
    }
}

/// How many COM lines the glass has, which sets the duty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Commons {
    /// COM0 and COM1.
    Two = 2,
    /// COM0 to COM2.
    Three = 3,
    /// COM0 to COM3.
    Four = 4,
}

impl Commons {
    /// `None` unless `count` is 2, 3 or 4.
    pub const fn new(count: u8) -> Option<Self> {
        match count {
            2 => Some(Self::Two),
            3 => Some(Self::Three),
            4 => Some(Self::Four),
            _ => None,
        }
    }

    /// The count.
    pub const fn get(self) -> u8 {
        self as u8
    }
}

/// The buzzer's pitch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Tone {
    /// 2 kHz.
    #[default]
    Khz2,
    /// 4 kHz. Unconfirmed on the AiP1621A, whose datasheet both lists and omits it.
    Khz4,
}

impl Tone {
    /// The nominal frequency.
    pub const fn hz(self) -> u16 {
        match self {
            Self::Khz2 => 2000,
            Self::Khz4 => 4000,
        }
    }
}

/// Where the system clock comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ClockSource {
    /// A 32.768 kHz crystal.
    Xtal32k = 0x14,
    /// The internal RC oscillator.
    #[default]
    Rc256k = 0x18,
    /// 256 kHz on OSCI.
    Ext256k = 0x1C,
}

impl fmt::Display for ClockSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Xtal32k => "XTAL 32K",
            Self::Rc256k => "RC 256K",
            Self::Ext256k => "EXT 256K",
        })
    }
}

/// A command of the HT1621 family. [`Spec::has`](super::Spec::has) says which ones a chip knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Stops the oscillator and the bias generator.
    SysDis,
    /// Starts the oscillator.
    SysEn,
    /// Stops the bias generator.
    LcdOff,
    /// Starts the bias generator.
    LcdOn,
    /// Takes the time base off /IRQ.
    TimerDis,
    /// Takes the watchdog off /IRQ, and stops the time base.
    WdtDis,
    /// Routes the time base to /IRQ.
    TimerEn,
    /// Routes the watchdog's flag to /IRQ.
    WdtEn,
    /// Silences the buzzer.
    ToneOff,
    /// Sounds the buzzer.
    ToneOn,
    /// Clears the time base.
    ClrTimer,
    /// Clears the watchdog and the time base.
    ClrWdt,
    /// Chooses the system clock.
    Clock(ClockSource),
    /// Sets how the glass is driven.
    BiasCom {
        /// The bias.
        bias: Bias,
        /// The number of commons.
        commons: Commons,
    },
    /// Chooses the buzzer's pitch.
    Tone(Tone),
    /// Lets /IRQ float.
    IrqDis,
    /// Enables /IRQ.
    IrqEn,
    /// Sets the rate of the timer and the watchdog.
    TimeBase(TimeBase),
    /// Leaves the factory test mode.
    Normal,
}

impl Command {
    /// Bits C8 to C1. A ninth, don't-care bit must be clocked after them.
    #[inline(always)]
    pub const fn encode(self) -> u8 {
        match self {
            Self::SysDis => 0x00,
            Self::SysEn => 0x01,
            Self::LcdOff => 0x02,
            Self::LcdOn => 0x03,
            Self::TimerDis => 0x04,
            Self::WdtDis => 0x05,
            Self::TimerEn => 0x06,
            Self::WdtEn => 0x07,
            Self::ToneOff => 0x08,
            Self::ToneOn => 0x09,
            // Holtek's patterns for these two overlap; the TM1622's codes are safe under both readings.
            Self::ClrTimer => 0x0D,
            Self::ClrWdt => 0x0F,
            Self::Clock(source) => source as u8,
            Self::BiasCom { bias, commons } => {
                0x20 | (commons.get() - 2) << 2 | matches!(bias, Bias::Third) as u8
            }
            Self::Tone(Tone::Khz4) => 0x40,
            Self::Tone(Tone::Khz2) => 0x60,
            Self::IrqDis => 0x80,
            Self::IrqEn => 0x88,
            Self::TimeBase(rate) => 0xA0 | rate.0,
            Self::Normal => 0xE3,
        }
    }

    /// Reads bits C8 to C1 as the chip does, ignoring don't-care bits.
    pub const fn decode(code: u8) -> Result<Self, InvalidCommand> {
        Ok(match code {
            0x00 => Self::SysDis,
            0x01 => Self::SysEn,
            0x02 => Self::LcdOff,
            0x03 => Self::LcdOn,
            0x04 => Self::TimerDis,
            0x05 => Self::WdtDis,
            0x06 => Self::TimerEn,
            0x07 => Self::WdtEn,
            0x08 => Self::ToneOff,
            0x09 => Self::ToneOn,
            0x0C..=0x0D => Self::ClrTimer,
            0x0E..=0x0F => Self::ClrWdt,
            0x14..=0x17 => Self::Clock(ClockSource::Xtal32k),
            0x18..=0x1B => Self::Clock(ClockSource::Rc256k),
            0x1C..=0x1F => Self::Clock(ClockSource::Ext256k),
            0x20..=0x2F => match Commons::new((code >> 2 & 3) + 2) {
                Some(commons) => Self::BiasCom {
                    bias: if code & 1 == 0 { Bias::Half } else { Bias::Third },
                    commons,
                },
                None => return Err(InvalidCommand::Undefined),
            },
            0x40..=0x5F => Self::Tone(Tone::Khz4),
            0x60..=0x7F => Self::Tone(Tone::Khz2),
            0x80..=0x9F if code & 0x08 == 0 => Self::IrqDis,
            0x80..=0x9F => Self::IrqEn,
            0xA0..=0xBF => Self::TimeBase(TimeBase(code & 7)),
            0xE0 => return Err(InvalidCommand::TestMode),
            0xE3 => Self::Normal,
            _ => return Err(InvalidCommand::Undefined),
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::SysDis => "SYS DIS",
            Self::SysEn => "SYS EN",
            Self::LcdOff => "LCD OFF",
            Self::LcdOn => "LCD ON",
            Self::TimerDis => "TIMER DIS",
            Self::WdtDis => "WDT DIS",
            Self::TimerEn => "TIMER EN",
            Self::WdtEn => "WDT EN",
            Self::ToneOff => "TONE OFF",
            Self::ToneOn => "TONE ON",
            Self::ClrTimer => "CLR TIMER",
            Self::ClrWdt => "CLR WDT",
            Self::Clock(source) => return source.fmt(f),
            Self::BiasCom { bias, commons } => {
                return write!(f, "BIAS {bias}, {} commons", commons.get());
            }
            Self::Tone(Tone::Khz2) => "TONE 2K",
            Self::Tone(Tone::Khz4) => "TONE 4K",
            Self::IrqDis => "IRQ DIS",
            Self::IrqEn => "IRQ EN",
            Self::TimeBase(rate) => return write!(f, "F{}", 1 << rate.0),
            Self::Normal => "TNORMAL",
        })
    }
}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;

    #[test]
    fn the_datasheets_codes() {
        let table = "00 SYS DIS|01 SYS EN|02 LCD OFF|03 LCD ON|04 TIMER DIS|05 WDT DIS|06 TIMER EN|07 WDT EN|08 TONE OFF|\
            09 TONE ON|0D CLR TIMER|0F CLR WDT|14 XTAL 32K|18 RC 256K|1C EXT 256K|20 BIAS 1/2, 2 commons|\
            25 BIAS 1/3, 3 commons|28 BIAS 1/2, 4 commons|29 BIAS 1/3, 4 commons|40 TONE 4K|60 TONE 2K|80 IRQ DIS|\
            88 IRQ EN|A0 F1|A7 F128|E3 TNORMAL";
        for row in table.split('|') {
            let code = u8::from_str_radix(&row[..2], 16).unwrap();
            let command = Command::decode(code).unwrap();
            assert_eq!((command.encode(), command.to_string().as_str()), (code, &row[3..]));
        }
    }

    #[test]
    fn forbidden_and_dont_care_bits() {
        assert_eq!(Command::decode(0xE0), Err(InvalidCommand::TestMode));
        assert_eq!(Command::decode(0x2D), Err(InvalidCommand::Undefined));
        assert_eq!(Command::decode(0x2B), Command::decode(0x29));
        assert_eq!(Command::decode(0x0E), Ok(Command::ClrWdt));
        assert_eq!(Command::decode(0x9F), Ok(Command::IrqEn));
        assert_eq!(Id::decode(0b111), Err(InvalidCommand::Undefined));
    }
}
