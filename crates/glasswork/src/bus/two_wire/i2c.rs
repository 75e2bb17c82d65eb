//! The TM1650 family on an I²C peripheral.

use core::convert::Infallible;

use embedded_hal::i2c::{self, ErrorKind, ErrorType};

use crate::Error;
use crate::blocking_and_async::blocking_and_async;
use crate::bus::{Bus, BusError};
use crate::sealed::Sealed;

/// An I²C peripheral at up to 100 kHz, and a delay for the chip's power-on reset.
///
/// Each command is an address, so no other device on the bus may have one from `0x24` to `0x27`, or
/// from `0x33` to `0x37`. A missing acknowledge is [`Error::NoAnswer`].
#[derive(Debug)]
pub struct I2c<I, W> {
    i2c: I,
    delay: W,
}

impl<I: ErrorType, W> I2c<I, W> {
    /// Takes the peripheral without touching it.
    pub const fn new(i2c: I, delay: W) -> Self {
        Self { i2c, delay }
    }

    /// Gives back the peripheral and the delay.
    pub fn release(self) -> (I, W) {
        (self.i2c, self.delay)
    }
}

impl<I, W> Sealed for I2c<I, W> {}

impl<I: ErrorType, W> Bus for I2c<I, W> {
    type Error = BusError<Infallible, I::Error>;
}

fn failure<E: i2c::Error>(error: E) -> Error<BusError<Infallible, E>> {
    match error.kind() {
        ErrorKind::NoAcknowledge(_) => Error::NoAnswer,
        _ => Error::Bus(BusError::Data(error)),
    }
}

macro_rules! transfers {
    ($($async:ident $await:ident)?) => {
        impl<I: I2cPeripheral, W: DelayNs> I2cBus for I2c<I, W> {
            $($async)? fn write_i2c(&mut self, frame: &[u8]) -> Result<(), Error<Self::Error>> {
                let [command, data @ ..] = frame else { return Ok(()) };
                self.i2c.write(command >> 1, data)$(.$await)?.map_err(failure)
            }

            #[inline(always)]
            $($async)? fn pause(&mut self, ns: u32) {
                self.delay.delay_ns(ns)$(.$await)?;
            }
        }

        impl<I: I2cPeripheral, W: DelayNs> I2cKeyBus for I2c<I, W> {
            $($async)? fn query_i2c(&mut self, command: u8) -> Result<u8, Error<Self::Error>> {
                let mut code = [0];
                self.i2c.read(command >> 1, &mut code)$(.$await)?.map_err(failure)?;
                Ok(code[0])
            }
        }
    };
}

blocking_and_async!(transfers: DelayNs, I2cBus, I2cKeyBus, I2cPeripheral);
