//! The RAM, address counter and display control of the TM1637 and TM1640 families.

use glasswork::tm1637::{Addressing, Brightness};

use crate::doubt::{FrameLoss, forget};
use crate::noise::Noise;
use crate::three_wire::{Target, store};
use crate::{Event, Observer, Rule, Setup};

/// What decides how a TM1637 or TM1640 shows its RAM. `None` is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Settings {
    /// Whether the display is lit.
    pub display_on: Option<bool>,
    /// The pulse width.
    pub brightness: Option<Brightness>,
}

/// What a family does with more data than its datasheet draws. All of it is unconfirmed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overrun {
    /// The counter goes from this address to 0.
    pub(crate) wraps_after: u8,
    /// Whether a burst after a fixed data set goes to successive addresses.
    pub(crate) always_advances: bool,
}

/// A byte for each grid.
#[derive(Clone, Debug)]
pub(crate) struct Grids {
    chip: u8,
    family: fn(Settings) -> crate::Settings,
    overrun: Overrun,
    ram: [Option<u8>; 16],
    len: usize,
    pub(crate) settings: Settings,
    /// A capture that starts late is read as auto-increment, as a chip is at power-on.
    pub(crate) addressing: Addressing,
    /// Where the next byte of this frame goes, and whether it has had one.
    address: Option<u8>,
    has_data: bool,
}

impl Grids {
    pub(crate) fn new(
        setup: Setup,
        len: u8,
        overrun: Overrun,
        family: fn(Settings) -> crate::Settings,
    ) -> Self {
        Self {
            chip: setup.chip,
            family,
            overrun,
            ram: [None; 16],
            len: len.into(),
            settings: Settings {
                display_on: setup.at_power_on(false),
                brightness: setup.at_power_on(Brightness::MIN),
            },
            addressing: Addressing::Increment,
            address: None,
            has_data: false,
        }
    }

    pub(crate) fn ram(&self) -> &[Option<u8>] {
        &self.ram[..self.len]
    }

    pub(crate) fn own_settings(&self) -> crate::Settings {
        (self.family)(self.settings)
    }

    /// A frame has opened with `address`, or with some other command.
    pub(crate) fn open(&mut self, address: Option<u8>) {
        (self.address, self.has_data) = (address, false);
    }

    pub(crate) fn control(
        &mut self,
        time: i64,
        on: bool,
        step: Brightness,
        out: &mut impl Observer,
    ) {
        self.set(time, Settings { display_on: Some(on), brightness: Some(step) }, out);
    }

    fn set(&mut self, time: i64, settings: Settings, out: &mut impl Observer) {
        let before = (self.family)(core::mem::replace(&mut self.settings, settings));
        let all_written = || !self.ram().contains(&None);
        self.own_settings().report((time, self.chip), before, all_written, out);
    }

    #[inline]
    pub(crate) fn data(&mut self, time: i64, byte: Option<u8>, out: &mut impl Observer) {
        let is_fixed = self.addressing == Addressing::Fixed;
        match &mut self.address {
            None => out.flag(time, Rule::StrayData),
            Some(address) if core::mem::replace(&mut self.has_data, true) => {
                if is_fixed {
                    out.flag(time, Rule::FixedBurst);
                }
                let advances = !is_fixed || self.overrun.always_advances;
                if advances && *address == self.overrun.wraps_after {
                    out.flag(time, Rule::AddressWrap);
                    *address = 0;
                } else if advances && *address < self.overrun.wraps_after {
                    *address += 1;
                }
            }
            Some(_) => {}
        }
        let target = self.address.map_or(Target::Nowhere, Target::Address);
        store((time, self.chip), &mut self.ram[..self.len], target, byte, out);
    }

    #[inline]
    pub(crate) fn lose(&mut self, time: i64, loss: FrameLoss, out: &mut impl Observer) {
        match loss {
            FrameLoss::Nothing => return,
            FrameLoss::Settings => {}
            // The counter wraps, so the next field could be any.
            FrameLoss::NextField | FrameLoss::Everything => {
                forget((time, self.chip), &mut self.ram, 0..16, out);
            }
        }
        self.addressing = Addressing::Increment;
        self.set(time, Settings { display_on: None, brightness: None }, out);
    }

    pub(crate) fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer) {
        let mut noise = Noise(seed);
        noise.fill(time, self.chip, &mut self.ram[..self.len], 0xFF, out);
        self.settings = Settings {
            display_on: Some(noise.flag()),
            brightness: Brightness::new(noise.byte() & 7),
        };
        self.addressing = if noise.flag() { Addressing::Fixed } else { Addressing::Increment };
        out.event(time, self.chip, Event::Settings(self.own_settings()));
    }
}
