//! The time base and the watchdog behind /IRQ.

use glasswork::ht1621::{Command, TimeBase};

use super::{IrqSource, Settings};

const SECOND: i64 = 1_000_000_000;

/// The counter that the timer and the watchdog share.
#[derive(Clone, Debug, Default)]
pub(super) struct Timer {
    /// How long the counter had run at `time`.
    run: i64,
    time: i64,
    timed_out: bool,
}

impl Timer {
    /// Takes a command, with the settings as they were before it.
    pub(super) fn command(&mut self, time: i64, settings: &Settings, command: Command) {
        self.advance(time, settings);
        match command {
            Command::ClrTimer => self.run = 0,
            Command::ClrWdt => (self.run, self.timed_out) = (0, false),
            _ => {}
        }
    }

    /// Runs the counter up to `time`. Call it before the settings change.
    pub(super) fn advance(&mut self, time: i64, settings: &Settings) {
        *self = self.at(time, settings);
    }

    /// Whether /IRQ is pulled low. That the timer's wave starts high is unconfirmed.
    pub(super) fn irq_low(&self, time: i64, settings: &Settings) -> bool {
        let now = self.at(time, settings);
        settings.irq_enabled == Some(true)
            && match settings.irq_source {
                Some(IrqSource::Timer) => now.run % period(settings) >= period(settings) / 2,
                Some(IrqSource::Watchdog) => now.timed_out,
                _ => false,
            }
    }

    fn at(&self, time: i64, settings: &Settings) -> Self {
        let running = settings.system_enabled == Some(true)
            && settings.irq_source.is_some_and(|to| to != IrqSource::Off);
        let run = self.run.saturating_add(if running {
            time.saturating_sub(self.time).max(0)
        } else {
            0
        });
        let watching = settings.irq_source == Some(IrqSource::Watchdog);
        Self { run, time, timed_out: self.timed_out || watching && run >= 4 * period(settings) }
    }
}

fn period(settings: &Settings) -> i64 {
    SECOND >> settings.time_base.unwrap_or(TimeBase::MAX).get()
}
