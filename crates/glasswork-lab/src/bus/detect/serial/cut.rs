//! Cuts the clocks of a serial bus into frames.

use std::ops::Range;

use crate::bus::detect::scene::Lines;
use crate::evidence::odds::{most, nearly_all};
use crate::evidence::{Frame, Frames};

/// A clock line, and the indexes of the changes at which it rises.
pub(in crate::bus::detect) struct Clock {
    pub(in crate::bus::detect) line: usize,
    pub(in crate::bus::detect) rises: Vec<usize>,
}

/// A frame, as the indexes of the changes that open and close it.
pub(in crate::bus::detect) type Span = Range<usize>;

impl Clock {
    pub(in crate::bus::detect) fn new(lines: &Lines, line: usize) -> Self {
        Self { line, rises: lines.edges_to(line, true).collect() }
    }

    /// A clock that rises together with either edge of a select belongs to the frame.
    pub(in crate::bus::detect) fn within(&self, span: &Span) -> &[usize] {
        let from = self.rises.partition_point(|&rise| rise < span.start);
        &self.rises[from..self.rises.partition_point(|&rise| rise <= span.end)]
    }

    pub(in crate::bus::detect) fn frames(
        &self,
        lines: &Lines,
        spans: &[Span],
        data: usize,
    ) -> Frames {
        let frame =
            |span| self.within(span).iter().map(|&at| lines.is_high(at, data)).collect::<Frame>();
        Frames::serial(spans.iter().map(frame))
    }

    /// The stretches from each start to the next start or stop: `data` falls or rises while the clock is high.
    pub(in crate::bus::detect) fn starts_and_stops(&self, lines: &Lines, data: usize) -> Vec<Span> {
        let is_mark =
            |&at: &usize| lines.is_high(at - 1, self.line) && lines.is_high(at, self.line);
        let marks: Vec<_> = lines.edges(data).iter().copied().filter(is_mark).collect();
        let from_starts = marks.windows(2).filter(|pair| !lines.is_high(pair[0], data));
        from_starts
            .map(|pair| pair[0]..pair[1])
            .filter(|span| self.within(span).len() > 1)
            .collect()
    }

    /// The frames of acknowledged bytes between starts and stops, if nearly all such frames are.
    pub(in crate::bus::detect) fn acknowledged(&self, lines: &Lines, data: usize) -> Vec<Span> {
        let mut spans = self.starts_and_stops(lines, data);
        let all = spans.len();
        spans.retain(|span| {
            let rises = self.within(span);
            // The last byte of a read is not acknowledged, and the stop takes one more clock.
            let mut ninths = rises[..rises.len() - 2].iter().skip(8).step_by(9);
            rises.len() % 9 == 1 && ninths.all(|&at| !lines.is_high(at, data))
        });
        if nearly_all(spans.len(), all) { spans } else { Vec::new() }
    }

    /// Whether most clocks of `spans` are those of I²C, which needs no select to frame them.
    pub(in crate::bus::detect) fn is_i2c(
        &self,
        lines: &Lines,
        spans: &[Span],
        data: usize,
    ) -> bool {
        let transfers = self.acknowledged(lines, data);
        let is_inside = |&&at: &&usize| {
            let next = transfers.partition_point(|transfer| transfer.end < at);
            transfers.get(next).is_some_and(|transfer| transfer.contains(&at))
        };
        let rises = || spans.iter().flat_map(|span| self.within(span));
        !transfers.is_empty() && most(rises().filter(is_inside).count(), rises().count())
    }
}

/// The stretches in which `select` is low. One that was under way at the start is passed over.
pub(in crate::bus::detect) fn selected(lines: &Lines, select: usize) -> Vec<Span> {
    let edges = lines.edges(select);
    let first = edges.first().map_or(0, |&at| usize::from(lines.is_high(at, select)));
    let span = |pair: &[usize]| pair[0]..pair.get(1).copied().unwrap_or(lines.changes.len());
    edges[first..].chunks(2).map(span).collect()
}
