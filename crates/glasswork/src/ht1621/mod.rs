//! AiP1621A, HT1621 and TM1621: 32 × 4 segment LCD drivers with a buzzer.
//!
//! Frames on /CS, /WR and DATA are not whole bytes: a 3-bit ID, then 9-bit commands, or a 6-bit
//! address and nibbles. IDs, commands and addresses go MSB first, but data goes D0 first. The
//! AiP1621A is the write-only part of the HT1621, without its timer and clock sources.

mod burst;
mod chip;
mod command;
mod driver;
mod plan;
mod spec;

pub use crate::protocol::Bias;
pub use chip::*;
pub use command::{Address, ClockSource, Command, Commons, Id, TimeBase, Tone};
pub use driver::{Driver, Irq};
pub use spec::Spec;
