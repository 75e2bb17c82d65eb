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

mod error;
mod lines;

use std::rc::Rc;
use std::time::Duration;

use glasswork::bus::{BitBang, Parallel, ParallelTiming, Serial, SerialTiming, Wired};
use glasswork::keys::Keys;
use glasswork::{Ram, ht1621, ks0108, tm1628, tm1722};
use glasswork_model::Pin;

pub use self::error::Error;
use self::lines::Handle;
pub use self::lines::Lines;
use crate::image::Image;
use crate::panel::Panel;
use crate::{Chip, Hardware};

type SerialBus = Serial<Handle, BitBang<Handle, Handle, Handle>, SerialTiming>;
type ParallelBus =
    Parallel<Handle, Handle, Handle, Handle, Handle, Wired<Handle>, Wired<Handle>, ParallelTiming>;

#[derive(Debug)]
enum Drivers {
    Tm1628(Vec<tm1628::Driver<SerialBus, tm1628::Spec>>),
    Tm1722(Vec<tm1722::Driver<SerialBus, tm1722::Spec>>),
    Ht1621(Vec<ht1621::Driver<SerialBus, ht1621::Spec>>),
    Ks0108(Box<ks0108::Driver<ParallelBus, ks0108::Buffered<4>>>),
}

/// Calls a method that all four drivers have, on each.
macro_rules! each_driver {
    ($display:expr, $method:ident) => {
        match &mut $display.drivers {
            Drivers::Tm1628(drivers) => drivers.iter_mut().try_for_each(|driver| driver.$method()),
            Drivers::Tm1722(drivers) => drivers.iter_mut().try_for_each(|driver| driver.$method()),
            Drivers::Ht1621(drivers) => drivers.iter_mut().try_for_each(|driver| driver.$method()),
            Drivers::Ks0108(driver) => driver.$method(),
        }
        .map_err(Error::of_driver)
    };
}

/// A panel's drivers. As in firmware, drawing and the `set_` methods take effect at the next flush.
#[derive(Debug)]
pub struct Display {
    chip: Chip,
    drivers: Drivers,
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
        let least = least.as_nanos().try_into().unwrap_or(u32::MAX);
        let handle = |pins: &[Pin]| Handle::new(&lines, pins);
        let buses = |timing: SerialTiming| {
            let (clock, data) = hardware.serial_lines();
            hardware.selects().iter().map(move |&select| {
                let shared = BitBang::new(handle(&[clock]), handle(&[data]), handle(&[]));
                Serial::new(handle(&[select]), shared).with_timing(timing.at_least(least))
            })
        };
        let drivers = match hardware.chip() {
            Chip::Tm1628(spec) => Drivers::Tm1628(
                buses(SerialTiming::TM1628)
                    .map(|bus| leds(bus, spec, panel))
                    .collect::<Result<_, _>>()?,
            ),
            Chip::Tm1722(spec) => Drivers::Tm1722(
                buses(SerialTiming::TM1722).map(|bus| lcd_with_pwm(bus, spec, panel)).collect(),
            ),
            Chip::Ht1621(spec) => Drivers::Ht1621(
                buses(SerialTiming::HT1621).map(|bus| lcd_with_buzzer(bus, spec, panel)).collect(),
            ),
            Chip::Ks0108(_) => {
                // The module's clock is unknown, so without polling the wait must suit the slowest.
                let bus = Parallel::new(
                    handle(&[Pin::Rs]),
                    handle(&[Pin::E]),
                    handle(hardware.selects()),
                    handle(&Pin::DB),
                    handle(&[]),
                )
                .with_rw(handle(&[Pin::Rw]))
                .with_reset(handle(&[Pin::Rst]))
                .with_timing(ParallelTiming::KS0108_ANY_CLOCK.at_least(least));
                let module = hardware.graphic().unwrap_or(ks0108::Module::ACTIVE_HIGH_128);
                let mut driver = ks0108::Driver::new(bus, module, ks0108::Buffered::new());
                driver.set_polling(lines.has(Pin::Rw));
                Drivers::Ks0108(Box::new(driver))
            }
        };
        Ok(Self { chip: hardware.chip(), drivers })
    }

    /// Draws on segment chips, one RAM each from the left. A graphic module is left as it is.
    pub fn set_rams(&mut self, rams: &[Ram]) {
        self.rams().into_iter().zip(rams).for_each(|(shadow, ram)| *shadow = *ram);
    }

    /// Draws on a graphic module from its top left, and clears the rest. Segment chips are left as they are.
    pub fn set_image(&mut self, image: &Image) {
        if let Drivers::Ks0108(driver) = &mut self.drivers {
            for x in (0..=u8::MAX).take(driver.module().width().into()) {
                (0..64).for_each(|y| driver.set_pixel(x, y, image.pixel(x.into(), y.into())));
            }
        }
    }

    /// Lights everything, which needs no wiring map, or clears everything.
    pub fn fill(&mut self, lit: bool) {
        self.set_rams(&[if lit { Ram::FULL } else { Ram::CLEAR }; 4]);
        if let Drivers::Ks0108(driver) = &mut self.drivers {
            driver.fill(lit);
        }
    }

    /// Sets an LED driver's brightness.
    pub fn set_brightness(&mut self, brightness: tm1628::Brightness) -> Result<(), Error> {
        let Drivers::Tm1628(drivers) = &mut self.drivers else {
            return Err(Error::Lacks(self.chip, "brightness control"));
        };
        drivers.iter_mut().for_each(|driver| driver.set_brightness(brightness));
        Ok(())
    }

    /// Sets a TM1722's LCD voltage.
    pub fn set_contrast(&mut self, contrast: tm1722::Contrast) -> Result<(), Error> {
        let Drivers::Tm1722(drivers) = &mut self.drivers else {
            return Err(Error::Lacks(self.chip, "contrast command"));
        };
        drivers.iter_mut().for_each(|driver| driver.set_contrast(contrast));
        Ok(())
    }

    /// Sets a TM1722's PWM output. The panel's work mode must give it a pin.
    pub fn set_pwm(
        &mut self,
        channel: tm1722::PwmChannel,
        level: tm1722::PwmLevel,
    ) -> Result<(), Error> {
        let Drivers::Tm1722(drivers) = &mut self.drivers else {
            return Err(Error::Lacks(self.chip, "PWM outputs"));
        };
        Ok(drivers.iter_mut().try_for_each(|driver| driver.set_pwm(channel, level))?)
    }

    /// Sounds an HT1621's buzzer, or silences it.
    pub fn set_tone(&mut self, tone: Option<ht1621::Tone>) -> Result<(), Error> {
        let Drivers::Ht1621(drivers) = &mut self.drivers else {
            return Err(Error::Lacks(self.chip, "buzzer"));
        };
        drivers.iter_mut().for_each(|driver| driver.set_tone(tone));
        Ok(())
    }

    /// Sends what changed. The first flush starts the chips.
    pub fn flush(&mut self) -> Result<(), Error> {
        each_driver!(self, flush)
    }

    /// Sends everything again, which repairs chips upset by noise.
    pub fn refresh(&mut self) -> Result<(), Error> {
        each_driver!(self, refresh)
    }

    /// The keys that are down, for each chip from the left.
    pub fn read_keys(&mut self) -> Result<Vec<Keys>, Error> {
        match &mut self.drivers {
            Drivers::Tm1628(drivers) if self.chip.key_matrix().is_some() => drivers
                .iter_mut()
                .map(|driver| driver.read_keys().map_err(Error::of_driver))
                .collect(),
            _ => Err(Error::Lacks(self.chip, "keys")),
        }
    }

    fn rams(&mut self) -> Vec<&mut Ram> {
        match &mut self.drivers {
            Drivers::Tm1628(drivers) => drivers.iter_mut().map(|driver| driver.ram_mut()).collect(),
            Drivers::Tm1722(drivers) => drivers.iter_mut().map(|driver| driver.ram_mut()).collect(),
            Drivers::Ht1621(drivers) => drivers.iter_mut().map(|driver| driver.ram_mut()).collect(),
            Drivers::Ks0108(_) => Vec::new(),
        }
    }
}

fn leds(
    bus: SerialBus,
    spec: &tm1628::Spec,
    panel: &Panel,
) -> Result<tm1628::Driver<SerialBus, tm1628::Spec>, Error> {
    let mut driver = tm1628::Driver::new(bus, *spec);
    driver.set_grids(panel.grids().unwrap_or(spec.power_on_grids))?;
    driver.set_brightness(panel.brightness().unwrap_or(driver.brightness()));
    Ok(driver)
}

fn lcd_with_pwm(
    bus: SerialBus,
    spec: &tm1722::Spec,
    panel: &Panel,
) -> tm1722::Driver<SerialBus, tm1722::Spec> {
    let mut driver =
        tm1722::Driver::new(bus, *spec).with_work_mode(panel.work_mode().unwrap_or_default());
    driver.set_bias(panel.bias().unwrap_or(tm1722::Bias::Third));
    driver.set_contrast(panel.contrast().unwrap_or(driver.contrast()));
    driver
}

fn lcd_with_buzzer(
    bus: SerialBus,
    spec: &ht1621::Spec,
    panel: &Panel,
) -> ht1621::Driver<SerialBus, ht1621::Spec> {
    let mut driver = ht1621::Driver::new(bus, *spec);
    driver.set_bias(
        panel.bias().unwrap_or(ht1621::Bias::Third),
        panel.commons().unwrap_or(ht1621::Commons::Four),
    );
    driver
}
