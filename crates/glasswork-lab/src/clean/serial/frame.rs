//! A serial bus's edges, cut into frames.

use std::ops::Range;

use glasswork_model::{Levels, Pin};

use super::grammar::{Grammar, Kind, Shape};
use crate::clean::track::{Glitch, Pulse, Timed, Track, is_near, percentile};

/// The lines of a serial bus, and its framing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SerialLines {
    pub(crate) selects: &'static [Pin],
    pub(crate) clock: Pin,
    pub(crate) data: Pin,
    pub(crate) grammar: Grammar,
}

impl SerialLines {
    /// Whether the clock rises from the first of two changes to the second.
    #[inline]
    pub(super) fn clock_rises(&self, pair: &[Timed]) -> bool {
        !pair[0].1.is_high(self.clock) && pair[1].1.is_high(self.clock)
    }

    /// Tells whether no chip is selected.
    pub(super) fn idle_test(&self) -> impl Fn(&Timed) -> bool + Copy + use<> {
        let selects = self.selects.iter().fold(Levels::LOW, |all, &pin| all.with(pin, true));
        move |change| change.1 | selects == change.1
    }
}

/// One stay of a select line at low.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) start: i64,
    /// When the select rose, if it has.
    pub(super) end: Option<i64>,
    pub(super) shape: Shape,
    pub(super) rises: Vec<i64>,
    pub(super) clock: Track,
    pub(super) data: Track,
}

impl Frame {
    /// The times that belong to it.
    pub(super) fn span(&self) -> Range<i64> {
        self.start..self.end.map_or(i64::MAX, |end| end + 1)
    }

    /// The stretches that the rises of the clock cut it into: slot `n` ends as bit `n` is latched. The
    /// one after the last bit is left out.
    pub(super) fn slots(&self) -> impl Iterator<Item = Range<i64>> + '_ {
        let starts = [self.start].into_iter().chain(self.rises.iter().copied());
        starts.zip(&self.rises).map(|(start, &end)| start..end)
    }

    /// The times from each rise of the clock to the next.
    pub(super) fn periods(&self) -> impl Iterator<Item = i64> + '_ {
        self.rises.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// The time from the last rise of the clock to the end.
    pub(super) fn tail(&self) -> Option<i64> {
        Some(self.end? - self.rises.last()?)
    }

    /// The shape that the bits at `places` would have as a frame of their own.
    pub(super) fn shape_of(&self, places: Range<usize>, grammar: &Grammar) -> Shape {
        let bits = self.rises[places.clone()].iter().map(|rise| self.data.is_high_before(rise + 1));
        grammar.shape(bits, places.len())
    }

    /// Whether its clock is as even as one loop makes it. Noise is not.
    pub(super) fn is_regular(&self, resolution: i64) -> bool {
        let near = |high| {
            let usual = percentile(self.clock.widths(high), 50).unwrap_or(0);
            self.clock.widths(high).filter(|&width| is_near(width, usual, resolution)).count()
        };
        self.shape.kind != Kind::Scrap
            && (near(true) + near(false)) * 5 >= self.clock.edges.len() * 3
    }

    /// The bits that the host sends, each with the time of its rising clock.
    pub(super) fn host_bits(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        let count = if self.shape.kind == Kind::Read { Grammar::SHORTEST } else { usize::MAX };
        self.rises.iter().copied().enumerate().take(count)
    }

    /// The pulse of the data line that the clock latches at `rise`.
    pub(super) fn latched_pulse(&self, rise: i64) -> Option<Pulse> {
        self.data.pulse_before(rise + 1)
    }

    /// The bits, but for the host's last, after whose latching the data moves while the clock is still
    /// well within its high time. Each comes with how long it was held.
    pub(super) fn briefly_held(&self, resolution: i64) -> impl Iterator<Item = (usize, i64)> + '_ {
        self.host_bits().take(self.host_bits().count().saturating_sub(1)).filter_map(
            move |(n, rise)| {
                let high = self.clock.pulse_before(rise + 1)?;
                let early = rise + 1..high.end - (high.width() / 4).max(resolution);
                self.data.edges_within(early).first().map(|edge| (n, edge - rise))
            },
        )
    }
}

/// The three lines of one chip.
#[derive(Clone, Debug)]
pub(super) struct Tracks {
    pub(super) select: Track,
    pub(super) clock: Track,
    pub(super) data: Track,
}

impl Tracks {
    pub(super) fn of(changes: &[Timed], select: Pin, lines: &SerialLines) -> Self {
        let [select, clock, data] =
            [select, lines.clock, lines.data].map(|pin| Track::of(changes, pin));
        Self { select, clock, data }
    }

    pub(super) fn part(&self, span: Range<i64>) -> Self {
        let [select, clock, data] =
            [&self.select, &self.clock, &self.data].map(|track| track.part(span.clone()));
        Self { select, clock, data }
    }

    pub(super) fn without(&self, [select, clock, data]: [&[Glitch]; 3]) -> Self {
        Self {
            select: self.select.without(select),
            clock: self.clock.without(clock),
            data: self.data.without(data),
        }
    }

    /// The frames whose start was seen.
    pub(super) fn frames(&self, grammar: &Grammar) -> Vec<Frame> {
        let frame = |start: i64| {
            let end = self.select.pulse_before(start + 1).map(|low| low.end);
            let span = start..end.map_or(i64::MAX, |end| end + 1);
            let (clock, data) = (self.clock.part(span.clone()), self.data.part(span));
            let rises: Vec<_> = clock.edges_to(true).collect();
            let shape =
                grammar.shape(rises.iter().map(|rise| data.is_high_before(rise + 1)), rises.len());
            Frame { start, end, shape, rises, clock, data }
        };
        self.select.edges_to(false).map(frame).collect()
    }

    /// The stretches of frames that no pulse of the select as long as `width` parts.
    pub(super) fn groups(&self, width: i64) -> Vec<Range<i64>> {
        let mut groups: Vec<Range<i64>> = Vec::new();
        for start in self.select.edges_to(false) {
            let end = self.select.pulse_before(start + 1).map_or(i64::MAX, |low| low.end + 1);
            match groups.last_mut() {
                Some(group) if start - (group.end - 1) < width => group.end = end,
                _ => groups.push(start..end),
            }
        }
        groups
    }
}
