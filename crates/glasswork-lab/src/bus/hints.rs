//! What the user says about a capture.

use glasswork::ks0108::Module;
use glasswork_capture::Channel;
use glasswork_model::Pin;

use super::error::{Error, list};
use crate::{Chip, Family, Hardware};

/// What is known of a bus beforehand. [`Bus::open`](super::Bus::open) finds the rest.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    chip: Option<Chip>,
    pub(super) hardware: Option<Hardware>,
    pins: String,
    pub(super) min_pulse: Option<i64>,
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
    pub fn with_pins(self, pins: &str) -> Self {
        Self { pins: format!("{},{pins}", self.pins), ..self }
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
        for item in self.pins.split(',').map(str::trim).filter(|item| !item.is_empty()) {
            let Some((role, channel)) = item.split_once('=') else {
                return Err(Error::Pins(format!("{item:?} is not role=channel, such as clk=D2")));
            };
            let pin = find_role(role.trim(), &possible)?;
            possible.retain(|hardware| roles(hardware).contains(&pin));
            // A channel's own name may start with the mark.
            let found = find_channel(channel.trim(), channels);
            let inverted = channel.trim().strip_prefix('!').filter(|_| found.is_err());
            let found = inverted.map_or(found, |name| find_channel(name.trim(), channels));
            let channel = found.map_err(Error::Pins)?;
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
            given.push(Given { pin, channel, is_inverted: inverted.is_some() });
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

/// The channel that `text` means. Names come before indexes, since many analysers name channels by
/// numbers; `#3` is always an index.
pub(super) fn find_channel(text: &str, channels: &[Channel]) -> Result<Option<usize>, String> {
    let lower = text.to_lowercase();
    let index = |text: &str| text.parse().ok().filter(|&index: &usize| index < channels.len());
    if let Some(index) = text.strip_prefix('#').and_then(index) {
        return Ok(Some(index));
    }
    let tests: [&dyn Fn(&Channel) -> bool; 3] = [
        &|channel| channel.name() == text,
        &|channel| channel.name().to_lowercase() == lower,
        &|channel| format!(".{}", path(channel).to_lowercase()).ends_with(&format!(".{lower}")),
    ];
    for test in tests {
        match (0..channels.len()).filter(|&n| test(&channels[n])).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(Some(only)),
            ref several => {
                let choices = several.iter().map(|&n| format!("#{n} ({})", path(&channels[n])));
                return Err(format!("several channels are named {text:?}; use {}", list(choices)));
            }
        }
    }
    if lower == "none" {
        return Ok(None);
    }
    index(text).map(Some).ok_or_else(|| {
        format!(
            "there is no channel {text:?}; the choices are {}, or an index from 0 to {}",
            list(channels.iter().map(Channel::name)),
            channels.len() - 1
        )
    })
}

/// A channel's name within its scopes.
pub(super) fn path(channel: &Channel) -> String {
    match channel.scope() {
        "" => channel.name().into(),
        scope => format!("{scope}.{}", channel.name()),
    }
}
