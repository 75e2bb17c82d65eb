//! What a reader of a bus should know, though the bus can be read.

use std::fmt;

use glasswork_model::Rule;

use super::advice::Advice;

/// What a [`Warning`] is about. Times are in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The file, whatever bus is in it.
    Capture,
    /// Something that the traffic left open was assumed.
    Assumption,
    /// Another display shares the clock and the data.
    SharedBus,
    /// Nothing is read, because some channels seem to be inverted.
    Inverted,
    /// Nothing before this time is decoded.
    LateStart(i64),
    /// From this time on, the host also speaks to a chip that is not decoded.
    LateChip(i64),
    /// The clock's pulses last one sample, though none seems to be lost.
    MarginalRate,
    /// Pulses were removed for being shorter than the width in the hints.
    ShortPulses,
    /// The [flaws](super::Flaw) of one kind so far.
    #[non_exhaustive]
    Flaws {
        /// Their kind.
        rule: Rule,
        /// How many there were.
        count: u64,
        /// When the first began.
        first: i64,
    },
}

/// Something that a reader of the bus should know. It prints as its text and then its advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    text: String,
    advice: Option<Advice>,
}

impl Warning {
    pub(super) fn new(kind: WarningKind, text: impl Into<String>, advice: Option<Advice>) -> Self {
        Self { kind, text: text.into(), advice }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What was found, and any remedy that lies outside the hints.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The hints that could help.
    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_ref()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.advice.as_ref().map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}
