//! Test bench, capture decoder, panel files and pictures for appliance display controllers.

#![forbid(unsafe_code)]

mod chip;
mod clean;
mod rig;
mod screen;
mod time;

pub mod bench;
pub mod bus;
pub mod check;
pub mod decode;
pub mod drive;
pub mod image;
pub mod map;
pub mod outputs;
pub mod panel;
pub mod picture;
pub mod report;

pub use chip::{Chip, Family, UnknownChip};
pub use glasswork_model::{Pin, Rule, Setup};
pub use rig::Hardware;
pub use screen::{ChipState, Screen};
pub use time::{Seconds, Span};

use time::nanoseconds;
