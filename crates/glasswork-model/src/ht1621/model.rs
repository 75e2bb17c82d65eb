//! Frames, commands and RAM.

use glasswork::ht1621::{Bias, Command, Commons, Id, Spec, Tone};

use super::interface::{Edge, Interface};
use super::timer::Timer;
use super::{Outputs, Settings};
use crate::doubt::{FrameDoubt, FrameLoss, forget};
use crate::model::sealed::Sealed;
use crate::noise::Noise;
use crate::three_wire::{Target, store};
use crate::{Bits, Doubt, Drive, Event, Levels, Observer, Pin, PinModel, Rule, Setup};

/// The clocks of an ID, an address and one nibble.
const SHORTEST_WRITE: u32 = 13;

/// The field that the next bits belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    Id,
    Command,
    Address(Id),
    Data(Id),
    /// The rest of a frame whose ID the chip does not know, or that is in doubt.
    Ignored,
}

/// The bits of a field so far, the latest in bit 0.
#[derive(Clone, Copy, Debug, Default)]
struct ShiftRegister {
    bits: u16,
    len: u8,
}

impl ShiftRegister {
    /// Adds a bit, and gives the field once it has `width` bits.
    #[inline]
    fn push(&mut self, bit: bool, width: u8) -> Option<u16> {
        (self.bits, self.len) = (self.bits << 1 | u16::from(bit), self.len + 1);
        (self.len == width).then(|| core::mem::take(self).bits)
    }

    /// Adds a bit of a nibble, which comes D0 first.
    #[inline]
    fn push_data(&mut self, bit: bool) -> Option<u8> {
        self.push(bit, 4).map(|bits| (bits as u8).reverse_bits() >> 4)
    }
}

/// One chip of the HT1621 family.
#[derive(Clone, Debug)]
pub struct Model {
    spec: &'static Spec,
    setup: Setup,
    interface: Interface,
    field: Field,
    /// Rises of /WR in this frame.
    clocks: u32,
    doubt: FrameDoubt,
    written: ShiftRegister,
    read: ShiftRegister,
    /// The level that the chip puts on DATA.
    answer: Option<bool>,
    address: u8,
    ram: [Option<u8>; 32],
    settings: Settings,
    timer: Timer,
}

impl Model {
    /// A chip whose RAM is unknown.
    pub fn new(spec: &'static Spec, setup: Setup) -> Self {
        Self {
            spec,
            setup,
            interface: Interface::new(spec, setup),
            field: Field::Id,
            clocks: 0,
            doubt: FrameDoubt::default(),
            written: ShiftRegister::default(),
            read: ShiftRegister::default(),
            answer: None,
            address: 0,
            ram: [None; 32],
            settings: Settings::new(setup),
            timer: Timer::default(),
        }
    }

    /// The output pins, until RAM or a setting changes.
    pub fn outputs(&self) -> Outputs {
        Outputs::new(self.spec, self.settings, self.ram(0))
    }

    /// The RAM as a panel reads it.
    pub fn bits(&self) -> Bits {
        Bits::of_nibbles(&self.ram)
    }

    #[inline]
    fn write_bit(&mut self, time: i64, bit: bool, out: &mut impl Observer) {
        self.clocks = self.clocks.saturating_add(1);
        match self.field {
            Field::Data(id) => self.data_bit(time, id, bit, out),
            Field::Id => {
                if let Some(id) = self.written.push(bit, 3) {
                    self.field = match Id::decode(id as u8) {
                        _ if !self.doubt.believes_header() => Field::Ignored,
                        Ok(Id::Command) => Field::Command,
                        Ok(id) if id == Id::Write || self.spec.has_read => Field::Address(id),
                        _ => {
                            out.flag(time, Rule::UndefinedCommand);
                            Field::Ignored
                        }
                    };
                }
            }
            Field::Command => {
                // That a command acts on its ninth clock is unconfirmed.
                if let Some(bits) = self.written.push(bit, 9) {
                    match self.doubt.if_certain((bits >> 1) as u8) {
                        Some(code) => self.command(time, code, out),
                        None => self.lose(time, FrameLoss::Settings, out),
                    }
                }
            }
            Field::Address(id) => {
                if let Some(address) = self.written.push(bit, 6) {
                    let known = self.doubt.believes_header();
                    self.field = if known { Field::Data(id) } else { Field::Ignored };
                    self.address = address as u8;
                }
            }
            Field::Ignored => {}
        }
    }

    #[inline]
    fn data_bit(&mut self, time: i64, id: Id, bit: bool, out: &mut impl Observer) {
        if self.answer.is_some() && self.interface.rd_is_pulsing() {
            out.flag(time, Rule::Contention);
        }
        if id == Id::Write {
            (self.answer, self.read) = (None, ShiftRegister::default());
            if let Some(nibble) = self.written.push_data(bit) {
                // No wrap after address 31; that is unconfirmed.
                let (target, nibble) =
                    (Target::Address(self.address), self.doubt.if_certain(nibble));
                store((time, self.setup.chip), &mut self.ram, target, nibble, out);
                self.address = self.address.saturating_add(1);
            }
        }
    }

    fn command(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        let at = (time, self.setup.chip, code);
        let decoded = Command::decode(code);
        let Some(command) = crate::Command::report(
            at,
            decoded,
            crate::Command::Ht1621,
            Rule::UndefinedCommand,
            out,
        ) else {
            return;
        };
        if !self.spec.has(command) {
            // A clock source that has no pins could stop the chip; the other extras are harmless.
            let rule = if matches!(command, Command::Clock(_)) {
                Rule::UndefinedCommand
            } else {
                Rule::MissingCommand
            };
            return out.flag(time, rule);
        }
        let before = self.settings(0);
        self.timer.command(time, &self.settings, command);
        self.settings.apply(command);
        let all_written = || self.bits().knows(&self.settings.visible());
        self.settings(0).report((time, self.setup.chip), before, all_written, out);
    }

    fn cell(&self) -> Option<u8> {
        self.ram.get(usize::from(self.address)).copied().flatten()
    }

    fn present_bit(&mut self) {
        if matches!(self.field, Field::Data(_)) {
            let nibble = self.cell().unwrap_or_else(|| Noise(self.address.into()).byte());
            self.answer = Some(nibble >> self.read.len & 1 == 1);
        }
    }

    fn read_bit(&mut self, time: i64, bit: bool, out: &mut impl Observer) {
        let (Field::Data(id), Some(_)) = (self.field, self.answer) else { return };
        let Some(value) = self.read.push_data(bit) else { return };
        if self.address >= 32 {
            out.flag(time, Rule::PastEndOfRam);
        }
        if let Some(value) = self.doubt.if_certain(value) {
            let (address, expected) = (Some(self.address.into()), self.cell());
            out.event(time, self.setup.chip, Event::Read { address, value, expected });
        }
        // In a read-modify-write the address waits for the write.
        if id == Id::Read {
            self.address = self.address.saturating_add(1);
        }
    }

    /// Takes the doubt of the next pin change. Returns whether the change is to be passed over.
    #[cold]
    fn doubt(&mut self, time: i64, levels: Levels, out: &mut impl Observer) -> bool {
        match levels.doubt() {
            Some(Doubt::Bus) => {
                self.lose(time, FrameLoss::Everything, out);
                *self =
                    Self { setup: self.setup, ..Self::new(self.spec, self.setup.joining_late()) };
                return true;
            }
            Some(doubt) if self.interface.is_selected(levels) => {
                self.doubt.raise(doubt);
                if doubt == Doubt::Frame {
                    self.lose(time, FrameLoss::Everything, out);
                    self.field = Field::Ignored;
                }
            }
            _ => {}
        }
        false
    }

    #[cold]
    fn lose(&mut self, time: i64, loss: FrameLoss, out: &mut impl Observer) {
        let at = (time, self.setup.chip);
        match (loss, self.field) {
            (FrameLoss::NextField, Field::Data(Id::Write)) => {
                return forget(at, &mut self.ram, [self.address.into()], out);
            }
            (FrameLoss::NextField, Field::Data(_)) => return,
            (FrameLoss::Everything, _) => forget(at, &mut self.ram, 0..32, out),
            _ => {}
        }
        let before = self.settings(0);
        self.settings = Settings::new(self.setup.joining_late());
        self.settings(0).report(at, before, || true, out);
    }

    fn end_frame(&mut self, time: i64, out: &mut impl Observer) {
        let in_header = matches!(self.field, Field::Id | Field::Address(_) | Field::Ignored);
        let loss = self.doubt.end(self.clocks, in_header, SHORTEST_WRITE);
        if loss != FrameLoss::Nothing {
            self.lose(time, loss, out);
        }
        self.clocks = 0;
        if self.field == Field::Command && self.written.len == 8 {
            out.flag(time, Rule::CutCommand);
        } else if self.written.len > 0 || self.read.len > 0 {
            out.flag(time, Rule::PartialField);
        }
        if self.field != Field::Id || self.written.len > 0 {
            out.event(time, self.setup.chip, Event::End);
        }
        (self.field, self.written, self.read, self.answer) =
            (Field::Id, ShiftRegister::default(), ShiftRegister::default(), None);
    }
}

impl Sealed for Model {}

impl PinModel for Model {
    #[inline]
    fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        if levels.is_doubted() && self.doubt(time, levels, out) {
            return;
        }
        match self.interface.update(time, levels, out) {
            Edge::None => {}
            Edge::Write(bit) => self.write_bit(time, bit, out),
            Edge::Present => self.present_bit(),
            Edge::Read(bit) => self.read_bit(time, bit, out),
        }
        if self.interface.frame_ended(time, out) {
            self.end_frame(time, out);
        }
    }

    fn drive(&self, time: i64) -> Drive {
        let irq_low = self.timer.irq_low(time, &self.settings);
        let drive =
            Drive::NONE.with(Pin::Data, self.answer).with(Pin::Irq, irq_low.then_some(false));
        // No datasheet says when the chip lets go between the read and the write of a read-modify-write.
        let nibble_is_read = self.read.len == 0 && !self.interface.rd_is_pulsing();
        if self.field == Field::Data(Id::Write) && nibble_is_read {
            drive.yielding(Pin::Data.mask())
        } else {
            drive
        }
    }

    fn sample(&self, time: i64, out: &mut impl Observer) {
        if self.answer.is_some() {
            self.interface.check_sample(time, out);
        }
    }

    fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer) {
        let mut noise = Noise(seed);
        self.timer.advance(time, &self.settings);
        noise.fill(time, self.setup.chip, &mut self.ram, 0x0F, out);
        self.settings = Settings {
            system_enabled: Some(noise.flag()),
            lcd_on: Some(noise.flag()),
            bias: Some(if noise.flag() { Bias::Half } else { Bias::Third }),
            commons: Commons::new(2 + noise.byte() % 3),
            tone_on: Some(noise.flag()),
            tone: Some(if noise.flag() { Tone::Khz2 } else { Tone::Khz4 }),
            ..self.settings
        };
        out.event(time, self.setup.chip, Event::Settings(self.settings(0)));
    }

    fn ram(&self, _: u8) -> &[Option<u8>] {
        &self.ram
    }

    fn settings(&self, _: u8) -> crate::Settings {
        crate::Settings::Ht1621(self.settings)
    }
}
