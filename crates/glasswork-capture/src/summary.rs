//! What a whole capture holds.

use crate::source::Channel;

/// The length of a capture and the activity on each channel, from [`Capture::summarize`](crate::Capture::summarize).
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(crate) start: i64,
    pub(crate) end: i64,
    pub(crate) channels: Vec<Channel>,
    pub(crate) edges: Vec<u64>,
    pub(crate) sample_rate: Option<f64>,
    pub(crate) resolution: i64,
    pub(crate) warnings: Vec<String>,
}

impl Summary {
    /// The time of the initial state, in nanoseconds.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The time at which the capture ends, in nanoseconds.
    pub fn end(&self) -> i64 {
        self.end
    }

    /// Every channel in the file.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// How often each of the [`channels`](Self::channels) changes level.
    pub fn edges(&self) -> &[u64] {
        &self.edges
    }

    /// See [`Capture::sample_rate`](crate::Capture::sample_rate).
    pub fn sample_rate(&self) -> Option<f64> {
        self.sample_rate
    }

    /// See [`Capture::resolution`](crate::Capture::resolution).
    pub fn resolution(&self) -> i64 {
        self.resolution
    }

    /// The warnings that had not been taken before, and those from reading the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
