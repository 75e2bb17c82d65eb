//! What every kind of file has in common.

use std::fmt::Debug;

use anyhow::Result;
use glasswork_lab::Hardware;
use glasswork_lab::decode::Item;
use glasswork_lab::panel::Panel;
use glasswork_model::{Findings, Levels};

/// What the files are about.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subject<'a> {
    pub(super) title: &'a str,
    pub(super) hardware: Hardware,
    pub(super) panel: Option<&'a Panel>,
}

/// One kind of file. It hears everything, in order of time.
pub(super) trait Sink: Debug {
    fn wants_commands(&self) -> bool {
        false
    }

    fn note(&mut self, _: &str) {}

    /// The next changes of the bus.
    fn levels(&mut self, _: &[(i64, Levels)]) {}

    /// The tally after those changes.
    fn findings(&mut self, _: &Findings) {}

    fn item(&mut self, item: &Item) -> Result<()>;

    fn finish(self: Box<Self>, end: i64) -> Result<()>;
}
