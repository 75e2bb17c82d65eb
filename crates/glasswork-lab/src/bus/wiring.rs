//! Which channel carries which pin.

use glasswork_capture::Change;
use glasswork_model::{Levels, Observer, Pin, Setup};

use super::lines::mask_of;
use crate::rig::Rig;
use crate::{Chip, Hardware};

/// A display's hardware, and the channel of each pin that was recorded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Wiring {
    pub(super) hardware: Hardware,
    pub(super) pins: Vec<(Pin, usize)>,
}

impl Wiring {
    /// The same lines, leading to another chip with the same framing.
    pub(super) fn with_chip(&self, chip: Chip) -> Self {
        let hardware = match self.hardware.graphic() {
            Some(module) => Hardware::new(chip).with_graphic(module),
            None => Hardware::new(chip).with_modules(self.hardware.chips()),
        };
        let pins = self.pins.iter().filter(|(pin, _)| hardware.pins().contains(pin));
        Self { hardware, pins: pins.copied().collect() }
    }

    /// The bits of [`Change::levels`] that are the bus's.
    pub(super) fn mask(&self) -> u64 {
        mask_of(self.pins.iter().map(|&(_, channel)| channel))
    }

    /// The first of `changes`, and those that move a line of the bus.
    pub(super) fn own(&self, changes: &[Change]) -> impl Iterator<Item = Change> {
        let (mask, mut last) = (self.mask(), None);
        changes
            .iter()
            .copied()
            .filter(move |c| last.replace(c.levels & mask) != Some(c.levels & mask))
    }

    /// Plays `changes` to fresh models of the hardware.
    pub(super) fn replay(&self, changes: &[Change], out: &mut impl Observer) {
        let table = Table::new(self);
        let levels = self.own(changes).map(|change| (change.time, table.levels(change.levels)));
        Rig::new(self.hardware, Setup::sniffing()).update(levels, out);
    }
}

/// Turns the levels of channels into the levels of pins, a byte at a time.
#[derive(Clone, Debug)]
pub(super) struct Table {
    bytes: Box<[[Levels; 256]; 8]>,
}

impl Table {
    pub(super) fn new(wiring: &Wiring) -> Self {
        let absent = wiring.pins.iter().fold(Levels::IDLE, |idle, &(pin, _)| idle.with(pin, false));
        let mut bytes = Box::new([[absent; 256]; 8]);
        for &(pin, channel) in &wiring.pins {
            for (byte, levels) in bytes[channel / 8].iter_mut().enumerate() {
                *levels = levels.with(pin, byte >> (channel % 8) & 1 == 1);
            }
        }
        Self { bytes }
    }

    #[inline]
    pub(super) fn levels(&self, channels: u64) -> Levels {
        let byte = |n: usize| self.bytes[n][usize::from((channels >> (8 * n)) as u8)];
        let low = byte(0) | byte(1);
        if channels >> 16 == 0 { low } else { (2..8).fold(low, |levels, n| levels | byte(n)) }
    }
}
