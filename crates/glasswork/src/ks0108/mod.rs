//! AIP31108, KS0108 and NT7108: 64 × 64 graphic LCD column drivers on an 8-bit bus.
//!
//! A module has one chip for each 64 columns. A byte is eight pixels of one column, DB0 at the top.
//! Each cycle keeps a chip busy for up to three of its clocks, far longer than the bus cycle itself.
//! A data read returns what the read before it fetched.

mod command;
mod module;
mod spec;

pub use command::{Column, Command, Page, StartLine, Status};
pub use module::Module;
pub use spec::Spec;
