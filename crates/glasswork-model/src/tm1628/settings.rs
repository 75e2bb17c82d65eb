//! The state beside RAM.

use glasswork::Ram;
use glasswork::tm1628::{Brightness, Spec};

/// What decides how a TM1628 shows its RAM. `None` is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Settings {
    /// Whether the display is lit.
    pub display_on: Option<bool>,
    /// The pulse width.
    pub brightness: Option<Brightness>,
    /// How many grids are scanned.
    pub grids: Option<u8>,
}

impl Settings {
    /// The RAM bits that reach a pin. An unknown mode is taken to be the power-on one.
    pub fn visible(&self, spec: &Spec) -> Ram {
        let grids = self.grids.unwrap_or(spec.power_on_grids);
        let mut visible = Ram::CLEAR;
        for word in visible.bytes_mut().chunks_exact_mut(2).take(grids.into()) {
            word.copy_from_slice(&spec.segments(grids).to_le_bytes());
        }
        visible
    }
}
