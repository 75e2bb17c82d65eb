//! ZIP archives, whose members several threads read at once.

mod directory;
mod ini;
mod member;
mod reader;

pub(crate) use directory::Archive;
pub(crate) use ini::Ini;
pub(crate) use member::{Member, total_size};
pub(crate) use reader::MemberReader;
