//! The ways to connect a chip.
//!
//! | Wiring | Bus |
//! |---|---|
//! | Three pins | `Serial::new(select, BitBang::new(clock, WriteOnly(data), delay))` |
//! | The same, with key reads | [`OpenDrain`], [`Switching`] or [`TwoPin`] for [`WriteOnly`] |
//! | HT1621 with /RD | [`BitBang::with_read_clock`] |
//! | Hardware SPI | `Serial::new(select, Spi::msb_first(spi, delay))` |
//! | Several chips on one clock and data | `Serial::new(select, &lines)`, with the [`BitBang`] or [`Spi`] in a `RefCell`, or for async a [`Shared`] |
//! | Two pins: TM1637, TM1640, TM1650 | `TwoWire::new(clock, OpenDrain(data), delay)`, or any other data line above |
//! | TM1650 on hardware I²C | `I2c::new(i2c, delay)` |
//! | KS0108, R/W tied low | `Parallel::new(rs, e, [cs1, cs2], port, delay)` |
//! | KS0108, polled | [`Parallel::with_rw`] |
//!
//! A bus is blocking if its delay (and SPI or I²C) is, and async if they are. It meets the datasheets with
//! pins that take no time; `with_timing` changes any delay.
//!
//! Set select and clock pins high, and E low, before making them outputs.

mod data_line;
mod error;
mod optional;
pub(crate) mod parallel;
mod port;
pub(crate) mod serial;
pub(crate) mod two_wire;

pub use data_line::{DataLine, OpenDrain, ReadLine, Switching, TwoPin, WriteOnly};
pub use error::BusError;
pub use optional::{NoPin, Standard, Wired};
pub use parallel::{AsyncParallelBus, HeldLow, Parallel, ParallelBus, ParallelTiming, ReadableBus};
pub use port::{LinePort, Port, ReadPort};
pub use serial::{
    AsyncKeyBus, AsyncRamBus, AsyncSerialBus, BitBang, KeyBus, RamBus, Serial, SerialBus,
    SerialTiming, Shared, Spi,
};
pub use two_wire::{
    AsyncI2cBus, AsyncI2cKeyBus, AsyncTwoWireBus, AsyncTwoWireKeyBus, Fast, I2c, I2cBus, I2cKeyBus,
    TwoWire, TwoWireBus, TwoWireKeyBus, TwoWireTiming,
};

/// What every bus has, blocking or async. Only this crate implements it.
pub trait Bus: crate::sealed::Sealed {
    /// A [`BusError`] that holds the HAL's own error.
    type Error;
}
