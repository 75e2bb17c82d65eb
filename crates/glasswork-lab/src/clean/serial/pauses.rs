//! Makes up the select of a bus that was recorded without one, from the clock's pauses.

use super::frame::{SerialLines, Tracks};
use crate::clean::track::{Timed, Track};

#[derive(Clone, Debug)]
pub(in crate::clean) struct Pauses {
    lines: SerialLines,
    /// A clock that stands still this long ends the frame.
    pause: i64,
    /// The levels last seen, and the clock's last edge while a frame is open.
    last: Option<Timed>,
    last_edge: Option<i64>,
}

impl Pauses {
    /// Lengths this many percent apart are pauses of different kinds.
    const DISTINCT: i64 = 130;
    /// Kinds of pause that are tried as the end of a frame, from the shortest.
    const TRIED: usize = 12;

    /// Takes the length of pause that cuts `opening` into the most frames that make sense.
    pub(in crate::clean) fn learn(opening: &[Timed], lines: SerialLines) -> Self {
        let mut stays: Vec<_> =
            Track::of(opening, lines.clock).pulses().map(|pulse| pulse.width()).collect();
        stays.sort_unstable();
        let upper = &stays[stays.len() * 3 / 4..];
        let steps = upper.windows(2).filter(|pair| pair[1] / Self::DISTINCT > pair[0] / 100);
        // A pause just over the shorter kind would end a frame at any delay.
        let between = steps.map(|pair| pair[0] + (pair[1] - pair[0]).min(pair[0] * 16) / 2);
        let pauses = between.take(Self::TRIED).chain(upper.last().map(|longest| longest * 2));
        let with = |pause| Self { lines, pause, last: None, last_edge: None };
        let sense = |&pause: &i64| {
            let mut changes = opening.to_vec();
            with(pause).add_select(&mut changes, 0, i64::MAX);
            let frames = Tracks::of(&changes, lines.selects[0], &lines).frames(&lines.grammar);
            let shapes = frames.iter().map(|frame| frame.shape);
            let sound = shapes.filter(|&shape| lines.grammar.is_defined(shape));
            let (count, clocks) =
                sound.fold((0, 0), |(count, clocks), shape| (count + 1, clocks + shape.clocks));
            (clocks, count)
        };
        with(pauses.max_by_key(sense).unwrap_or(crate::clean::limits::STALL))
    }

    /// Gives the select its levels in `changes` from index `from` on, which hold until `now`.
    pub(in crate::clean) fn add_select(&mut self, changes: &mut Vec<Timed>, from: usize, now: i64) {
        let (select, clock) = (self.lines.selects[0], self.lines.clock);
        for (time, levels) in changes.split_off(from) {
            self.end_frame(changes, time);
            if self.last.is_some_and(|last| last.1.is_high(clock) != levels.is_high(clock)) {
                self.last_edge = Some(time);
            }
            self.last = Some((time, levels));
            changes.push((time, levels.with(select, self.last_edge.is_none())));
        }
        self.end_frame(changes, now);
    }

    fn end_frame(&mut self, changes: &mut Vec<Timed>, now: i64) {
        let end = self.last_edge.map(|edge| edge.saturating_add(self.pause));
        if let (Some(end), Some((_, levels))) = (end.filter(|&end| end < now), self.last) {
            changes.push((
                end + i64::from(changes.last().is_some_and(|last| last.0 == end)),
                levels.with(self.lines.selects[0], true),
            ));
            self.last_edge = None;
        }
    }
}
