//! Findings in words.

use std::fmt;

use glasswork_model::Finding;

use crate::{Seconds, Span};

/// One finding as a paragraph.
pub(crate) struct Described(pub(crate) Finding);

impl fmt::Display for Described {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { rule, severity, count, first, worst, too_close, .. } = self.0;
        writeln!(f, "{severity} {rule}: {}", rule.summary())?;
        match count {
            1 => write!(f, "  Once, at {} s.", Seconds(first))?,
            _ => write!(f, "  {count} times, first at {} s.", Seconds(first))?,
        }
        if let Some(worst) = worst {
            write!(f, " Shortest {}; the limit is {}.", Span(worst.measured), Span(worst.limit))?;
        }
        let remedy = if too_close {
            "Too close to tell at this sample rate: capture faster."
        } else {
            rule.remedy()
        };
        writeln!(f, "\n  {remedy}")
    }
}
