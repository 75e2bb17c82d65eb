//! What to send next.

use super::{Bias, Chip, ClockSource, Command, Commons, Id, Irq, Tone, burst};
use crate::InvalidCommand;
use crate::bus::SerialTiming;
use crate::bus::serial::Frame;
use crate::segment::{Planner, Shadow};
use crate::trust::{UNKNOWN, needs_sending};

/// The places of the commands in a list of settings, in the order they are sent.
mod slot {
    pub(super) const LCD: usize = 0;
    pub(super) const SYSTEM: usize = 1;
    pub(super) const NORMAL: usize = 2;
    pub(super) const CLOCK: usize = 3;
    pub(super) const DRIVE: usize = 4;
    pub(super) const PITCH: usize = 5;
    pub(super) const TONE: usize = 6;
    /// Three commands that start or stop the counter. From here on, only a chip with a timer has them.
    pub(super) const COUNTER: usize = 7;
    pub(super) const RATE: usize = 10;
    pub(super) const TIMER: usize = 11;
    pub(super) const IRQ: usize = 12;
    pub(super) const COUNT: usize = 13;
}

/// In a slot: nothing needs sending.
const EMPTY: u8 = UNKNOWN;
const LCD_OFF: u8 = Command::LcdOff.encode();
const TONE_OFF: u8 = Command::ToneOff.encode();
const TONE_ON: u8 = Command::ToneOn.encode();
const TIMER_EN: u8 = Command::TimerEn.encode();
const SYS_DIS: u8 = Command::SysDis.encode();
/// WDT EN starts the time base; TIMER EN is only said to route it. Holtek asks for a clear before each.
const START_TIMER: [u8; 3] =
    [Command::ClrWdt.encode(), Command::WdtEn.encode(), Command::ClrTimer.encode()];

/// The shadow comes last because an AVR reaches the first 64 bytes with shorter instructions.
#[derive(Debug)]
#[repr(C)]
pub(super) struct State<C> {
    pub(super) awake: bool,
    pub(super) lcd_on: bool,
    irq: Irq,
    /// Whether the commands for `irq` have all arrived.
    irq_started: bool,
    /// How far this flush has got through the RAM.
    address: u8,
    /// The commands that go before RAM is written.
    settings: [u8; slot::COUNT],
    /// The last command sent from each slot.
    sent: [u8; slot::COUNT],
    pub(super) shadow: Shadow,
    pub(super) chip: C,
}

/// Appends a command. Successive commands share one ID.
pub(super) fn push_command(frame: &mut Frame, code: u8) {
    if frame.is_empty() {
        burst::push_id(frame, Id::Command);
    }
    frame.push_high_bits(code, 9);
}

/// Makes a frame of commands leave MOSI high, since a low line draws more through the chip's pull-up
/// than the sleeping chip does. The last bit is padding, or a command's don't-care bit.
pub(super) fn end_commands(frame: &mut Frame, whole_bytes: bool) {
    if whole_bytes {
        frame.end_high();
    }
}

impl<C> State<C> {
    #[inline(always)]
    pub(super) const fn new(chip: C) -> Self {
        let mut state = Self {
            chip,
            shadow: Shadow::new(),
            awake: true,
            lcd_on: true,
            irq: Irq::Off,
            irq_started: false,
            settings: [EMPTY; slot::COUNT],
            sent: [0; slot::COUNT],
            address: 0,
        };
        state.set(slot::SYSTEM, Command::SysEn);
        // Power-on reset can fail, so nothing is left to it.
        state.set(slot::NORMAL, Command::Normal);
        state.set_clock(ClockSource::Rc256k);
        state.set_drive(Bias::Third, Commons::Four);
        state.set_tone(None);
        state.set_irq_commands(Irq::Off);
        state
    }

    pub(super) const fn set_clock(&mut self, source: ClockSource) {
        self.set(slot::CLOCK, Command::Clock(source));
    }

    #[inline(always)]
    pub(super) const fn drive(&self) -> Result<Command, InvalidCommand> {
        Command::decode(self.settings[slot::DRIVE])
    }

    pub(super) const fn set_drive(&mut self, bias: Bias, commons: Commons) {
        self.set(slot::DRIVE, Command::BiasCom { bias, commons });
    }

    #[inline(always)]
    pub(super) const fn set_tone(&mut self, tone: Option<Tone>) {
        if let Some(tone) = tone {
            self.set(slot::PITCH, Command::Tone(tone));
        }
        self.set(slot::TONE, if tone.is_some() { Command::ToneOn } else { Command::ToneOff });
    }

    pub(super) fn set_irq(&mut self, irq: Irq) {
        if self.irq != irq {
            (self.irq, self.irq_started) = (irq, false);
            self.set_irq_commands(irq);
            self.sent[slot::COUNTER..].fill(UNKNOWN);
        }
    }

    /// The clear comes before the rate: under a quicker one, the old count may be over at once.
    #[inline(always)]
    const fn set_irq_commands(&mut self, irq: Irq) {
        use Command::*;
        let (counter, rate, timer) = match irq {
            Irq::Off => ([IrqDis.encode(), TimerDis.encode(), WdtDis.encode()], EMPTY, EMPTY),
            Irq::Timer(rate) => (START_TIMER, TimeBase(rate).encode(), TIMER_EN),
            Irq::Watchdog(rate) => {
                ([ClrWdt.encode(), WdtEn.encode(), EMPTY], TimeBase(rate).encode(), EMPTY)
            }
        };
        self.settings[slot::COUNTER] = counter[0];
        self.settings[slot::COUNTER + 1] = counter[1];
        self.settings[slot::COUNTER + 2] = counter[2];
        self.settings[slot::RATE] = rate;
        self.settings[slot::TIMER] = timer;
        self.settings[slot::IRQ] = if matches!(irq, Irq::Off) { EMPTY } else { IrqEn.encode() };
    }

    #[inline(always)]
    const fn set(&mut self, slot: usize, command: Command) {
        self.settings[slot] = command.encode();
    }
}

impl<C: Chip> Planner for State<C> {
    type Format = SerialTiming;
    const FORMAT: &'static SerialTiming = &SerialTiming::HT1621;

    fn forget(&mut self, blank: bool) {
        self.shadow.forget();
        self.address = 0;
        self.sent = [UNKNOWN; slot::COUNT];
        if self.chip.spec().has_timer {
            self.irq_started &= !blank;
            if self.irq_started && self.settings[slot::TIMER] == TIMER_EN {
                // Starting a running timer again would show on /IRQ.
                self.sent[slot::COUNTER..slot::RATE].copy_from_slice(&START_TIMER);
            }
        }
        self.settings[slot::LCD] = if blank { LCD_OFF } else { EMPTY };
    }

    fn plan(&mut self, frame: &mut Frame, whole_bytes: bool) {
        // That a stopped chip takes data is unconfirmed, so changes wait for the wake.
        if !self.awake && self.sent[slot::SYSTEM] == SYS_DIS {
            return;
        }
        let lit = self.awake && self.lcd_on;
        if !lit {
            self.settings[slot::LCD] = LCD_OFF;
        }
        let slots = if self.chip.spec().has_timer { slot::COUNT } else { slot::COUNTER };
        for (sent, &code) in self.sent[..slots].iter_mut().zip(&self.settings) {
            // A refresh runs the oscillator for a moment even in sleep.
            let code = if code == TONE_ON && !self.awake { TONE_OFF } else { code };
            if needs_sending(sent, code) && code != EMPTY {
                push_command(frame, code);
            }
        }
        if self.chip.spec().has_timer && frame.is_empty() {
            self.irq_started = true;
        }
        if let Some(first) = burst::next_change(&self.shadow, self.address) {
            if frame.is_empty() {
                self.address = burst::write(&self.shadow, first, whole_bytes, frame);
            }
            return;
        }
        self.shadow.sent = self.shadow.ram;
        self.address = 0;
        if !self.awake {
            self.sent[slot::SYSTEM] = SYS_DIS;
            push_command(frame, SYS_DIS);
        } else if lit && needs_sending(&mut self.sent[slot::LCD], Command::LcdOn.encode()) {
            self.set(slot::LCD, Command::LcdOn);
            push_command(frame, Command::LcdOn.encode());
        }
        end_commands(frame, whole_bytes);
    }
}
