//! What the user says about a capture.

use glasswork::ks0108::Module;
use glasswork_capture::Channel;
use glasswork_model::Pin;

use super::error::{Error, list};
use super::probe::Probe;
use crate::{Chip, Family, Hardware};

/// What is known of a bus beforehand. [`Bus::open`](super::Bus::open) finds the rest.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    chip: Option<Chip>,
    pub(super) hardware: Option<Hardware>,
    pins: Vec<PinHint>,
    pub(super) min_pulse: Option<i64>,
}

#[derive(Clone, Debug)]
enum PinHint {
    Typed(Pin, Probe),
    /// As `role=channel`, which can be read only beside the capture's names.
    Text(String),
}

/// What the user says of one role.
#[derive(Clone, Copy, Debug)]
pub(super) struct Given {
    pub(super) pin: Pin,
    /// `None` if it was not recorded.
    pub(super) channel: Option<usize>,
    pub(super) is_inverted: bool,
}

impl Hints {
    /// Fixes the chip. How many there are, and how they are selected, is still to be found.
    #[must_use]
    pub fn with_chip(self, chip: Chip) -> Self {
        Self { chip: Some(chip), ..self }
    }

    /// Fixes the chip, the number of chips and their selects. This overrides [`with_chip`](Self::with_chip).
    #[must_use]
    pub fn with_hardware(self, hardware: Hardware) -> Self {
        Self { hardware: Some(hardware), ..self }
    }

    /// Gives roles to channels, as in `rs=D/I,rst=RESET`. A channel is its name in any letter case, its
    /// index from 0, or `none` for a line that was not recorded. `clk=!D1` is an inverted channel.
    /// Several calls add up.
    #[must_use]
    pub fn with_pins(mut self, pins: &str) -> Self {
        let items = pins.split(',').map(str::trim).filter(|item| !item.is_empty());
        self.pins.extend(items.map(|item| PinHint::Text(item.into())));
        self
    }

    /// Gives one role to a channel.
    #[must_use]
    pub fn with_pin(mut self, pin: Pin, probe: Probe) -> Self {
        self.pins.push(PinHint::Typed(pin, probe));
        self
    }

    /// Removes every pulse shorter than `ns` nanoseconds; 0 keeps them all. By default glitches
    /// are told from the host's own pulses.
    #[must_use]
    pub fn with_min_pulse(self, ns: i64) -> Self {
        Self { min_pulse: Some(ns.max(0)), ..self }
    }

    pub(super) fn chip(&self) -> Option<Chip> {
        self.hardware.map(|hardware| hardware.chip()).or(self.chip)
    }

    /// The widest hardware of each family that the hints allow.
    fn widest(&self) -> Vec<Hardware> {
        if let Some(hardware) = self.hardware {
            return vec![hardware];
        }
        let four_lines =
            const { Module::new(4, &[1, 2, 4, 8], Some(0)).unwrap().with_separate_selects() };
        let namesakes = Family::all().map(Family::namesake);
        let chips = self.chip.map_or_else(|| namesakes.collect(), |chip| vec![chip]);
        let widen = |chip| Hardware::new(chip).with_modules(usize::MAX).with_graphic(four_lines);
        chips.into_iter().map(widen).collect()
    }

    /// The pins that were given, and the widest hardware of each family that has them all.
    pub(super) fn resolve(
        &self,
        channels: &[Channel],
    ) -> Result<(Vec<Given>, Vec<Hardware>), Error> {
        let (mut given, possible) = self.parse(channels)?;
        given.retain(|given| !Pin::ROW_DRIVER.contains(&given.pin));
        Ok((given, possible))
    }

    /// The row driver's lines that were given. They are no part of the bus.
    pub(super) fn row_driver(&self, channels: &[Channel]) -> Result<Vec<Given>, Error> {
        let given = self.parse(channels)?.0.into_iter();
        Ok(given.filter(|given| Pin::ROW_DRIVER.contains(&given.pin)).collect())
    }

    fn parse(&self, channels: &[Channel]) -> Result<(Vec<Given>, Vec<Hardware>), Error> {
        let mut possible = self.widest();
        let mut given: Vec<Given> = Vec::new();
        for item in &self.pins {
            let (role, probe) = match item {
                PinHint::Typed(pin, probe) => (pin.name(), probe.clone()),
                PinHint::Text(text) => {
                    let (role, channel) = text.split_once('=').ok_or_else(|| {
                        Error::Pins(format!("{text:?} is not role=channel, such as clk=D2"))
                    })?;
                    (role.trim(), Probe::parse(channel.trim(), channels))
                }
            };
            let pin = find_role(role, &possible)?;
            possible.retain(|hardware| roles(hardware).contains(&pin));
            let channel = probe.find(channels).map_err(Error::Pins)?;
            if given.iter().any(|other| other.pin == pin) {
                return Err(Error::Pins(format!("{pin} is given twice; give each role once")));
            }
            if let Some(Given { pin: other, .. }) =
                given.iter().find(|g| channel.is_some() && g.channel == channel)
            {
                return Err(Error::Pins(format!(
                    "{other} and {pin} have the same channel; give each its own"
                )));
            }
            if channel.is_none() && !possible.iter().any(|hardware| self.may_lack(hardware, pin)) {
                return Err(Error::Pins(format!(
                    "the bus cannot do without {pin}; name its channel"
                )));
            }
            given.push(Given { pin, channel, is_inverted: probe.is_inverted() });
        }
        Ok((given, possible))
    }

    fn may_lack(&self, hardware: &Hardware, pin: Pin) -> bool {
        let is_only_chip = hardware.graphic().is_none() && hardware.chips() == 1;
        let spare_select =
            (self.hardware.is_none() || is_only_chip) && hardware.selects().contains(&pin);
        hardware.is_optional(pin) || spare_select || Pin::ROW_DRIVER.contains(&pin)
    }
}

fn roles(hardware: &Hardware) -> Vec<Pin> {
    [&hardware.pins()[..], hardware.graphic().map_or(&[][..], |_| Pin::ROW_DRIVER)].concat()
}

fn find_role(role: &str, possible: &[Hardware]) -> Result<Pin, Error> {
    let mut pins = possible.iter().flat_map(roles);
    pins.find(|pin| pin.name().eq_ignore_ascii_case(role)).ok_or_else(|| {
        let mut choices: Vec<_> = possible.iter().map(|hardware| list(roles(hardware))).collect();
        choices.dedup();
        Error::Pins(format!(
            "this bus has no role {role:?}; the choices are {}",
            choices.join("; or ")
        ))
    })
}
