//! A firmware driver of any family, and what it is made from.

use std::fmt::Debug;
use std::rc::Rc;

use glasswork::bus::{BitBang, Serial, SerialTiming, TwoWire, TwoWireTiming};
use glasswork::keys::{KeyCodes, Keys};
use glasswork::{Ram, ht1621, tm1628, tm1722};
use glasswork_model::Pin;

use super::{Error, Handle, Lines};
use crate::Hardware;
use crate::image::Image;

/// The driver of one segment chip, or of a graphic module.
pub(crate) trait Driver: Debug {
    /// Passes over what is for the other kind of display.
    fn draw(&mut self, drawing: Drawing<'_>);

    /// `false` if the chip has no such setting.
    fn set(&mut self, setting: Setting) -> Result<bool, Error>;

    fn flush(&mut self) -> Result<(), Error>;

    fn refresh(&mut self) -> Result<(), Error>;

    /// The keys that are down, or on a panel with `codes` the button.
    fn read_keys(&mut self, codes: Option<KeyCodes<'_>>) -> Result<Keys, Error>;
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Drawing<'a> {
    Ram(&'a Ram),
    Image(&'a Image),
    /// Everything lit, or nothing.
    Fill(bool),
}

impl Drawing<'_> {
    /// Draws it into a segment driver's RAM.
    pub(crate) fn onto(self, ram: &mut Ram) {
        match self {
            Self::Ram(drawn) => *ram = *drawn,
            Self::Image(_) => {}
            Self::Fill(lit) => *ram = if lit { Ram::FULL } else { Ram::CLEAR },
        }
    }
}

/// What can be set while a display runs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Setting {
    Brightness(tm1628::Brightness),
    Contrast(tm1722::Contrast),
    Pwm(tm1722::PwmChannel, tm1722::PwmLevel),
    Tone(Option<ht1621::Tone>),
}

impl Setting {
    /// What a chip needs for it.
    pub(super) fn feature(self) -> &'static str {
        match self {
            Self::Brightness(_) => "brightness control",
            Self::Contrast(_) => "contrast command",
            Self::Pwm(..) => "PWM outputs",
            Self::Tone(_) => "buzzer",
        }
    }
}

pub(crate) type SerialBus = Serial<Handle, BitBang<Handle, Handle, Handle>, SerialTiming>;

pub(crate) type TwoWireBus = TwoWire<Handle, Handle, Handle, TwoWireTiming>;

/// Some hardware on its lines.
#[derive(Debug)]
pub(crate) struct Connection {
    pub(super) lines: Rc<dyn Lines>,
    pub(crate) hardware: Hardware,
    /// No delay of the bus may be shorter than this many nanoseconds.
    pub(crate) least_delay: u32,
}

impl Connection {
    pub(crate) fn has(&self, pin: Pin) -> bool {
        self.lines.has(pin)
    }

    /// Those of `pins` that are connected, as one pin or port.
    pub(crate) fn handle(&self, pins: &[Pin]) -> Handle {
        Handle::new(&self.lines, pins)
    }

    pub(crate) fn delay(&self) -> Handle {
        self.handle(&[])
    }

    /// The bus of a two-wire chip, slow enough for the modules that have 10 nF on their lines.
    pub(crate) fn two_wire_bus(&self) -> TwoWireBus {
        let mut timing = TwoWireTiming::STANDARD;
        timing.fall_ns = timing.fall_ns.max(self.least_delay);
        timing.rise_ns = timing.rise_ns.max(self.least_delay);
        TwoWire::new(self.handle(&[Pin::Clk]), self.handle(&[Pin::Dio]), self.delay())
            .with_timing(timing)
    }

    /// A driver for each select line of a serial bus.
    pub(crate) fn serial_drivers<D: Driver + 'static>(
        &self,
        timing: SerialTiming,
        driver: impl Fn(SerialBus) -> Result<D, Error>,
    ) -> Result<Vec<Box<dyn Driver>>, Error> {
        let (clock, data) = ([self.hardware.clock()], self.hardware.data());
        let drivers = self.hardware.selects().iter().map(|&select| {
            let shared = BitBang::new(self.handle(&clock), self.handle(&data), self.delay());
            let bus = Serial::new(self.handle(&[select]), shared);
            Ok(Box::new(driver(bus.with_timing(timing.at_least(self.least_delay)))?) as _)
        });
        drivers.collect()
    }
}
