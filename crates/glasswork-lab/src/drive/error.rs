//! What driving a display can fail with.

use std::io;

use glasswork::Error as DriverError;
use glasswork::bus::BusError;
use glasswork_model::Pin;

use super::lines::LineError;
use crate::Chip;

/// Why a display could not be driven.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A line that the chip needs is not connected.
    #[error("no line is given for {0}, which the chip needs")]
    MissingLine(Pin),
    /// A line could not be set or read.
    #[error(transparent)]
    Line(io::Error),
    /// The chip lacks the feature named.
    #[error("the {0} has no {1}")]
    Lacks(Chip, &'static str),
    /// The driver refused, or the chip did not answer.
    #[error("{0}")]
    Driver(glasswork::Error<std::convert::Infallible>),
}

impl From<glasswork::Unsupported> for Error {
    fn from(what: glasswork::Unsupported) -> Self {
        Self::Driver(what.into())
    }
}

impl Error {
    pub(crate) fn of_driver<C: Into<LineError> + std::fmt::Debug>(
        error: DriverError<BusError<C, LineError>>,
    ) -> Self {
        match error {
            DriverError::Bus(BusError::Control(error)) => Self::Line(error.into().0),
            DriverError::Bus(BusError::Data(error)) => Self::Line(error.0),
            DriverError::Unsupported(what) => what.into(),
            DriverError::NoAnswer => Self::Driver(glasswork::Error::NoAnswer),
            DriverError::UnknownKeyCode => Self::Driver(glasswork::Error::UnknownKeyCode),
            DriverError::Timeout => Self::Driver(glasswork::Error::Timeout),
            other => Self::Line(io::Error::other(other.to_string())),
        }
    }
}
