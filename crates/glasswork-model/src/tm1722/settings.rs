//! The state beside RAM.

use glasswork::Ram;
use glasswork::tm1722::{Bias, Contrast, PwmChannel, PwmLevel, Spec, WorkMode};

/// What decides how a TM1722 shows its RAM and drives its PWM pins. `None` is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Settings {
    /// Whether the glass is driven.
    pub display_on: Option<bool>,
    /// The bias.
    pub bias: Option<Bias>,
    /// The LCD voltage.
    pub contrast: Option<Contrast>,
    /// Which shared pins are PWM outputs.
    pub work_mode: Option<WorkMode>,
    /// By address.
    pub(super) pwm: [Option<PwmLevel>; 4],
}

impl Settings {
    /// A PWM register, whether or not the work mode gives it a pin.
    pub fn pwm(&self, channel: PwmChannel) -> Option<PwmLevel> {
        self.pwm[usize::from(channel.address().get())]
    }

    /// The RAM bits that reach a pin. An unknown mode is taken to be the power-on one.
    pub fn visible(&self, spec: &Spec) -> Ram {
        spec.wired(self.work_mode.unwrap_or_default())
    }
}
