//! The bench and the decoder, as their users meet them.

mod bench;
mod decode;
mod third_party;
