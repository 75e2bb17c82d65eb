//! Checks a capture against its chip's datasheet.

mod text;

pub(crate) use text::Described;
