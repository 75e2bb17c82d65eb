//! The TM1640 family: two-wire LED drivers that never answer.

mod model;
mod outputs;

pub use crate::two_wire::Settings;
pub use model::Model;
pub use outputs::Outputs;
