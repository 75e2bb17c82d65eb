//! How a run ended, for people or as JSON.

use std::io::{self, Write};

use glasswork_lab::Seconds;
use glasswork_lab::check::FindingText;
use glasswork_lab::picture::terminal;
use serde_json::{Value, json};

use crate::board::Board;
use crate::colour;
use crate::serial::Log;

pub(crate) struct Report<'a> {
    pub(crate) board: &'a Board,
    pub(crate) log: &'a Log,
    /// An expectation that was not met, or a crash.
    pub(crate) failure: Option<String>,
}

impl Report<'_> {
    pub(crate) fn passed(&self) -> bool {
        self.failure.is_none() && self.board.bench().broken_rules().is_empty()
    }

    /// The glass goes to standard output, and the verdict to standard error.
    pub(crate) fn print(&self) -> io::Result<()> {
        let (board, mut out, mut err) = (self.board, io::stdout(), io::stderr());
        let gap =
            if self.log.text().is_empty() || self.log.text().ends_with('\n') { "" } else { "\n" };
        let printed =
            write!(out, "{gap}{}", terminal(&board.bench().screen(), Some(&board.panel), colour()));
        let printed = (board.wires.spans.iter()).fold(printed, |printed, span| {
            printed.and(writeln!(out, "marked: {} cycles, {} pulses", span.cycles, span.pulses))
        });
        for found in board.bench().broken_rules() {
            writeln!(err, "{}  To accept it: --allow {}", FindingText(found), found.rule)?;
        }
        if let Some(failure) = &self.failure {
            writeln!(err, "error: {failure}")?;
        }
        let verdict = if self.passed() { "Passed" } else { "Failed" };
        writeln!(err, "{verdict} after {} s.", Seconds(board.now.as_nanos() as i64))?;
        printed
    }

    pub(crate) fn json(&self) -> Value {
        let (board, bench) = (self.board, self.board.bench());
        let reading = board.panel.graphic().is_none().then(|| bench.reading());
        let broken = bench.broken_rules().into_iter().map(|found| {
            json!({
                "rule": found.rule.name(), "severity": found.severity.to_string(), "count": found.count,
                "first": Seconds(found.first).as_f64(),
            })
        });
        let spans = board.wires.spans.iter();
        json!({
            "passed": self.passed(),
            "time": board.now.as_secs_f64(),
            "failure": self.failure,
            "findings": broken.collect::<Value>(),
            "text": reading.as_ref().map(|reading| reading.text()),
            "icons": reading.as_ref().map(|reading| reading.icons()),
            "serial": self.log.text(),
            "stack": board.mcu.deepest_stack(),
            "spans": spans.map(|span| json!({"cycles": span.cycles, "pulses": span.pulses})).collect::<Value>(),
        })
    }
}
