//! Cleans a serial bus, frame by frame.

mod damage;
mod examine;
mod frame;
mod grammar;
mod habits;
mod pauses;
mod repair;
mod rhythm;
mod sampling;
mod shapes;
mod strays;

use glasswork::panel::MAX_CHIPS;
use std::hint::select_unpredictable;

use glasswork_model::{Doubt, Levels, Pin, Rule};

pub(crate) use self::frame::SerialLines;
use self::grammar::Shape;
pub(crate) use self::grammar::{Grammar, Kind, Length};
use self::habits::Habits;
pub(super) use self::pauses::Pauses;
use self::strays::Strays;
use super::edits::Edits;
use super::limits::{FAR_SHORTER, MOST_HELD, STALL};
use super::track::Timed;
use super::{Context, Judge, Progress, Sampling, Stretch};

/// What is known of one chip's select line.
#[derive(Clone, Copy, Debug, Default)]
struct Select {
    /// Whether the host has sent a frame since the capture began or the power came back.
    is_up: bool,
    /// Frames in a row that no host sent, and when the first began.
    noise: usize,
    noise_since: i64,
    /// The last frame's shape and last clock, if the host does not keep sending that shape.
    unusual: Option<(Shape, i64)>,
}

#[derive(Clone, Debug)]
pub(super) struct Serial {
    lines: SerialLines,
    habits: Habits,
    /// Frames after this time add to the habits as they come.
    learnt_until: i64,
    selects: [Select; MAX_CHIPS],
    strays: Strays,
    /// Frames, and runs of clocks with no select, so far.
    frames: usize,
    stray_runs: usize,
    /// The clock's last rise before the changes that are being judged.
    last_rise: Option<i64>,
    /// The shape of the last frame that was found steady.
    steady: [Option<Shape>; 6],
}

impl Serial {
    pub(super) fn new(lines: SerialLines) -> Self {
        Self {
            lines,
            habits: Habits::default(),
            learnt_until: i64::MAX,
            selects: Default::default(),
            strays: Strays::default(),
            frames: 0,
            stray_runs: 0,
            last_rise: None,
            steady: [None; 6],
        }
    }

    /// How many of `changes` can be judged: up to the last rise of the selects that is no glitch.
    fn ripe(&self, changes: &[Timed], now: i64) -> usize {
        let is_idle = self.lines.idle_test();
        let (mut end, mut until) = (changes.len(), now);
        for run in changes.chunk_by(|a, b| is_idle(a) == is_idle(b)).rev() {
            if is_idle(&run[0]) && until.saturating_sub(run[0].0) >= self.habits.widths.select {
                break;
            }
            (end, until) = (end - run.len(), run[0].0);
        }
        end
    }

    /// Judges the frames of one chip that end at or after index `passed`.
    fn judge_chip(&mut self, chip: usize, stretch: &Stretch, context: &Context, edits: &mut Edits) {
        let (changes, select) = (stretch.changes, self.lines.selects[chip]);
        let is_high = |at: usize| changes[at].1.is_high(select);
        let mut at = 1;
        while at < changes.len() {
            if is_high(at) || !is_high(at - 1) || changes[at - 1].1.doubt() == Some(Doubt::Bus) {
                at += 1;
                continue;
            }
            let (length, shape) = self.skim(&changes[at - 1..], select);
            let (start, mut end) = (at, at - 1 + length);
            let next_fall = |end: usize| (end..changes.len()).find(|&at| !is_high(at));
            let goes_on = |end: usize| {
                let soon = changes.get(end)?.0 + self.habits.widths.select;
                let near = changes[end..].iter().take_while(|change| change.0 < soon).count();
                (end..end + near).any(|at| !is_high(at)).then(|| next_fall(end))?
            };
            let mut is_plain = shape.is_some();
            while let Some(fall) = goes_on(end) {
                (end, is_plain) =
                    ((fall..changes.len()).find(|&at| is_high(at)).unwrap_or(changes.len()), false);
            }
            at = end + 1;
            if end < stretch.passed {
                continue;
            }
            let before = self.rise_before(&changes[..start]);
            self.frames += 1;
            let is_plain = is_plain
                && context.has_select
                && self.selects[chip].is_up
                && self.selects[chip].unusual.is_none()
                && !self.is_cut(before, &changes[start - 1..end]);
            if is_plain && shape.is_some_and(|shape| self.is_steady(shape)) {
                self.selects[chip].noise = 0;
                continue;
            }
            let group = &changes[start - 1..at.min(changes.len())];
            self.judge_group(chip, group, before, stretch.now, context, edits);
        }
    }

    /// The quick look at the frame that starts with the second of `changes`. Gives the index of its end,
    /// and its shape if its edges hold nothing that needs a closer look.
    fn skim(&self, changes: &[Timed], select: Pin) -> (usize, Option<Shape>) {
        let (SerialLines { clock, data, grammar, .. }, habits) = (self.lines, &self.habits);
        let (short_clock, short_data) = (habits.runt(), habits.data_pulse * 2 / 3);
        let (start, mut before) = (changes[1].0, changes[0].1);
        let (mut clock_free, mut data_free) = (start, start);
        let (mut all, mut clocks, mut is_odd, mut end) = (Levels::LOW, 0, false, 0);
        // This loop sees every edge of a capture. Its only branch follows the clock.
        for (at, &(time, levels)) in changes.iter().enumerate().skip(1) {
            let moves = before.is_high(data) != levels.is_high(data);
            is_odd |= moves & (time < data_free);
            data_free = select_unpredictable(moves, time.wrapping_add(short_data), data_free);
            if before.is_high(clock) != levels.is_high(clock) {
                is_odd |= time < clock_free;
                clock_free = time.wrapping_add(short_clock);
                clocks += usize::from(levels.is_high(clock));
            } else {
                let is_early = moves & levels.is_high(clock) & (clocks > 0);
                is_odd |= is_early && self.holds_briefly(&changes[at..], select);
            }
            (before, all) = (levels, all | levels);
            if levels.is_high(select) {
                end = at;
                break;
            }
        }
        if end == 0 {
            return (changes.len(), None);
        }
        is_odd |= all.doubt().is_some() || changes[end].0 - start >= STALL;
        let tail = changes[end].0 - clock_free.wrapping_sub(short_clock);
        is_odd |= tail < habits.tail / FAR_SHORTER;
        is_odd |= habits.races || habits.misses_selects || habits.sampling == Sampling::TooSlow;
        let rises = changes[..=end].windows(2).filter(|pair| self.lines.clock_rises(pair));
        (end, (!is_odd).then(|| grammar.shape(rises.map(|pair| pair[1].1.is_high(data)), clocks)))
    }

    /// Whether it is against this host's habits that the data moves at the first of `changes`, while
    /// the clock is high. After a frame's last bit it never is.
    #[cold]
    fn holds_briefly(&self, changes: &[Timed], select: Pin) -> bool {
        let mut rest = changes.windows(2).take_while(|pair| !pair[0].1.is_high(select));
        self.habits.brief_holds.is_some() && rest.any(|pair| self.lines.clock_rises(pair))
    }

    fn is_steady(&mut self, shape: Shape) -> bool {
        let known = &mut self.steady[shape.kind as usize];
        if *known != Some(shape) && self.habits.shapes.is_steady(shape) && shape.kind != Kind::Scrap
        {
            *known = Some(shape);
        }
        *known == Some(shape)
            && (!self.habits.is_coarse || self.lines.grammar.remainder(shape) == 0)
    }

    fn rise_before(&self, changes: &[Timed]) -> Option<i64> {
        // Any rise further back is too long ago to matter.
        let recent = &changes[changes.len().saturating_sub(64)..];
        recent
            .windows(2)
            .rfind(|pair| self.lines.clock_rises(pair))
            .map(|pair| pair[1].0)
            .or(self.last_rise)
    }

    /// Whether the clock ran on into the frame in `changes` without the pause that this host takes to
    /// select a chip.
    fn is_cut(&self, rise_before: Option<i64>, changes: &[Timed]) -> bool {
        let first = changes.windows(2).find(|pair| self.lines.clock_rises(pair));
        first.is_some_and(|pair| self.is_seamless(rise_before, pair[1].0))
    }

    fn is_seamless(&self, before: Option<i64>, first: i64) -> bool {
        let (Some(before), Some(between)) = (before, self.habits.between) else { return false };
        let pause = first - before;
        pause < between - between / 5 && pause < self.habits.rhythm.between_bytes() * 5 / 4
    }

    /// Whether clocks with no select are so common that another device must share the clock.
    fn shares_clock(&self) -> bool {
        self.stray_runs >= 3 && self.stray_runs * 8 >= self.frames
    }
}

impl Judge for Serial {
    fn learn(&mut self, opening: &[Timed], context: &Context) -> bool {
        self.habits = Habits::learn(opening, &self.lines, context);
        self.learnt_until = opening.last().map_or(i64::MAX, |last| last.0);
        self.steady = [None; 6];
        self.habits.frames >= 8
    }

    fn sampling(&self) -> Sampling {
        self.habits.sampling
    }

    fn judge(&mut self, stretch: &Stretch, context: &Context, edits: &mut Edits) -> Progress {
        let Stretch { changes, passed, now, .. } = *stretch;
        let ripe = self.ripe(changes, now).max(1);
        let overflows = changes.len() - ripe > MOST_HELD;
        let judged =
            if stretch.has_stalled() || overflows { changes.len() } else { ripe.max(passed) };
        if judged > passed {
            let now = changes.get(judged).map_or(now, |next| next.0);
            let stretch = Stretch { changes: &changes[..judged], now, ..*stretch };
            (0..self.lines.selects.len())
                .for_each(|chip| self.judge_chip(chip, &stretch, context, edits));

            let new = &stretch.changes[passed.saturating_sub(1)..];
            let mut runs = self.strays.find(new, &self.lines, &self.habits, context.resolution);
            self.stray_runs += runs.len();
            runs.retain(|(_, goes_on)| {
                self.selects.iter().any(|select| select.is_up)
                    && (*goes_on
                        && self
                            .habits
                            .between
                            .is_some_and(|between| between * 4 > self.habits.rhythm.period * 5)
                        || !self.shares_clock())
            });
            for (span, goes_on) in runs {
                edits.pass_over(span.end - 1..span.end);
                edits.report(if goes_on { Rule::DamagedFrame } else { Rule::UnknownSelect }, span);
            }
        }
        if overflows {
            let last = changes[judged - 1].0;
            edits.doubt(last..last + 1, Doubt::Frame, Rule::DamagedFrame);
        }
        let kept = if overflows { judged - 1 } else { ripe - 1 };
        self.last_rise = self.rise_before(&changes[..=kept]);
        Progress { judged, kept }
    }
}
