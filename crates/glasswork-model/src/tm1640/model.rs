//! Commands.

use glasswork::tm1640::{Command, Spec};

use super::Outputs;
use crate::model::sealed::Sealed;
use crate::two_wire::{Framing, Grids, Interface, Limits, Overrun, Received};
use crate::{Bits, Drive, Levels, Observer, PinModel, Rule, Settings, Setup};

/// One chip of the TM1640 family.
#[derive(Clone, Debug)]
pub struct Model {
    chip: u8,
    interface: Interface,
    grids: Grids,
}

impl Model {
    /// A chip whose RAM is unknown.
    pub fn new(spec: &'static Spec, setup: Setup) -> Self {
        let framing = Framing { acknowledges: false, msb_first: false };
        // A library for a real board sends whole strings after a fixed data set.
        let overrun = Overrun { wraps_after: spec.ram_len - 1, always_advances: true };
        Self {
            chip: setup.chip,
            interface: Interface::new(setup, framing, Limits::basic(1000, spec.clock_pulse_ns)),
            grids: Grids::new(setup, spec.ram_len, overrun, Settings::Tm1640),
        }
    }

    /// The output pins, until RAM or a setting changes.
    pub fn outputs(&self) -> Outputs {
        Outputs::new(self.grids.settings, self.ram(0))
    }

    /// The RAM as a panel reads it.
    pub fn bits(&self) -> Bits {
        Bits::of_bytes(self.ram(0))
    }

    fn command(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        let (at, decoded) = ((time, self.chip, code), Command::decode(code));
        let family = crate::Command::Tm1640;
        self.grids.open(None);
        match crate::Command::report(at, decoded, family, Rule::UndefinedCommand, out) {
            Some(Command::Write(addressing)) => {
                self.grids.addressing = addressing;
                // Its relatives' key read, which here only sets a don't-care bit.
                if code & 0x03 != 0 {
                    out.flag(time, Rule::ReservedBits);
                }
            }
            Some(Command::DisplayControl { on, brightness }) => {
                self.grids.control(time, on, brightness, out);
            }
            Some(Command::Address(address)) => self.grids.open(Some(address.get())),
            _ => {}
        }
    }
}

impl Sealed for Model {}

impl PinModel for Model {
    #[inline]
    fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        match self.interface.update(time, levels, out) {
            Received::Nothing | Received::Answer(_) => {}
            Received::Command(code) => self.command(time, code, out),
            Received::Data(byte) => self.grids.data(time, byte, out),
            Received::End(loss) => {
                self.grids.lose(time, loss, out);
                self.interface.report_end(time, out);
            }
        }
    }

    fn drive(&self, _: i64) -> Drive {
        Drive::NONE
    }

    fn sample(&self, _: i64, _: &mut impl Observer) {}

    fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer) {
        self.grids.scramble(time, seed, out);
    }

    fn ram(&self, _: u8) -> &[Option<u8>] {
        self.grids.ram()
    }

    fn settings(&self, _: u8) -> Settings {
        self.grids.own_settings()
    }
}
