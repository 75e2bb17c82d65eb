//! Whether a live capture is still seeing its bus.

use std::time::{Duration, Instant};

use glasswork_lab::bus::Bus;
use glasswork_model::Levels;

/// An input whose time stands still for so long has hung. A pipe of samples may well pause for seconds.
const STALL: Duration = Duration::from_secs(30);

#[derive(Debug)]
pub(crate) struct Health {
    position: i64,
    moved: Instant,
    last_change: Option<i64>,
}

impl Health {
    pub(crate) fn new() -> Self {
        Self { position: i64::MIN, moved: Instant::now(), last_change: None }
    }

    /// Takes a stretch of the bus.
    pub(crate) fn levels(&mut self, changes: &[(i64, Levels)]) {
        self.last_change = changes.last().map(|change| change.0).or(self.last_change);
    }

    /// Whether samples are arriving once `bus` has given that stretch, and how long it has been silent.
    pub(crate) fn after(&mut self, bus: &Bus, now: Instant) -> (bool, Duration) {
        if std::mem::replace(&mut self.position, bus.position()) != bus.position() {
            self.moved = now;
        }
        let Some(time) = self.last_change else { return (false, Duration::ZERO) };
        let silence =
            Duration::from_nanos(self.position.saturating_sub(time).max(0).unsigned_abs());
        (!bus.is_interrupted() && now - self.moved < STALL, silence)
    }
}
