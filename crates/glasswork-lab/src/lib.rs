//! Test bench, capture decoder, panel files and pictures for appliance display controllers.
//!
//! The features `decode` and `pictures` are on by default. A firmware test needs neither.

#![forbid(unsafe_code)]
#![cfg_attr(
    not(all(feature = "decode", feature = "pictures")),
    allow(
        dead_code,
        unused_imports,
        unreachable_pub,
        reason = "a feature uses it, and the full build finds what none does"
    )
)]

mod chip;
mod clean;
mod evidence;
mod family;
mod hardware;
mod likeness;
mod pixels;
mod rig;
mod screen;
#[cfg(feature = "decode")]
mod settle;
mod time;

pub mod bench;
#[cfg(feature = "decode")]
pub mod bus;
pub mod check;
#[cfg(feature = "decode")]
pub mod decode;
pub mod drive;
pub mod image;
#[cfg(feature = "decode")]
pub mod map;
pub mod outputs;
pub mod panel;
pub mod picture;
#[cfg(all(feature = "decode", feature = "pictures"))]
pub mod report;

pub use chip::UnknownChip;
pub use family::{Chip, Family};
pub use glasswork_model::{Pin, Rule, Setup};
pub use hardware::Hardware;
pub use likeness::Likeness;
pub use screen::{ChipState, Screen};
pub use time::{Seconds, Span};

use time::nanoseconds;
