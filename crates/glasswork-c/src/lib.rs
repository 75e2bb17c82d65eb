//! Glasswork's [test bench](glasswork_lab::bench) as a C library. `include/glasswork.h` is its header.

#![expect(unsafe_code, reason = "this crate is the C boundary")]
#![expect(
    clippy::missing_safety_doc,
    reason = "one contract holds throughout: a text is null or ends in a zero, and a buffer is null or as long as stated"
)]

mod boundary;
mod open;

// The header follows this order.
mod lines;

mod glass;
mod rules;
mod session;

pub use self::glass::*;
pub use self::lines::*;
pub use self::open::*;
pub use self::rules::*;
pub use self::session::Handle;
