//! Which channel carries which pin.

use glasswork_capture::Change;
use glasswork_model::{Levels, Observer, Pin, Setup};

use super::lines::mask_of;
use crate::clean::{Cleaner, Context, Timed};
use crate::rig::Rig;
use crate::{Chip, Hardware};

/// A display's hardware, and the channel of each pin that was recorded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Pinout {
    pub(super) hardware: Hardware,
    pub(super) pins: Vec<(Pin, usize)>,
    /// The channels that are high where their pins are low.
    pub(super) inverted: u64,
}

impl Pinout {
    pub(super) fn new(hardware: Hardware, pins: Vec<(Pin, usize)>) -> Self {
        Self { hardware, pins, inverted: 0 }
    }

    pub(super) fn channel(&self, pin: Pin) -> Option<usize> {
        self.pins.iter().find(|wired| wired.0 == pin).map(|wired| wired.1)
    }

    /// Whether frames are told apart by a line, and not by the clock's pauses.
    pub(super) fn has_select(&self) -> bool {
        self.hardware.selects().first().is_none_or(|&pin| self.channel(pin).is_some())
    }

    /// The stage that cleans this bus. It `repairs` glitches, or leaves that to an earlier one.
    pub(super) fn cleaner(&self, repairs: bool) -> Cleaner {
        let pins = self.pins.iter().map(|wired| wired.0).collect();
        Cleaner::new(
            self.hardware.lines(),
            Context {
                pins,
                module: self.hardware.graphic(),
                resolution: 0,
                repairs,
                has_select: self.has_select(),
            },
        )
    }

    /// The levels of `changes` as the models would be given them.
    pub(super) fn cleaned(&self, changes: &[Change], resolution: i64) -> Vec<Timed> {
        let end = changes.last().map_or(0, |last| last.time);
        let mut cleaner = self.cleaner(true);
        cleaner.input().extend(self.levels(changes));
        cleaner.clean(&[], end, true, resolution);
        cleaner.output().to_vec()
    }

    /// The same lines, leading to another chip with the same framing.
    pub(super) fn with_chip(&self, chip: Chip) -> Self {
        let hardware = match self.hardware.graphic() {
            Some(module) => Hardware::new(chip).with_graphic(module),
            None => Hardware::new(chip).with_modules(self.hardware.chips()),
        }
        .with_key_codes(self.hardware.key_codes());
        let pins = self.pins.iter().filter(|(pin, _)| hardware.pins().contains(pin));
        Self { hardware, pins: pins.copied().collect(), ..*self }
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
        self.play(self.levels(changes), out);
    }

    pub(super) fn play(&self, levels: impl IntoIterator<Item = Timed>, out: &mut impl Observer) {
        Rig::new(self.hardware, Setup::sniffing()).update(levels, out);
    }

    fn levels(&self, changes: &[Change]) -> impl Iterator<Item = Timed> {
        let (table, inverted) = (Table::new(self), self.inverted);
        self.own(changes).map(move |change| (change.time, table.levels(change.levels ^ inverted)))
    }
}

/// Turns the levels of channels into the levels of pins, a byte at a time.
#[derive(Clone, Debug)]
pub(super) struct Table {
    bytes: Box<[[Levels; 256]; 8]>,
}

impl Table {
    pub(super) fn new(pinout: &Pinout) -> Self {
        let absent = pinout.pins.iter().fold(Levels::IDLE, |idle, &(pin, _)| idle.with(pin, false));
        let mut bytes = Box::new([[absent; 256]; 8]);
        for &(pin, channel) in &pinout.pins {
            for (byte, levels) in bytes[channel / 8].iter_mut().enumerate() {
                *levels = levels.with(pin, byte >> (channel % 8) & 1 == 1);
            }
        }
        Self { bytes }
    }

    /// `channels` have their inverted lines put right.
    #[inline]
    pub(super) fn levels(&self, channels: u64) -> Levels {
        let byte = |n: usize| self.bytes[n][usize::from((channels >> (8 * n)) as u8)];
        let low = byte(0) | byte(1);
        if channels >> 16 == 0 { low } else { (2..8).fold(low, |levels, n| levels | byte(n)) }
    }
}
