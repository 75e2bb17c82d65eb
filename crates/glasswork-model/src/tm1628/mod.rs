//! The TM1628 family: LED drivers with a key scan.

mod key_scan;
mod model;
mod settings;

pub use model::Model;
pub use settings::Settings;
