//! What a whole capture holds.

use crate::change::Change;
use crate::read::channel::Channel;
use crate::read::limits;

/// The length of a capture and the activity on each channel, from [`Capture::summarize`](crate::Capture::summarize).
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(crate) start: i64,
    pub(crate) end: i64,
    pub(crate) channels: Vec<Channel>,
    pub(crate) edges: Vec<u64>,
    pub(crate) gaps: GapCount,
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

    /// The number of stretches in which some channel has no data. Formats other than VCD are read
    /// 64 channels at a time, and the group with the most counts.
    pub fn gaps(&self) -> u64 {
        self.gaps.count
    }

    /// The time at which the first of the [`gaps`](Self::gaps) starts, in nanoseconds.
    pub fn first_gap(&self) -> Option<i64> {
        self.gaps.first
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

/// Counts the stretches in which data is missing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GapCount {
    count: u64,
    first: Option<i64>,
    open: bool,
}

impl GapCount {
    /// Notes whether any channel is `missing` from `time` on.
    pub(crate) fn note(&mut self, time: i64, missing: bool) {
        if missing && !self.open {
            self.count += 1;
            self.first.get_or_insert(time);
        }
        self.open = missing;
    }

    /// Takes in the count for other channels of the same capture.
    pub(crate) fn merge(&mut self, other: Self) {
        self.count = self.count.max(other.count);
        self.first = self.first.into_iter().chain(other.first).min();
    }
}

/// Adds each channel's edges to `edges`, and returns the last levels.
pub(crate) fn count_edges(
    mut levels: u64,
    changes: &[Change],
    edges: &mut [u64; limits::SELECTED],
) -> u64 {
    for change in changes {
        let mut moved = levels ^ change.levels;
        while moved != 0 {
            edges[moved.trailing_zeros() as usize] += 1;
            moved &= moved - 1;
        }
        levels = change.levels;
    }
    levels
}
