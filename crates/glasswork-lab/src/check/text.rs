//! Findings in words.

use std::fmt;

use glasswork_model::{Finding, Interval, Severity};

use super::Verdict;
use crate::{Seconds, Span};

/// One finding as a paragraph.
#[derive(Clone, Copy, Debug)]
pub struct FindingText(pub Finding);

impl FindingText {
    pub(crate) fn remedy(&self) -> &'static str {
        if self.0.too_close {
            "Too close to tell at this sample rate: capture faster."
        } else {
            self.0.rule.remedy()
        }
    }
}

impl fmt::Display for FindingText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { rule, severity, count, first, worst, .. } = self.0;
        writeln!(f, "{severity} {rule}: {}", rule.summary())?;
        match count {
            1 => write!(f, "  Once, at {} s.", Seconds(first))?,
            _ => write!(f, "  {count} times, first at {} s.", Seconds(first))?,
        }
        if let Some(worst) = worst {
            write!(f, " Shortest {}; the limit is {}.", Span(worst.measured), Span(worst.limit))?;
        }
        writeln!(f, "\n  {}", self.remedy())
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let findings = self.findings;
        for finding in findings.iter() {
            writeln!(f, "{}", FindingText(finding))?;
        }
        if findings.margins().next().is_some() {
            writeln!(f, "{:<10} {:>11} {:>9} {:>11}", "Passed", "shortest", "limit", "margin")?;
            for (rule, Interval { measured, limit, .. }) in findings.margins() {
                let margin = Span(measured - limit);
                writeln!(
                    f,
                    "{rule:<10} {:>11} {:>9} {margin:>11}  {}",
                    Span(measured),
                    Span(limit),
                    rule.summary()
                )?;
            }
            writeln!(f)?;
        }
        if findings.reads_checked() > 0 {
            let (checked, mismatched) = (findings.reads_checked(), findings.reads_mismatched());
            writeln!(
                f,
                "RAM reads compared with the model: {checked}, of which {mismatched} differed."
            )?;
        }
        if self.resolution > 1 {
            writeln!(f, "Times are good to {}.", Span(self.resolution))?;
        }
        let counts = [Severity::Error, Severity::Warning, Severity::Note].map(|severity| {
            let count = findings.iter().filter(|finding| finding.severity == severity).count();
            format!("{count} {severity}{}", if count == 1 { "" } else { "s" })
        });
        writeln!(f, "{}: {}.", self.last.chip(), counts.join(", "))
    }
}
