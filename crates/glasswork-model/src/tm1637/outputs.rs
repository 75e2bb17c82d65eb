//! The scan of the grids and the keys.

use glasswork::tm1637::{Brightness, Spec};

use super::Settings;
use crate::outputs::{LedPins, LedScan, led_waveforms};

/// A grid's or the key scan's share of a display cycle. The datasheet gives none, so it is the TM1628's.
pub(super) const SLOT_NS: i64 = 500_000;

/// GRID and SEG: a grid sources and a segment sinks, and both are otherwise open.
///
/// If unknown, the display is taken to be on, at full brightness.
#[derive(Clone, Debug)]
pub struct Outputs(LedScan);

impl Outputs {
    /// The outputs of a chip with these settings and this RAM.
    pub fn new(spec: &Spec, settings: Settings, ram: &[Option<u8>]) -> Self {
        let pins = LedPins {
            first_grid: 1,
            segments: spec.segments,
            strobes: spec.segments,
            has_common_anode: true,
            slot_ns: SLOT_NS,
        };
        let width = (settings.brightness.map(Brightness::sixteenths), Brightness::MAX.sixteenths());
        Self(LedScan::new(pins, ram, settings.display_on, width))
    }
}

led_waveforms!(Outputs);
