//! The last stage: items as JSON and CSV.

pub(super) mod csv;
pub(super) mod json;
