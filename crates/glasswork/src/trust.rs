//! How far a driver believes its record of the chip.

/// It is lowered before any I/O and raised only on success, so that an error, a dropped future and
/// a leaked one all leave the same mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// The chip may be showing junk: blank it, then send everything.
    Unstarted,
    /// Send everything, without blanking.
    Lost,
    /// Send what changed.
    Whole,
}

impl Trust {
    /// Stops believing the record. Returns the trust until now.
    pub(crate) fn lower(&mut self) -> Self {
        let before = *self;
        if before == Self::Whole {
            *self = Self::Lost;
        }
        before
    }
}

/// Stands for a register's value when it is not known. No serial command or address has it.
pub(crate) const UNKNOWN: u8 = 0xFF;

/// Records `wanted` as sent, and says whether it has to be.
pub(crate) fn needs_sending(known: &mut u8, wanted: u8) -> bool {
    core::mem::replace(known, wanted) != wanted
}
