//! The HT1621 family: segment LCD drivers with a buzzer.

mod interface;
mod model;
mod settings;
mod timer;

pub use model::Model;
pub use settings::{IrqSource, Settings};
