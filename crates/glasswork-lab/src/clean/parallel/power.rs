//! Tells when a parallel bus's host takes charge of its lines, and when it lets go.

use std::ops::Range;

use glasswork_model::Rule;

use super::cycle::Cycle;
use super::{Parallel, Scene};
use crate::clean::Context;
use crate::clean::edits::Edits;
use crate::clean::limits::{FAR_SHORTER, SET_UP_PULSES, STALL};

/// So many cycles in a row must be like the host's before floating is taken to be over.
pub(super) const CONVINCING: usize = 4;
/// One in three cycles of floating lines is wild, so they never make this many without one.
const CALM: usize = 32;

impl Parallel {
    /// When every line went low: for a stall, or for a dip that took the reset and other lines at once.
    /// With no reset line to go by, lines that fell straight after a cycle were parked by the host.
    pub(super) fn death(&self, scene: &Scene, due: &Range<i64>, context: &Context) -> Option<i64> {
        let ends = scene.changes.iter().skip(1).map(|next| next.0).chain([scene.now]);
        let Scene { tracks, .. } = scene;
        let fell_at_once = |time: i64| {
            let just_before = time.saturating_sub(self.habits.period)..time + 1;
            !tracks.reset.edges_within(just_before.clone()).is_empty()
                && tracks.most_edges(just_before) > 0
        };
        let stays = scene.changes.iter().zip(ends).filter(|&(&(time, levels), end)| {
            let length = end.saturating_sub(time);
            length >= self.habits.period.min(STALL)
                && due.contains(&time)
                && context.is_all_low(levels)
                && (length >= STALL || fell_at_once(time))
        });
        stays.map(|(change, _)| change.0).find(|&time| {
            let last = scene.tracks.strobe.edges_within(i64::MIN..time + 1).last();
            let is_parked = last.is_some_and(|last| (time - last) / 64 <= self.habits.period);
            context.pins.contains(&self.lines.reset) || !is_parked
        })
    }

    /// Looks from `from` on for the host's first cycles, and passes over floating lines before them.
    /// Returns when the host took charge, if it did.
    pub(super) fn await_host(
        &mut self,
        scene: &Scene,
        from: i64,
        edits: &mut Edits,
    ) -> Option<i64> {
        let tracks = &scene.tracks;
        let cycles = &scene.cycles[scene.cycles.partition_point(|cycle| cycle.rose < from)..];
        let first = (0..cycles.len()).find(|&n| {
            cycles[n..].iter().take(CONVINCING).all(|cycle| self.is_tame(scene, cycle, from))
                && !burst(&cycles[n..]).iter().any(|cycle| tracks.is_wild(cycle))
        });
        let first = first.filter(|&n| cycles[n].rose < scene.due.end);
        let until = first.map_or(scene.due.end, |n| cycles[n].rose);
        let floats = self.floats(scene, from..until);
        if floats {
            self.floating_since = self.floating_since.or(Some(from.max(scene.changes[0].0)));
        }
        let Some(n) = first else {
            self.floating_since.into_iter().for_each(|_| edits.pass_over(from..until));
            return None;
        };
        self.is_up = true;
        let Some(since) = self.floating_since.take() else { return Some(from) };
        let last_noise = n.checked_sub(1).map_or(from, |n| cycles[n].fell);
        let end = longest_rest(scene, last_noise..until, since).max(from);
        edits.pass_over(from..end);
        if floats {
            edits.report(Rule::Floating, since..end);
        }
        Some(end)
    }

    fn is_too_short(&self, cycle: &Cycle) -> bool {
        cycle.width() < *self.habits.high.start() / FAR_SHORTER
    }

    /// Whether `cycle` is like the host's, as far as the lines tell from `from` on.
    fn is_tame(&self, scene: &Scene, cycle: &Cycle, from: i64) -> bool {
        let habits = &self.habits;
        let lead = cycle.rose.saturating_sub(habits.period).max(from)..cycle.fell;
        !self.is_too_short(cycle)
            && cycle.width() <= *habits.high.end() * 2
            && scene.tracks.most_edges(lead) <= 2 * habits.slots.most_edges()
    }

    /// Whether the lines wander within `span`. A slow routine that starts the chips up does not.
    fn floats(&self, scene: &Scene, span: Range<i64>) -> bool {
        let tracks = &scene.tracks;
        let chatters = |edges: &[i64]| edges.len() > 2 * SET_UP_PULSES;
        let mut cycles = scene.cycles.iter().filter(|cycle| span.contains(&cycle.rose));
        chatters(tracks.reset.edges_within(span.clone()))
            || chatters(tracks.strobe.edges_within(span.clone()))
                && cycles.any(|cycle| tracks.is_wild(cycle) || self.is_too_short(cycle))
    }
}

/// The first [`CALM`] of `cycles`, or those before a stall.
fn burst(cycles: &[Cycle]) -> &[Cycle] {
    let cycles = &cycles[..cycles.len().min(CALM)];
    cycles.chunk_by(|a, b| b.fell - a.fell < STALL).next().unwrap_or_default()
}

/// When the lines' longest rest within `span` began, after `since`. From there on they are the host's.
fn longest_rest(scene: &Scene, span: Range<i64>, since: i64) -> i64 {
    let chatter = scene.tracks.reset.edges_within(span.clone());
    let quiet_from = chatter.last().filter(|_| chatter.len() > 2 * SET_UP_PULSES);
    let earliest = quiet_from.copied().unwrap_or(i64::MIN).max(since.saturating_add(1));
    let stays = scene.changes.windows(2).map(|pair| pair[0].0..pair[1].0);
    stays
        .filter(|stay| stay.start >= earliest && stay.end > span.start && stay.end <= span.end)
        .max_by_key(|stay| stay.end - stay.start)
        .map_or(span.end, |stay| stay.start)
}
