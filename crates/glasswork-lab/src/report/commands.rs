//! The command log of a report, in a group for each screen.
//!
//! The commands that drew a screen are the last ones before it. So when the log outgrows its room,
//! every group loses its earliest lines, and late screens are served as well as early ones.

use std::collections::VecDeque;

use serde::Serialize;

use super::Limits;
use crate::decode::LogLine;

/// How many lines were left out before these, and the lines: time, chips, code and text, with tabs
/// between them.
#[derive(Debug, Serialize)]
pub(super) struct Group(u64, Box<str>);

#[derive(Debug)]
pub(super) struct Commands {
    pub(super) groups: Vec<Group>,
    names_chips: bool,
    most_lines: usize,
    most_bytes: usize,
    bytes: usize,
    open: VecDeque<LogLine>,
    dropped: u64,
}

impl Commands {
    pub(super) fn new(limits: Limits, names_chips: bool) -> Self {
        Self {
            groups: Vec::new(),
            names_chips,
            most_lines: limits.commands_a_screen,
            most_bytes: limits.command_bytes,
            bytes: 0,
            open: VecDeque::new(),
            dropped: 0,
        }
    }

    pub(super) fn push(&mut self, line: &LogLine) {
        self.open.push_back(line.clone());
        if self.open.len() > self.most_lines {
            self.open.pop_front();
            self.dropped += 1;
        }
    }

    /// Ends groups until there are `count`.
    pub(super) fn end_groups(&mut self, count: usize) {
        while self.groups.len() < count {
            self.end_group();
        }
    }

    fn end_group(&mut self) {
        let line = |line: LogLine| {
            let chips: Vec<_> = line
                .chips()
                .filter(|_| self.names_chips)
                .map(|chip| (chip + 1).to_string())
                .collect();
            let code = line.code().map(|code| format!("{code:02X}")).unwrap_or_default();
            format!("{}\t{}\t{code}\t{}\n", line.time(), chips.join("+"), line.text())
        };
        let text: String = self.open.drain(..).map(line).collect();
        self.bytes += text.len();
        self.groups.push(Group(std::mem::take(&mut self.dropped), text.as_str().into()));
        while self.bytes > self.most_bytes {
            self.most_lines = self.most_lines * 3 / 4;
            self.bytes = self.groups.iter_mut().map(|group| group.keep_last(self.most_lines)).sum();
        }
    }

    pub(super) fn left_out(&self) -> Option<String> {
        let count: u64 = self.groups.iter().map(|group| group.0).sum();
        (count > 0).then(|| {
            format!("Each screen keeps its last {} of the command log's lines. The other {count} are left out.", self.most_lines)
        })
    }
}

impl Group {
    /// Returns how many bytes are left.
    fn keep_last(&mut self, lines: usize) -> usize {
        if let Some((end, _)) = self.1.rmatch_indices('\n').nth(lines) {
            let (gone, kept) = self.1.split_at(end + 1);
            *self = Self(self.0 + gone.lines().count() as u64, kept.into());
        }
        self.1.len()
    }
}
