//! The TM1637 family: two-wire LED drivers with a key scan.

mod model;
mod outputs;

pub use crate::two_wire::Settings;
pub use model::Model;
pub use outputs::Outputs;
