//! Keys, as the TM1628 family scans them.

mod debounce;
mod set;

pub use debounce::{Debouncer, Event, KeyTiming};
pub use set::{Key, Keys};
