//! A tally of rules broken, in fixed memory.

use super::exposure::Exposure;
use super::{Rule, Severity};
use crate::{Event, Observer};

const RULES: usize = Rule::ALL.len();

/// Longer than any real interval, and shorter than any that starts at an edge never seen.
const UNMEASURED: i64 = 1 << 60;

/// One measurement against a minimum, in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interval {
    /// When it ended.
    pub time: i64,
    /// How long it was.
    pub measured: i64,
    /// How long it must be.
    pub limit: i64,
}

/// Every breach of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: Rule,
    /// The rule's own severity, or a note if it is too close to tell or did no harm.
    pub severity: Severity,
    /// Intervals measured short, but by less than the instrument can resolve.
    pub too_close: bool,
    /// How often it happened.
    pub count: u64,
    /// When it first happened.
    pub first: i64,
    /// For a timing rule, the shortest interval.
    pub worst: Option<Interval>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Count {
    count: u64,
    first: i64,
}

impl Count {
    fn add(&mut self, time: i64) {
        if self.count == 0 {
            self.first = time;
        }
        self.count += 1;
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    certain: Count,
    doubtful: Count,
    tightest: Option<Interval>,
}

/// An [`Observer`] that groups findings by rule, and keeps the tightest margin of each timing rule.
#[derive(Clone, Debug)]
pub struct Findings {
    /// An interval this long or longer changes nothing. It lies apart from the tallies to stay in cache.
    notable_below: [i64; RULES],
    tallies: [Tally; RULES],
    resolution: i64,
    reads_checked: u64,
    exposure: Exposure,
}

impl Findings {
    /// For exact times, as in a simulation.
    pub fn new() -> Self {
        Self::with_resolution(0)
    }

    /// For times from an instrument that samples every `resolution` nanoseconds. An interval is then
    /// an error only if it is too short even with one period added.
    pub fn with_resolution(resolution: i64) -> Self {
        Self {
            notable_below: [UNMEASURED; RULES],
            tallies: [Tally::default(); RULES],
            resolution: resolution.max(1),
            reads_checked: 0,
            exposure: Exposure::default(),
        }
    }

    /// Stops measuring a timing rule, as for a line that was not recorded.
    pub fn ignore(&mut self, rule: Rule) {
        self.notable_below[rule as usize] = i64::MIN;
    }

    /// The finding for `rule`, if it was broken or may have been.
    pub fn get(&self, rule: Rule) -> Option<Finding> {
        let tally = &self.tallies[rule as usize];
        let too_close = tally.certain.count == 0;
        let (Count { count, first }, severity) = if too_close {
            (tally.doubtful, Severity::Note)
        } else if rule == Rule::UnwrittenRam && !self.exposure.is_seen() {
            (tally.certain, Severity::Note)
        } else {
            (tally.certain, rule.severity())
        };
        (count > 0).then_some(Finding {
            rule,
            severity,
            too_close,
            count,
            first,
            worst: tally.tightest,
        })
    }

    /// The findings, errors first.
    pub fn iter(&self) -> impl Iterator<Item = Finding> + '_ {
        [Severity::Error, Severity::Warning, Severity::Note].into_iter().flat_map(move |severity| {
            Rule::ALL.iter().filter_map(move |&rule| {
                self.get(rule).filter(|finding| finding.severity == severity)
            })
        })
    }

    /// The shortest interval of each timing rule that was put to the test and always met.
    pub fn margins(&self) -> impl Iterator<Item = (Rule, Interval)> + '_ {
        let tightest = Rule::ALL
            .iter()
            .filter_map(|&rule| Some((rule, self.tallies[rule as usize].tightest?)));
        tightest.filter(|(_, interval)| interval.measured >= interval.limit)
    }

    /// The severity of the gravest finding.
    pub fn worst(&self) -> Option<Severity> {
        self.iter().next().map(|finding| finding.severity)
    }

    /// How many RAM reads were compared with the model.
    pub fn reads_checked(&self) -> u64 {
        self.reads_checked
    }

    /// How many of those differed.
    pub fn reads_mismatched(&self) -> u64 {
        self.tallies[Rule::ReadMismatch as usize].certain.count
    }

    #[cold]
    fn note(&mut self, rule: Rule, interval: Interval) {
        let Interval { time, measured, limit } = interval;
        let tally = &mut self.tallies[rule as usize];
        if tally.tightest.is_none_or(|tightest| measured < tightest.measured) {
            tally.tightest = Some(interval);
            self.notable_below[rule as usize] = measured.max(limit);
        }
        // The true interval is strictly shorter than the measured one plus a period.
        if measured.saturating_add(self.resolution) <= limit {
            tally.certain.add(time);
        } else if measured < limit {
            tally.doubtful.add(time);
        }
    }
}

impl Default for Findings {
    fn default() -> Self {
        Self::new()
    }
}

impl Observer for Findings {
    #[inline]
    fn event(&mut self, time: i64, chip: u8, event: Event) {
        self.exposure.event(time, chip, event);
        if let Event::Read { value, expected: Some(expected), .. } = event {
            self.reads_checked += 1;
            if value != expected {
                self.flag(time, Rule::ReadMismatch);
            }
        }
    }

    #[inline]
    fn flag(&mut self, time: i64, rule: Rule) {
        if rule == Rule::UnwrittenRam {
            self.exposure.begin(time);
        }
        self.tallies[rule as usize].certain.add(time);
    }

    #[inline]
    fn interval(&mut self, time: i64, rule: Rule, since: i64, limit: i64) {
        let measured = time.wrapping_sub(since);
        if measured < self.notable_below[rule as usize] {
            self.note(rule, Interval { time, measured, limit });
        }
    }
}
