//! Decides which of the states that a display passes through are screens.

mod first;
mod journal;
mod sweep;

use std::collections::VecDeque;

use glasswork_model::Event;

use self::first::First;
use self::journal::{Edit, Journal};
use self::sweep::{Step, Sweep};
use crate::Screen;

/// Long enough to hide a graphic display's half-drawn screens.
const DEFAULT_SETTLE: i64 = 20_000_000;

/// Screens that wait to be taken.
#[derive(Debug, Default)]
struct Found {
    queue: VecDeque<Screen>,
    last: Option<Screen>,
    doubts_first: bool,
    first: Option<First>,
}

impl Found {
    fn offer(&mut self, screen: &Screen) {
        if self.last.as_ref().is_some_and(|last| last.chips == screen.chips) {
            return;
        }
        self.queue.extend(
            self.first.take().filter(|first| !first.is_part_of(screen)).map(|first| first.screen),
        );
        if self.last.replace(screen.clone()).is_none() && self.doubts_first {
            self.first = First::of(screen);
        }
        if self.first.is_none() {
            self.queue.push_back(screen.clone());
        }
    }

    fn release_first(&mut self) {
        self.queue.extend(self.first.take().map(|first| first.screen));
    }
}

#[derive(Debug)]
pub(crate) struct Settler {
    settle: i64,
    /// The present state, timed at its last change.
    state: Screen,
    unsettled: bool,
    /// The writes since the state last held still, if displays that never do are to be reported.
    journal: Option<Journal>,
    sweep: Sweep,
    /// Whether the state has held still within the present sweep, so that its end is a screen.
    is_due: bool,
    found: Found,
}

impl Settler {
    pub(crate) fn new(state: Screen, settle: Option<i64>) -> Self {
        let journal = settle.is_none().then(|| Journal::new(state.clone(), DEFAULT_SETTLE));
        Self {
            settle: settle.unwrap_or(DEFAULT_SETTLE),
            state,
            unsettled: false,
            journal,
            sweep: Sweep::new(DEFAULT_SETTLE),
            is_due: false,
            found: Found { doubts_first: settle.is_none(), ..Found::default() },
        }
    }

    /// Reports only states that hold still, since the times are made up and show no updates.
    pub(crate) fn wait_for_pauses(&mut self) {
        self.journal = None;
    }

    /// A chip was clocked.
    #[inline]
    pub(crate) fn clock(&mut self, time: i64) {
        self.sweep.clock(time);
    }

    #[inline]
    pub(crate) fn event(&mut self, time: i64, chip: u8, event: Event) {
        self.sweep.event(chip, event);
        let Some(edit) = Edit::of(time, chip, event, &self.state) else {
            if let (Event::End, Some(journal)) = (event, &mut self.journal) {
                journal.end_burst(|screen| self.found.offer(screen));
            }
            return;
        };
        if let (Event::Write { address, .. }, Some(_)) = (event, &self.journal) {
            let step = self.sweep.step(time, chip, address);
            if step != Step::Continues {
                let is_due = std::mem::take(&mut self.is_due) && step == Step::Wraps;
                if is_due || self.has_held(time) {
                    self.report();
                }
            }
            self.sweep.write(time, chip, address, step);
        }
        // The chips of a broadcast change at one instant, which is no time to settle in.
        if time > self.state.time {
            self.reach(time);
        }
        if let (Some(first), Event::Write { address, .. }) = (&mut self.found.first, event) {
            first.written(chip, address);
        }
        self.unsettled |= edit.changes();
        edit.apply(&mut self.state);
        if let Some(journal) = self.journal.as_mut().filter(|_| self.unsettled) {
            journal.push(edit);
        }
    }

    /// Nothing more has changed up to `time`.
    pub(crate) fn reach(&mut self, time: i64) {
        if self.has_held(time) {
            if self.sweep.is_under_way(time) { self.is_due = true } else { self.report() }
        }
        if !self.unsettled && self.found.first.as_ref().is_some_and(|first| first.is_overdue(time))
        {
            self.found.release_first();
        }
    }

    /// The input has stalled, so the refresh that the first screen waits for may never come.
    pub(crate) fn stall(&mut self) {
        if !self.unsettled {
            self.found.release_first();
        }
    }

    pub(crate) fn finish(&mut self, end: i64) {
        if self.found.last.is_none() && !self.unsettled {
            self.state.time = end;
        }
        self.report();
        self.found.release_first();
    }

    /// The earliest time that the next screen can have, if one is waiting or the state is unsettled.
    pub(crate) fn next_time(&self) -> Option<i64> {
        let unsettled = || {
            self.journal
                .as_ref()
                .and_then(Journal::start)
                .unwrap_or(self.state.time)
                .min(self.state.time)
        };
        let first = self.found.first.as_ref().map(|first| &first.screen);
        self.found
            .queue
            .front()
            .or(first)
            .map(Screen::time)
            .or_else(|| self.unsettled.then(unsettled))
    }

    pub(crate) fn has_screen(&self) -> bool {
        !self.found.queue.is_empty()
    }

    pub(crate) fn pop(&mut self) -> Option<Screen> {
        self.found.queue.pop_front()
    }

    fn has_held(&self, time: i64) -> bool {
        self.unsettled && time.saturating_sub(self.state.time) >= self.settle
    }

    fn report(&mut self) {
        if let Some(journal) = &mut self.journal {
            journal.close(|screen| self.found.offer(screen));
        }
        self.found.offer(&self.state);
        (self.unsettled, self.is_due) = (false, false);
    }
}
