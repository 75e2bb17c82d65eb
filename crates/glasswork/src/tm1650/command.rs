//! What a frame asks for.

use core::fmt;

use super::{Brightness, ControlFormat, Spec};
use crate::InvalidCommand;
use crate::bounded::bounded;
use crate::protocol::on_off;

bounded! {
    /// The number of a DIG pin. Only the FD6551 has DIG0: see [`Spec::address`].
    Digit, 4
}

/// The settings that a control frame carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Control {
    /// Whether the display is lit and the keys are scanned.
    pub on: bool,
    /// From the dimmest up, whatever the chip's own order. [`Spec::sixteenths`] has the pulse widths.
    pub brightness: Brightness,
    /// Whether the DP pin flags a key instead of driving a segment. Not on the FD6551.
    pub seven_segments: bool,
    /// Whether the oscillator is stopped. Not on the FD6551.
    pub standby: bool,
}

impl Control {
    /// With eight segments, and not in standby.
    pub const fn new(on: bool, brightness: Brightness) -> Self {
        Self { on, brightness, seven_segments: false, standby: false }
    }

    /// The byte to send, without what the chip lacks.
    #[inline(always)]
    pub const fn encode(self, spec: &Spec) -> u8 {
        let step = self.brightness.get();
        self.on as u8
            | match spec.control {
                ControlFormat::Tm1650 => {
                    ((step + 1) & 7) << 4
                        | (self.seven_segments as u8) << 3
                        | (self.standby as u8) << 2
                }
                ControlFormat::Fd6551 => (7 - step) << 1,
            }
    }

    /// Reads a byte as the chip does, ignoring the bits that have no meaning.
    pub const fn decode(byte: u8, spec: &Spec) -> Self {
        let on = byte & 1 != 0;
        match spec.control {
            ControlFormat::Tm1650 => Self {
                on,
                brightness: Brightness::saturating(((byte >> 4) + 7) & 7),
                seven_segments: byte & 0x08 != 0,
                standby: byte & 0x04 != 0,
            },
            ControlFormat::Fd6551 => Self::new(on, Brightness::saturating(!byte >> 1 & 7)),
        }
    }
}

/// A command of the TM1650 family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Sets the display up, from the frame's second byte.
    Control(Control),
    /// The next byte is this digit's segments.
    Digit(Digit),
    /// The chip answers with a key code.
    ReadKeys,
}

impl Command {
    /// The frame's first byte. A control's second is [`Control::encode`].
    #[inline(always)]
    pub const fn encode(self) -> u8 {
        match self {
            Self::Control(_) => 0x48,
            Self::Digit(digit) => 0x66 + 2 * digit.0,
            // The table has 49, but an FD650B answers only to this.
            Self::ReadKeys => 0x4F,
        }
    }

    /// Reads a frame's first two bytes as the chip does. Only a control looks at `second`.
    ///
    /// That `4A`, `4C` and `4E` act as `48` is unconfirmed, though libraries send them.
    pub const fn decode(first: u8, second: u8, spec: &Spec) -> Result<Self, InvalidCommand> {
        match first {
            0x48 | 0x4A | 0x4C | 0x4E => Ok(Self::Control(Control::decode(second, spec))),
            0x49 | 0x4B | 0x4D | 0x4F if spec.keys.is_some() => Ok(Self::ReadKeys),
            0x66 if spec.address(Digit::MIN).is_some() => Ok(Self::Digit(Digit::MIN)),
            0x68 | 0x6A | 0x6C | 0x6E => Ok(Self::Digit(Digit((first - 0x66) / 2))),
            _ => Err(InvalidCommand::Undefined),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Control(control) => write!(
                f,
                "control: {}, level {} of 8{}{}",
                on_off(control.on),
                control.brightness.get() + 1,
                if control.seven_segments { ", 7 segments" } else { "" },
                if control.standby { ", standby" } else { "" },
            ),
            Self::Digit(digit) => write!(f, "write DIG{}", digit.0),
            Self::ReadKeys => f.write_str("read keys"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_datasheets_first_bytes() {
        let digit = |n| Command::Digit(Digit(n));
        for (byte, command) in [(0x68, digit(1)), (0x6E, digit(4)), (0x4F, Command::ReadKeys)] {
            assert_eq!(
                (command.encode(), Command::decode(byte, 0, &Spec::TM1650)),
                (byte, Ok(command))
            );
        }
        assert_eq!(Command::decode(0x66, 0, &Spec::FD6551), Ok(digit(0)));
        for (byte, spec) in [(0x66, Spec::TM1650), (0x69, Spec::TM1650), (0x4F, Spec::FD6551)] {
            assert_eq!(Command::decode(byte, 0, &spec), Err(InvalidCommand::Undefined));
        }
    }

    #[test]
    fn the_datasheets_control_bytes() {
        let lit = |step| Control::new(true, Brightness::saturating(step));
        for (spec, byte, control) in [
            (Spec::TM1650, 0x01, lit(7)),
            (Spec::TM1650, 0x11, lit(0)),
            (Spec::TM1650, 0x00, Control { on: false, ..lit(7) }),
            (Spec::TM1650, 0x45, Control { standby: true, ..lit(3) }),
            (Spec::TM1650, 0x79, Control { seven_segments: true, ..lit(6) }),
            (Spec::FD6551, 0x01, lit(7)),
            (Spec::FD6551, 0x0F, lit(0)),
        ] {
            assert_eq!(control.encode(&spec), byte);
            assert_eq!(Command::decode(0x48, byte, &spec), Ok(Command::Control(control)));
        }
    }
}
