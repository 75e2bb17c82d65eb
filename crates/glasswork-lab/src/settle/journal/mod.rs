//! Screens of a display that never holds still, such as a stopwatch.
//!
//! While the state is unsettled its writes are kept. If the same bits keep flipping, the display is
//! not being drawn slowly but updated quickly, and the state at the end of each update is a screen.

mod edit;
mod updates;

pub(super) use self::edit::Edit;
use self::updates::{Burst, most_flips, update_ends};
use crate::Screen;

/// A bit that flips this often is being updated. Clearing and drawing flips it twice.
const UPDATING_FLIPS: u8 = 4;
/// How often the journal is examined, which is how late such a screen can be.
const EXAMINE_EVERY: i64 = 250_000_000;
/// How much is kept while no updates can be told apart.
const LONGEST: i64 = 2_000_000_000;
const MOST_EDITS: usize = 40_000;

#[derive(Debug)]
pub(super) struct Journal {
    /// The state before the first edit.
    base: Screen,
    edits: Vec<Edit>,
    /// The edits that each frame or cycle made.
    bursts: Vec<Burst>,
    settle: i64,
    is_updating: bool,
    examined: i64,
}

impl Journal {
    pub(super) fn new(base: Screen, settle: i64) -> Self {
        Self {
            base,
            edits: Vec::new(),
            bursts: Vec::new(),
            settle,
            is_updating: false,
            examined: i64::MIN,
        }
    }

    pub(super) fn start(&self) -> Option<i64> {
        self.edits.first().map(|edit| edit.time)
    }

    pub(super) fn push(&mut self, edit: Edit) {
        // Only a frame that never ends can get this far.
        if self.edits.len() >= 2 * MOST_EDITS {
            self.forget(self.edits.len());
        }
        self.edits.push(edit);
    }

    /// A frame or cycle is over.
    pub(super) fn end_burst(&mut self, report: impl FnMut(&Screen)) {
        let first = self.bursts.last().map_or(0, |burst| burst.end);
        let Some(last) = self.edits[first..].last() else { return };
        let (start, now) = (self.edits[0].time, last.time);
        self.bursts.push(first..self.edits.len());
        if now.saturating_sub(self.examined.max(start)) >= EXAMINE_EVERY
            || self.edits.len() >= MOST_EDITS
        {
            self.examined = now;
            self.report_updates(report);
            if self.edits.len() >= MOST_EDITS
                || self.start().is_some_and(|start| now.saturating_sub(start) >= LONGEST)
            {
                self.forget(self.edits.len());
            }
        }
    }

    /// The state has settled, or the capture is over.
    pub(super) fn close(&mut self, report: impl FnMut(&Screen)) {
        self.report_updates(report);
        self.forget(self.edits.len());
        self.is_updating = false;
    }

    fn report_updates(&mut self, mut report: impl FnMut(&Screen)) {
        let last_change = self.edits.iter().rfind(|edit| edit.changes());
        let long = self
            .start()
            .zip(last_change)
            .is_some_and(|(start, last)| last.time.saturating_sub(start) >= self.settle);
        self.is_updating = self.is_updating || long && most_flips(&self.edits) >= UPDATING_FLIPS;
        if self.is_updating {
            let mut done = 0;
            for end in update_ends(&self.edits, &self.bursts) {
                self.edits[done..end].iter().for_each(|edit| edit.apply(&mut self.base));
                report(&self.base);
                done = end;
            }
            self.drop_edits(done);
        }
    }

    fn forget(&mut self, count: usize) {
        self.edits[..count].iter().for_each(|edit| edit.apply(&mut self.base));
        self.drop_edits(count);
    }

    fn drop_edits(&mut self, count: usize) {
        self.edits.drain(..count);
        self.bursts.retain(|burst| burst.start >= count);
        self.bursts.iter_mut().for_each(|burst| *burst = burst.start - count..burst.end - count);
    }
}
