//! Hosts on two wires, with the habits that libraries have.

use glasswork_lab::Hardware;

use super::appliance::{Appliance, pictures};
use crate::wave::{Dice, Wave};

/// What a probe sees of an acknowledge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ninth {
    /// The chip has none.
    Absent,
    Pulled,
    /// The host never lets go, so the last bit stays.
    Overridden,
    /// The host drives the line high until the clock has risen.
    Late,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TwoWireHost {
    pub(crate) ninth: Ninth,
    pub(crate) msb_first: bool,
    /// How long the clock is low and high, and how long before it rises a bit is set.
    pub(crate) low: i64,
    pub(crate) high: i64,
    pub(crate) setup: i64,
    /// The time between the two edges of a start or stop, and between frames.
    pub(crate) edge_gap: i64,
    pub(crate) gap: i64,
    /// By how many percent a delay may overrun.
    pub(crate) jitter: i64,
    pub(crate) is_interrupted: bool,
    /// It does not lower DIO before a stop.
    pub(crate) skips_stops: bool,
    /// A key byte has no ninth clock.
    pub(crate) cuts_reads: bool,
    /// It lowers the clock after a stop, and raises it for the next start.
    pub(crate) parks_clock: bool,
}

impl TwoWireHost {
    /// One that keeps to the datasheet, at 100 kHz.
    pub(crate) fn plain(family: &str) -> Self {
        Self {
            ninth: if family == "tm1640" { Ninth::Absent } else { Ninth::Pulled },
            msb_first: family == "tm1650",
            low: 5000,
            high: 5000,
            setup: 3000,
            edge_gap: 5000,
            gap: 20_000,
            jitter: 0,
            is_interrupted: false,
            skips_stops: false,
            cuts_reads: false,
            parks_clock: false,
        }
    }

    pub(crate) fn random(family: &str, dice: &mut Dice) -> Self {
        let (plain, low) = (Self::plain(family), dice.within(2000..20_000));
        let ninth = dice.pick(&[Ninth::Pulled, Ninth::Pulled, Ninth::Overridden, Ninth::Late]);
        Self {
            ninth: if family == "tm1637" { ninth } else { plain.ninth },
            low,
            high: low * dice.within(50..140) / 100,
            setup: low * dice.within(3..10) / 10,
            edge_gap: low * dice.within(5..11) / 10,
            gap: low * dice.within(1..12),
            jitter: dice.pick(&[0, 0, 5, 15]),
            is_interrupted: dice.below(4) == 0,
            skips_stops: family == "tm1640" && dice.below(4) == 0,
            cuts_reads: dice.below(3) == 0,
            parks_clock: dice.below(4) == 0,
            ..plain
        }
    }

    pub(crate) fn wave() -> Wave {
        let mut wave = Wave::new(&["CLK", "DIO"]);
        ["CLK", "DIO"].iter().for_each(|line| wave.set(line, true));
        wave.wait(100_000);
        wave
    }

    fn set(&self, wave: &mut Wave, dice: &mut Dice, line: &str, high: bool, ns: i64) {
        wave.set(line, high);
        wave.wait(ns + ns * dice.within(0..self.jitter * 10 + 1) / 1000);
        if self.is_interrupted && dice.below(600) == 0 {
            wave.wait(dice.within(3000..80_000));
        }
    }

    fn bit(&self, wave: &mut Wave, dice: &mut Dice, bit: bool, high: i64) {
        self.set(wave, dice, "CLK", false, self.low - self.setup);
        self.set(wave, dice, "DIO", bit, self.setup);
        self.set(wave, dice, "CLK", true, high);
    }

    pub(crate) fn frame(&self, wave: &mut Wave, dice: &mut Dice, bytes: &[u8]) {
        let is_read = bytes[0] == if self.msb_first { 0x4F } else { 0x42 };
        let mut last = false;
        if self.parks_clock {
            self.set(wave, dice, "CLK", true, self.high);
        }
        self.set(wave, dice, "DIO", false, self.edge_gap);
        for (n, &byte) in bytes.iter().enumerate() {
            for bit in 0..8 {
                last = byte >> if self.msb_first { 7 - bit } else { bit } & 1 == 1;
                self.bit(wave, dice, last, self.high);
            }
            match self.ninth {
                _ if n == 1 && is_read && self.cuts_reads => {}
                Ninth::Absent => {}
                Ninth::Pulled => self.bit(wave, dice, false, self.high),
                Ninth::Overridden => self.bit(wave, dice, last, self.high),
                Ninth::Late => {
                    self.bit(wave, dice, true, self.high);
                    self.set(wave, dice, "DIO", false, 3 * self.high);
                }
            }
        }
        self.bit(wave, dice, last && self.skips_stops, self.edge_gap);
        self.set(wave, dice, "DIO", true, self.gap);
        if self.parks_clock {
            self.set(wave, dice, "CLK", false, self.low);
        }
    }

    pub(crate) fn appliance(self, hardware: Hardware, dice: &mut Dice) -> Appliance {
        let (mut wave, chip) = (Self::wave(), hardware.chip());
        let (style, polls) = (dice.below(3), dice.flip() && chip.has_keys());
        let pictures = pictures(&mut wave, dice, |wave, dice, _| {
            let ram = dice.bytes(chip.addresses());
            let (mut frames, first, stride, step) = match self.msb_first {
                true => (vec![vec![0x48, 0x11]], 0x68, 2, 1),
                false => {
                    let step = [ram.len(), 1, 2][style];
                    (vec![vec![if style == 1 { 0x44 } else { 0x40 }]], 0xC0, step, step)
                }
            };
            let writes = (first..).step_by(stride).zip(ram.chunks(step));
            frames.extend(writes.map(|(address, data)| [&[address], data].concat()));
            frames.extend((!self.msb_first).then(|| vec![0x8F]));
            frames.extend(
                polls.then(|| if self.msb_first { vec![0x4F, 0x2E] } else { vec![0x42, 0xFF] }),
            );
            frames.iter().for_each(|bytes| self.frame(wave, dice, bytes));
            ram.into_iter().map(Some).collect()
        });
        // The data line does a select's work, with its starts and stops.
        let lines = ["DIO", "CLK", "DIO"];
        Appliance { wave, hardware, pictures, lines, pulse: self.low.min(self.high) }
    }
}
