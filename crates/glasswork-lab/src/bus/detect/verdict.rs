//! What detection concludes.

use super::fit::Fit;
use super::others::Protocol;
use crate::bus::wiring::Wiring;

/// What the traffic says.
pub(in crate::bus) enum Verdict {
    One(Fit),
    Several(Vec<Wiring>),
    /// The reason is looked for only once the capture has ended.
    Nothing(Refusal),
}

/// Why no display was found.
#[derive(Debug)]
pub(in crate::bus) enum Refusal {
    /// These lines carry another protocol.
    LooksLike {
        protocol: Protocol,
        lines: Vec<usize>,
        /// Whether enough other lines change to make a display's bus.
        leaves_a_bus: bool,
    },
    /// It would be a display's with this wiring, which inverts some lines.
    Inverted(Wiring),
    /// It would be a display's with this wiring, which has no select.
    NoSelect(Wiring),
    /// It could be a display's with this wiring, but another protocol is as likely. With no doubts, there
    /// is too little traffic to tell.
    Unconvincing {
        wiring: Wiring,
        doubts: Vec<&'static str>,
    },
    /// Only so many lines change.
    TooFewLines(usize),
    /// No line has the edges of a few bytes.
    TooLittleTraffic,
    /// Many pulses last one sample.
    SlowSampling,
    Unknown,
}
