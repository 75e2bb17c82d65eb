//! Where a panel is driven: always on the simulated bench, whose model says what the glass shows.

use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use glasswork_lab::Screen;
use glasswork_lab::bench::Bench;
use glasswork_lab::drive::{self, Display};
use glasswork_lab::panel::Panel;

use crate::args;

#[derive(Debug, Args)]
#[command(next_help_heading = "Bus")]
pub(crate) struct StageArgs {
    /// Lengthen every bus delay to at least this, for long wires and slow level shifters
    #[arg(long, value_name = "TIME", value_parser = args::duration)]
    slow: Option<Duration>,
}

impl StageArgs {
    /// With `record`, the bench keeps its waveform.
    pub(crate) fn open(&self, panel: &Panel, record: bool) -> Result<Stage> {
        let bench = Rc::new(Bench::new(panel));
        bench.allow_all();
        if record {
            bench.record();
        }
        let display = Display::with_delays(panel, bench.clone(), self.slow.unwrap_or_default())?;
        Ok(Stage { bench, displays: vec![display] })
    }
}

#[derive(Debug)]
pub(crate) struct Stage {
    bench: Rc<Bench>,
    displays: Vec<Display>,
}

impl Stage {
    pub(crate) fn is_real(&self) -> bool {
        self.displays.len() > 1
    }

    /// Does the same to every display.
    pub(crate) fn each(
        &mut self,
        action: impl FnMut(&mut Display) -> Result<(), drive::Error>,
    ) -> Result<()> {
        Ok(self.displays.iter_mut().try_for_each(action)?)
    }

    pub(crate) fn screen(&self) -> Screen {
        self.bench.screen()
    }

    /// The time since the stage was opened.
    pub(crate) fn now(&self) -> Duration {
        Duration::from_nanos(self.bench.now().unsigned_abs())
    }

    /// Lets time pass until `due`, and gives the time then. A real panel waits only if `_really`.
    pub(crate) fn wait_until(&self, due: Option<Duration>, _really: bool) -> Duration {
        self.bench.wait(due.unwrap_or_default().saturating_sub(self.now()));
        self.now()
    }

    /// Lets the last screen have its time in the simulation, and leaves a real panel showing it.
    pub(crate) fn finish(&self, due: Option<Duration>) -> &Bench {
        self.wait_until(due, false);
        &self.bench
    }
}
