//! Key changes, and their names.

use glasswork::keys::{Key, Keys};

pub use crate::panel::find_key::key_label;

/// The keys that the host read, when they differ from its last read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyChange {
    /// When the read ended, in nanoseconds.
    pub time: i64,
    /// Which chip answered, from 0.
    pub module: usize,
    /// The keys that are now down.
    pub keys: Keys,
    /// The keys that were down before.
    pub before: Keys,
}

impl KeyChange {
    /// The keys that went down.
    pub fn pressed(&self) -> impl Iterator<Item = Key> {
        self.keys.iter().filter(|&key| !self.before.contains(key))
    }

    /// The keys that came up.
    pub fn released(&self) -> impl Iterator<Item = Key> {
        self.before.iter().filter(|&key| !self.keys.contains(key))
    }
}
