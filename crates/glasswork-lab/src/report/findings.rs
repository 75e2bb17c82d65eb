//! Findings and margins as the page lists them.

use glasswork_model::{Finding, Findings, Interval, Rule};
use serde::Serialize;

use super::clips::{Clips, Waveform};
use crate::check::FindingText;
use crate::{Hardware, Span};

/// A rule that was broken, or a timing rule that was met.
#[derive(Debug, Serialize)]
pub(super) struct Entry {
    /// A severity, or `passed`.
    grade: String,
    name: &'static str,
    summary: &'static str,
    facts: String,
    remedy: &'static str,
    moments: Vec<Moment>,
}

#[derive(Debug, Serialize)]
struct Moment {
    label: &'static str,
    time: i64,
    /// The length of the interval that ends here and its limit, if they are known.
    interval: Option<(i64, i64)>,
    waveform: Option<Waveform>,
}

/// Every moment that [`entries`] will want a waveform of.
pub(super) fn moments(findings: &Findings) -> impl Iterator<Item = i64> {
    let found = Rule::ALL.iter().filter_map(|&rule| findings.get(rule));
    let broken = found
        .flat_map(|finding| [Some(finding.first), finding.worst.map(|worst| worst.time)])
        .flatten();
    broken.chain(findings.margins().map(|(_, tightest)| tightest.time))
}

pub(super) fn entries(findings: &Findings, clips: &Clips, hardware: Hardware) -> Vec<Entry> {
    let moment = |label, time, interval: Option<Interval>| Moment {
        label,
        time,
        interval: interval
            .filter(|interval| interval.time == time)
            .map(|interval| (interval.measured, interval.limit)),
        waveform: clips.waveform(time, hardware),
    };
    let shortest = |interval: Interval| {
        format!("Shortest {}; the limit is {}.", Span(interval.measured), Span(interval.limit))
    };
    let broken = findings.iter().map(|finding| {
        let Finding { rule, severity, count, first, worst, .. } = finding;
        let mut facts = if count == 1 { "Once.".into() } else { format!("{count} times.") };
        facts.extend(worst.map(|worst| format!(" {}", shortest(worst))));
        let mut moments = vec![moment("First", first, worst)];
        moments.extend(
            worst.filter(|worst| worst.time != first).map(|at| moment("Worst", at.time, worst)),
        );
        let remedy = FindingText(finding).remedy();
        Entry {
            grade: severity.to_string(),
            name: rule.name(),
            summary: rule.summary(),
            facts,
            remedy,
            moments,
        }
    });
    let met = findings.margins().map(|(rule, tightest)| Entry {
        grade: "passed".into(),
        name: rule.name(),
        summary: rule.summary(),
        facts: shortest(tightest),
        remedy: "",
        moments: vec![moment("Tightest", tightest.time, Some(tightest))],
    });
    broken.chain(met).collect()
}
