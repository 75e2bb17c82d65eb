//! Commands, RAM and key reads.

use glasswork::keys::Keys;
use glasswork::tm1628::{Addressing, Brightness, Command, ModeCode, Spec};

use super::key_scan::KeyScan;
use super::{CodeTable, Outputs, Settings};
use crate::doubt::{FrameLoss, forget};
use crate::model::sealed::Sealed;
use crate::noise::Noise;
use crate::three_wire::{Counter, Interface, Received, Target, store};
use crate::{Bits, Doubt, Drive, Event, Levels, Observer, Pin, PinModel, Rule, Setup};

/// tPLZ: from a falling clock until DIO is released.
const KEY_VALID: i64 = 300;

/// A key read under way.
#[derive(Clone, Debug)]
struct KeyRead {
    /// What the model answers.
    answer: Keys,
    /// What the bus carried.
    heard: [u8; 5],
    doubted: bool,
    len: u8,
}

/// One chip of the TM1628 family.
#[derive(Clone, Debug)]
pub struct Model {
    spec: &'static Spec,
    setup: Setup,
    interface: Interface,
    counter: Counter,
    ram: [Option<u8>; 16],
    settings: Settings,
    all_keys: Keys,
    codes: Option<CodeTable>,
    scan: KeyScan,
    read: Option<KeyRead>,
}

impl Model {
    /// A chip whose RAM is unknown.
    pub fn new(spec: &'static Spec, setup: Setup) -> Self {
        let grids = spec.power_on_grids;
        Self {
            spec,
            setup,
            interface: Interface::new(setup, spec.clock_pulse_ns),
            counter: Counter::new(setup),
            ram: [None; 16],
            settings: Settings {
                display_on: setup.at_power_on(false),
                brightness: setup.at_power_on(Brightness::MIN),
                grids: if spec.has_modes() { setup.at_power_on(grids) } else { Some(grids) },
            },
            all_keys: spec.keys.map_or(Keys::NONE, |matrix| matrix.all()),
            codes: None,
            scan: KeyScan::new(spec),
            read: None,
        }
    }

    /// The same on a panel that answers a key read with `codes`. Its keys are then their buttons.
    #[must_use]
    pub fn with_key_codes(mut self, codes: CodeTable) -> Self {
        let rest = codes.answer(Keys::NONE);
        (self.codes, self.scan.pressed, self.scan.latched) = (Some(codes), rest, rest);
        self
    }

    /// The output pins, until RAM or a setting changes.
    pub fn outputs(&self) -> Outputs {
        Outputs::new(self.spec, self.settings, self.ram(0))
    }

    /// The RAM as a panel reads it.
    pub fn bits(&self) -> Bits {
        Bits::of_bytes(self.ram(0))
    }

    /// Holds down exactly `keys` from `time` on. A read shows them once the scan has come round, up to
    /// 8 ms later. Keys that the chip lacks are left out.
    pub fn set_keys(&mut self, time: i64, keys: Keys) {
        self.scan.advance(time, self.grids());
        self.scan.pressed = match &self.codes {
            Some(codes) => codes.answer(keys),
            None => keys.iter().filter(|&key| self.all_keys.contains(key)).collect(),
        };
    }

    /// The keys that a read at `time` would return.
    pub fn latched_keys(&self, time: i64) -> Keys {
        let mut scan = self.scan.clone();
        scan.advance(time, self.grids());
        let button = |codes: &CodeTable| codes.pressed(scan.latched.bytes()).unwrap_or_default();
        self.codes.as_ref().map_or(scan.latched, button)
    }

    fn grids(&self) -> u8 {
        self.settings.grids.unwrap_or(self.spec.power_on_grids)
    }

    fn read_len(&self) -> u8 {
        let of_codes = self.codes.as_ref().map_or(0, CodeTable::code_len);
        self.spec.keys.map_or(0, |matrix| matrix.read_len()).max(of_codes)
    }

    fn command(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        self.counter.start_frame();
        let at = (time, self.setup.chip, code);
        let decoded = Command::decode(code);
        let Some(command) = crate::Command::report(
            at,
            decoded,
            crate::Command::Tm1628,
            Rule::ForbiddenCommand,
            out,
        ) else {
            return;
        };
        if self.setup.simulating {
            self.scan.advance(time, self.grids());
        }
        let before = self.settings(0);
        match command {
            Command::DisplayMode(code) => self.set_mode(time, code, out),
            Command::Write(addressing) => self.counter.data_set(addressing),
            Command::ReadKeys(addressing) => self.start_read(time, addressing, out),
            Command::DisplayControl { on, brightness } => {
                (self.settings.display_on, self.settings.brightness) = (Some(on), Some(brightness));
                self.scan.running |= on;
            }
            Command::Address(address) => self.counter.address_set(address.get()),
            _ => {}
        }
        let all_written = || self.bits().knows(&self.settings.visible(self.spec));
        self.settings(0).report((time, self.setup.chip), before, all_written, out);
    }

    fn set_mode(&mut self, time: i64, code: ModeCode, out: &mut impl Observer) {
        let Some(grids) = self.spec.grids(code) else {
            return out.flag(
                time,
                if self.spec.has_modes() { Rule::UndefinedCommand } else { Rule::MissingCommand },
            );
        };
        let on = &mut self.settings.display_on;
        match self.settings.grids.replace(grids) {
            Some(before) if before == grids => {}
            Some(_) => {
                *on = Some(false);
                self.scan.running &= !self.spec.mode_change_stops_keys;
            }
            // The mode may or may not have changed, so a lit display may or may not have gone out.
            None => *on = on.filter(|&on| !on),
        }
    }

    fn start_read(&mut self, time: i64, addressing: Addressing, out: &mut impl Observer) {
        self.counter.addressing = addressing;
        if self.spec.keys.is_none() {
            return out.flag(time, Rule::UndefinedCommand);
        }
        self.interface.answer(self.spec.read_wait_ns);
        self.read =
            Some(KeyRead { answer: self.scan.latched, heard: [0; 5], doubted: false, len: 0 });
    }

    #[inline]
    fn data(&mut self, time: i64, byte: Option<u8>, out: &mut impl Observer) {
        if let Some(read) = &mut self.read {
            if let Some(slot) = read.heard.get_mut(usize::from(read.len)) {
                *slot = byte.unwrap_or_default();
            }
            read.doubted |= byte.is_none();
            read.len = read.len.saturating_add(1);
        } else {
            let target = self.counter.next(time, out);
            self.store(time, target, byte, out);
        }
    }

    #[inline]
    fn store(&mut self, time: i64, target: Target, byte: Option<u8>, out: &mut impl Observer) {
        let ram = &mut self.ram[..self.spec.ram_len.into()];
        store((time, self.setup.chip), ram, target, byte, out);
    }

    #[cold]
    fn lose(&mut self, time: i64, loss: FrameLoss, out: &mut impl Observer) {
        self.read = None;
        if loss == FrameLoss::NextField {
            let target = self.counter.lose_count();
            return self.store(time, target, None, out);
        }
        let at = (time, self.setup.chip);
        if loss == FrameLoss::Everything {
            forget(at, &mut self.ram, 0..16, out);
        }
        let (before, unknown) = (self.settings(0), Self::new(self.spec, self.setup.joining_late()));
        (self.settings, self.counter) = (unknown.settings, unknown.counter);
        self.settings(0).report(at, before, || true, out);
    }

    fn end_read(&mut self, time: i64, out: &mut impl Observer) {
        let Some(mut read) = self.read.take().filter(|read| read.len > 0 && !read.doubted) else {
            return;
        };
        if read.len > self.read_len() {
            out.flag(time, Rule::LongKeyRead);
        }
        let heard = &read.heard[..read.len.min(self.read_len()).into()];
        // A line that rises only through its pull-up may still be low for the first bit.
        let is_silent = heard[0] | 1 == 0xFF && heard[1..].iter().all(|&byte| byte == 0xFF);
        let len = heard.len();
        read.heard[len..].fill(0);
        let keys = match &self.codes {
            Some(codes) => codes.pressed(&read.heard[..len]),
            None => {
                self.spec.keys.and_then(|matrix| matrix.pressed(read.heard)).filter(|_| !is_silent)
            }
        };
        if keys.is_none() && self.codes.is_some() && !is_silent {
            out.flag(time, Rule::UnlistedKeyCode);
            let event = Event::UnlistedKeyCode { bytes: read.heard, len: len as u8 };
            return out.event(time, self.setup.chip, event);
        }
        if keys.is_none() {
            out.flag(time, Rule::ImpossibleKeys);
            if is_silent {
                out.flag(time, Rule::NoAnswer);
            }
        }
        out.event(time, self.setup.chip, Event::Keys(keys));
    }
}

impl Sealed for Model {}

impl PinModel for Model {
    #[inline(always)]
    fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        if levels.is_doubted() && self.interface.doubt(levels) {
            self.lose(time, FrameLoss::Everything, out);
            if levels.doubt() == Some(Doubt::Bus) {
                return;
            }
        }
        match self.interface.update(time, levels, out) {
            Received::Nothing => {}
            Received::Command(code) => self.command(time, code, out),
            Received::Data(byte) => self.data(time, byte, out),
        }
        if self.interface.frame_is_over() {
            let loss = self.interface.end_frame(time, out);
            if loss != FrameLoss::Nothing {
                self.lose(time, loss, out);
            }
            self.end_read(time, out);
            self.interface.report_end(time, out);
        }
    }

    fn drive(&self, _: i64) -> Drive {
        // Open drain. Letting go after the last key byte is unconfirmed.
        let low =
            self.read.as_ref().zip(self.interface.answering()).is_some_and(|(read, (bit, _))| {
                bit / 8 < self.read_len().into()
                    && read.answer.bytes()[bit as usize / 8] >> (bit % 8) & 1 == 0
            });
        Drive::NONE.with(Pin::Dio, low.then_some(false))
    }

    fn sample(&self, time: i64, out: &mut impl Observer) {
        if let Some((_, since)) = self.interface.answering() {
            out.interval(time, Rule::KeyValid, since, KEY_VALID);
        }
    }

    fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer) {
        let mut noise = Noise(seed);
        self.scan.advance(time, self.grids());
        noise.fill(time, self.setup.chip, &mut self.ram[..self.spec.ram_len.into()], 0xFF, out);
        self.settings = Settings {
            display_on: Some(noise.flag()),
            brightness: Brightness::new(noise.byte() & 7),
            grids: self.spec.grids(ModeCode::saturating(noise.byte() & 3)).or(self.settings.grids),
        };
        self.counter.scramble(&mut noise);
        out.event(time, self.setup.chip, Event::Settings(self.settings(0)));
    }

    fn ram(&self, _: u8) -> &[Option<u8>] {
        &self.ram[..self.spec.ram_len.into()]
    }

    fn settings(&self, _: u8) -> crate::Settings {
        crate::Settings::Tm1628(self.settings)
    }
}
