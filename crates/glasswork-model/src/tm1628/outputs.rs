//! The scan of the grids and the keys.
//!
//! The datasheets give the slots and the pulse widths. That a pulse starts with its slot, and that the
//! key strobes take an eighth of theirs each, are the usual arrangement and are unconfirmed.

use glasswork::tm1628::{Brightness, Spec};

use super::Settings;
use super::key_scan::{SLOT_NS, takes_two_cycles};
use crate::model::sealed::Sealed;
use crate::outputs::next_at;
use crate::{Bits, Output, OutputLevel, Waveforms};

const SIXTEENTH: i64 = SLOT_NS / 16;

/// GRID and SEG: a grid sinks and a segment sources, and both are otherwise open.
///
/// SEG*n* is bit *n* − 1 of a grid's word, so an FD620's SEG8 is `Seg(14)`. If unknown, the display is
/// taken to be on, at full brightness, in its power-on mode.
#[derive(Clone, Debug)]
pub struct Outputs {
    spec: &'static Spec,
    words: [u16; 8],
    grids: u8,
    /// Sixteenths of its slot for which a grid is lit.
    width: u8,
    /// The segment lines that strobe keys.
    strobes: u16,
    assumes: bool,
}

impl Outputs {
    /// The outputs of a chip with these settings and this RAM.
    pub fn new(spec: &'static Spec, settings: Settings, ram: &[Option<u8>]) -> Self {
        let (bits, grids) = (Bits::of_bytes(ram), settings.grids.unwrap_or(spec.power_on_grids));
        let (bytes, grids) = (bits.lit.bytes(), grids.clamp(1, 8));
        let on = settings.display_on != Some(false);
        let known = settings.display_on.and(settings.brightness).is_some()
            && bits.knows(&settings.visible(spec));
        let has_keys =
            |ks| (0..=3).any(|k| spec.keys.is_some_and(|keys| keys.key(k, ks).is_some()));
        Self {
            spec,
            words: core::array::from_fn(|grid| {
                u16::from_le_bytes([bytes[2 * grid], bytes[2 * grid + 1]]) & spec.segments(grids)
            }),
            grids,
            width: if on { settings.brightness.unwrap_or(Brightness::MAX).sixteenths() } else { 0 },
            strobes: (1..=10).fold(0, |lines, ks| lines | u16::from(has_keys(ks)) << (ks - 1)),
            assumes: settings.grids.is_none() || on && !known,
        }
    }

    fn cycle(&self) -> i64 {
        (i64::from(self.grids) + i64::from(self.strobes != 0)) * SLOT_NS
    }

    /// The grid that sinks, if any, and the segment lines that source.
    fn driven(&self, time: i64) -> (Option<u8>, u16) {
        let (time, cycle) = (time.rem_euclid(self.period()), self.cycle());
        let (slot, sixteenth) =
            ((time % cycle / SLOT_NS) as u8, (time % SLOT_NS / SIXTEENTH) as u8);
        if slot == self.grids {
            (None, self.strobes & 1 << (sixteenth / 2 + if time < cycle { 0 } else { 8 }))
        } else if sixteenth < self.width {
            (Some(slot + 1), self.words[usize::from(slot)])
        } else {
            (None, 0)
        }
    }
}

impl Sealed for Outputs {}

impl Waveforms for Outputs {
    fn has(&self, pin: Output) -> bool {
        match pin {
            Output::Grid(grid) => (1..=self.spec.ram_len / 2).contains(&grid),
            Output::Seg(seg @ 1..=16) => self.spec.segments(4) >> (seg - 1) & 1 == 1,
            _ => false,
        }
    }

    fn level(&self, pin: Output, time: i64) -> OutputLevel {
        let (sinking, sourcing) = self.driven(time);
        match pin {
            Output::Grid(grid) if sinking == Some(grid) => OutputLevel::Low,
            Output::Seg(seg @ 1..=16) if sourcing >> (seg - 1) & 1 == 1 => OutputLevel::High,
            _ => OutputLevel::Open,
        }
    }

    fn next_change(&self, time: i64) -> Option<i64> {
        let now = self.driven(time);
        core::iter::successors(next_at(time, SIXTEENTH, 0), |time| time.checked_add(SIXTEENTH))
            .take((self.period() / SIXTEENTH) as usize)
            .find(|&time| self.driven(time) != now)
    }

    fn period(&self) -> i64 {
        self.cycle() * if takes_two_cycles(self.spec) { 2 } else { 1 }
    }

    fn assumes(&self) -> bool {
        self.assumes
    }
}
