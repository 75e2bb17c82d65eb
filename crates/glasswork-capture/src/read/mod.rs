//! The readers, and what they share.

mod analog;
mod archive;
mod capture;
mod channel;
mod csv;
mod dsview;
mod format;
mod frames;
mod grid;
mod input;
mod limits;
mod merge;
mod number;
mod open;
mod options;
mod parts;
mod pipeline;
mod saleae;
mod samples;
mod sigrok;
mod source;
mod stop;
mod summary;
mod text;
mod timing;
mod vcd;

pub use capture::Capture;
pub use channel::Channel;
pub use format::Format;
pub use frames::Frame;
pub use options::Options;
pub use summary::Summary;
