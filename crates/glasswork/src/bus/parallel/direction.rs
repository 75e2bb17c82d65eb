//! The three ways to wire R/W.

use embedded_hal::digital::OutputPin;

use crate::bus::{BusError, NoPin, Port, ReadPort, Wired};

/// In a bus's type: R/W is on a pin, but nothing is read.
#[derive(Debug)]
pub struct HeldLow<P>(pub(super) P);

impl<P> HeldLow<P> {
    /// Gives the pin back.
    pub fn release(self) -> P {
        self.0
    }
}

pub trait Direction<E, D: Port> {
    const READS: bool = false;

    fn begin_write(&mut self) -> Result<(), E> {
        Ok(())
    }

    fn begin_read(&mut self, _: &mut D) -> Result<(), BusError<E, D::Error>> {
        Ok(())
    }

    /// All ones, which no chip's status is, unless the bus reads.
    fn sample(_: &mut D) -> Result<u8, D::Error> {
        Ok(0xFF)
    }
}

impl<E, D: Port> Direction<E, D> for NoPin {}

impl<P: OutputPin, D: Port> Direction<P::Error, D> for HeldLow<P> {
    fn begin_write(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }
}

impl<P: OutputPin, D: ReadPort> Direction<P::Error, D> for Wired<P> {
    const READS: bool = true;

    fn begin_write(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }

    fn begin_read(&mut self, port: &mut D) -> Result<(), BusError<P::Error, D::Error>> {
        port.release().map_err(BusError::Data)?;
        self.0.set_high().map_err(BusError::Control)
    }

    fn sample(port: &mut D) -> Result<u8, D::Error> {
        port.read()
    }
}
