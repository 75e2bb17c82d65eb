//! Levels, and the lack of them, over time.

/// The levels of the selected channels from one moment on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Change {
    /// Nanoseconds on the capture's own axis. May be negative, and never decreases.
    pub time: i64,
    /// Bit `i` is the level of the `i`-th selected channel.
    pub levels: u64,
}

/// Which of the selected channels have no data from one moment on. A later `Gap` replaces it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gap {
    /// Nanoseconds, as [`Change::time`].
    pub time: i64,
    /// The channels with no data, in the bits of [`Change::levels`]. With 0, all have data again.
    pub missing: u64,
}

/// The lowest `count` bits.
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}
