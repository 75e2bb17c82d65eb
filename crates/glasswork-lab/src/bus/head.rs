//! The start of a capture, kept in bounded memory until it is known how to read it.

use glasswork_capture::{Capture, Change};

use super::Error;

/// The changes read ahead.
#[derive(Debug, Default)]
pub(super) struct Head {
    pub(super) changes: Vec<Change>,
    pub(super) ended: bool,
}

impl Head {
    /// Reads one batch.
    pub(super) fn read(&mut self, capture: &mut Capture) -> Result<(), Error> {
        match capture.read()? {
            Some(batch) => self.changes.extend_from_slice(batch),
            None => self.ended = true,
        }
        Ok(())
    }
}
