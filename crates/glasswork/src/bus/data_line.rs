//! A data line, which embedded-hal cannot describe because it has no pin that turns round.

use core::fmt;

use embedded_hal::digital::{InputPin, OutputPin};

/// 20 kΩ, the AIP1628's own pull-up, takes 2.8 µs to lift the 100 pF that many boards fit.
pub(super) const PULL_UP_RISE_NS: u32 = 3000;

/// A data line that the host can drive.
pub trait DataLine {
    /// The HAL's error.
    type Error;

    /// How much longer a 1 needs than a 0 to reach its level, in nanoseconds.
    const RISE_NS: u32 = 0;

    /// Puts a level on the line, taking it back first if it was released.
    fn drive(&mut self, high: bool) -> Result<(), Self::Error>;
}

/// A data line on which the chip can answer.
pub trait ReadLine: DataLine {
    /// Lets go of the line until the next [`drive`](DataLine::drive). A serial line needs a pull-up.
    fn release(&mut self) -> Result<(), Self::Error>;

    /// The level on the released line.
    fn sample(&mut self) -> Result<bool, Self::Error>;
}

/// A plain output. Nothing can be read through it, so a key read does not compile.
#[derive(Debug)]
pub struct WriteOnly<P>(pub P);

impl<P: OutputPin> DataLine for WriteOnly<P> {
    type Error = P::Error;

    fn drive(&mut self, high: bool) -> Result<(), P::Error> {
        self.0.set_state(high.into())
    }
}

/// An open-drain pin with a pull-up, which floats when set high. Each 1 gets 3 µs to rise.
#[derive(Debug)]
pub struct OpenDrain<P>(pub P);

impl<P: OutputPin> DataLine for OpenDrain<P> {
    type Error = P::Error;
    const RISE_NS: u32 = PULL_UP_RISE_NS;

    fn drive(&mut self, high: bool) -> Result<(), P::Error> {
        self.0.set_state(high.into())
    }
}

impl<P: OutputPin + InputPin> ReadLine for OpenDrain<P> {
    fn release(&mut self) -> Result<(), P::Error> {
        self.0.set_high()
    }

    fn sample(&mut self) -> Result<bool, P::Error> {
        self.0.is_high()
    }
}

/// An output that reaches the line through a resistor (1 to 10 kΩ), a diode or an open drain, and
/// an input on the line itself. Each 1 gets 3 µs to rise.
#[derive(Debug)]
pub struct TwoPin<O, I>(pub O, pub I);

impl<O: OutputPin, I> DataLine for TwoPin<O, I> {
    type Error = O::Error;
    const RISE_NS: u32 = PULL_UP_RISE_NS;

    fn drive(&mut self, high: bool) -> Result<(), O::Error> {
        self.0.set_state(high.into())
    }
}

impl<O: OutputPin, I: InputPin<Error = O::Error>> ReadLine for TwoPin<O, I> {
    fn release(&mut self) -> Result<(), O::Error> {
        self.0.set_high()
    }

    fn sample(&mut self) -> Result<bool, O::Error> {
        self.1.is_high()
    }
}

/// A pin whose direction the HAL changes in place, such as embassy's `Flex`.
pub struct Switching<P, F = fn(&mut P, bool) -> Result<(), core::convert::Infallible>> {
    pin: P,
    set_output: F,
}

impl<P: OutputPin, F: FnMut(&mut P, bool) -> Result<(), P::Error>> Switching<P, F> {
    /// `set_output(pin, true)` must make the pin an output, and `false` an input with a pull-up.
    ///
    /// It is called for every bit, because another driver on a shared line may have turned it round.
    pub const fn new(pin: P, set_output: F) -> Self {
        Self { pin, set_output }
    }

    /// Gives the pin back.
    pub fn into_pin(self) -> P {
        self.pin
    }
}

impl<P: fmt::Debug, F> fmt::Debug for Switching<P, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Switching").field("pin", &self.pin).finish_non_exhaustive()
    }
}

impl<P: OutputPin, F: FnMut(&mut P, bool) -> Result<(), P::Error>> DataLine for Switching<P, F> {
    type Error = P::Error;

    fn drive(&mut self, high: bool) -> Result<(), P::Error> {
        self.pin.set_state(high.into())?;
        (self.set_output)(&mut self.pin, true)
    }
}

impl<P, F> ReadLine for Switching<P, F>
where
    P: OutputPin + InputPin,
    F: FnMut(&mut P, bool) -> Result<(), P::Error>,
{
    fn release(&mut self) -> Result<(), P::Error> {
        (self.set_output)(&mut self.pin, false)
    }

    fn sample(&mut self) -> Result<bool, P::Error> {
        self.pin.is_high()
    }
}
