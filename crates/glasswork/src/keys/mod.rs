//! Keys, as the TM1628, TM1637 and TM1650 families scan them.

mod codes;
mod debounce;
mod set;

pub use codes::{KeyCode, KeyCodes};
pub use debounce::{Debouncer, Event, KeyTiming};
pub use set::{Key, Keys};
