//! Why something cannot be shown.

use core::fmt;

/// Why a panel refused to draw. The RAM is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// It needs more digits, rows or bar steps than the glass has.
    DoesNotFit,
    /// The glass has no point where one is needed.
    NoPoint,
    /// The glass has no colon where one is needed.
    NoColon,
    /// The font lacks this character, or its digit lacks a stroke of it.
    NoCharacter(char),
    /// A NaN, or text that is not a decimal number.
    NotANumber,
    /// Minutes or seconds above 59, or hours above 99.
    NotATime,
    /// The panel has no icon of that name.
    NoIcon,
    /// The panel has no bar of that name.
    NoBar,
    /// The panel spans more chips than it was given RAM for.
    MissingModule,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DoesNotFit => "it does not fit on the panel",
            Self::NoPoint => "the panel has no point in that place",
            Self::NoColon => "the panel has no colon in that place",
            Self::NoCharacter(character) => {
                return write!(f, "the panel cannot show the character {character:?}");
            }
            Self::NotANumber => "it is not a number",
            Self::NotATime => "it is not a time",
            Self::NoIcon => "the panel has no such icon",
            Self::NoBar => "the panel has no such bar",
            Self::MissingModule => "the panel needs the RAM of each of its chips",
        })
    }
}

impl core::error::Error for Error {}
