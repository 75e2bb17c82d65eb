//! What stops a writer, and what it owns up to.

use std::{fmt, io};

use crate::{Chip, Seconds, Span};

/// Why outputs could not be saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The chip has no buzzer.
    #[error("the {0} has no buzzer; only the HT1621 family has one")]
    NoBuzzer(Chip),
    /// A screen is not of the hardware that the writer was made for.
    #[error("a screen is of other chips than the writer was made for")]
    OtherDisplay,
    /// Something came out of time order.
    #[error("{} s came after {} s; give screens and keys in time order", Seconds(*.time), Seconds(*.latest))]
    #[non_exhaustive]
    OutOfOrder {
        /// Its time.
        time: i64,
        /// The later time that came before it.
        latest: i64,
    },
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// How a file falls short of everything that the chips put out. Times are nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// Repeats of a scan are missing from a VCD, wherever its `SKIPPED` wire is high.
    #[non_exhaustive]
    Skipped {
        /// How many screens were cut.
        screens: u64,
        /// How much is missing in all.
        total: i64,
    },
    /// Long stretches of one sound or of silence were cut from a WAV, so what follows comes early.
    #[non_exhaustive]
    Shortened {
        /// How much is missing in all.
        total: i64,
    },
    /// The file reached its limit, and has nothing after this time.
    Full(i64),
    /// From this time, some levels rest on RAM or settings that were never seen.
    Assumed(i64),
    /// The buzzer was never seen to sound.
    Silent,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Skipped { screens, total } => write!(
                f,
                "{} of repeated scanning in {screens} {} was left out, where SKIPPED is high",
                Span(total),
                if screens == 1 { "screen" } else { "screens" }
            ),
            Self::Shortened { total } => write!(
                f,
                "{} of unchanging tone or silence was cut, so later sounds come early",
                Span(total)
            ),
            Self::Full(time) => write!(
                f,
                "the file reached its size limit; everything after {} s was left out",
                Seconds(time)
            ),
            Self::Assumed(time) => write!(
                f,
                "from {} s some outputs rest on state that was never seen; unknown RAM is taken as \
                 dark, and unknown settings as the usual ones",
                Seconds(time)
            ),
            Self::Silent => f.write_str("the buzzer was never seen to sound"),
        }
    }
}
