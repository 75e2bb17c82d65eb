//! The datasheets' rules, and a tally of how a bus fared against them.

mod exposure;
mod findings;
mod rule;

pub use findings::{Finding, Findings, Interval};
pub use rule::{Rule, Severity};
