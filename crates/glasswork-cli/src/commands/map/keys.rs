//! Watches a panel's keys for presses.

use glasswork::keys::{Debouncer, Event, Key};

use crate::driven_panel::{DrivenPanel, KEY_PERIOD};
use crate::output::say;

/// Enough reads in a row to span a key scan and the debouncer's wait.
const READS: usize = 6;

#[derive(Default)]
pub(super) struct KeyWatch {
    /// One for each chip.
    debouncers: Vec<Debouncer>,
    has_failed: bool,
}

impl KeyWatch {
    /// Watches for a moment, and gives the chip number and key of a new press.
    pub(super) fn poll(&mut self, driven: &mut DrivenPanel) -> Option<(usize, Key)> {
        for _ in 0..READS {
            let now = driven.wait_until(Some(driven.now() + KEY_PERIOD), true);
            // Keys that cannot be read are no reason to lose the map of the glass.
            let reads = driven.read_keys().map_err(|error| self.warn(&error)).ok()?;
            self.debouncers.resize_with(reads.len(), Debouncer::default);
            for (chip_number, (debouncer, read)) in
                self.debouncers.iter_mut().zip(reads).enumerate()
            {
                let mut events = debouncer.update(now.as_millis() as u32, read);
                if let Some(press) = events.find(|event| matches!(event, Event::Press(_))) {
                    return Some((chip_number, press.key()));
                }
            }
        }
        None
    }

    /// Presses and releases a key of the simulated chip, and gives what the bus made of it.
    pub(super) fn simulate(
        &mut self,
        driven: &mut DrivenPanel,
        chip_number: usize,
        key: Key,
    ) -> Option<(usize, Key)> {
        let [seen, _] = [true, false].map(|pressed| {
            driven.bench().set_key(chip_number, key, pressed, KEY_PERIOD / 2);
            let delay = driven.bench().hardware().chip().key_delay();
            driven.wait_until(Some(driven.now() + delay), true);
            self.poll(driven)
        });
        seen
    }

    fn warn(&mut self, error: &anyhow::Error) {
        if !std::mem::replace(&mut self.has_failed, true) {
            say("warning", error);
        }
    }
}
