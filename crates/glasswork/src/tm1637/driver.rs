//! The driver.

use super::plan::{State, WRITE};
use super::{Addressing, Brightness, Chip, Command, Spec};
use crate::Error;
use crate::bus::{AsyncTwoWireKeyBus, TwoWireKeyBus};
use crate::keys::Keys;
use crate::trust::Trust;

/// A driver for one TM1637 or TM1651.
///
/// Drawing and the `set_` methods change only the driver; [`flush`](Self::flush) sends the
/// difference.
///
/// ```
/// # use embedded_hal::{delay::DelayNs, digital::{InputPin, OutputPin}};
/// use glasswork::bus::{OpenDrain, TwoWire};
/// use glasswork::tm1637::{Brightness, Driver, Tm1637};
///
/// # fn run<P: OutputPin + InputPin>(clk: P, dio: P, delay: impl DelayNs) -> Result<(), impl Sized> {
/// let mut display = Driver::new(TwoWire::new(clk, OpenDrain(dio), delay), Tm1637);
/// display.set_brightness(Brightness::saturating(3));
/// display.ram_mut().bytes_mut()[0] = 0x06;
/// display.init()?;
/// let pressed = display.read_keys()?;
/// # display.flush() }
/// ```
///
/// An output-only data pin has no key read:
///
/// ```compile_fail,E0599
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// # use glasswork::{bus::{TwoWire, WriteOnly}, tm1637::{Driver, Tm1637}};
/// # fn run<P: OutputPin>(clk: P, dio: P, delay: impl DelayNs) {
/// Driver::new(TwoWire::new(clk, WriteOnly(dio), delay), Tm1637).read_keys();
/// # }
/// ```
#[derive(Debug)]
pub struct Driver<B, C> {
    bus: B,
    state: State<C, true>,
    trust: Trust,
}

crate::segment::led_methods!(tm1637);
crate::segment::common_methods!(TwoWireBus, AsyncTwoWireBus);

macro_rules! key_reads {
    ($bus:ident: $read_keys:ident $(, $async:ident $await:ident)?) => {
        impl<B: $bus, C: Chip> Driver<B, C> {
            /// The key that was down at the chip's last scan, if any: it reports one at a time.
            /// A [`Debouncer`](crate::keys::Debouncer) makes events of the reads.
            ///
            /// A missing acknowledge, or a code that the chip does not give, is [`Error::NoAnswer`].
            pub $($async)? fn $read_keys(&mut self) -> Result<Keys, Error<B::Error>> {
                let before = self.trust.lower();
                let code = self.bus.query(Command::ReadKeys(Addressing::Increment).encode())$(.$await)??;
                // Some chips are said to report a held key only once unless another command follows.
                self.bus.write(&[WRITE], true)$(.$await)??;
                let pressed = self.spec().keys.pressed(code).ok_or(Error::NoAnswer)?;
                self.trust = before;
                Ok(pressed)
            }
        }
    };
}

key_reads!(TwoWireKeyBus: read_keys);
key_reads!(AsyncTwoWireKeyBus: read_keys_async, async await);
