//! Turns voltages into levels.

mod distribution;
mod histogram;
mod levels;
mod probe;
mod trigger;

pub(crate) use histogram::Histogram;
pub(crate) use probe::{Probe, follow};
pub(crate) use trigger::Trigger;
