//! The multiplexed drive of a segment LCD.
//!
//! The datasheets give levels and rates but no waveform. This is the standard one, "type A": the
//! commons are selected in turn, and the polarity turns over in the middle of each one's slot.

use glasswork::Ram;
use glasswork::ht1621::Bias;

use super::{OutputLevel, next_at};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiplex {
    /// SEG*n* × COM*c* is bit *c* of nibble *n*.
    pub(crate) lit: Ram,
    pub(crate) on: bool,
    pub(crate) bias: Bias,
    pub(crate) commons: u8,
    pub(crate) half_slot: i64,
    /// The top of the ladder.
    pub(crate) voltage: f32,
}

impl Multiplex {
    pub(crate) fn period(&self) -> i64 {
        2 * self.half_slot * i64::from(self.commons)
    }

    pub(crate) fn next_change(&self, time: i64) -> Option<i64> {
        next_at(time, self.half_slot, 0).filter(|_| self.on)
    }

    /// A common that the duty leaves out is never selected.
    pub(crate) fn com(&self, com: u8, time: i64) -> OutputLevel {
        self.ladder_level(if self.selected(time) == com { self.steps() } else { 1 }, time)
    }

    pub(crate) fn seg(&self, seg: u8, time: i64) -> OutputLevel {
        let lit = self.lit.nibble(seg) >> self.selected(time) & 1 == 1;
        self.ladder_level(if lit { 0 } else { 2 }, time)
    }

    fn steps(&self) -> u8 {
        if self.bias == Bias::Half { 2 } else { 3 }
    }

    fn selected(&self, time: i64) -> u8 {
        (time.rem_euclid(self.period()) / (2 * self.half_slot)) as u8
    }

    /// The level of a pin that spends the first half of the slot at `step`. With the display off, all
    /// pins rest at one level; which one is unconfirmed.
    fn ladder_level(&self, step: u8, time: i64) -> OutputLevel {
        let step = match (self.on, time.div_euclid(self.half_slot) & 1) {
            (false, _) => 0,
            (true, 0) => step,
            (true, _) => self.steps() - step,
        };
        OutputLevel::Lcd(self.voltage * f32::from(step) / f32::from(self.steps()))
    }
}
