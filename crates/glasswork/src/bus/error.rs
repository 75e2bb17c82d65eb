//! What a bus can fail with.

use core::fmt;

/// Which part of a bus failed, with the HAL's own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BusError<C, D> {
    /// A select pin, or RS, R/W, E or reset.
    Control(C),
    /// A serial clock or data pin, the SPI or I²C peripheral or the parallel port.
    Data(D),
    /// A blocking call found shared lines borrowed.
    InUse,
}

impl<C: fmt::Debug, D: fmt::Debug> fmt::Display for BusError<C, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Control(error) => write!(f, "a select or control pin failed: {error:?}"),
            Self::Data(error) => write!(f, "a clock or data line failed: {error:?}"),
            Self::InUse => f.write_str("the shared clock and data lines are in use"),
        }
    }
}

impl<C: fmt::Debug, D: fmt::Debug> core::error::Error for BusError<C, D> {}
