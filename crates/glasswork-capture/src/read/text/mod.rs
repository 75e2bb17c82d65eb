//! Reads a text in chunks, which worker threads parse.

mod chunk_changes;
mod chunks;
mod input;
mod parsed;
mod utf16;

pub(crate) use chunk_changes::ChunkChanges;
pub(crate) use chunks::{Chunk, ChunkError, Chunks, is_line_end};
pub(crate) use input::TextInput;
pub(crate) use parsed::{ParsedChunk, ParsedChunks};
