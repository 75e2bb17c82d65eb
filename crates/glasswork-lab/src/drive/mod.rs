//! Runs the firmware drivers from a host, on any panel chosen at run time.
//!
//! ```
//! use std::rc::Rc;
//!
//! use glasswork_lab::bench::Bench;
//! use glasswork_lab::drive::Display;
//! use glasswork_lab::panel::Panel;
//!
//! let panel = Panel::load("pdc-6x1")?;
//! let bench = Rc::new(Bench::new(&panel));
//! let mut display = Display::new(&panel, bench.clone())?;
//! display.fill(true);
//! display.flush()?;
//! assert_eq!(bench.screen().chips()[0].ram_hex(), "f".repeat(32));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod driver;
mod error;
mod lines;

use std::rc::Rc;
use std::time::Duration;

use glasswork::keys::Keys;
use glasswork::{Ram, ht1621, tm1628, tm1722};

pub(crate) use self::driver::{Connection, Drawing, Driver, SerialBus, Setting, TwoWireBus};
pub use self::error::Error;
pub(crate) use self::lines::Handle;
pub use self::lines::Lines;
use crate::Hardware;
use crate::image::Image;
use crate::panel::Panel;

/// A panel's drivers. As in firmware, drawing and the `set_` methods take effect at the next flush.
#[derive(Debug)]
pub struct Display {
    panel: Panel,
    drivers: Vec<Box<dyn Driver>>,
}

impl Display {
    /// Drivers with the panel's settings and a blank picture. Nothing is sent yet.
    pub fn new(panel: &Panel, lines: Rc<dyn Lines>) -> Result<Self, Error> {
        Self::with_delays(panel, lines, Duration::ZERO)
    }

    /// The same with every bus delay `least` or longer, for long wires and slow level shifters.
    pub fn with_delays(
        panel: &Panel,
        lines: Rc<dyn Lines>,
        least: Duration,
    ) -> Result<Self, Error> {
        let hardware = Hardware::from(panel);
        if let Some(pin) =
            hardware.pins().into_iter().find(|&pin| !hardware.is_optional(pin) && !lines.has(pin))
        {
            return Err(Error::MissingLine(pin));
        }
        let least_delay = least.as_nanos().try_into().unwrap_or(u32::MAX);
        let chip = hardware.chip();
        let drivers = chip.member().drivers(panel, &Connection { lines, hardware, least_delay })?;
        Ok(Self { panel: panel.clone(), drivers })
    }

    /// Draws on segment chips, one RAM each from the left. A graphic module is left as it is.
    pub fn set_rams(&mut self, rams: &[Ram]) {
        self.drivers.iter_mut().zip(rams).for_each(|(driver, ram)| driver.draw(Drawing::Ram(ram)));
    }

    /// Draws on a graphic module from its top left, and clears the rest. Segment chips are left as they are.
    pub fn set_image(&mut self, image: &Image) {
        self.drivers.iter_mut().for_each(|driver| driver.draw(Drawing::Image(image)));
    }

    /// Lights everything, which needs no wiring map, or clears everything.
    pub fn fill(&mut self, lit: bool) {
        self.drivers.iter_mut().for_each(|driver| driver.draw(Drawing::Fill(lit)));
    }

    /// Sets an LED driver's brightness.
    pub fn set_brightness(&mut self, brightness: tm1628::Brightness) -> Result<(), Error> {
        self.set(Setting::Brightness(brightness))
    }

    /// Sets a TM1722's LCD voltage.
    pub fn set_contrast(&mut self, contrast: tm1722::Contrast) -> Result<(), Error> {
        self.set(Setting::Contrast(contrast))
    }

    /// Sets a TM1722's PWM output. The panel's work mode must give it a pin.
    pub fn set_pwm(
        &mut self,
        channel: tm1722::PwmChannel,
        level: tm1722::PwmLevel,
    ) -> Result<(), Error> {
        self.set(Setting::Pwm(channel, level))
    }

    /// Sounds an HT1621's buzzer, or silences it.
    pub fn set_tone(&mut self, tone: Option<ht1621::Tone>) -> Result<(), Error> {
        self.set(Setting::Tone(tone))
    }

    /// Sends what changed. The first flush starts the chips.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.drivers.iter_mut().try_for_each(|driver| driver.flush())
    }

    /// Sends everything again, which repairs chips upset by noise.
    pub fn refresh(&mut self) -> Result<(), Error> {
        self.drivers.iter_mut().try_for_each(|driver| driver.refresh())
    }

    /// The keys that are down, for each chip from the left.
    pub fn read_keys(&mut self) -> Result<Vec<Keys>, Error> {
        if !self.panel.chip().has_keys() {
            return Err(Error::Lacks(self.panel.chip(), "keys"));
        }
        let drivers = self.drivers.iter_mut();
        self.panel.with_key_codes(|codes| drivers.map(|driver| driver.read_keys(codes)).collect())
    }

    fn set(&mut self, setting: Setting) -> Result<(), Error> {
        for driver in &mut self.drivers {
            if !driver.set(setting)? {
                return Err(Error::Lacks(self.panel.chip(), setting.feature()));
            }
        }
        Ok(())
    }
}
