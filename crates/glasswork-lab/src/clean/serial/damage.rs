//! Tells whether a frame breaks its host's habits, and from where on.

use glasswork_model::Doubt;

use super::frame::Frame;
use super::grammar::{Grammar, Kind, Shape};
use super::habits::Habits;
use super::rhythm::{Offbeat, place};

/// A frame beside its host's habits.
pub(super) struct Comparison<'a> {
    frame: &'a Frame,
    habits: &'a Habits,
    grammar: &'a Grammar,
    offbeats: Vec<Offbeat>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(frame: &'a Frame, habits: &'a Habits, grammar: &'a Grammar) -> Self {
        Self { frame, habits, grammar, offbeats: habits.rhythm.offbeats(frame) }
    }

    /// If the frame is damaged: from when on, and how badly.
    pub(super) fn damage(&self) -> Option<(i64, Doubt)> {
        let Self { frame, habits, .. } = *self;
        let is_steady = self.is_steady(frame.shape);
        if (!is_steady || habits.misses_selects) && self.is_several_frames()
            || !is_steady && (self.has_data_without_clock() || self.has_wrong_header())
        {
            return Some((frame.start, Doubt::Frame));
        }
        let miscounted = match frame.end {
            Some(_) => !is_steady && (!self.has_usual_length() || self.lacks_whole_cells()),
            // The rest may yet come, so only the rhythm can tell.
            None => !is_steady && !self.has_usual_length() && !self.offbeats.is_empty(),
        };
        (miscounted || self.has_false_clocks()).then(|| self.locate())
    }

    /// Whether the frame's length is in order, as far as it has come.
    pub(super) fn is_complete(&self) -> bool {
        self.frame.shape.kind != Kind::Scrap
            && (self.is_steady(self.frame.shape) || self.has_usual_length())
    }

    /// At a coarse sample rate, clocks may be lost steadily.
    fn is_steady(&self, shape: Shape) -> bool {
        let fits = self.grammar.remainder(shape) == 0 || shape.clocks.is_multiple_of(8);
        self.habits.shapes.is_steady(shape) && (fits || !self.habits.is_coarse)
    }

    fn has_usual_length(&self) -> bool {
        let (shape, shapes) = (self.frame.shape, &self.habits.shapes);
        if self.grammar.remainder(shape) == 0 {
            // A clock more can make a padded frame whole.
            return shape.clocks == 0 || !shapes.has_neighbour(shape, false);
        }
        let is_unheard_of = !shapes.knows(shape.kind) && !shapes.has_neighbour(shape, true);
        shapes.is_padding(shape, self.grammar) && !shapes.has_neighbour(shape, false)
            || is_unheard_of && self.grammar.is_defined(shape) && !self.keeps_no_time()
    }

    /// Whether a slot is about a whole number of periods too long, or is too short.
    fn keeps_no_time(&self) -> bool {
        let period = self.habits.rhythm.period;
        let is_whole = |excess: i64| (excess + period / 8) % period <= period / 4;
        self.offbeats.iter().any(|off| off.excess < 0 || is_whole(off.excess))
    }

    /// Whether its pauses, filled with clocks, would give it a length that the host keeps sending.
    fn lacks_whole_cells(&self) -> bool {
        let (shape, rhythm) = (self.frame.shape, &self.habits.rhythm);
        let each = self.offbeats.iter().map(|off| rhythm.clocks_in([off]));
        each.chain([rhythm.clocks_in(&self.offbeats)]).any(|missing| {
            let clocks = shape.clocks.saturating_add_signed(missing as isize);
            missing != 0 && self.habits.shapes.steady().any(|steady| steady.clocks == clocks)
        })
    }

    /// Whether the data went on through a pause of the clock.
    fn has_data_without_clock(&self) -> bool {
        let Self { frame, habits, .. } = *self;
        let moves = |slot: usize| {
            let start = slot.checked_sub(1).map_or(frame.start, |before| frame.rises[before]);
            frame.data.edges_within(start..frame.rises.get(slot).copied().unwrap_or(i64::MAX)).len()
        };
        // Setting a bit and letting go of the line make two edges.
        let is_busy = |off: &Offbeat| habits.rhythm.clocks_in([off]) > 2 && moves(off.slot) > 2;
        // A write that has lost clocks in its header can open like a read.
        let is_hosts =
            |off: &&Offbeat| frame.shape.kind != Kind::Read || off.slot < Grammar::SHORTEST;
        self.offbeats.iter().filter(is_hosts).any(is_busy) || frame.rises.is_empty() && moves(0) > 4
    }

    /// Whether it has the length of the host's writes, and a command that takes no such data.
    fn has_wrong_header(&self) -> bool {
        let shape = self.frame.shape;
        !self.grammar.is_defined(shape)
            && shape.clocks >= self.grammar.shortest_write()
            && self.is_steady(Shape { kind: Kind::Write, ..shape })
    }

    /// Whether some slots are short in a way that leaves the length in order: beside a long one, or
    /// for a whole cell. A routine that is faster throughout is no damage.
    fn has_false_clocks(&self) -> bool {
        let clocks = self.frame.shape.clocks;
        let inner = self.offbeats.iter().filter(|off| (1..clocks).contains(&off.slot));
        let (short, long): (Vec<&Offbeat>, Vec<_>) = inner.partition(|off| off.excess < 0);
        let [false_clocks, lost] =
            [&short, &long].map(|all| self.habits.rhythm.clocks_in(all.iter().copied()));
        let makes_a_cell =
            -false_clocks >= self.grammar.cell() as i64 - 1 && !self.is_steady(self.frame.shape);
        self.habits.is_regular
            && short.len() * 2 < clocks
            && (false_clocks < 0 && lost > 0 || makes_a_cell)
    }

    /// Whether it is frames of the host's own with the select's pulses between them lost.
    fn is_several_frames(&self) -> bool {
        let Self { frame, habits, grammar, .. } = *self;
        let Some(between) = habits.between else { return false };
        // A chip's answer can look like anything.
        if frame.shape.kind == Kind::Read && grammar.is_exact(frame.shape) {
            return false;
        }
        let is_distinct = between * 2 > habits.rhythm.period * 3;
        let is_frame = |from, to| {
            let shape = frame.shape_of(from..to, grammar);
            shape.kind != Kind::Scrap && self.is_steady(shape)
                || is_distinct && grammar.is_exact(shape)
        };
        let is_unusual = |slot| {
            habits.misses_selects
                || !is_distinct
                || self.offbeats.iter().any(|off| off.slot == slot)
        };
        let pauses = (frame.periods().zip(1..))
            .filter(|&(period, slot)| period * 5 >= between * 4 && is_unusual(slot));
        let mut starts = vec![0];
        for (_, cut) in pauses {
            if starts.iter().any(|&start| is_frame(start, cut)) {
                starts.push(cut);
            }
        }
        starts[1..].iter().any(|&start| is_frame(start, frame.shape.clocks))
    }

    /// Whether the clock pauses just where one frame could end and another begin. With no select to go
    /// by, that may be what happened, however often the host does it.
    pub(super) fn pauses_before_a_header(&self) -> bool {
        let Self { frame, habits, grammar, .. } = *self;
        let is_pause = |&(period, slot): &(i64, usize)| {
            // A pause after every byte says nothing.
            let is_off = self.offbeats.iter().any(|off| off.slot == slot && off.excess > 0);
            is_off || !slot.is_multiple_of(8) && period * 2 > habits.rhythm.period * 3
        };
        frame.periods().zip(1..).filter(is_pause).any(|(_, slot)| {
            let [first, rest] =
                [0..slot, slot..frame.shape.clocks].map(|places| frame.shape_of(places, grammar));
            grammar.is_exact(first) && !matches!(rest.kind, Kind::Scrap | Kind::Undefined)
        })
    }

    /// The bits before the first slot that is out of time were latched as usual.
    fn locate(&self) -> (i64, Doubt) {
        let Self { frame, habits, .. } = *self;
        let sound = self
            .offbeats
            .first()
            .map_or(0, |off| off.slot.saturating_sub(usize::from(off.excess < 0)));
        let from = match frame.rises.get(sound) {
            _ if sound == 0 => frame.start,
            Some(&rise) => rise,
            None => frame.end.unwrap_or(frame.start),
        };
        let longer = self.offbeats.iter().filter(|off| off.excess > 0);
        // If the rhythm does not account for the length, the frame may be a piece of a longer one.
        let missing = habits.rhythm.clocks_in(&self.offbeats) as isize;
        let whole =
            Shape { clocks: frame.shape.clocks.saturating_add_signed(missing), ..frame.shape };
        let is_explained = frame.end.is_none()
            || self.is_steady(whole)
            || !habits.shapes.knows(whole.kind) && self.grammar.is_exact(whole)
            || habits.shapes.steady().any(|steady| missing != 0 && steady.clocks == whole.clocks);
        let is_bounded = is_explained && habits.rhythm.clocks_in(longer) <= 3 && !habits.is_coarse;
        if is_bounded { (from, Doubt::Clock) } else { (frame.start, Doubt::Frame) }
    }

    /// The rises of the clock at which the data line did not behave as this host makes it.
    pub(super) fn unsure_bits(&self, resolution: i64) -> Vec<i64> {
        let Self { frame, habits, .. } = *self;
        let is_unsure = |&rise: &i64| {
            let Some(pulse) = frame.latched_pulse(rise) else { return false };
            (pulse.width() + resolution) * 3 < habits.data_pulse * 2
        };
        let races =
            |&rise: &i64| habits.races && !frame.data.edges_within(rise..rise + 1).is_empty();
        let rises = frame.host_bits().map(|(_, rise)| rise);
        let mut unsure: Vec<_> = rises.filter(|rise| is_unsure(rise) || races(rise)).collect();
        if let Some(usual) =
            habits.brief_holds.as_ref().filter(|_| habits.shapes.knows(frame.shape.kind))
        {
            let held = frame.briefly_held(resolution).map(|(n, _)| n);
            unsure.extend(
                held.filter(|&n| !usual.contains(&(frame.shape.kind, place(n))))
                    .map(|n| frame.rises[n]),
            );
        }
        unsure
    }
}
