//! A parallel bus's edges, cut into cycles.

use std::ops::Range;

use glasswork_model::{Levels, Pin};

use crate::clean::track::{Timed, Track};

/// The lines of a bus that latches as its strobe falls.
#[derive(Clone, Debug)]
pub(crate) struct ParallelLines {
    pub(crate) strobe: Pin,
    /// High for data, and high to read.
    pub(crate) data_mode: Pin,
    pub(crate) read_mode: Pin,
    pub(crate) selects: &'static [Pin],
    pub(crate) reset: Pin,
    /// The shortest pulse of the strobe that the datasheet allows, in nanoseconds.
    pub(crate) legal_pulse: i64,
}

/// One pulse of the strobe.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cycle {
    pub(super) rose: i64,
    pub(super) fell: i64,
    /// The lines just before it fell.
    pub(super) levels: Levels,
    /// Whether it carries data, and whether it reads.
    pub(super) kind: (bool, bool),
}

impl Cycle {
    pub(super) fn width(&self) -> i64 {
        self.fell - self.rose
    }

    pub(super) fn reads(&self) -> bool {
        self.kind.1
    }
}

/// The most edges that any of `tracks` has within `span`.
pub(super) fn most_edges(tracks: &[Track], span: Range<i64>) -> usize {
    tracks.iter().map(|track| track.edges_within(span.clone()).len()).max().unwrap_or(0)
}

/// Every line of the bus.
#[derive(Clone, Debug)]
pub(super) struct Tracks {
    pub(super) strobe: Track,
    pub(super) reset: Track,
    /// The eight data lines, then the others that a cycle latches.
    pub(super) latched: Vec<Track>,
}

impl Tracks {
    pub(super) fn of(changes: &[Timed], lines: &ParallelLines) -> Self {
        let latched =
            Pin::DB.iter().chain([&lines.data_mode, &lines.read_mode]).chain(lines.selects);
        Self {
            strobe: Track::of(changes, lines.strobe),
            reset: Track::of(changes, lines.reset),
            latched: latched.map(|&pin| Track::of(changes, pin)).collect(),
        }
    }

    pub(super) fn data(&self) -> &[Track] {
        &self.latched[..Pin::DB.len()]
    }

    pub(super) fn control(&self) -> &[Track] {
        &self.latched[Pin::DB.len()..]
    }

    pub(super) fn cycles(&self, lines: &ParallelLines) -> Vec<Cycle> {
        let mut levels = self.latched.iter().fold(Levels::IDLE, |levels, track| {
            levels.with(track.pin, track.is_high_before(i64::MIN))
        });
        let mut taken = vec![0; self.latched.len()];
        let pulses = self.strobe.pulses().filter(|pulse| pulse.high);
        let cycles = pulses.map(|pulse| {
            for (track, taken) in self.latched.iter().zip(&mut taken) {
                while track.edges.get(*taken).is_some_and(|&edge| edge < pulse.end) {
                    (levels, *taken) =
                        (levels.with(track.pin, !levels.is_high(track.pin)), *taken + 1);
                }
            }
            let kind = (levels.is_high(lines.data_mode), levels.is_high(lines.read_mode));
            Cycle { rose: pulse.start, fell: pulse.end, levels, kind }
        });
        cycles.collect()
    }

    /// The most edges that any line of a cycle has within `span`.
    pub(super) fn most_edges(&self, span: Range<i64>) -> usize {
        most_edges(&self.latched, span)
    }

    /// Whether a line that chooses the cycle keeps moving during it, as only a floating one does.
    pub(super) fn is_wild(&self, cycle: &Cycle) -> bool {
        let mut lines = self.control().iter().chain([&self.reset]);
        lines.any(|track| track.edges_within(cycle.rose..cycle.fell).len() >= 3)
    }
}
