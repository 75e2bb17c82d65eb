//! The HT1621 family: segment LCD drivers with a buzzer.

mod interface;
mod model;
mod outputs;
mod settings;
mod timer;

pub use model::Model;
pub use outputs::Outputs;
pub use settings::{IrqSource, Settings};
