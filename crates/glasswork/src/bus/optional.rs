//! The optional parts of a bus, which take no room when they are left out.

use embedded_hal::digital::OutputPin;

/// In a bus's type: the MCU has no pin for this signal.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NoPin;

/// In a bus's type: the pin for an optional signal.
#[derive(Debug)]
pub struct Wired<P>(pub(super) P);

impl<P> Wired<P> {
    /// Gives the pin back.
    pub fn release(self) -> P {
        self.0
    }
}

pub trait OptionalPin<E> {
    fn set(&mut self, high: bool) -> Result<(), E>;
}

impl<E> OptionalPin<E> for NoPin {
    fn set(&mut self, _: bool) -> Result<(), E> {
        Ok(())
    }
}

impl<P: OutputPin> OptionalPin<P::Error> for Wired<P> {
    fn set(&mut self, high: bool) -> Result<(), P::Error> {
        self.0.set_state(high.into())
    }
}

/// In a bus's type: the timing is the family's default, known at compile time.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Standard;

pub trait OptionalTiming<T> {
    fn or<'a>(&'a self, standard: &'a T) -> &'a T;
}

impl<T> OptionalTiming<T> for Standard {
    fn or<'a>(&'a self, standard: &'a T) -> &'a T {
        standard
    }
}

impl OptionalTiming<Self> for super::SerialTiming {
    fn or<'a>(&'a self, _: &'a Self) -> &'a Self {
        self
    }
}

impl OptionalTiming<Self> for super::TwoWireTiming {
    fn or<'a>(&'a self, _: &'a Self) -> &'a Self {
        self
    }
}

impl OptionalTiming<Self> for super::ParallelTiming {
    fn or<'a>(&'a self, _: &'a Self) -> &'a Self {
        self
    }
}
