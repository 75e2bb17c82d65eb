//! The repairs and doubts that a judge has decided on.

use std::ops::Range;

use glasswork_model::{Doubt, Pin, Rule};

use super::Progress;
use super::flaw::Flaw;
use super::track::{Glitch, Timed};

/// A stretch that cannot be believed.
#[derive(Clone, Debug)]
struct Mark {
    span: Range<i64>,
    doubt: Doubt,
    cause: Option<Rule>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Edits {
    repairs: Vec<(Pin, Glitch)>,
    marks: Vec<Mark>,
    /// Pins that fall only after the others that change at that time, in order.
    late_falls: Vec<(Pin, i64)>,
    /// The flaws found, in no order.
    pub(super) flaws: Vec<Flaw>,
    /// The latest flaws reported. A frame that stalls is judged again when it goes on.
    reported: Vec<(Rule, i64)>,
}

impl Edits {
    /// Levels `glitch` out, and reports it if it `matters` to what is latched.
    pub(super) fn repair(&mut self, pin: Pin, glitch: &Glitch, matters: bool) {
        if matters {
            self.report(Rule::Glitch, glitch.span.clone());
        }
        self.repairs.push((pin, glitch.clone()));
    }

    /// Makes `pin` fall after the other pins that change at `time`, though the sample shows no order.
    pub(super) fn delay_fall(&mut self, pin: Pin, time: i64) {
        self.late_falls.push((pin, time));
    }

    /// Makes two changes of each that has a [late fall](Self::delay_fall).
    pub(super) fn split(&mut self, changes: &mut Vec<Timed>, progress: &mut Progress) {
        if self.late_falls.is_empty() {
            return;
        }
        let (mut falls, Progress { judged, kept }) =
            (self.late_falls.drain(..).peekable(), *progress);
        for (at, (time, levels)) in std::mem::take(changes).into_iter().enumerate() {
            if let Some((pin, _)) = falls.next_if(|fall| fall.1 <= time) {
                changes.push((time, levels.with(pin, true)));
                progress.judged += usize::from(at < judged);
                progress.kept += usize::from(at <= kept);
            }
            changes.push((time, levels));
        }
    }

    /// Doubts the changes within `span`, and reports that as a flaw of kind `cause`.
    pub(super) fn doubt(&mut self, span: Range<i64>, doubt: Doubt, cause: Rule) {
        self.marks.push(Mark { span, doubt, cause: Some(cause) });
    }

    /// Hides the changes within `span` from the models, without a word.
    pub(super) fn pass_over(&mut self, span: Range<i64>) {
        self.marks.push(Mark { span, doubt: Doubt::Bus, cause: None });
    }

    /// Returns whether the flaw is new.
    pub(super) fn report(&mut self, rule: Rule, Range { start, end }: Range<i64>) -> bool {
        const REMEMBERED: usize = 16;
        let is_new = !self.reported.contains(&(rule, start));
        if is_new {
            self.reported.truncate(REMEMBERED - 1);
            self.reported.insert(0, (rule, start));
            self.flaws.push(Flaw { rule, start, end });
        }
        is_new
    }

    /// Carries the edits out on `changes`, of which the first `passed` have been handed on already.
    /// Returns whether any change may now repeat the one before.
    pub(super) fn apply(&mut self, changes: &mut [Timed], passed: usize) -> bool {
        let last = changes.last().map_or(0, |last| last.0);
        let places = |changes: &[Timed], span: &Range<i64>| {
            let place = |time| changes.partition_point(|change| change.0 < time);
            place(span.start)..place(span.end.max(span.start))
        };
        let repaired = !self.repairs.is_empty();
        for (pin, glitch) in self.repairs.drain(..) {
            glitch.level_out(pin, changes);
        }
        for Mark { span, doubt, cause } in std::mem::take(&mut self.marks) {
            let is_new = cause.is_none_or(|rule| self.report(rule, span.start..span.end.min(last)));
            let places = places(changes, &span);
            // What the models have taken cannot be taken back, so they must forget more.
            let doubt =
                if places.start < passed && is_new { doubt.max(Doubt::Frame) } else { doubt };
            for (_, levels) in &mut changes[places] {
                *levels = levels.with_doubt(levels.doubt().max(Some(doubt)));
            }
        }
        repaired
    }
}
