//! One line's edges, and the glitches among them.

use std::ops::Range;

use glasswork_model::{Levels, Pin};

/// The levels of the lines from a time on.
pub(crate) type Timed = (i64, Levels);

/// A stay at one level, between two edges.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pulse {
    pub(super) start: i64,
    pub(super) end: i64,
    pub(super) high: bool,
}

impl Pulse {
    pub(super) fn width(self) -> i64 {
        self.end - self.start
    }
}

/// Edges that lie too close together to be the host's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Glitch {
    /// From the first edge to the last.
    pub(super) span: Range<i64>,
    /// The level that the line should have had meanwhile.
    pub(super) high: bool,
    /// Whether one of the edges is real, as when an edge rings. Which one is not certain.
    pub(super) has_real_edge: bool,
}

impl Glitch {
    /// Takes it out of `pin`'s levels in `changes`.
    pub(super) fn level_out(&self, pin: Pin, changes: &mut [Timed]) {
        let from = changes.partition_point(|change| change.0 < self.span.start);
        let within = changes[from..].iter_mut().take_while(|change| change.0 < self.span.end);
        within.for_each(|(_, levels)| *levels = levels.with(pin, self.high));
    }
}

/// The edges of one line.
#[derive(Clone, Debug)]
pub(super) struct Track {
    pub(super) pin: Pin,
    starts_high: bool,
    pub(super) edges: Vec<i64>,
}

impl Track {
    /// The first of `changes` only tells how the line stands.
    pub(super) fn of(changes: &[Timed], pin: Pin) -> Self {
        let moved =
            changes.windows(2).filter(|pair| pair[0].1.is_high(pin) != pair[1].1.is_high(pin));
        let starts_high = changes.first().is_some_and(|first| first.1.is_high(pin));
        Self { pin, starts_high, edges: moved.map(|pair| pair[1].0).collect() }
    }

    /// The level after the first `count` edges.
    fn level_after(&self, count: usize) -> bool {
        self.starts_high != (count % 2 == 1)
    }

    fn count_before(&self, time: i64) -> usize {
        self.edges.partition_point(|&edge| edge < time)
    }

    /// The level just before `time`.
    pub(super) fn is_high_before(&self, time: i64) -> bool {
        self.level_after(self.count_before(time))
    }

    pub(super) fn edges_within(&self, span: Range<i64>) -> &[i64] {
        let from = self.count_before(span.start);
        &self.edges[from..self.count_before(span.end).max(from)]
    }

    /// The same line, with only the edges within `span`.
    pub(super) fn part(&self, span: Range<i64>) -> Self {
        let starts_high = self.is_high_before(span.start);
        Self { pin: self.pin, starts_high, edges: self.edges_within(span).to_vec() }
    }

    /// The times at which the line goes high, or low.
    pub(super) fn edges_to(&self, high: bool) -> impl Iterator<Item = i64> + '_ {
        self.edges.iter().copied().skip(usize::from(self.starts_high == high)).step_by(2)
    }

    pub(super) fn pulses(&self) -> impl Iterator<Item = Pulse> + '_ {
        self.edges.windows(2).enumerate().map(|(n, pair)| Pulse {
            start: pair[0],
            end: pair[1],
            high: self.level_after(n + 1),
        })
    }

    pub(super) fn widths(&self, high: bool) -> impl Iterator<Item = i64> + '_ {
        self.pulses().filter(move |pulse| pulse.high == high).map(Pulse::width)
    }

    /// The pulse that the line is in just before `time`.
    pub(super) fn pulse_before(&self, time: i64) -> Option<Pulse> {
        let next = self.count_before(time);
        let (start, end) = (self.edges[next.checked_sub(1)?], *self.edges.get(next)?);
        Some(Pulse { start, end, high: self.level_after(next) })
    }

    /// The runs of pulses shorter than `width`. A run that lasts twice that long is left out, since it
    /// may hide a real pulse, or be the work of a faster routine.
    pub(super) fn glitches(&self, width: i64) -> Vec<Glitch> {
        let (mut glitches, mut before) = (Vec::new(), 0);
        for run in self.edges.chunk_by(|a, b| b - a < width) {
            let span = run[0]..run[run.len() - 1];
            if run.len() > 1 && span.end - span.start < 2 * width {
                let has_real_edge = run.len() % 2 == 1;
                // Ringing follows its edge, so the first is the real one unless the last is far likelier.
                let length =
                    |edges: &[i64]| edges.chunks_exact(2).map(|p| p[1] - p[0]).sum::<i64>();
                let first_is_real = has_real_edge && 2 * length(run) >= length(&run[1..]);
                let high = self.level_after(before + usize::from(first_is_real));
                glitches.push(Glitch { span, high, has_real_edge });
            }
            before += run.len();
        }
        glitches
    }

    /// The line with `glitches`, which are its own and in order, levelled out.
    pub(super) fn without(&self, glitches: &[Glitch]) -> Self {
        let (mut edges, mut taken) = (Vec::with_capacity(self.edges.len()), 0);
        for Glitch { span, high, has_real_edge } in glitches {
            let first = self.count_before(span.start);
            edges.extend(&self.edges[taken..first]);
            if *has_real_edge {
                edges.push(if *high == self.level_after(first) { span.end } else { span.start });
            }
            taken = self.count_before(span.end + 1);
        }
        edges.extend(&self.edges[taken..]);
        Self { edges, ..*self }
    }
}

/// The value that `percent` in a hundred of `values` lie below.
pub(crate) fn percentile(values: impl IntoIterator<Item = i64>, percent: usize) -> Option<i64> {
    let mut values: Vec<_> = values.into_iter().collect();
    let place = values.len().checked_sub(1)? * percent / 100;
    Some(*values.select_nth_unstable(place).1)
}

/// Whether two lengths are the same, as far as one routine and the instrument make them.
pub(super) fn is_near(length: i64, usual: i64, resolution: i64) -> bool {
    (length - usual).abs() <= usual / 4 + resolution
}

/// Whether a pulse of this length was seen in a single sample.
pub(crate) fn is_one_sample(length: i64, resolution: i64) -> bool {
    resolution > 1 && length < resolution + resolution / 2
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cleaned(edges: &[i64]) -> Vec<i64> {
        let track = Track { pin: Pin::Clk, starts_high: true, edges: edges.to_vec() };
        track.without(&track.glitches(300)).edges
    }

    #[test]
    fn a_lone_glitch_goes_and_a_ringing_edge_keeps_its_time() {
        assert_eq!(cleaned(&[1000, 1500, 1600, 2000]), [1000, 2000]);
        assert_eq!(cleaned(&[1000, 1100, 1200, 2000, 2090, 2200]), [1000, 2000]);
    }

    #[test]
    fn a_glitch_just_before_an_edge_does_not_move_it() {
        assert_eq!(cleaned(&[700, 750, 1000, 2000]), [1000, 2000]);
    }

    #[test]
    fn a_long_run_of_short_pulses_is_left() {
        let edges: Vec<_> = (0..8).map(|n| 1000 + n * 100).collect();
        assert_eq!(cleaned(&edges), edges);
    }
}
