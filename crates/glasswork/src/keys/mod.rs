//! Keys, as the TM1628 family scans them.

mod set;

pub use set::{Key, Keys};
