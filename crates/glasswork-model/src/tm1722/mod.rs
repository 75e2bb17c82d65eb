//! The TM1722 family: segment LCD drivers with PWM outputs.

mod model;
mod settings;

pub use model::Model;
pub use settings::Settings;
