//! Commands, RAM and PWM registers.

use glasswork::tm1722::{Bias, Command, Contrast, PwmChannel, PwmLevel, Spec, WorkMode};

use super::{Outputs, Settings};
use crate::doubt::{FrameLoss, forget};
use crate::model::sealed::Sealed;
use crate::noise::Noise;
use crate::three_wire::{Counter, Interface, Received, Target, store};
use crate::{Bits, Doubt, Drive, Event, Levels, Observer, PinModel, Rule, Setup};

/// One chip of the TM1722 family.
#[derive(Clone, Debug)]
pub struct Model {
    spec: &'static Spec,
    setup: Setup,
    interface: Interface,
    /// One counter for RAM and PWM; that they share it is unconfirmed.
    counter: Counter,
    /// Whether addresses mean PWM registers. RAM is assumed of a host that has never chosen them.
    to_pwm: Option<bool>,
    uses_pwm: bool,
    mode_was_sent: bool,
    /// Whether this frame is a TM1721's key read, whose bytes are not the host's.
    reads_keys: bool,
    ram: [Option<u8>; 16],
    settings: Settings,
}

impl Model {
    /// A chip whose RAM is unknown.
    pub fn new(spec: &'static Spec, setup: Setup) -> Self {
        Self {
            spec,
            setup,
            interface: Interface::new(setup, spec.clock_pulse_ns),
            counter: Counter::new(setup),
            to_pwm: Some(false),
            uses_pwm: false,
            mode_was_sent: false,
            reads_keys: false,
            ram: [None; 16],
            settings: Settings {
                display_on: setup.at_power_on(false),
                bias: setup.at_power_on(Bias::Third),
                contrast: setup.at_power_on(Contrast::MAX),
                work_mode: setup.at_power_on(WorkMode::Segments),
                pwm: [setup.at_power_on(PwmLevel::MIN); 4],
            },
        }
    }

    /// The output pins, until RAM or a setting changes.
    pub fn outputs(&self) -> Outputs {
        Outputs::new(self.spec, self.settings, self.ram(0))
    }

    /// The RAM as a panel reads it.
    pub fn bits(&self) -> Bits {
        Bits::of_bytes(&self.ram)
    }

    fn command(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        self.counter.start_frame();
        let at = (time, self.setup.chip, code);
        let decoded = Command::decode(code);
        self.reads_keys = code & 0xCB == 0x42;
        let Some(command) = crate::Command::report(
            at,
            decoded,
            crate::Command::Tm1722,
            if self.reads_keys { Rule::Tm1721Keys } else { Rule::UndefinedCommand },
            out,
        ) else {
            return;
        };
        // Only a data set's spare bits are plain don't-cares.
        if command.encode() != code && code >> 6 != 1 {
            out.flag(time, Rule::ReservedBits);
        }
        let before = self.settings(0);
        match command {
            Command::WorkMode(mode) => self.set_mode(time, mode, out),
            Command::Write(addressing) | Command::WritePwm(addressing) => {
                let to_pwm = matches!(command, Command::WritePwm(_));
                (self.to_pwm, self.uses_pwm) = (Some(to_pwm), self.uses_pwm || to_pwm);
                self.counter.data_set(addressing);
            }
            Command::DisplayControl { on, bias, contrast } => self.control(on, bias, contrast),
            Command::Address(address) => self.counter.address_set(address.get()),
            _ => {}
        }
        self.report(time, before, out);
    }

    fn set_mode(&mut self, time: i64, mode: WorkMode, out: &mut impl Observer) {
        let (on, was_written) = (self.settings.display_on == Some(true), self.all_written());
        let changed = self.settings.work_mode.replace(mode).is_some_and(|before| before != mode);
        if changed && (self.mode_was_sent || on) {
            out.flag(time, Rule::ModeChangedInUse);
        }
        // A PWM pin that turns into a segment pin brings its RAM on show.
        if on && was_written && !self.all_written() {
            out.flag(time, Rule::UnwrittenRam);
        }
        self.mode_was_sent = true;
    }

    fn all_written(&self) -> bool {
        self.bits().knows(&self.settings.visible(self.spec))
    }

    fn control(&mut self, on: bool, bias: Bias, contrast: Contrast) {
        self.settings = Settings {
            display_on: Some(on),
            bias: Some(bias),
            contrast: Some(contrast),
            ..self.settings
        };
    }

    fn report(&self, time: i64, before: crate::Settings, out: &mut impl Observer) {
        self.settings(0).report((time, self.setup.chip), before, || self.all_written(), out);
    }

    #[inline]
    fn data(&mut self, time: i64, target: Target, byte: Option<u8>, out: &mut impl Observer) {
        let at = (time, self.setup.chip);
        if let (Some(false), Target::Address(address), Some(1..)) = (self.to_pwm, target, byte)
            && self.spec.wired(WorkMode::Segments).bytes().get(usize::from(address)) == Some(&0)
        {
            out.flag(time, Rule::ReservedBits);
        }
        match (self.to_pwm, target, byte) {
            (Some(false), ..) | (_, Target::Nowhere | Target::Address(16..), _) => {
                store(at, &mut self.ram, target, byte, out)
            }
            // A3 is ignored among the PWM registers.
            (Some(true), Target::Address(address), Some(byte)) => {
                self.write_pwm(time, address & 7, byte, out)
            }
            (to_pwm, ..) => {
                if to_pwm.is_none() {
                    store(at, &mut self.ram, target, None, out);
                }
                let before = self.settings(0);
                self.settings.pwm = [None; 4];
                self.report(time, before, out);
            }
        }
    }

    #[cold]
    fn lose(&mut self, time: i64, loss: FrameLoss, out: &mut impl Observer) {
        if loss == FrameLoss::NextField {
            let target = self.counter.lose_count();
            return self.data(time, target, None, out);
        }
        let (before, mut unknown) =
            (self.settings(0), Self::new(self.spec, self.setup.joining_late()));
        if loss == FrameLoss::Everything {
            forget((time, self.setup.chip), &mut self.ram, 0..16, out);
        } else {
            unknown.settings.pwm = self.settings.pwm;
        }
        (self.settings, self.counter) = (unknown.settings, unknown.counter);
        (self.to_pwm, self.mode_was_sent) = ((!self.uses_pwm).then_some(false), false);
        self.report(time, before, out);
    }

    fn write_pwm(&mut self, time: i64, address: u8, byte: u8, out: &mut impl Observer) {
        let Some(channel) = super::channel_at(address) else {
            // A burst from PWM0 has to cross address 1.
            if address != 1 {
                out.flag(time, Rule::ReservedBits);
            }
            return out.event(time, self.setup.chip, Event::Dropped(byte));
        };
        let (before, level) = (self.settings(0), PwmLevel::saturating(byte & 0x3F));
        self.settings.pwm[usize::from(address)] = Some(level);
        out.event(time, self.setup.chip, Event::Pwm(channel, level));
        self.report(time, before, out);
    }
}

impl Sealed for Model {}

impl PinModel for Model {
    #[inline]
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
            Received::Data(_) if self.reads_keys => {}
            Received::Data(byte) => {
                let target = self.counter.next(time, out);
                self.data(time, target, byte, out);
            }
        }
        if self.interface.frame_is_over() {
            let loss = self.interface.end_frame(time, out);
            if loss != FrameLoss::Nothing {
                self.lose(time, loss, out);
            }
            self.interface.report_end(time, out);
        }
    }

    fn drive(&self, _: i64) -> Drive {
        Drive::NONE
    }

    fn sample(&self, _: i64, _: &mut impl Observer) {}

    fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer) {
        let mut noise = Noise(seed);
        noise.fill(time, self.setup.chip, &mut self.ram, 0xFF, out);
        let bias = if noise.flag() { Bias::Half } else { Bias::Third };
        self.control(noise.flag(), bias, Contrast::saturating(noise.byte() & 7));
        let modes = [WorkMode::Segments, WorkMode::Pwm3, WorkMode::Pwm23, WorkMode::Pwm023];
        self.settings.work_mode = Some(modes[usize::from(noise.byte() & 3)]);
        for channel in PwmChannel::ALL {
            self.settings.pwm[usize::from(channel.address().get())] =
                PwmLevel::new(noise.byte() & 0x3F);
        }
        self.to_pwm = Some(noise.flag());
        self.counter.scramble(&mut noise);
        out.event(time, self.setup.chip, Event::Settings(self.settings(0)));
    }

    fn ram(&self, _: u8) -> &[Option<u8>] {
        &self.ram
    }

    fn settings(&self, _: u8) -> crate::Settings {
        crate::Settings::Tm1722(self.settings)
    }
}
