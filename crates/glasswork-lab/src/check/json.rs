//! The verdict as JSON. Times and intervals are in seconds.

use glasswork_model::{Finding, Interval, Rule};
use serde_json::{Value, json};

use super::Verdict;
use crate::decode::{chips_json, seconds_json};

impl Verdict<'_> {
    /// One JSON object, on one line.
    pub fn to_json(&self) -> String {
        let findings = self.findings;
        json!({
            "family": self.last.chip().family().name(),
            "chip": self.last.chip().name(),
            "passed": self.passed(),
            "resolution": seconds_json(self.resolution),
            "findings": findings.iter().map(finding).collect::<Value>(),
            "margins": findings.margins().map(margin).collect::<Value>(),
            "reads": {"checked": findings.reads_checked(), "mismatched": findings.reads_mismatched()},
            "chips": chips_json(self.last),
        })
        .to_string()
    }
}

fn finding(found: Finding) -> Value {
    let worst = |field: fn(Interval) -> i64| found.worst.map(field).map(seconds_json);
    json!({
        "rule": found.rule.name(),
        "severity": found.severity.to_string(),
        "count": found.count,
        "first": seconds_json(found.first),
        "worst": worst(|interval| interval.measured),
        "limit": worst(|interval| interval.limit),
        "worst_at": worst(|interval| interval.time),
        "too_close": found.too_close,
        "summary": found.rule.summary(),
        "remedy": found.rule.remedy(),
    })
}

fn margin((rule, Interval { time, measured, limit, .. }): (Rule, Interval)) -> Value {
    json!({
        "rule": rule.name(),
        "worst": seconds_json(measured),
        "limit": seconds_json(limit),
        "worst_at": seconds_json(time),
        "summary": rule.summary(),
    })
}
