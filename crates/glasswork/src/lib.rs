//! Drivers for the display controllers inside appliances, without `std` or allocation.
//!
//! | Module | Chips | Drives |
//! |---|---|---|
//! | [`tm1628`] | AIP1628, TM1628, TM1638 and relatives | LEDs and keys |
//! | [`tm1637`] | TM1637, TM1651 | LEDs and keys, on two wires |
//! | [`tm1640`] | TM1640, AiP1640 | LEDs, on two wires |
//! | [`tm1650`] | TM1650, FD650, AiP650, FD6551 | LEDs and keys, on two wires or I²C |
//! | [`tm1722`] | AIP1722, TM1722 | Segment LCD and PWM |
//! | [`ht1621`] | AiP1621A, HT1621, TM1621 | Segment LCD and buzzer |
//! | [`ks0108`] | AIP31108, KS0108, NT7108 | Graphic LCD |
//!
//! Nothing here has run on real hardware. It is tested against the datasheets' bytes and against
//! pin-level models of the chips.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

// Lets `panels` be the same source that users generate from a panel file.
extern crate self as glasswork;

mod blocking_and_async;
mod bounded;
mod error;
mod protocol;
mod ram;
mod segment;
mod trust;

mod sealed {
    pub trait Sealed {}
}

pub mod bus;
pub mod ht1621;
pub mod keys;
pub mod ks0108;
pub mod panel;
pub mod panels;
pub mod text;
pub mod tm1628;
pub mod tm1637;
pub mod tm1640;
pub mod tm1650;
pub mod tm1722;

pub use error::{Error, Unsupported};
pub use protocol::InvalidCommand;
pub use ram::{Bit, Ram};
