//! Saleae Logic 2's sessions and binary exports. Both keep each channel in a file of its own.

mod export;
mod fields;
mod session;

pub(crate) use export::{open_export, open_folder};
pub(crate) use fields::MAGIC;
pub(crate) use session::open_session;
