//! The verdict on a bus: its findings in words and as JSON.

#[cfg(feature = "decode")]
mod json;
mod text;

use glasswork_model::{Findings, Severity};

pub use self::text::FindingText;
use crate::Screen;

/// How a capture fared against its chip's datasheet. It displays as a report for a terminal.
#[derive(Clone, Copy, Debug)]
pub struct Verdict<'a> {
    findings: &'a Findings,
    last: &'a Screen,
    resolution: i64,
}

impl<'a> Verdict<'a> {
    /// From a decoder's findings and final state, and the capture's sample period in nanoseconds.
    pub fn new(findings: &'a Findings, last: &'a Screen, resolution: i64) -> Self {
        Self { findings, last, resolution }
    }

    /// Whether no finding is an error.
    pub fn passed(&self) -> bool {
        self.findings.worst() < Some(Severity::Error)
    }
}
