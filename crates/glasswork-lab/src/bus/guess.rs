//! What was worked out about a bus, in a form that can be given again.

use std::fmt;

use glasswork_capture::Channel;
use glasswork_model::Pin;

use super::hints::Hints;
use super::lines::is_high;
use super::pinout::Pinout;
use super::probe::Probe;
use crate::Hardware;
use crate::panel::Panel;

/// A display's chips, and the channel of each of their pins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    hardware: Hardware,
    panel: Option<String>,
    pins: Vec<(Pin, Probe)>,
}

impl Guess {
    /// `pinout`'s channels are places in `selection`.
    pub(super) fn new(
        pinout: &Pinout,
        selection: &[usize],
        channels: &[Channel],
        hints: &Hints,
    ) -> Self {
        let hardware = pinout.hardware;
        let module = hardware.graphic().filter(|_| hints.hardware.is_none());
        let panel = module.and_then(|_| Panel::builtins().find(|panel| panel.graphic() == module));
        let unrecorded = hardware.selects().iter().filter(|_| !pinout.has_select());
        let probe = |&(pin, at): &(Pin, usize)| {
            (pin, Probe::of(selection[at], is_high(pinout.inverted, at), channels))
        };
        let pins = unrecorded.map(|&pin| (pin, Probe::NONE)).chain(pinout.pins.iter().map(probe));
        Self { hardware, panel: panel.map(|panel| panel.name().into()), pins: pins.collect() }
    }

    /// The chips, and how they are selected.
    pub fn hardware(&self) -> Hardware {
        self.hardware
    }

    /// The built-in panel with the same graphic module, if the module had to be worked out.
    pub fn panel(&self) -> Option<&str> {
        self.panel.as_deref()
    }

    /// Each pin's channel.
    pub fn pins(&self) -> &[(Pin, Probe)] {
        &self.pins
    }

    /// The pins as [`Hints::with_pins`] reads them.
    pub fn pins_text(&self) -> String {
        let roles: Vec<_> = self.pins.iter().map(|(pin, probe)| format!("{pin}={probe}")).collect();
        roles.join(",")
    }

    /// The hints that open the same bus with nothing left to guess.
    pub fn hints(&self) -> Hints {
        let hints = Hints::default().with_hardware(self.hardware);
        self.pins.iter().fold(hints, |hints, (pin, probe)| hints.with_pin(*pin, probe.clone()))
    }

    /// What [`Bus::guess`](super::Bus::guess) promises.
    pub(super) fn command_line(&self) -> String {
        let panel = self.panel().map(|panel| format!(" --panel {panel}")).unwrap_or_default();
        let mut pins = self.pins_text();
        if !pins.chars().all(|c| c.is_ascii_alphanumeric() || "=,/_-.:+".contains(c)) {
            pins = format!("'{}'", pins.replace('\'', r"'\''"));
        }
        format!("--chip {}{panel} --pins {pins}", self.hardware.chip())
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the chip {}", self.hardware.chip())?;
        self.panel().map_or(Ok(()), |panel| write!(f, ", the panel {panel}"))?;
        write!(f, " and the pins {}", self.pins_text())
    }
}
