//! What to send next.

use super::{Bias, Chip, ClockSource, Command, Commons, Id, Irq, Tone, burst};
use crate::bus::SerialTiming;
use crate::bus::serial::Frame;
use crate::segment::{Planner, Shadow};
use crate::trust::{UNKNOWN, update};

#[derive(Debug)]
pub(super) struct State<C> {
    pub(super) chip: C,
    pub(super) shadow: Shadow,
    pub(super) awake: bool,
    pub(super) lcd_on: bool,
    /// The settings, as command codes. Those that stand for several commands are told by the last.
    clock: u8,
    drive: u8,
    tone: u8,
    irq: u8,
    time_base: u8,
    blank: bool,
    sent: Sent,
}

/// The last command of each kind, as the chip has it.
#[derive(Debug)]
struct Sent {
    system: u8,
    lcd: u8,
    clock: u8,
    drive: u8,
    tone: u8,
    irq: u8,
    time_base: u8,
}

impl Sent {
    const fn all(code: u8) -> Self {
        Self {
            system: code,
            lcd: code,
            clock: code,
            drive: code,
            tone: code,
            irq: code,
            time_base: code,
        }
    }
}

const SYS_DIS: u8 = Command::SysDis.encode();
const SYS_EN: u8 = Command::SysEn.encode();
const LCD_OFF: u8 = Command::LcdOff.encode();
const LCD_ON: u8 = Command::LcdOn.encode();
const TONE_OFF: u8 = Command::ToneOff.encode();
const IRQ_DIS: u8 = Command::IrqDis.encode();
const WDT_EN: u8 = Command::WdtEn.encode();

/// Appends a command. Successive commands share one ID.
pub(super) fn push_command(frame: &mut Frame, code: u8) {
    if frame.is_empty() {
        burst::push_id(frame, Id::Command);
    }
    frame.push_high_bits(code, 9);
}

#[inline(never)]
fn push_if_new(frame: &mut Frame, sent: &mut u8, code: u8) -> bool {
    let new = update(sent, code);
    if new {
        push_command(frame, code);
    }
    new
}

impl<C: Chip> State<C> {
    pub(super) const fn new(chip: C) -> Self {
        Self {
            chip,
            shadow: Shadow::new(),
            awake: true,
            lcd_on: true,
            clock: Command::Clock(ClockSource::Rc256k).encode(),
            drive: Command::BiasCom { bias: Bias::Third, commons: Commons::Four }.encode(),
            tone: TONE_OFF,
            irq: IRQ_DIS,
            time_base: 0,
            blank: false,
            sent: Sent::all(0),
        }
    }

    pub(super) const fn set_clock(&mut self, source: ClockSource) {
        self.clock = Command::Clock(source).encode();
    }

    pub(super) const fn set_drive(&mut self, bias: Bias, commons: Commons) {
        self.drive = Command::BiasCom { bias, commons }.encode();
    }

    pub(super) const fn set_tone(&mut self, tone: Option<Tone>) {
        self.tone = match tone {
            Some(tone) => Command::Tone(tone).encode(),
            None => TONE_OFF,
        };
    }

    pub(super) const fn set_irq(&mut self, irq: Irq) {
        (self.irq, self.time_base) = match irq {
            Irq::Off => (IRQ_DIS, 0),
            Irq::Timer(rate) => (Command::TimerEn.encode(), Command::TimeBase(rate).encode()),
            Irq::Watchdog(rate) => (WDT_EN, Command::TimeBase(rate).encode()),
        };
    }

    fn push_settings(&mut self, frame: &mut Frame) {
        let lost = self.sent.system == UNKNOWN;
        push_if_new(frame, &mut self.sent.system, SYS_EN);
        if lost {
            push_command(frame, Command::Normal.encode());
        }
        push_if_new(frame, &mut self.sent.clock, self.clock);
        push_if_new(frame, &mut self.sent.drive, self.drive);
        if push_if_new(frame, &mut self.sent.tone, self.tone) && self.tone != TONE_OFF {
            push_command(frame, Command::ToneOn.encode());
        }
        if self.chip.spec().full {
            self.push_irq(frame);
        }
    }

    fn push_irq(&mut self, frame: &mut Frame) {
        if !(update(&mut self.sent.irq, self.irq)
            | update(&mut self.sent.time_base, self.time_base))
        {
            return;
        }
        if self.irq == IRQ_DIS {
            push_command(frame, IRQ_DIS);
            push_command(frame, Command::TimerDis.encode());
            push_command(frame, Command::WdtDis.encode());
        } else {
            // Holtek asks for a clear before either is enabled.
            let clear = if self.irq == WDT_EN { Command::ClrWdt } else { Command::ClrTimer };
            push_command(frame, self.time_base);
            push_command(frame, clear.encode());
            push_command(frame, self.irq);
            push_command(frame, Command::IrqEn.encode());
        }
    }
}

impl<C: Chip> Planner for State<C> {
    const TIMING: &'static SerialTiming = &SerialTiming::HT1621;

    fn forget(&mut self, blank: bool) {
        self.shadow.forget();
        self.blank = blank;
        self.sent = Sent::all(UNKNOWN);
    }

    fn plan(&mut self, frame: &mut Frame, whole_bytes: bool) {
        // That a stopped chip takes data is unconfirmed, so changes wait for the wake.
        if !self.awake && self.sent.system == SYS_DIS {
            return;
        }
        let lcd = if self.awake && self.lcd_on { LCD_ON } else { LCD_OFF };
        if core::mem::take(&mut self.blank) || lcd == LCD_OFF {
            push_if_new(frame, &mut self.sent.lcd, LCD_OFF);
        }
        self.push_settings(frame);
        if let Some(first) = burst::next_change(&self.shadow, 0) {
            if frame.is_empty() {
                burst::write(&mut self.shadow, first, whole_bytes, frame);
            }
        } else if self.awake {
            push_if_new(frame, &mut self.sent.lcd, lcd);
        } else {
            push_if_new(frame, &mut self.sent.system, SYS_DIS);
        }
    }
}
