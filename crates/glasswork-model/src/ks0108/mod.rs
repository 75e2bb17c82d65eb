//! The KS0108 family: graphic LCD modules of one to four column drivers.

mod chip;
mod model;
mod settings;

pub use model::Model;
pub use settings::Settings;
