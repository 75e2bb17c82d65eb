//! The TM1628 family: LED drivers with a key scan.

mod code_table;
mod key_scan;
mod model;
mod outputs;
mod settings;

pub use code_table::CodeTable;
pub use model::Model;
pub use outputs::Outputs;
pub use settings::Settings;
