//! What every format's reader provides.

use std::time::Duration;

use crate::change::{Change, Gap};
use crate::error::Result;
use crate::read::channel::Channel;
use crate::read::format::Format;
use crate::read::frames::Frame;
use crate::read::summary::Summary;
use crate::read::timing::Timing;

/// A file whose header has been read.
pub(crate) struct Opened {
    pub(crate) format: Format,
    pub(crate) channels: Vec<Channel>,
    pub(crate) timing: Timing,
    pub(crate) warnings: Vec<String>,
    pub(crate) source: Box<dyn Source>,
}

/// The samples of an opened file.
pub(crate) trait Source: Send {
    /// Starts a pass over the channels in `selection`.
    fn stream(
        &mut self,
        selection: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<Box<dyn Stream>>;

    /// Makes [`Self::stream`] callable more than once.
    fn keep(&mut self) -> Result<()> {
        Ok(())
    }

    /// Counts the edges of every channel in one pass, in formats that can have thousands.
    fn count_all(&mut self, _progress: &mut dyn FnMut(f64)) -> Option<Result<Summary>> {
        None
    }
}

/// One pass over a file.
pub(crate) trait Stream: Send {
    /// Refills `batch`, whose changes, gaps, frames and silence the caller has cleared. Returns false, with no changes, at the end.
    fn next(&mut self, batch: &mut Batch) -> Result<bool>;
}

/// A stretch of changes, and how far the pass has come.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) changes: Vec<Change>,
    pub(crate) gaps: Vec<Gap>,
    pub(crate) frames: Vec<Frame>,
    pub(crate) position: i64,
    /// For how long after that the lines have held, by the clock on the wall.
    pub(crate) silence: Duration,
    /// Whether the caller wants to hear of that.
    pub(crate) follows_silence: bool,
    pub(crate) progress: Option<f64>,
    pub(crate) warnings: Vec<String>,
}

/// The bits of `levels` that show `channel`: several, if it was selected more than once.
pub(crate) fn mask_of(selection: &[usize], channel: usize) -> u64 {
    selection
        .iter()
        .enumerate()
        .fold(0, |mask, (bit, &selected)| mask | u64::from(selected == channel) << bit)
}
