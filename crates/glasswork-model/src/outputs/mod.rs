//! The pins that face the glass, the LEDs and the buzzer, as functions of time.

mod lcd;
mod led;
mod pin;

pub(crate) use lcd::Multiplex;
pub(crate) use led::{LedPins, LedScan, led_waveforms};
pub use pin::{Output, OutputLevel};

/// A chip's output pins while its RAM and settings stand still. Only this crate implements it.
///
/// Each family's `Outputs` is made from RAM and settings, or by its model's `outputs`. Oscillators run
/// at their nominal rates, and every scan starts at time 0.
///
/// ```
/// use glasswork::tm1628::Spec;
/// use glasswork_model::{Output, OutputLevel, Setup, Waveforms, tm1628};
///
/// // The display is off, but the key scan runs after the seven grids' slots.
/// let chip = tm1628::Model::new(&Spec::AIP1628, Setup::simulating());
/// let outputs = chip.outputs();
/// assert_eq!(outputs.next_change(0), Some(3_500_000));
/// assert_eq!(outputs.level(Output::Seg(1), 3_500_000), OutputLevel::High);
/// ```
pub trait Waveforms: crate::model::sealed::Sealed {
    /// Whether the chip has `pin` in any of its modes.
    fn has(&self, pin: Output) -> bool;

    /// The level of `pin` at `time`. One that the chip lacks, or lacks in this mode, is open.
    fn level(&self, pin: Output, time: i64) -> OutputLevel;

    /// The first moment after `time` at which a pin changes, if one ever does.
    fn next_change(&self, time: i64) -> Option<i64>;

    /// The time after which the display's pins repeat, in nanoseconds.
    fn period(&self) -> i64;

    /// Whether the levels rest on something unknown. Unknown RAM is taken to be dark, and each
    /// family's `Outputs` says what is taken for an unknown setting.
    fn assumes(&self) -> bool;

    /// Whether it is an LED driver whose grids source and whose segments sink.
    fn has_common_anode(&self) -> bool {
        false
    }
}

/// The first moment after `time` that lies `phase` into a `period`.
pub(crate) fn next_at(time: i64, period: i64, phase: i64) -> Option<i64> {
    time.checked_add((phase - time.rem_euclid(period) - 1).rem_euclid(period) + 1)
}
