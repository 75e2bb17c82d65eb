//! The KS0108 family: graphic LCD modules of one to four column drivers.

mod chip;
mod clocks;
mod column_driver;
mod model;
mod outputs;
mod row_driver;
mod settings;

pub use clocks::Clocks;
pub use column_driver::ColumnDriver;
pub use model::Model;
pub use outputs::Outputs;
pub use row_driver::{RowDriver, RowSignals};
pub use settings::Settings;
