//! Compiles one body of I/O code as blocking and as async.
//!
//! A body is a macro that takes `$($async:ident $await:ident)?`. It is expanded in two modules, in
//! which the same trait names mean the blocking and the async traits. Blocking code so has no
//! futures in it, which matters on 8-bit MCUs.

pub(crate) mod blocking {
    pub(crate) use embedded_hal::delay::DelayNs;
    pub(crate) use embedded_hal::i2c::I2c as I2cPeripheral;
    pub(crate) use embedded_hal::spi::SpiBus;

    pub(crate) use crate::bus::parallel::ParallelBus;
    pub(crate) use crate::bus::serial::lines::blocking::{KeyLines, Lines, RamLines};
    pub(crate) use crate::bus::serial::{KeyBus, RamBus, SerialBus};
    pub(crate) use crate::bus::two_wire::{I2cBus, I2cKeyBus, TwoWireBus, TwoWireKeyBus};
}

pub(crate) mod asynch {
    pub(crate) use embedded_hal_async::delay::DelayNs;
    pub(crate) use embedded_hal_async::i2c::I2c as I2cPeripheral;
    pub(crate) use embedded_hal_async::spi::SpiBus;

    pub(crate) use crate::bus::parallel::AsyncParallelBus as ParallelBus;
    pub(crate) use crate::bus::serial::lines::asynch::{KeyLines, Lines, RamLines};
    pub(crate) use crate::bus::serial::{
        AsyncKeyBus as KeyBus, AsyncRamBus as RamBus, AsyncSerialBus as SerialBus,
    };
    pub(crate) use crate::bus::two_wire::{
        AsyncI2cBus as I2cBus, AsyncI2cKeyBus as I2cKeyBus, AsyncTwoWireBus as TwoWireBus,
        AsyncTwoWireKeyBus as TwoWireKeyBus,
    };
}

/// Expands `$body` in the modules `blocking` and `asynch`, with the traits named in scope, and
/// after a semicolon the items of another module that was compiled both ways.
macro_rules! blocking_and_async {
    ($body:ident $(: $($name:ident),+)? $(; $module:ident: $($function:ident),+)?) => {
        pub(crate) mod blocking {
            use super::*;
            $(use crate::blocking_and_async::blocking::{$($name),+};)?
            $(use $module::blocking::{$($function),+};)?
            $body!();
        }

        pub(crate) mod asynch {
            use super::*;
            $(use crate::blocking_and_async::asynch::{$($name),+};)?
            $(use $module::asynch::{$($function),+};)?
            $body!(async await);
        }
    };
}

pub(crate) use blocking_and_async;
