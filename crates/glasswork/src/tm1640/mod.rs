//! TM1640 and AiP1640: two-wire LED drivers for sixteen digits.
//!
//! Bytes travel LSB first on SCLK and DIN, between a start and a stop. The chip never answers, not
//! even with an acknowledge, so a host cannot tell whether it is there.

mod chip;
mod command;
mod driver;
mod plan;
mod spec;

pub use crate::protocol::Addressing;
pub use crate::tm1628::{Address, Brightness};
pub use chip::*;
pub use command::Command;
pub use driver::Driver;
pub use spec::Spec;
