//! The bench and the decoder, as their users meet them.

mod bench;
mod decode;
mod fields;
mod map;
mod quantities;
mod third_party;
