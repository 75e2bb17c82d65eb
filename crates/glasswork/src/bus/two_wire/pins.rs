//! Starts, bytes, acknowledges and stops on plain pins.

use core::convert::Infallible;

use embedded_hal::digital::OutputPin;

use super::acknowledge::AcknowledgeLine;
use super::{Fast, TwoWireTiming};
use crate::Error;
use crate::blocking_and_async::blocking_and_async;
use crate::bus::optional::OptionalTiming;
use crate::bus::{Bus, BusError, ReadLine, Standard};
use crate::sealed::Sealed;

/// The most clocks for which a chip holds the data line low: a key code of zeros between two
/// acknowledges.
const LONGEST_HOLD: u8 = 10;

/// A clock pin, a data line and a delay. Both lines rest high, and may be open drain or push-pull.
///
/// A [`ReadLine`] is released for the acknowledge, and a missing one is [`Error::NoAnswer`]. A
/// [`WriteOnly`](crate::bus::WriteOnly) pin is held low for it, and cannot tell that a chip is missing.
#[derive(Debug)]
pub struct TwoWire<C, D, W, T = Standard> {
    clock: C,
    data: D,
    delay: W,
    timing: T,
    phase: Phase,
}

/// How far the last frame got. With no select to raise, the next frame has to end one that was cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Stopped,
    Bits,
    /// From a byte's eighth falling clock, on which the chip pulls the data line low.
    Acknowledge,
    /// From the ninth rising clock. The chip lets go when it falls.
    NinthClock,
}

impl<C: OutputPin, D: AcknowledgeLine<Error = C::Error>, W> TwoWire<C, D, W> {
    /// Takes the pins without touching them. The timing is [`TwoWireTiming::STANDARD`].
    pub const fn new(clock: C, data: D, delay: W) -> Self {
        Self { clock, data, delay, timing: Standard, phase: Phase::Stopped }
    }
}

impl<C, D, W, T> TwoWire<C, D, W, T> {
    /// Uses [`TwoWireTiming::FAST`], for a module without 10 nF on its lines.
    pub fn fast(self) -> TwoWire<C, D, W, Fast> {
        self.timed(Fast)
    }

    /// Uses `timing` in place of the standard one.
    pub fn with_timing(self, timing: TwoWireTiming) -> TwoWire<C, D, W, TwoWireTiming> {
        self.timed(timing)
    }

    fn timed<U>(self, timing: U) -> TwoWire<C, D, W, U> {
        TwoWire { clock: self.clock, data: self.data, delay: self.delay, timing, phase: self.phase }
    }

    /// Gives back the clock, the data line and the delay.
    pub fn release(self) -> (C, D, W) {
        (self.clock, self.data, self.delay)
    }
}

impl<C, D, W, T> Sealed for TwoWire<C, D, W, T> {}

impl<C: OutputPin, D, W, T> Bus for TwoWire<C, D, W, T> {
    type Error = BusError<Infallible, C::Error>;
}

/// Tells a pin's failure from a chip's silence.
fn answer<A, E>(outcome: Result<Option<A>, E>) -> Result<A, Error<BusError<Infallible, E>>> {
    outcome.map_err(|error| Error::Bus(BusError::Data(error)))?.ok_or(Error::NoAnswer)
}

macro_rules! waveforms {
    ($($async:ident $await:ident)?) => {
        /// The parts of a frame.
        trait Steps {
            type PinError;

            $($async)? fn settle(&mut self, high: bool);
            $($async)? fn set_clock(&mut self, high: bool) -> Result<(), Self::PinError>;
            $($async)? fn set_data(&mut self, high: bool) -> Result<(), Self::PinError>;
            $($async)? fn send_bit(&mut self, high: bool) -> Result<(), Self::PinError>;
            /// The ninth clock. Says whether the chip answered, or may have.
            $($async)? fn acknowledge(&mut self) -> Result<bool, Self::PinError>;
            /// Brings both lines high from any state, unless something holds the data line low.
            $($async)? fn idle(&mut self, acknowledged: bool) -> Result<bool, Self::PinError>;
            /// Sends `bytes`, and with `read` takes one in. `None` if the chip does not answer.
            $($async)? fn frame(
                &mut self,
                bytes: impl Iterator<Item = u8>,
                acknowledged: bool,
                read: bool,
            ) -> Result<Option<u8>, Self::PinError>;
        }

        impl<C, D, W, T> Steps for TwoWire<C, D, W, T>
        where
            C: OutputPin,
            D: AcknowledgeLine<Error = C::Error>,
            W: DelayNs,
            T: OptionalTiming<TwoWireTiming>,
        {
            type PinError = C::Error;

            #[inline(never)]
            $($async)? fn settle(&mut self, high: bool) {
                let timing = self.timing.or(&TwoWireTiming::STANDARD);
                if high {
                    self.delay.delay_ns(timing.rise_ns)$(.$await)?;
                } else {
                    self.delay.delay_ns(timing.fall_ns)$(.$await)?;
                }
            }

            $($async)? fn set_clock(&mut self, high: bool) -> Result<(), C::Error> {
                self.clock.set_state(high.into())?;
                self.settle(high)$(.$await)?;
                Ok(())
            }

            $($async)? fn set_data(&mut self, high: bool) -> Result<(), C::Error> {
                self.data.drive(high)?;
                self.settle(high)$(.$await)?;
                Ok(())
            }

            $($async)? fn send_bit(&mut self, high: bool) -> Result<(), C::Error> {
                // The wait also lets the chip end its acknowledge before a 1 is driven.
                self.set_clock(false)$(.$await)??;
                self.phase = Phase::Bits;
                self.set_data(high)$(.$await)??;
                self.set_clock(true)$(.$await)?
            }

            $($async)? fn acknowledge(&mut self) -> Result<bool, C::Error> {
                self.phase = Phase::Acknowledge;
                self.clock.set_low()?;
                if D::LISTENS {
                    self.settle(false)$(.$await)?;
                }
                self.data.make_way()?;
                self.settle(D::LISTENS)$(.$await)?;
                let answered = !self.data.level()?;
                if D::LISTENS && answered {
                    // A TM1651 may let go on the rising clock, which would look like a stop.
                    self.data.drive(false)?;
                }
                self.clock.set_high()?;
                self.phase = Phase::NinthClock;
                self.settle(true)$(.$await)?;
                Ok(answered)
            }

            $($async)? fn idle(&mut self, acknowledged: bool) -> Result<bool, C::Error> {
                let listens = D::LISTENS && acknowledged;
                if listens {
                    self.data.make_way()?;
                } else {
                    if acknowledged && self.phase == Phase::Acknowledge {
                        self.acknowledge()$(.$await)??;
                    }
                    if acknowledged && self.phase == Phase::NinthClock {
                        self.send_bit(false)$(.$await)??;
                    }
                    self.data.drive(true)?;
                }
                self.set_clock(true)$(.$await)??;
                // The MCU may have restarted, so the line is asked and not `phase`.
                let mut clocks = 0;
                while listens && !self.data.level()? {
                    if clocks == LONGEST_HOLD {
                        return Ok(false);
                    }
                    (clocks, self.phase) = (clocks + 1, Phase::Bits);
                    self.set_clock(false)$(.$await)??;
                    self.set_clock(true)$(.$await)??;
                }
                if self.phase != Phase::Stopped {
                    // The datasheets say that a stop ends a frame, but not that a start does.
                    self.set_data(false)$(.$await)??;
                    self.set_data(true)$(.$await)??;
                }
                Ok(true)
            }

            #[inline(always)]
            $($async)? fn frame(
                &mut self,
                bytes: impl Iterator<Item = u8>,
                acknowledged: bool,
                read: bool,
            ) -> Result<Option<u8>, C::Error> {
                if !self.idle(acknowledged)$(.$await)?? {
                    return Ok(None);
                }
                self.phase = Phase::Bits;
                self.set_data(false)$(.$await)??;
                let mut answered = true;
                for mut byte in bytes {
                    let mut high = false;
                    for _ in 0..8_u8 {
                        (high, byte) = (byte & 1 == 1, byte >> 1);
                        self.send_bit(high)$(.$await)??;
                    }
                    if acknowledged {
                        if D::LISTENS && high {
                            // The pull-up keeps the 1, so nothing drives it when the chip pulls.
                            self.data.make_way()?;
                        }
                        answered = self.acknowledge()$(.$await)??;
                        if !answered {
                            break;
                        }
                    }
                }
                let mut code = 0;
                if read && answered {
                    // The host leaves the ninth bit high. What a chip does with it is unconfirmed.
                    for bit in 0..9_u8 {
                        self.set_clock(false)$(.$await)??;
                        self.data.make_way()?;
                        self.settle(true)$(.$await)?;
                        self.set_clock(true)$(.$await)??;
                        if bit < 8 {
                            code = code >> 1 | u8::from(self.data.level()?) << 7;
                        }
                    }
                }
                self.send_bit(false)$(.$await)??;
                self.data.drive(true)?;
                self.phase = Phase::Stopped;
                Ok(answered.then_some(code))
            }
        }

        impl<C, D, W, T> TwoWireBus for TwoWire<C, D, W, T>
        where
            C: OutputPin,
            D: AcknowledgeLine<Error = C::Error>,
            W: DelayNs,
            T: OptionalTiming<TwoWireTiming>,
        {
            $($async)? fn write(&mut self, frame: &[u8], acknowledged: bool) -> Result<(), Error<Self::Error>> {
                answer(self.frame(frame.iter().copied(), acknowledged, false)$(.$await)?).map(drop)
            }
        }

        impl<C, D, W, T> I2cBus for TwoWire<C, D, W, T>
        where
            C: OutputPin,
            D: AcknowledgeLine<Error = C::Error>,
            W: DelayNs,
            T: OptionalTiming<TwoWireTiming>,
        {
            $($async)? fn write_i2c(&mut self, frame: &[u8]) -> Result<(), Error<Self::Error>> {
                let bytes = frame.iter().copied().map(u8::reverse_bits);
                answer(self.frame(bytes, true, false)$(.$await)?).map(drop)
            }

            #[inline(always)]
            $($async)? fn pause(&mut self, ns: u32) {
                self.delay.delay_ns(ns)$(.$await)?;
            }
        }

        impl<C, D, W, T> TwoWireKeyBus for TwoWire<C, D, W, T>
        where
            C: OutputPin,
            D: ReadLine<Error = C::Error>,
            W: DelayNs,
            T: OptionalTiming<TwoWireTiming>,
        {
            $($async)? fn query(&mut self, command: u8) -> Result<u8, Error<Self::Error>> {
                answer(self.frame(core::iter::once(command), true, true)$(.$await)?)
            }
        }

        impl<C: OutputPin, D, W, T> I2cKeyBus for TwoWire<C, D, W, T>
        where
            Self: TwoWireKeyBus + I2cBus,
        {
            $($async)? fn query_i2c(&mut self, command: u8) -> Result<u8, Error<Self::Error>> {
                self.query(command.reverse_bits())$(.$await)?.map(u8::reverse_bits)
            }
        }
    };
}

blocking_and_async!(waveforms: DelayNs, I2cBus, I2cKeyBus, TwoWireBus, TwoWireKeyBus);
