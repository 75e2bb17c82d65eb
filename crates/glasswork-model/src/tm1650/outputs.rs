//! The scan of the digits.

use glasswork::tm1650::{Brightness, Spec};

use super::Settings;
use crate::outputs::{LedPins, LedScan, led_waveforms};

/// TP, typically.
const CYCLE_NS: i64 = 8_000_000;

/// DIG as `Grid`, and A to DP as `Seg(1)` to `Seg(8)`: a digit sinks and a segment sources, and both are
/// otherwise open. The key scan's pulses are left out, since no datasheet draws them.
///
/// If unknown, the display is taken to be on, at full brightness, with eight segments.
#[derive(Clone, Debug)]
pub struct Outputs(LedScan);

impl Outputs {
    /// The outputs of a chip with these settings and this RAM.
    pub fn new(spec: &Spec, settings: Settings, ram: &[Option<u8>]) -> Self {
        let pins = LedPins {
            first_grid: spec.digit(0).map_or(1, |digit| digit.get()),
            segments: spec.segments,
            strobes: 0,
            has_common_anode: false,
            slot_ns: CYCLE_NS / i64::from(spec.ram_len),
        };
        let mut shown = [None; 5];
        let shown = &mut shown[..ram.len().min(5)];
        for (shown, cell) in shown.iter_mut().zip(ram) {
            *shown = cell.map(|byte| byte & settings.segments(spec));
        }
        let width = settings.brightness.map(|step| spec.sixteenths(step));
        let brightest = spec.sixteenths(Brightness::MAX);
        Self(LedScan::new(pins, shown, settings.display_on, (width, brightest)))
    }
}

led_waveforms!(Outputs);
