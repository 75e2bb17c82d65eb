//! Turns voltages into levels.

mod distribution;
mod histogram;
mod levels;
mod samples;
mod trigger;

pub(crate) use histogram::Histogram;
pub(crate) use samples::{VoltageSink, follow};
pub(crate) use trigger::Trigger;
