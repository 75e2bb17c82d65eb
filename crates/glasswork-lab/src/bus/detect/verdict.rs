//! What detection concludes.

use super::fit::Fit;
use super::others::Protocol;
use crate::bus::pinout::Pinout;

/// What the traffic says.
pub(in crate::bus) enum Verdict {
    One(Fit),
    Several(Vec<Pinout>),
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
    /// It would be a display's with this pinout, which inverts some lines.
    Inverted(Pinout),
    /// It would be a display's with this pinout, which has no select.
    NoSelect(Pinout),
    /// It could be a display's with this pinout, but another protocol is as likely. With no doubts, there
    /// is too little traffic to tell.
    Unconvincing {
        pinout: Pinout,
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
