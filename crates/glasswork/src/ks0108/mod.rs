//! AIP31108, KS0108 and NT7108: 64 × 64 graphic LCD column drivers on an 8-bit bus.
//!
//! A module has one chip for each 64 columns. A byte is eight pixels of one column, DB0 at the top.
//! Each cycle keeps a chip busy for up to three of its clocks, far longer than the bus cycle itself.
//! A data read returns what the read before it fetched.

mod buffer;
mod buffered;
mod command;
mod direct;
mod driver;
#[cfg(feature = "embedded-graphics-core")]
mod graphics;
mod link;
mod module;
mod orientation;
mod plan;
mod ready;
mod spec;
mod strip;
mod text;

pub use buffer::{Buffer, Buffered, Direct, Tracked};
pub use command::{Column, Command, Page, StartLine, Status};
pub use driver::Driver;
pub use module::Module;
pub use orientation::Orientation;
pub use spec::Spec;
pub use strip::Strip;
pub use text::{TextTarget, TextWriter};
