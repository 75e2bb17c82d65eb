//! What the journal keeps of each event.

use glasswork::panel::MAX_CHIPS;
use glasswork_model::{Event, Settings};

use crate::Screen;

/// The place that stands for a chip's settings, above every RAM address.
pub(super) const SETTINGS: u16 = 512;
pub(super) const PLACES: usize = MAX_CHIPS * (SETTINGS as usize + 1);

#[derive(Clone, Copy, Debug)]
enum Value {
    Cell(Option<u8>),
    Settings(Settings),
}

/// One write to RAM or change of settings.
#[derive(Clone, Copy, Debug)]
pub(in crate::settle) struct Edit {
    pub(super) time: i64,
    chip: u8,
    pub(super) address: u16,
    value: Value,
    /// The known bits that it flips, or `None` if it changes nothing.
    pub(super) flips: Option<u8>,
}

impl Edit {
    /// What `event` does to `state`, if it writes anything.
    #[inline]
    pub(in crate::settle) fn of(time: i64, chip: u8, event: Event, state: &Screen) -> Option<Self> {
        let (address, value, flips) = match event {
            Event::Write { address, value, .. } => {
                let flips = match state.chips[usize::from(chip)].ram[usize::from(address)] {
                    Some(before) => Some(before ^ value).filter(|&flips| flips != 0),
                    None => Some(0),
                };
                (address, Value::Cell(Some(value)), flips)
            }
            Event::Unknown { address, .. } => (address, Value::Cell(None), Some(0)),
            Event::Settings(settings) => (SETTINGS, Value::Settings(settings), Some(1)),
            _ => return None,
        };
        Some(Self { time, chip, address, value, flips })
    }

    pub(in crate::settle) fn changes(&self) -> bool {
        self.flips.is_some()
    }

    pub(super) fn settings(&self) -> Option<(u8, Settings)> {
        match self.value {
            Value::Settings(settings) => Some((self.chip, settings)),
            Value::Cell(_) => None,
        }
    }

    pub(in crate::settle) fn apply(&self, state: &mut Screen) {
        if self.changes() {
            state.time = self.time;
            let chip = &mut state.chips[usize::from(self.chip)];
            match self.value {
                Value::Cell(value) => chip.ram[usize::from(self.address)] = value,
                Value::Settings(settings) => chip.settings = settings,
            }
        }
    }

    /// One number for chip and address, below [`PLACES`].
    pub(super) fn place(&self) -> usize {
        usize::from(self.chip) * usize::from(SETTINGS + 1) + usize::from(self.address)
    }
}
