//! The state beside RAM.

use glasswork::tm1650::{Brightness, Control, Spec};

/// What decides how a TM1650 shows its RAM. `None` is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Settings {
    /// Whether the display is lit: on, and not in standby.
    pub display_on: Option<bool>,
    /// From the dimmest up, whatever the chip's own order.
    pub brightness: Option<Brightness>,
    /// Whether the DP pin flags a key instead of driving a segment.
    pub seven_segments: Option<bool>,
    /// Whether the oscillator is stopped.
    pub standby: Option<bool>,
}

impl Settings {
    pub(super) fn of(control: Option<Control>) -> Self {
        Self {
            display_on: control.map(|control| control.on && !control.standby),
            brightness: control.map(|control| control.brightness),
            seven_segments: control.map(|control| control.seven_segments),
            standby: control.map(|control| control.standby),
        }
    }

    /// The bits of each byte that reach a pin. An unknown mode is taken to be the power-on one.
    pub fn segments(&self, spec: &Spec) -> u8 {
        spec.segments & if self.seven_segments == Some(true) { 0x7F } else { 0xFF }
    }
}
