//! What a driver can fail with.

use core::fmt;

/// Why a driver's call failed. After any of these, the next `flush` puts the chip right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A pin or the SPI or I²C peripheral failed. The HAL's own error is inside the
    /// [`BusError`](crate::bus::BusError).
    Bus(E),
    /// The chip, the module or the wiring cannot do what was asked.
    Unsupported(Unsupported),
    /// A byte got no acknowledge, or a read gave bits that no chip sends: the chip is missing, or a
    /// data line is stuck.
    NoAnswer,
    /// A KS0108 stayed busy or in reset.
    Timeout,
    /// A key read gave none of the panel's [codes](crate::keys::KeyCodes).
    UnknownKeyCode,
}

impl<E> From<Unsupported> for Error<E> {
    fn from(what: Unsupported) -> Self {
        Self::Unsupported(what)
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => error.fmt(f),
            Self::Unsupported(what) => what.fmt(f),
            Self::NoAnswer => f.write_str(
                "the chip does not answer: check its power, and the wiring of clock, data and any select",
            ),
            Self::Timeout => f.write_str(
                "the chip stays busy: check that reset is high, and the wiring of R/W and DB7",
            ),
            Self::UnknownKeyCode => f.write_str(
                "the panel's answer is none of its key codes: press one button at a time, or list that code",
            ),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}

/// What was asked of a chip, module or wiring that lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Unsupported {
    /// The chip scans no keys.
    Keys,
    /// The chip has no display mode with that many grids.
    Grids,
    /// The work mode uses that PWM channel's pin for a segment.
    PwmChannel,
    /// The chip has no /RD pin.
    Read,
    /// The chip has no timer or watchdog.
    Timer,
    /// The chip has only its RC oscillator.
    ClockSource,
    /// The place lies outside the chip's RAM or the module.
    Address,
    /// The module has more chips than the buffer.
    BufferSize,
    /// The module has more select lines than the bus.
    SelectLines,
    /// The parallel bus's data port has fewer than eight lines.
    DataLines,
    /// The panel is for another family of chips.
    Panel,
    /// The text runs past an edge of the module.
    TextSize,
    /// Without a buffer, text on a module that lies on its side must start at a multiple of 8.
    TextStart,
    /// The font lacks a character of the text.
    Character,
    /// A value in a [`write!`] failed to format itself.
    Formatting,
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Keys => "this chip scans no keys",
            Self::Grids => "this chip has no display mode with that many grids",
            Self::PwmChannel => "the work mode uses that PWM channel's pin for a segment",
            Self::Read => "this chip cannot be read",
            Self::Timer => "this chip has no timer or watchdog",
            Self::ClockSource => "this chip has only its RC oscillator",
            Self::Address => "the place lies outside the display RAM",
            Self::BufferSize => "the module has more chips than the buffer",
            Self::Panel => "the panel is for another family of chips",
            Self::TextSize => "the text does not fit on the module",
            Self::TextStart => {
                "text on its side must start at a multiple of 8, or be drawn with paint or a buffer"
            }
            Self::Character => "the font lacks a character of the text",
            Self::Formatting => "a value in the text failed to format itself",
            Self::DataLines => "the data port has fewer than eight lines",
            Self::SelectLines => "the module has more select lines than the bus",
        })
    }
}

impl core::error::Error for Unsupported {}
