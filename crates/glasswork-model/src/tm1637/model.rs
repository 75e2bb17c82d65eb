//! Commands and key reads.

use glasswork::keys::{Key, Keys};
use glasswork::tm1637::{Command, KeyMatrix, Spec};

use super::outputs::{Outputs, SLOT_NS};
use crate::model::sealed::Sealed;
use crate::two_wire::{Framing, Grids, Interface, Limits, Overrun, Received};
use crate::{Bits, Drive, Event, Levels, Observer, PinModel, Rule, Settings, Setup};

/// One chip of the TM1637 family.
#[derive(Clone, Debug)]
pub struct Model {
    spec: &'static Spec,
    chip: u8,
    interface: Interface,
    grids: Grids,
    /// The key that is down and since when, and the one that the scan had latched by then.
    pressed: (Option<Key>, i64),
    latched: Option<Key>,
}

impl Model {
    /// A chip whose RAM is unknown.
    pub fn new(spec: &'static Spec, setup: Setup) -> Self {
        let limits = Limits {
            read: Some([(Rule::ReadWait, 1000), (Rule::KeyPeriod, 4000)]),
            output: Some((Rule::KeyValid, 300)),
            ..Limits::basic(2000, spec.clock_pulse_ns)
        };
        let framing = Framing { acknowledges: true, msb_first: false };
        // A TM1651 is taken to have the same counter, and to drop the last two addresses.
        let overrun = Overrun { wraps_after: 5, always_advances: false };
        Self {
            spec,
            chip: setup.chip,
            interface: Interface::new(setup, framing, limits),
            grids: Grids::new(setup, spec.ram_len, overrun, Settings::Tm1637),
            pressed: (None, 0),
            latched: None,
        }
    }

    /// The output pins, until RAM or a setting changes.
    pub fn outputs(&self) -> Outputs {
        Outputs::new(self.spec, self.grids.settings, self.ram(0))
    }

    /// The RAM as a panel reads it.
    pub fn bits(&self) -> Bits {
        Bits::of_bytes(self.ram(0))
    }

    /// Holds down exactly `keys` from `time` on. A read shows one of them once the display cycle has
    /// ended: the one that was down already, or else the first. That choice is unconfirmed.
    pub fn set_keys(&mut self, time: i64, keys: Keys) {
        self.latched = self.latched_key(time);
        let held = self.pressed.0.filter(|&key| keys.contains(key));
        let first = || keys.iter().find(|&key| self.spec.keys.lines(key).is_some());
        self.pressed = (held.or_else(first), time);
    }

    /// The key that a read at `time` would return, if any.
    pub fn latched_keys(&self, time: i64) -> Keys {
        Keys::from_iter(self.latched_key(time))
    }

    fn latched_key(&self, time: i64) -> Option<Key> {
        let cycle = |time: i64| time.div_euclid((i64::from(self.spec.ram_len) + 1) * SLOT_NS);
        if cycle(time) > cycle(self.pressed.1) { self.pressed.0 } else { self.latched }
    }

    fn command(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        let undefined = if code < 0x40 { Rule::UndefinedCommand } else { Rule::ForbiddenCommand };
        let (at, decoded) = ((time, self.chip, code), Command::decode(code));
        self.grids.open(None);
        match crate::Command::report(at, decoded, crate::Command::Tm1637, undefined, out) {
            Some(Command::Write(addressing)) => self.grids.addressing = addressing,
            Some(Command::ReadKeys(addressing)) => {
                self.grids.addressing = addressing;
                let code = self.latched_key(time).and_then(|key| self.spec.keys.code(key));
                self.interface.answer(code.unwrap_or(KeyMatrix::NO_KEY), true);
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
            Received::Nothing => {}
            Received::Command(code) => self.command(time, code, out),
            Received::Data(byte) => self.grids.data(time, byte, out),
            Received::Answer(code) => {
                let keys = self.spec.keys.pressed(code);
                if keys.is_none() {
                    out.flag(time, Rule::ImpossibleKeys);
                }
                out.event(time, self.chip, Event::Keys(keys));
            }
            Received::End(loss) => {
                self.grids.lose(time, loss, out);
                self.interface.report_end(time, out);
            }
        }
    }

    fn drive(&self, _: i64) -> Drive {
        self.interface.drive()
    }

    fn sample(&self, time: i64, out: &mut impl Observer) {
        self.interface.sample(time, out);
    }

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
