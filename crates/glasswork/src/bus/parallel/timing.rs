//! The delays of a parallel bus.

/// The least time for each part of a cycle and of start-up, in nanoseconds.
///
/// ```
/// use glasswork::bus::ParallelTiming;
///
/// let mut timing = ParallelTiming::KS0108;
/// timing.enable_ns = 5000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ParallelTiming {
    /// From setting selects, RS, R/W and data to raising E: tASU, and the NT7108's tDSU.
    pub setup_ns: u32,
    /// E high: tWH. A read is sampled at its end.
    pub enable_ns: u32,
    /// From lowering E to changing any other line: tAH, and the chip's time to let go of the bus.
    pub hold_ns: u32,
    /// Without polling, the wait between two cycles to one chip: three periods of the module's clock.
    pub busy_ns: u32,
    /// With polling, how long a chip may stay busy. A timer that rounds up adds about 100 of its ticks.
    pub timeout_ns: u32,
    /// Reset low.
    pub reset_ns: u32,
    /// From reset to the first cycle. It also lets a module's own RC reset end.
    pub start_ns: u32,
}

impl ParallelTiming {
    /// The default. With polling it suits every module. Its fixed wait of 12 µs suits those clocked
    /// at 250 kHz, the datasheet's test condition, or faster.
    pub const KS0108: Self = Self {
        setup_ns: 250,
        enable_ns: 500,
        hold_ns: 250,
        busy_ns: 12_000,
        timeout_ns: 10_000_000,
        reset_ns: 2_000_000,
        start_ns: 50_000_000,
    };
    /// A fixed wait of 60 µs, which suits the slowest clock allowed (50 kHz) and so every module.
    pub const KS0108_ANY_CLOCK: Self = Self { busy_ns: 60_000, ..Self::KS0108 };

    /// The same with every delay `ns` or longer, for long wires and slow level shifters.
    #[must_use]
    pub fn at_least(self, ns: u32) -> Self {
        Self {
            setup_ns: self.setup_ns.max(ns),
            enable_ns: self.enable_ns.max(ns),
            hold_ns: self.hold_ns.max(ns),
            busy_ns: self.busy_ns.max(ns),
            timeout_ns: self.timeout_ns.max(ns),
            reset_ns: self.reset_ns.max(ns),
            start_ns: self.start_ns.max(ns),
        }
    }

    /// One bus cycle. It counts as tC at least, so that a time-out takes few of them.
    pub(crate) fn cycle_ns(&self) -> u32 {
        self.setup_ns.saturating_add(self.enable_ns).saturating_add(self.hold_ns).max(1000)
    }
}
