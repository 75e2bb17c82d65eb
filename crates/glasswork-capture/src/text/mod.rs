//! Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252.

mod body;
mod chunks;
mod encoding;
mod pieces;
mod steps;

pub(crate) use body::Body;
pub(crate) use chunks::{Chunk, Chunks, Fault, is_line_end};
pub use encoding::decode;
pub(crate) use encoding::lossy;
pub(crate) use pieces::{Piece, Pieces};
pub(crate) use steps::Steps;
