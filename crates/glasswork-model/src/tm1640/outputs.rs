//! The scan of the grids.

use glasswork::tm1640::Brightness;

use super::Settings;
use crate::outputs::{LedPins, LedScan, led_waveforms};

/// The datasheet gives no slot, so it is that of the TM1628, which has the same oscillator.
const PINS: LedPins = LedPins {
    first_grid: 1,
    segments: 0xFF,
    strobes: 0,
    has_common_anode: false,
    slot_ns: 500_000,
};

/// GRID and SEG: a grid sinks and a segment sources, and both are otherwise open.
///
/// If unknown, the display is taken to be on, at full brightness.
#[derive(Clone, Debug)]
pub struct Outputs(LedScan);

impl Outputs {
    /// The outputs of a chip with these settings and this RAM.
    pub fn new(settings: Settings, ram: &[Option<u8>]) -> Self {
        let width = (settings.brightness.map(Brightness::sixteenths), Brightness::MAX.sixteenths());
        Self(LedScan::new(PINS, ram, settings.display_on, width))
    }
}

led_waveforms!(Outputs);
