//! What was wrong with a capture, and what is said about it.

use std::collections::BTreeMap;
use std::fmt;

use glasswork_model::{Rule, Severity};

use crate::Seconds;

/// A place where the capture was repaired, or could not be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw {
    /// What was wrong, with its likely cause and remedy. Only a [`Rule::Glitch`] was repaired.
    pub rule: Rule,
    /// When it began, in nanoseconds.
    pub start: i64,
    /// When it ended, as far as the capture had been read.
    pub end: i64,
}

/// The flaws of one kind so far. It prints as a warning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlawCount {
    pub(crate) rule: Rule,
    pub(crate) count: u64,
    pub(crate) first: i64,
}

/// For each kind of flaw its count, and how many of those have been told.
#[derive(Clone, Debug, Default)]
pub(crate) struct FlawCounts(BTreeMap<Rule, (FlawCount, u64)>);

impl FlawCounts {
    /// Counts `flaw`. Returns the count if it is the first of its kind and is to be told `at_once`.
    pub(crate) fn add(&mut self, flaw: &Flaw, at_once: bool) -> Option<FlawCount> {
        if flaw.rule.severity() == Severity::Note {
            return None;
        }
        let none = FlawCount { rule: flaw.rule, count: 0, first: flaw.start };
        let (flaws, told) = self.0.entry(flaw.rule).or_insert((none, u64::from(at_once)));
        flaws.count += 1;
        (flaws.count == *told).then_some(*flaws)
    }

    /// Each kind of which there is more to tell.
    pub(crate) fn totals(&self) -> impl Iterator<Item = FlawCount> + '_ {
        self.0.values().filter(|(flaws, told)| flaws.count > *told).map(|(flaws, _)| *flaws)
    }
}

impl fmt::Display for FlawCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, count, first } = *self;
        let when = if count == 1 { "once, at".into() } else { format!("{count} times, first at") };
        let result = if rule == Rule::Glitch {
            ""
        } else {
            " What that may have changed is unknown until it is written again."
        };
        write!(f, "{when} {:.6} s, {}.{result} {}", Seconds(first), rule.summary(), rule.remedy())
    }
}
