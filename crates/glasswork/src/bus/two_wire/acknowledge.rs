//! How each kind of data line makes way for the chip.

use embedded_hal::digital::OutputPin;

use crate::bus::{DataLine, ReadLine, WriteOnly};

/// A [`ReadLine`], or a [`WriteOnly`] pin.
pub trait AcknowledgeLine: DataLine {
    /// Whether the line can be released and read.
    const LISTENS: bool;

    /// Stops driving high: lets go of the line, or failing that pulls it low, as the chip does.
    fn make_way(&mut self) -> Result<(), Self::Error>;

    /// The level after [`make_way`](Self::make_way).
    fn level(&mut self) -> Result<bool, Self::Error>;
}

impl<D: ReadLine> AcknowledgeLine for D {
    const LISTENS: bool = true;

    fn make_way(&mut self) -> Result<(), D::Error> {
        self.release()
    }

    fn level(&mut self) -> Result<bool, D::Error> {
        self.sample()
    }
}

impl<P: OutputPin> AcknowledgeLine for WriteOnly<P> {
    const LISTENS: bool = false;

    fn make_way(&mut self) -> Result<(), P::Error> {
        self.drive(false)
    }

    fn level(&mut self) -> Result<bool, P::Error> {
        Ok(false)
    }
}
