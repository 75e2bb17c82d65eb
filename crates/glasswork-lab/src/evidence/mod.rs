//! How well a protocol explains some traffic.
//!
//! Each protocol, ours or not, describes the same frames in its own terms, and the length of that
//! description in bits is its [`Account`]. A frame is cheap where the protocol allows few like it, and
//! dear where it has to be excused. The shortest account is the likeliest, and each bit of its lead
//! doubles the odds. Repeats are free, since every host repeats itself.

mod account;
mod dialect;
mod frames;
pub(crate) mod odds;

pub(crate) use self::account::Account;
pub(crate) use self::dialect::{Dialect, Form, Framing};
pub(crate) use self::frames::{Action, Frame, Frames, Kind};
