//! Test bench, capture decoder, panel files and pictures for appliance display controllers.

#![forbid(unsafe_code)]

pub mod bus;
mod chip;
mod rig;
mod screen;

pub mod panel;
mod time;

pub mod bench;
pub mod check;
pub mod picture;

pub use chip::{Chip, Family, UnknownChip};
pub use rig::Hardware;
pub use screen::{ChipState, Screen};
pub use time::{Seconds, Span};

use time::nanoseconds;
