//! The scan of an LED driver that has one byte for each grid.
//!
//! That a pulse starts with its slot, and that the key strobes share one more slot evenly, are the usual
//! arrangement and are unconfirmed.

use super::{Output, OutputLevel, next_at};

/// The pins of such a chip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LedPins {
    /// The number of the grid at address 0.
    pub(crate) first_grid: u8,
    /// The bits of a byte that reach a pin.
    pub(crate) segments: u8,
    /// The segment lines that strobe keys.
    pub(crate) strobes: u8,
    /// Whether a grid sources and a segment sinks.
    pub(crate) has_common_anode: bool,
    pub(crate) slot_ns: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct LedScan {
    pub(crate) pins: LedPins,
    bytes: [u8; 16],
    grids: u8,
    /// Sixteenths of its slot for which a grid is lit.
    width: u8,
    pub(crate) assumes: bool,
}

impl LedScan {
    /// What is unknown of `on` and `sixteenths` is taken to be on and `brightest`.
    pub(crate) fn new(
        pins: LedPins,
        ram: &[Option<u8>],
        on: Option<bool>,
        (sixteenths, brightest): (Option<u8>, u8),
    ) -> Self {
        let is_lit = on != Some(false);
        Self {
            pins,
            bytes: core::array::from_fn(|n| ram.get(n).copied().flatten().unwrap_or(0)),
            grids: ram.len().clamp(1, 16) as u8,
            width: if is_lit { sixteenths.unwrap_or(brightest) } else { 0 },
            assumes: is_lit && (on.and(sixteenths).is_none() || ram.contains(&None)),
        }
    }

    /// The grid that is driven, if any, and the segment lines.
    fn driven(&self, time: i64) -> (Option<u8>, u8) {
        let (time, pins) = (time.rem_euclid(self.period()), &self.pins);
        let (slot, sixteenth) =
            ((time / pins.slot_ns) as u8, (time % pins.slot_ns * 16 / pins.slot_ns) as u8);
        if slot == self.grids {
            (None, pins.strobes & 1 << (sixteenth / 2))
        } else if sixteenth < self.width {
            (Some(pins.first_grid + slot), self.bytes[usize::from(slot)] & pins.segments)
        } else {
            (None, 0)
        }
    }

    pub(crate) fn has(&self, pin: Output) -> bool {
        match pin {
            Output::Grid(grid) => grid.wrapping_sub(self.pins.first_grid) < self.grids,
            Output::Seg(seg @ 1..=8) => self.pins.segments >> (seg - 1) & 1 == 1,
            _ => false,
        }
    }

    pub(crate) fn level(&self, pin: Output, time: i64) -> OutputLevel {
        let ((driven, segments), is_anode) = (self.driven(time), self.pins.has_common_anode);
        match pin {
            Output::Grid(grid) if driven == Some(grid) => OutputLevel::logic(is_anode),
            Output::Seg(n @ 1..=8) if segments >> (n - 1) & 1 == 1 => OutputLevel::logic(!is_anode),
            _ => OutputLevel::Open,
        }
    }

    pub(crate) fn next_change(&self, time: i64) -> Option<i64> {
        let (now, step) = (self.driven(time), self.pins.slot_ns / 16);
        core::iter::successors(next_at(time, step, 0), |time| time.checked_add(step))
            .take((self.period() / step) as usize)
            .find(|&time| self.driven(time) != now)
    }

    pub(crate) fn period(&self) -> i64 {
        (i64::from(self.grids) + i64::from(self.pins.strobes != 0)) * self.pins.slot_ns
    }
}

/// Makes a struct whose one field is a [`LedScan`] a family's outputs.
macro_rules! led_waveforms {
    ($outputs:ty) => {
        impl $crate::model::sealed::Sealed for $outputs {}

        impl $crate::Waveforms for $outputs {
            fn has(&self, pin: $crate::Output) -> bool {
                self.0.has(pin)
            }

            fn level(&self, pin: $crate::Output, time: i64) -> $crate::OutputLevel {
                self.0.level(pin, time)
            }

            fn next_change(&self, time: i64) -> Option<i64> {
                self.0.next_change(time)
            }

            fn period(&self) -> i64 {
                self.0.period()
            }

            fn assumes(&self) -> bool {
                self.0.assumes
            }

            fn has_common_anode(&self) -> bool {
                self.0.pins.has_common_anode
            }
        }
    };
}
pub(crate) use led_waveforms;
