//! The timing limits of a two-wire bus.

use crate::Rule;

/// A rule, and the shortest interval that meets it in nanoseconds.
pub(crate) type Limit = (Rule, i64);

/// What one datasheet asks. `None` where it has no figure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) lowest_supply_mv: u16,
    pub(crate) period: Limit,
    pub(crate) low: Limit,
    pub(crate) high: Limit,
    pub(crate) setup: Limit,
    pub(crate) hold: Limit,
    /// From the clock's rise to a start and to a stop, and from each to its fall.
    pub(crate) start: Option<[Limit; 2]>,
    pub(crate) stop: Option<[Limit; 2]>,
    /// How long an acknowledge lasts.
    pub(crate) acknowledge: Option<Limit>,
    /// The high time of the clock before the first key bit, and the period from there on.
    pub(crate) read: Option<[Limit; 2]>,
    /// From the clock's fall to the chip's output being valid.
    pub(crate) output: Option<Limit>,
}

impl Limits {
    /// The four figures that every one of Titan Micro's kind has.
    pub(crate) const fn basic(period: i64, clock_pulse_ns: u32) -> Self {
        let pulse = (Rule::ClkPulse, clock_pulse_ns as i64);
        Self {
            lowest_supply_mv: 4500,
            period: (Rule::TwoWirePeriod, period),
            low: pulse,
            high: pulse,
            setup: (Rule::DioSetup, 100),
            hold: (Rule::DioHold, 100),
            start: None,
            stop: None,
            acknowledge: None,
            read: None,
            output: None,
        }
    }
}
