//! Commands, RAM and key reads.

use glasswork::keys::Keys;
use glasswork::tm1650::{Brightness, Command, Control, ControlFormat, Spec};

use super::key_scan::{KeyScan, wakes};
use super::{Outputs, Settings};
use crate::doubt::{FrameLoss, forget};
use crate::model::sealed::Sealed;
use crate::noise::Noise;
use crate::three_wire::{Target, store};
use crate::two_wire::{Framing, Interface, Limits, Received};
use crate::{Bits, Drive, Event, Levels, Observer, PinModel, Rule, Setup};

/// The first byte of the FD6551's DIG0, which some hosts send to any chip.
const DIG0: u8 = 0x66;
const CONTROL: u8 = 0x48;

/// What the next byte of a frame is.
#[derive(Clone, Copy, Debug)]
enum Next {
    /// A control, after this first byte.
    Control(u8),
    Segments(u8),
    /// One for a digit that this chip lacks.
    Lost,
    /// One too many.
    Stray,
    /// Another device's.
    Foreign,
}

/// One chip of the TM1650 family.
#[derive(Clone, Debug)]
pub struct Model {
    spec: &'static Spec,
    setup: Setup,
    interface: Interface,
    ram: [Option<u8>; 5],
    control: Option<Control>,
    next: Next,
    scan: KeyScan,
}

fn limits(spec: &Spec) -> Limits {
    if spec.control == ControlFormat::Fd6551 {
        let acknowledge = Some((Rule::AckWidth, 1000));
        return Limits { acknowledge, ..Limits::basic(1000, spec.clock_pulse_ns) };
    }
    Limits {
        lowest_supply_mv: 4500,
        period: (Rule::BitRate, 250),
        low: (Rule::ClkLow, spec.clock_pulse_ns.into()),
        high: (Rule::ClkHigh, spec.clock_pulse_ns.into()),
        setup: (Rule::DatSetup, 30),
        hold: (Rule::DatHold, 10),
        start: Some([(Rule::StartSetup, 100), (Rule::StartHold, 100)]),
        stop: Some([(Rule::StopSetup, 100), (Rule::StopHold, 100)]),
        acknowledge: None,
        read: None,
        output: Some((Rule::DatValid, 30)),
    }
}

impl Model {
    /// A chip whose RAM is unknown. Its reset, which takes up to 60 ms, is over.
    pub fn new(spec: &'static Spec, setup: Setup) -> Self {
        let framing = Framing { acknowledges: true, msb_first: true };
        Self {
            spec,
            setup,
            interface: Interface::new(setup, framing, limits(spec)),
            ram: [None; 5],
            control: setup.at_power_on(Control::new(false, Brightness::MAX)),
            next: Next::Foreign,
            scan: KeyScan::new(),
        }
    }

    /// The output pins, until RAM or a setting changes.
    pub fn outputs(&self) -> Outputs {
        Outputs::new(self.spec, Settings::of(self.control), self.ram(0))
    }

    /// The RAM as a panel reads it.
    pub fn bits(&self) -> Bits {
        Bits::of_bytes(self.ram(0))
    }

    /// Holds down exactly `keys` from `time` on. While the display is on, a read shows one of them after
    /// two scans, up to 80 ms later.
    pub fn set_keys(&mut self, time: i64, keys: Keys) {
        self.scan = self.scan_at(time);
        self.spec.keys.into_iter().for_each(|matrix| self.scan.press(matrix, keys));
    }

    /// The key that a read at `time` would return, if any.
    pub fn latched_keys(&self, time: i64) -> Keys {
        self.spec
            .keys
            .and_then(|matrix| matrix.pressed(self.scan_at(time).code))
            .unwrap_or_default()
    }

    /// Whether KP is low at `time`: with seven segments, from a new key until the next read.
    pub fn flags_key(&self, time: i64) -> bool {
        self.control.is_some_and(|control| control.seven_segments) && self.scan_at(time).is_flagged
    }

    fn scan_at(&self, time: i64) -> KeyScan {
        let (mut scan, is_on) = (self.scan.clone(), self.control.is_some_and(|control| control.on));
        self.spec.keys.into_iter().for_each(|matrix| scan.advance(matrix, time, is_on));
        scan
    }

    fn set_control(&mut self, time: i64, control: Option<Control>, out: &mut impl Observer) {
        let before = self.settings(0);
        self.control = control;
        self.scan.is_flagged &= control.is_some_and(|control| control.on);
        let all_written = || !self.ram(0).contains(&None);
        self.settings(0).report((time, self.setup.chip), before, all_written, out);
    }

    /// Ends a standby if `code` is that of a key that does. The model sees that at the next frame.
    fn wake(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        if let Some(mut control) = self.control.filter(|control| control.on && control.standby)
            && self.spec.keys.is_some_and(|matrix| wakes(matrix, code))
        {
            control.standby = false;
            self.set_control(time, Some(control), out);
        }
    }

    fn command(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        if self.setup.simulating {
            self.scan = self.scan_at(time);
            self.wake(time, self.scan.code, out);
        }
        let decoded = Command::decode(code, 0, self.spec);
        self.next = match decoded {
            // It is reported with its second byte.
            Ok(Command::Control(_)) => return self.next = Next::Control(code),
            Ok(Command::Digit(digit)) => {
                self.spec.address(digit).map_or(Next::Lost, Next::Segments)
            }
            Ok(_) => {
                self.interface.answer(self.scan.code, false);
                self.scan.is_flagged = false;
                Next::Foreign
            }
            Err(_) => {
                self.interface.refuse();
                if code == DIG0 { Next::Lost } else { Next::Foreign }
            }
        };
        let is_key_read = code & 0xF9 == CONTROL | 1;
        let undefined = if is_key_read { Rule::UndefinedCommand } else { Rule::OtherAddress };
        let at = (time, self.setup.chip, code);
        crate::Command::report(at, decoded, crate::Command::Tm1650, undefined, out);
    }

    fn control(&mut self, time: i64, code: u8, byte: u8, out: &mut impl Observer) {
        let (at, decoded) = ((time, self.setup.chip, code), Command::decode(code, byte, self.spec));
        crate::Command::report(at, decoded, crate::Command::Tm1650, Rule::UndefinedCommand, out);
        let control = Control::decode(byte, self.spec);
        if code != CONTROL {
            out.flag(time, Rule::ControlAlias);
        }
        if control.encode(self.spec) != byte {
            // On an FD6551 these are the bits of its relatives' brightness.
            let is_relatives = self.spec.control == ControlFormat::Fd6551;
            out.flag(time, if is_relatives { Rule::UndefinedCommand } else { Rule::ReservedBits });
        }
        self.set_control(time, Some(control), out);
    }

    #[inline]
    fn data(&mut self, time: i64, byte: Option<u8>, out: &mut impl Observer) {
        let target = match (core::mem::replace(&mut self.next, Next::Stray), byte) {
            (Next::Control(code), Some(byte)) => return self.control(time, code, byte, out),
            (Next::Control(_), None) => return self.set_control(time, None, out),
            (Next::Segments(address), _) => {
                if self.spec.bursts {
                    self.next = Next::Segments(address.saturating_add(1));
                }
                Target::Address(address)
            }
            (Next::Foreign, _) => {
                self.next = Next::Foreign;
                return self.interface.refuse();
            }
            (Next::Lost, _) => Target::Nowhere,
            (Next::Stray, _) => {
                out.flag(time, Rule::StrayData);
                Target::Nowhere
            }
        };
        if target == Target::Nowhere {
            self.interface.refuse();
        }
        let ram = &mut self.ram[..self.spec.ram_len.into()];
        store((time, self.setup.chip), ram, target, byte, out);
    }

    fn keys(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        let keys = self.spec.keys.and_then(|matrix| matrix.pressed(code));
        if keys.is_none() {
            out.flag(time, if code == 0xFF { Rule::NoAnswer } else { Rule::ImpossibleKeys });
        }
        out.event(time, self.setup.chip, Event::Keys(keys));
        self.wake(time, code, out);
    }

    #[cold]
    fn lose(&mut self, time: i64, loss: FrameLoss, out: &mut impl Observer) {
        if loss != FrameLoss::Settings {
            forget((time, self.setup.chip), &mut self.ram, 0..5, out);
        }
        self.set_control(time, None, out);
    }
}

impl Sealed for Model {}

impl PinModel for Model {
    #[inline]
    fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        match self.interface.update(time, levels, out) {
            Received::Nothing => {}
            Received::Command(code) => self.command(time, code, out),
            Received::Data(byte) => self.data(time, byte, out),
            Received::Answer(code) => self.keys(time, code, out),
            Received::End(loss) => {
                if loss != FrameLoss::Nothing {
                    self.lose(time, loss, out);
                }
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
        let mut noise = Noise(seed);
        self.scan = self.scan_at(time);
        noise.fill(time, self.setup.chip, &mut self.ram[..self.spec.ram_len.into()], 0xFF, out);
        self.control = Some(Control::decode(noise.byte(), self.spec));
        out.event(time, self.setup.chip, Event::Settings(self.settings(0)));
    }

    fn ram(&self, _: u8) -> &[Option<u8>] {
        &self.ram[..self.spec.ram_len.into()]
    }

    fn settings(&self, _: u8) -> crate::Settings {
        crate::Settings::Tm1650(Settings::of(self.control))
    }
}
