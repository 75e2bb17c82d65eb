//! Cleans a parallel bus, cycle by cycle.

mod cycle;
mod habits;
mod power;
mod slots;

use std::ops::Range;

use glasswork_model::{Doubt, Pin, Rule};

pub(crate) use self::cycle::ParallelLines;
use self::cycle::{Cycle, Tracks, most_edges};
use self::habits::Habits;
use self::power::CONVINCING;
use super::edits::Edits;
use super::limits::{FAR_SHORTER, MOST_HELD};
use super::track::{Glitch, Timed, Track};
use super::{Context, Judge, Progress, Sampling, Stretch};

#[derive(Clone, Debug)]
pub(super) struct Parallel {
    lines: ParallelLines,
    habits: Habits,
    /// Whether the host has spoken since the capture began or the power came back.
    is_up: bool,
    /// Until then: since when the lines are being passed over, if they are.
    floating_since: Option<i64>,
}

/// The lines without their glitches, and what has yet to be judged of them.
struct Scene<'a> {
    changes: &'a [Timed],
    tracks: Tracks,
    cycles: Vec<Cycle>,
    glitches: Vec<(Pin, Glitch)>,
    /// The times that are judged now.
    due: Range<i64>,
    now: i64,
}

impl Parallel {
    pub(super) fn new(lines: ParallelLines) -> Self {
        Self { lines, habits: Habits::default(), is_up: false, floating_since: None }
    }

    fn scene<'a>(
        &self,
        changes: &'a [Timed],
        due: Range<i64>,
        now: i64,
        context: &Context,
    ) -> Scene<'a> {
        let (mut tracks, mut glitches, habits) =
            (Tracks::of(changes, &self.lines), Vec::new(), &self.habits);
        let mut repair = |track: &mut Track, usual: i64| {
            let found = track.glitches(if context.repairs {
                usual.min(habits.shortest) / FAR_SHORTER
            } else {
                0
            });
            if !found.is_empty() {
                *track = track.without(&found);
                glitches.extend(found.into_iter().map(|glitch| (track.pin, glitch)));
            }
        };
        repair(&mut tracks.strobe, habits.shortest);
        for (n, track) in tracks.latched.iter_mut().enumerate() {
            repair(track, if n < 8 { habits.data_pulse } else { habits.control_pulse });
        }
        // Before the first cycle, a short reset is likelier the host's.
        if let Some(&first) = tracks.strobe.edges.first() {
            let from = if self.is_up { i64::MIN } else { first };
            repair(&mut tracks.reset.part(from..i64::MAX), habits.shortest);
        }
        Scene { changes, cycles: tracks.cycles(&self.lines), tracks, glitches, due, now }
    }

    /// Judges from `from` on, while the host is in charge. Returns when it ceased to be, if it did.
    fn follow(
        &mut self,
        scene: &Scene,
        from: i64,
        context: &Context,
        edits: &mut Edits,
    ) -> Option<i64> {
        let Scene { tracks, cycles, .. } = scene;
        let due = from..scene.due.end;
        let wild = cycles.iter().find(|cycle| due.contains(&cycle.fell) && tracks.is_wild(cycle));
        let wild = wild.map(|cycle| (cycle.rose.max(from), Rule::DamagedFrame));
        let end = wild
            .into_iter()
            .chain(self.death(scene, &due, context).map(|time| (time, Rule::PowerLoss)))
            .min();
        let due = from..end.map_or(due.end, |end| end.0);

        for (pin, glitch) in
            scene.glitches.iter().filter(|(_, glitch)| due.contains(&glitch.span.start))
        {
            self.repair(scene, *pin, glitch, edits);
        }
        let is_due = |cycle: &&Cycle| due.contains(&cycle.fell);
        cycles
            .iter()
            .filter(is_due)
            .for_each(|cycle| self.judge_cycle(cycle, tracks, context, edits));
        let until = end.map_or(i64::MAX, |end| end.0);
        for n in 0..=cycles.len() {
            let (before, after) = (n.checked_sub(1).map(|n| &cycles[n]), cycles.get(n));
            if before.zip(after).is_some_and(|(a, b)| self.habits.slots.is_held_up(a, b, tracks)) {
                continue;
            }
            for (kind, span) in self.habits.slots.between(before, after) {
                // A slot belongs to the cycle that opens it, or to the one that ends a pause.
                let opener = before.filter(|before| before.fell == span.start);
                if opener.or(after).filter(is_due).is_some()
                    && span.end <= until
                    && self.habits.slots.hides_a_cycle(kind, span.clone(), tracks)
                {
                    // After a pause, the levels that stood before were no cycle's.
                    let next = scene.changes.partition_point(|change| change.0 <= span.start);
                    let moved = scene.changes.get(next).filter(|_| opener.is_none());
                    let start = moved.map_or(span.start, |change| change.0);
                    edits.doubt(start..span.end, Doubt::Clock, Rule::DamagedFrame);
                }
            }
        }
        let (time, rule) = end?;
        edits.report(rule, time..time);
        (self.is_up, self.floating_since) = (false, Some(time));
        Some(time)
    }

    fn repair(&self, scene: &Scene, pin: Pin, glitch: &Glitch, edits: &mut Edits) {
        let Range { start, end } = glitch.span;
        let next = scene.cycles.get(scene.cycles.partition_point(|cycle| cycle.fell < start));
        let latches = next
            .filter(|cycle| cycle.fell <= end && (cycle.fell > start || pin == self.lines.strobe));
        let is_latched_line = pin != self.lines.strobe && pin != self.lines.reset;
        let is_data = Pin::DB.contains(&pin);
        // The strobe or the line had a real edge somewhere in here, before the other or after it.
        let races = glitch.has_real_edge
            && (is_latched_line || scene.tracks.most_edges(start + 1..end) > 0);
        match latches.filter(|_| races) {
            Some(cycle) if is_data => {
                edits.doubt(cycle.rose..cycle.fell, Doubt::Data, Rule::DamagedFrame)
            }
            Some(cycle) => {
                edits.repair(pin, glitch, false);
                edits.doubt(cycle.rose..end + 1, Doubt::Bus, Rule::DamagedFrame);
            }
            None => {
                let touches_fall = next.is_some_and(|cycle| cycle.fell <= end);
                edits.repair(pin, glitch, !is_latched_line || touches_fall);
            }
        }
    }

    fn judge_cycle(&self, cycle: &Cycle, tracks: &Tracks, context: &Context, edits: &mut Edits) {
        let (habits, resolution, span) = (&self.habits, context.resolution, cycle.rose..cycle.fell);
        if habits.sampling == Sampling::TooSlow {
            return edits.doubt(span, Doubt::Frame, Rule::SlowSampling);
        }
        let is_brief = |tracks: &[Track], usual: i64| {
            let mut pulses = tracks.iter().filter_map(|track| track.pulse_before(cycle.fell));
            pulses.any(|pulse| (pulse.width() + resolution) * 2 < usual)
        };
        let moves_at_fall =
            |track: &Track| !track.edges_within(cycle.fell..cycle.fell + 1).is_empty();
        // A host sets each line once for a cycle, however long an interrupt makes it.
        let spans_several = || {
            let own = if cycle.reads() { tracks.control() } else { &tracks.latched };
            let rests_low = *habits.high.start() * 2 < habits.period;
            rests_low
                && cycle.width() > *habits.high.end() + habits.period / 2
                && most_edges(own, span.clone()) > 1
        };
        let selects = cycle.levels.module_selects();
        let reaches_nobody = !cycle.reads()
            && habits.selections >> selects & 1 == 0
            && context.module.is_some_and(|module| module.selected(selects) == 0)
            // Setting the pins up makes such cycles, with nothing on the data lines.
            && tracks.data().iter().any(|track| !track.edges_within(i64::MIN..cycle.fell).is_empty());
        if reaches_nobody
            || is_brief(tracks.control(), habits.control_pulse.min(*habits.high.end() * 2))
        {
            edits.doubt(span, Doubt::Bus, Rule::DamagedFrame);
        } else if (cycle.width() + resolution) * 2 < *habits.high.start() || spans_several() {
            edits.doubt(span, Doubt::Clock, Rule::DamagedFrame);
        } else if !cycle.reads() && is_brief(tracks.data(), habits.data_pulse) {
            edits.doubt(span, Doubt::Data, Rule::DamagedFrame);
        } else if !cycle.reads() && habits.races && tracks.data().iter().any(moves_at_fall) {
            edits.doubt(span, Doubt::Data, Rule::SlowSampling);
        }
    }
}

impl Judge for Parallel {
    fn learn(&mut self, opening: &[Timed], context: &Context) -> bool {
        self.habits = Habits::learn(opening, &self.lines, context);
        self.habits.cycles >= 256
    }

    fn sampling(&self) -> Sampling {
        self.habits.sampling
    }

    fn judge(&mut self, stretch: &Stretch, context: &Context, edits: &mut Edits) -> Progress {
        let Stretch { changes, passed, now, .. } = *stretch;
        let strobe = self.lines.strobe;
        // The index of the strobe's `count`th rise before index `end`.
        let rise_before = |end: usize, count: usize| {
            let rises = (1..end)
                .rev()
                .filter(|&at| changes[at].1.is_high(strobe) && !changes[at - 1].1.is_high(strobe));
            rises.take(count).last().unwrap_or(0)
        };
        let is_all_due = stretch.has_stalled()
            || changes.len() - passed > MOST_HELD
                && rise_before(changes.len(), 2 * CONVINCING) <= passed;
        let judged = if is_all_due {
            changes.len()
        } else {
            rise_before(changes.len(), 2 * CONVINCING).max(passed)
        };
        if judged > passed {
            let due = changes[passed].0..changes.get(judged).map_or(i64::MAX, |next| next.0);
            // The models forget everything at a gap, and what lies either side of it is judged apart.
            let runs: Vec<_> = changes
                .split(|change| change.1.doubt() == Some(Doubt::Bus))
                .filter(|run| !run.is_empty())
                .collect();
            for run in runs
                .into_iter()
                .filter(|run| run[run.len() - 1].0 >= due.start && run[0].0 < due.end)
            {
                let last = run[run.len() - 1].0;
                let next = changes.get(changes.partition_point(|change| change.0 <= last));
                let due = due.start.max(run[0].0)..due.end.min(last + 1);
                let scene = self.scene(run, due, next.map_or(now, |next| next.0), context);
                let mut from = Some(scene.due.start);
                while let Some(time) = from {
                    from = match self.is_up {
                        true => self.follow(&scene, time, context, edits).map(|end| {
                            edits.pass_over(end..end + 1);
                            end + 1
                        }),
                        false => self.await_host(&scene, time, edits),
                    };
                }
            }
        }
        let kept = rise_before(judged, 2).saturating_sub(1).max(judged.saturating_sub(MOST_HELD));
        Progress { judged, kept }
    }
}
