//! Test bench, capture decoder, panel files and pictures for appliance display controllers.

#![forbid(unsafe_code)]

mod chip;
#[allow(dead_code)]
mod rig;
mod screen;

pub use chip::{Chip, Family, UnknownChip};
pub use rig::Hardware;
pub use screen::{ChipState, Screen};
