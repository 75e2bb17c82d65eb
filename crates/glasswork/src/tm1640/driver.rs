//! The driver.

use super::plan::State;
use super::{Brightness, Chip, Spec};
use crate::trust::Trust;

/// A driver for one TM1640 or AiP1640.
///
/// Drawing and the `set_` methods change only the driver; [`flush`](Self::flush) sends the
/// difference.
///
/// ```
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// use glasswork::bus::{TwoWire, WriteOnly};
/// use glasswork::tm1640::{Driver, Tm1640};
///
/// # fn run<P: OutputPin>(sclk: P, din: P, delay: impl DelayNs) -> Result<(), impl Sized> {
/// let bus = TwoWire::new(sclk, WriteOnly(din), delay).fast();
/// let mut display = Driver::new(bus, Tm1640);
/// display.ram_mut().bytes_mut()[15] = 0x06;
/// display.flush()
/// # }
/// ```
#[derive(Debug)]
pub struct Driver<B, C> {
    bus: B,
    state: State<C>,
    trust: Trust,
}

crate::segment::led_methods!(tm1640);
crate::segment::common_methods!(TwoWireBus, AsyncTwoWireBus);
