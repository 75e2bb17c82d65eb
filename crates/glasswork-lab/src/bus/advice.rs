//! Which hints would mend what a warning or a failure is about.

use std::fmt;

use glasswork_model::Pin;

use super::error::list;
use super::guess::Guess;

/// A change of [`Hints`](super::Hints) that could help. It prints in general words, and a program can
/// put it in terms of its own settings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Give the hints of this guess.
    Give(Guess),
    /// Give the hints of one of these guesses.
    Choose(Vec<Guess>),
    /// Give the chip and its pins. If the chip is known, these pins have no channel yet.
    NameBus(Vec<Pin>),
    /// Give a two-wire chip and its pins. A little of its traffic can pass for any I²C device's.
    NameTwoWireBus,
    /// Give the graphic module.
    NameModule,
    /// Give every select line, in order. This is the first one's role.
    NameSelects(Pin),
    /// Give another width for the pulses that are removed.
    SetMinPulse,
    /// Give the chip.
    NameChip,
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Give(guess) => write!(f, "give {guess}"),
            Self::Choose(guesses) => {
                f.write_str("give one of these:")?;
                guesses.iter().try_for_each(|guess| write!(f, "\n  {guess}"))
            }
            Self::NameBus(open) if open.is_empty() => f.write_str("give the chip and its pins"),
            Self::NameBus(open) => {
                write!(f, "give the pins (no channel is known for {})", list(open))
            }
            Self::NameTwoWireBus => f.write_str("if one is there, give the chip and its two pins"),
            Self::NameChip => f.write_str("give the chip"),
            Self::NameModule => f.write_str("give the module if it is another"),
            Self::NameSelects(first) => write!(f, "give every select in order, from {first} on"),
            Self::SetMinPulse => f.write_str("give another width to remove more or fewer"),
        }
    }
}
