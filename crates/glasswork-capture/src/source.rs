//! What every format's reader provides.

use std::sync::Arc;

use crate::error::Result;
use crate::format::Format;
use crate::summary::Summary;
use crate::timing::Timing;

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

/// One line of a capture. Each bit of a vector is a channel of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channel {
    name: Box<str>,
    scope: Option<Arc<str>>,
    analog: bool,
}

impl Channel {
    pub(crate) fn new(name: &str, analog: bool) -> Self {
        Self { name: printable(name).into(), scope: None, analog }
    }

    pub(crate) fn within(self, scope: Option<Arc<str>>) -> Self {
        Self { scope, ..self }
    }

    /// The name in the file, such as `CLK`, `Channel 3` or `PORTB[3]`. Names may repeat.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The VCD scopes around the channel, joined by dots, such as `top.lcd`. Otherwise empty.
    pub fn scope(&self) -> &str {
        self.scope.as_deref().unwrap_or_default()
    }

    /// Whether the file holds voltages, which a threshold turns into levels.
    pub fn is_analog(&self) -> bool {
        self.analog
    }
}

/// Names reach terminals, so a file must not be able to put escape sequences in them.
pub(crate) fn printable(name: &str) -> String {
    name.trim().replace(char::is_control, " ")
}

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
    /// Refills `batch`, whose changes and gaps the caller has cleared. Returns false, with no changes, at the end.
    fn next(&mut self, batch: &mut Batch) -> Result<bool>;
}

/// A stretch of changes, and how far the pass has come.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) changes: Vec<Change>,
    pub(crate) gaps: Vec<Gap>,
    pub(crate) position: i64,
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

/// The lowest `count` bits.
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}
