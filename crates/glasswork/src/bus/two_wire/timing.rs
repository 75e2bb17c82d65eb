//! The delays of a two-wire bus.

use crate::bus::data_line::PULL_UP_RISE_NS;
use crate::bus::optional::OptionalTiming;

/// How long a [`TwoWire`](super::TwoWire) bus waits after it moves either line, in nanoseconds.
///
/// ```
/// use glasswork::bus::TwoWireTiming;
///
/// // A module with 10 nF on its lines, to which 1 kΩ pull-ups were added.
/// let mut timing = TwoWireTiming::STANDARD;
/// timing.rise_ns = 15_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct TwoWireTiming {
    /// After a line is pulled low.
    pub fall_ns: u32,
    /// After a line is driven high, or left to its pull-up.
    pub rise_ns: u32,
}

impl TwoWireTiming {
    /// The default, at 3 to 6 kHz. It suits any pins on the many modules that have 10 nF on each line.
    ///
    /// Their 10 kΩ takes 120 µs to lift a line, and a pin behind 1 kΩ takes 13 µs to lower it.
    pub const STANDARD: Self = Self { fall_ns: 15_000, rise_ns: 150_000 };
    /// For the datasheets' 100 pF, at 140 to 200 kHz. It is within the limits of every chip.
    pub const FAST: Self = Self { fall_ns: 1000, rise_ns: PULL_UP_RISE_NS };
}

/// In a bus's type: the timing is [`TwoWireTiming::FAST`], known at compile time.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fast;

impl OptionalTiming<TwoWireTiming> for Fast {
    fn or<'a>(&'a self, _: &'a TwoWireTiming) -> &'a TwoWireTiming {
        &TwoWireTiming::FAST
    }
}
