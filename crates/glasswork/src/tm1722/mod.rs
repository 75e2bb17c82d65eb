//! AIP1722 and TM1722: segment LCD drivers with three PWM outputs.
//!
//! The framing is the TM1628's, but the command bits differ: that chip's "on, brightest" turns this
//! one off. Nothing can be read. Only eight of the sixteen addresses have pins, and the last data
//! set decides whether an address means display RAM or a PWM register. The PWM commands rest on the
//! datasheets alone.

mod chip;
mod command;
mod driver;
mod plan;
mod spec;

pub use crate::protocol::{Addressing, Bias};
pub use chip::*;
pub use command::{Address, Command, Contrast, PwmChannel, PwmLevel, WorkMode};
pub use driver::Driver;
pub use spec::Spec;
