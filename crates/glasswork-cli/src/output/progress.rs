//! A progress bar for long runs, on a terminal only.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A run this short needs no bar, and nor does a pause this short between results.
const PATIENCE: Duration = Duration::from_millis(400);
const STEPS: u64 = 1000;

#[derive(Debug)]
pub(crate) struct Progress {
    bar: Option<ProgressBar>,
    hidden_at: Instant,
    on_terminal: bool,
    results_on_terminal: bool,
}

impl Progress {
    pub(crate) fn new() -> Self {
        let (on_terminal, results_on_terminal) =
            (io::stderr().is_terminal(), io::stdout().is_terminal());
        Self { bar: None, hidden_at: Instant::now(), on_terminal, results_on_terminal }
    }

    /// `done` runs from 0 to 1, where it is known.
    pub(crate) fn set(&mut self, done: Option<f64>) {
        let Some(done) = done.filter(|_| self.on_terminal && self.hidden_at.elapsed() >= PATIENCE)
        else {
            return;
        };
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%")
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear)
        });
        bar.set_position((done * STEPS as f64) as u64);
    }

    pub(crate) fn hide(&mut self) {
        (self.bar, self.hidden_at) = (None, Instant::now());
    }

    pub(crate) fn make_way_for_results(&mut self) {
        if self.results_on_terminal {
            self.hide();
        }
    }
}
