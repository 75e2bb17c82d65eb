//! The state beside RAM, and how commands change it.

use glasswork::Ram;
use glasswork::ht1621::{Bias, ClockSource, Command, Commons, TimeBase, Tone};

use crate::Setup;

/// What is routed to /IRQ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IrqSource {
    /// Neither.
    Off,
    /// The time base, as a square wave.
    Timer,
    /// The watchdog's flag.
    Watchdog,
}

/// What decides how an HT1621 shows its RAM, sounds and interrupts. `None` is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Settings {
    /// Whether the oscillator runs.
    pub system_enabled: Option<bool>,
    /// Whether the bias generator is on.
    pub lcd_on: Option<bool>,
    /// The bias. It has no stated default.
    pub bias: Option<Bias>,
    /// The number of commons. It has no stated default.
    pub commons: Option<Commons>,
    /// Whether the buzzer is gated on. It sounds only while the oscillator runs.
    pub tone_on: Option<bool>,
    /// The buzzer's pitch. It has no stated default.
    pub tone: Option<Tone>,
    /// The system clock.
    pub clock: Option<ClockSource>,
    /// Whether /IRQ may be pulled low.
    pub irq_enabled: Option<bool>,
    /// What is routed to /IRQ.
    pub irq_source: Option<IrqSource>,
    /// The rate of the timer and the watchdog.
    pub time_base: Option<TimeBase>,
}

impl Settings {
    pub(super) fn new(setup: Setup) -> Self {
        Self {
            system_enabled: setup.at_power_on(false),
            lcd_on: setup.at_power_on(false),
            bias: None,
            commons: None,
            tone_on: setup.at_power_on(false),
            tone: None,
            clock: setup.at_power_on(ClockSource::Rc256k),
            irq_enabled: setup.at_power_on(false),
            irq_source: setup.at_power_on(IrqSource::Off),
            time_base: setup.at_power_on(TimeBase::MAX),
        }
    }

    /// Whether the glass shows anything: the oscillator runs and the bias generator is on.
    pub fn display_on(&self) -> Option<bool> {
        match (self.system_enabled, self.lcd_on) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (running, on) => running.and(on),
        }
    }

    /// The RAM bits that reach the glass. Unknown commons are taken to be four.
    pub fn visible(&self) -> Ram {
        let nibble = (1 << self.commons.map_or(4, Commons::get)) - 1;
        Ram::from_bytes([nibble << 4 | nibble; 16])
    }

    pub(super) fn apply(&mut self, command: Command) {
        match command {
            // An external clock cannot be stopped. That the LCD still goes off is unconfirmed.
            Command::SysDis if self.clock == Some(ClockSource::Ext256k) => {
                self.lcd_on = Some(false)
            }
            // That SYS DIS clears LCD-on and keeps the rest is unconfirmed.
            Command::SysDis => (self.system_enabled, self.lcd_on) = (Some(false), Some(false)),
            Command::SysEn => self.system_enabled = Some(true),
            Command::LcdOff | Command::LcdOn => self.lcd_on = Some(command == Command::LcdOn),
            Command::ToneOff | Command::ToneOn => self.tone_on = Some(command == Command::ToneOn),
            Command::IrqDis | Command::IrqEn => self.irq_enabled = Some(command == Command::IrqEn),
            Command::TimerEn => self.irq_source = Some(IrqSource::Timer),
            Command::WdtEn => self.irq_source = Some(IrqSource::Watchdog),
            Command::TimerDis if self.irq_source != Some(IrqSource::Timer) => {}
            // WDT DIS stops the time base too, since they share a counter.
            Command::TimerDis | Command::WdtDis => self.irq_source = Some(IrqSource::Off),
            Command::Clock(source) => self.clock = Some(source),
            Command::BiasCom { bias, commons } => {
                (self.bias, self.commons) = (Some(bias), Some(commons))
            }
            Command::Tone(tone) => self.tone = Some(tone),
            Command::TimeBase(rate) => self.time_base = Some(rate),
            _ => {}
        }
    }
}
