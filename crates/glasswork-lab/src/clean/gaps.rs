//! Turns missing samples into doubt.

use glasswork_model::{Doubt, Levels, Rule};

use super::Lines;
use super::edits::Edits;
use super::track::Timed;

/// Follows which pins have no data.
#[derive(Clone, Debug, Default)]
pub(super) struct Gaps {
    /// High for each pin that has none.
    missing: Option<Levels>,
    since: i64,
    /// The levels last seen.
    last: Option<Levels>,
    is_reported: bool,
}

impl Gaps {
    /// Marks `changes` from index `from` on. Each of `gaps` gives the pins that have no data from its
    /// time on, as high.
    pub(super) fn mark(
        &mut self,
        changes: &mut Vec<Timed>,
        from: usize,
        gaps: &[Timed],
        lines: &Lines,
        edits: &mut Edits,
    ) {
        if gaps.is_empty() && self.missing.is_none() {
            self.last = changes[from..].last().map(|last| last.1).or(self.last);
            return;
        }
        let new = changes.split_off(from);
        let (mut new, mut gaps) = (new.into_iter().peekable(), gaps.iter().peekable());
        while let Some(time) =
            new.peek().map(|next| next.0).into_iter().chain(gaps.peek().map(|gap| gap.0)).min()
        {
            let before = self.last;
            self.last = new.next_if(|next| next.0 == time).map(|next| next.1).or(before);
            while let Some(&(_, missing)) = gaps.next_if(|gap| gap.0 == time) {
                if self.missing.is_none() {
                    // A simulator's lines are unknown until the host sets them up.
                    (self.since, self.is_reported) = (time, before.is_none());
                }
                self.missing = Some(missing).filter(|&missing| missing != Levels::LOW);
            }
            let Some(levels) = self.last else { continue };
            let doubt = self.missing.and_then(|missing| lines.doubt(missing, levels));
            let matters = doubt == Some(Doubt::Bus) || doubt.is_some() && lines.is_latching(levels);
            if matters && !std::mem::replace(&mut self.is_reported, true) {
                edits.report(
                    Rule::MissingSamples,
                    self.since..gaps.peek().map_or(time, |end| end.0),
                );
            }
            let levels = levels.with_doubt(levels.doubt().max(doubt));
            if changes.last().is_none_or(|last| last.1 != levels) {
                changes.push((time.max(changes.last().map_or(time, |last| last.0 + 1)), levels));
            }
        }
    }
}
