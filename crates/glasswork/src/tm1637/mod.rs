//! TM1637 and TM1651: two-wire LED drivers with a key scan.
//!
//! Bytes travel LSB first on CLK and DIO, between a start and a stop, and the chip acknowledges each.
//! It is not I²C: there is no address, so each chip needs a DIO of its own. RAM cannot be read back.

mod chip;
mod command;
mod driver;
mod key_matrix;
pub(crate) mod plan;
mod spec;

pub use crate::protocol::Addressing;
pub use crate::tm1628::{Address, Brightness};
pub use chip::*;
pub use command::Command;
pub use driver::Driver;
pub use key_matrix::KeyMatrix;
pub use spec::Spec;
