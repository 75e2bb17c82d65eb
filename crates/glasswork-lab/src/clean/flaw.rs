//! What was wrong with a capture, and what is said about it.

use std::collections::BTreeMap;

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

/// The flaws of one kind so far.
#[derive(Clone, Copy, Debug)]
struct Count {
    all: u64,
    told: u64,
    first: i64,
}

/// How often each kind of flaw came, and when it first did.
#[derive(Clone, Debug, Default)]
pub(crate) struct FlawCounts(BTreeMap<Rule, Count>);

impl FlawCounts {
    /// Counts `flaw`. Returns its warning if it is the first of its kind and is to be told `at_once`.
    pub(crate) fn add(&mut self, flaw: &Flaw, at_once: bool) -> Option<String> {
        if flaw.rule.severity() == Severity::Note {
            return None;
        }
        let count = self.0.entry(flaw.rule).or_insert(Count {
            all: 0,
            told: u64::from(at_once),
            first: flaw.start,
        });
        count.all += 1;
        (count.all == count.told).then(|| warning(flaw.rule, 1, flaw.start))
    }

    /// A warning for each kind of which there is more to tell.
    pub(crate) fn totals(&self) -> impl Iterator<Item = String> + '_ {
        let untold = self.0.iter().filter(|(_, count)| count.all > count.told);
        untold.map(|(&rule, count)| warning(rule, count.all, count.first))
    }
}

fn warning(rule: Rule, count: u64, first: i64) -> String {
    let when = if count == 1 { "once, at".into() } else { format!("{count} times, first at") };
    let result = if rule == Rule::Glitch {
        ""
    } else {
        " What that may have changed is unknown until it is written again."
    };
    format!("{when} {:.6} s, {}.{result} {}", Seconds(first), rule.summary(), rule.remedy())
}
