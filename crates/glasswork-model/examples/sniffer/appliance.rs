//! Stands in for an appliance, and for the interrupt that its bus raises.

use core::ops::Range;

use glasswork::Ram;
use glasswork::panel::{Content, Panel};
use glasswork_model::{Levels, Pin};

use crate::probe::Probe;

pub(crate) const HT1621_LINES: [Pin; 3] = [Pin::Cs, Pin::Wr, Pin::Data];

pub(crate) fn drawn(panel: &Panel<'_>, content: impl Content) -> Ram {
    let mut ram = Ram::CLEAR;
    panel.show(&mut ram, content).expect("it fits the panel");
    ram
}

pub(crate) struct Appliance<'a> {
    probe: Probe<'a>,
    levels: Levels,
    pub(crate) micros: u32,
    /// How many edges are yet to pass before the probe is connected.
    pub(crate) unseen: u32,
}

impl<'a> Appliance<'a> {
    pub(crate) fn new(probe: Probe<'a>, micros: u32) -> Self {
        Self { probe, levels: Levels::IDLE, micros, unseen: 0 }
    }

    pub(crate) fn wait(&mut self, micros: u32) {
        self.micros = self.micros.wrapping_add(micros);
    }

    /// A frame on the select, clock and data lines.
    pub(crate) fn frame(
        &mut self,
        [select, clock, data]: [Pin; 3],
        bits: impl Iterator<Item = bool>,
    ) {
        self.set(select, true);
        self.set(select, false);
        for bit in bits {
            self.set(clock, false);
            self.set(data, bit);
            self.set(clock, true);
        }
        self.set(select, true);
    }

    pub(crate) fn write_ht1621(&mut self, addresses: Range<u8>, ram: &Ram) {
        let head = 0b101 << 6 | u16::from(addresses.start);
        let nibbles =
            addresses.flat_map(|at| (0..4).map(move |bit| ram.nibble(at) >> bit & 1 == 1));
        self.frame(HT1621_LINES, (0..9).rev().map(|bit| head >> bit & 1 == 1).chain(nibbles));
    }

    fn set(&mut self, pin: Pin, high: bool) {
        self.wait(2);
        self.levels = self.levels.with(pin, high);
        match self.unseen.checked_sub(1) {
            Some(fewer) => self.unseen = fewer,
            None => self.probe.edge(self.micros, self.levels),
        }
    }
}
