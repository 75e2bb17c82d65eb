//! The closer look at the frames that the quick one could not pass.

use std::ops::Range;

use glasswork_model::{Doubt, Rule};

use super::Serial;
use super::damage::Comparison;
use super::frame::{Frame, Tracks};
use super::grammar::{Kind, Shape};
use super::habits::{looks_miscounted, low_stay};
use super::repair::Repaired;
use crate::clean::edits::Edits;
use crate::clean::limits::{FAR_SHORTER, SET_UP_PULSES, STALL};
use crate::clean::track::Timed;
use crate::clean::{Context, Sampling};

/// A select that is cut for more periods than this leaves enough clocks outside any frame to be noticed by.
const LONGEST_CUT: i64 = 16;
/// Every line low for this many periods may be a dip of the supply. A glitch on all of them is shorter.
const DIP_PERIODS: i64 = 4;

impl Serial {
    /// Judges frames that no real pulse of the select may part.
    #[cold]
    pub(super) fn judge_group(
        &mut self,
        chip: usize,
        changes: &[Timed],
        mut rise_before: Option<i64>,
        now: i64,
        context: &Context,
        edits: &mut Edits,
    ) {
        // The models forget everything at a gap, so only what came before it needs judging.
        let seen = changes.iter().position(|change| change.1.doubt() == Some(Doubt::Bus));
        let (changes, now) = seen.map_or((changes, now), |gap| (&changes[..gap], changes[gap].0));
        let (grammar, habits) = (&self.lines.grammar, &self.habits);
        let tracks = Tracks::of(changes, self.lines.selects[chip], &self.lines);
        let repaired = Repaired::of(&tracks, habits.widths, grammar, |frame| {
            let is_sound = Comparison::new(frame, habits, grammar).damage().is_none();
            let shape = frame.shape;
            let is_steady = habits.shapes.is_steady(shape);
            (is_sound, is_steady, grammar.is_defined(shape), is_steady || grammar.is_exact(shape))
        });
        let mut is_hosts = repaired.frames.is_empty();
        for frame in &repaired.frames {
            let is_cut =
                frame.rises.first().is_some_and(|&first| self.is_seamless(rise_before, first))
                    | self.completes_last(chip, frame, rise_before);
            rise_before = frame.rises.last().copied().or(rise_before);
            let death = self.death(changes, frame, context, now);
            is_hosts |= self.judge_frame(chip, frame, is_cut, death, context, edits);
        }
        if is_hosts {
            repaired.edit(&tracks, self.habits.setup, context.resolution, edits);
        } else {
            // Nothing is repaired here, so the pulses that the frames lack must be hidden too.
            edits.pass_over(
                tracks.select.edges[0]
                    ..repaired.frames.last().and_then(|last| last.end).unwrap_or(i64::MAX),
            );
        }
    }

    /// When, within `frame`, every line went low as if the power had gone: for a stall, or for a dip
    /// that cuts a pulse or the frame short. A host that was only held up goes on at its own pace.
    fn death(&self, changes: &[Timed], frame: &Frame, context: &Context, now: i64) -> Option<i64> {
        let habits = &self.habits;
        let stay = |least| low_stay(changes, frame, least, context, now);
        let has_runt = || frame.clock.pulses().any(|pulse| pulse.width() < habits.runt());
        let is_dip = |stay: &Range<i64>| match frame.end {
            Some(_) if frame.rises.len() <= 1 => !habits.shapes.is_steady(frame.shape),
            end => end.is_some_and(|end| end - stay.end < habits.tail / FAR_SHORTER || has_runt()),
        };
        let dip = || stay(habits.rhythm.period.saturating_mul(DIP_PERIODS)).filter(is_dip);
        stay(STALL).or_else(dip).map(|stay| stay.start)
    }

    /// Whether `frame` and the one before it are the two pieces of one that the host keeps sending.
    fn completes_last(&mut self, chip: usize, frame: &Frame, rise_before: Option<i64>) -> bool {
        let (Some(&first), Some(&last)) = (frame.rises.first(), frame.rises.last()) else {
            return false;
        };
        let (habits, unusual) = (&self.habits, &mut self.selects[chip].unusual);
        let before = unusual.filter(|before| before.1 < first);
        if frame.end.is_some() {
            *unusual = (!habits.shapes.is_steady(frame.shape)).then_some((frame.shape, last));
        }
        before.is_some_and(|(shape, end)| {
            let (seen, pause) = (shape.clocks + frame.shape.clocks, first - end);
            let hidden = (pause / habits.rhythm.period) as usize;
            let is_whole = |steady: Shape| {
                steady.kind == shape.kind && (seen..seen + hidden).contains(&steady.clocks)
            };
            // A cut select leaves the clock as it was: running, or in one of a frame's own pauses.
            let goes_on = rise_before != Some(end) || !habits.rhythm.is_late(shape, pause);
            goes_on
                && pause < LONGEST_CUT * habits.rhythm.period
                && habits.shapes.steady().any(is_whole)
        })
    }

    /// Returns whether the frame is the host's, damaged or not.
    fn judge_frame(
        &mut self,
        chip: usize,
        frame: &Frame,
        is_cut: bool,
        death: Option<i64>,
        context: &Context,
        edits: &mut Edits,
    ) -> bool {
        let (habits, grammar, select) =
            (&self.habits, &self.lines.grammar, &mut self.selects[chip]);
        if habits.sampling == Sampling::TooSlow {
            edits.doubt(frame.span(), Doubt::Frame, Rule::SlowSampling);
            return true;
        }
        let comparison = Comparison::new(frame, habits, grammar);
        let is_steady = habits.shapes.is_steady(frame.shape);
        let until_end = frame.start..frame.end.unwrap_or(i64::MAX);
        let rests = |time: i64| {
            habits.rests_low && (frame.shape.kind != Kind::Scrap || frame.end.is_none())
                || (frame.end.is_none() || habits.ends_low && is_steady)
                    && comparison.is_complete()
                    && frame.rises.last().is_some_and(|&last| last <= time)
        };
        if let Some(time) = death.filter(|&time| !rests(time)) {
            if std::mem::take(&mut select.is_up) {
                edits.report(Rule::PowerLoss, time..frame.end.unwrap_or(time));
            }
            return false;
        }

        let is_proper = frame.shape.kind != Kind::Scrap
            && (is_steady
                || frame.is_regular(context.resolution)
                || !habits.is_regular && grammar.is_defined(frame.shape));
        let is_harmless = is_steady
            || frame.end.is_none()
            || frame.clock.edges.len() + frame.data.edges.len() <= 1;
        if is_proper {
            if select.noise > SET_UP_PULSES {
                edits.report(Rule::Floating, select.noise_since..frame.start);
            }
            (select.is_up, select.noise) = (true, 0);
        } else if !select.is_up || !is_harmless {
            select.noise_since =
                if select.noise == 0 { until_end.start } else { select.noise_since };
            select.noise += usize::from(frame.end.is_some());
            select.is_up &= select.noise <= SET_UP_PULSES;
        }
        if !select.is_up {
            return false;
        }

        let cause = match () {
            _ if !context.has_select => Rule::NoSelect,
            _ if habits.is_coarse || habits.misses_selects || habits.races => Rule::SlowSampling,
            _ => Rule::DamagedFrame,
        };
        let is_noise = !is_proper && frame.shape.kind != Kind::Scrap && habits.is_regular;
        let damage = match comparison.damage() {
            _ if is_cut || is_noise => Some((frame.start, Doubt::Frame)),
            _ if !context.has_select && comparison.pauses_before_a_header() => {
                Some((frame.start, Doubt::Frame))
            }
            // Without a select, what looks like a frame may be any part of one.
            damage if !context.has_select && !is_steady => {
                let is_senseless = frame.shape.clocks > 0
                    && frame.end.is_some()
                    && !grammar.is_defined(frame.shape);
                (damage.is_some() || is_senseless).then_some((frame.start, Doubt::Frame))
            }
            damage => damage,
        };
        if let Some((from, doubt)) = damage {
            edits.doubt(from..frame.span().end, doubt, cause);
        }
        let sound_until = damage.map_or(i64::MAX, |damage| damage.0);
        for rise in comparison
            .unsure_bits(context.resolution)
            .into_iter()
            .filter(|&rise| rise < sound_until)
        {
            edits.doubt(rise..rise + 1, Doubt::Data, cause);
        }
        let is_new = frame.start > self.learnt_until && frame.end.is_some();
        if is_new
            && is_proper
            && !is_steady
            && !looks_miscounted(frame, &habits.rhythm, grammar)
            && !habits.shapes.has_neighbour(frame.shape, true)
            && damage.is_none_or(|damage| damage.1 < Doubt::Frame)
        {
            self.habits.shapes.add(frame.shape);
        }
        true
    }
}
