//! The TM1650 family: LED drivers on a bus like I²C, most with a key scan.

mod key_scan;
mod model;
mod outputs;
mod settings;

pub use model::Model;
pub use outputs::Outputs;
pub use settings::Settings;
