//! The two-wire bus of the TM1637, TM1640 and TM1650 families.

mod acknowledge;
mod i2c;
mod pins;
mod timing;

pub use i2c::I2c;
pub use pins::TwoWire;
pub use timing::{Fast, TwoWireTiming};

use super::Bus;
use crate::Error;

macro_rules! traits {
    ($kind:literal $wires:ident $keys:ident $i2c:ident $i2c_keys:ident $($async:ident)?) => {
        #[doc = concat!("A [`TwoWire`] bus for ", $kind, " calls to a TM1637 or TM1640.")]
        #[allow(async_fn_in_trait)]
        pub trait $wires: Bus {
            /// Sends one frame, LSB first, with a ninth clock for each byte if it is `acknowledged`.
            #[doc(hidden)]
            $($async)? fn write(&mut self, frame: &[u8], acknowledged: bool) -> Result<(), Error<Self::Error>>;
        }

        #[doc = concat!("A [`TwoWire`] bus that can read a TM1637's keys in ", $kind, " calls: one with a [`ReadLine`](super::ReadLine).")]
        #[allow(async_fn_in_trait)]
        pub trait $keys: $wires {
            #[doc(hidden)]
            $($async)? fn query(&mut self, command: u8) -> Result<u8, Error<Self::Error>>;
        }

        #[doc = concat!("An [`I2c`] or [`TwoWire`] bus for ", $kind, " calls to a TM1650.")]
        #[allow(async_fn_in_trait)]
        pub trait $i2c: Bus {
            /// Sends one frame, MSB first.
            #[doc(hidden)]
            $($async)? fn write_i2c(&mut self, frame: &[u8]) -> Result<(), Error<Self::Error>>;

            #[doc(hidden)]
            $($async)? fn pause(&mut self, ns: u32);
        }

        #[doc = concat!("A bus that can read a TM1650's keys in ", $kind, " calls: [`I2c`], or pins with a [`ReadLine`](super::ReadLine).")]
        #[allow(async_fn_in_trait)]
        pub trait $i2c_keys: $i2c {
            #[doc(hidden)]
            $($async)? fn query_i2c(&mut self, command: u8) -> Result<u8, Error<Self::Error>>;
        }
    };
}

traits!("blocking" TwoWireBus TwoWireKeyBus I2cBus I2cKeyBus);
traits!("async" AsyncTwoWireBus AsyncTwoWireKeyBus AsyncI2cBus AsyncI2cKeyBus async);
