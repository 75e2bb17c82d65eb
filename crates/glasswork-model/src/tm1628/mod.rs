//! The TM1628 family: LED drivers with a key scan.

mod key_scan;
mod model;
mod outputs;
mod settings;

pub use model::Model;
pub use outputs::Outputs;
pub use settings::Settings;
