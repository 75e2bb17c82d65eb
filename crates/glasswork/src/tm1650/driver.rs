//! The driver.

use super::plan::State;
use super::{Brightness, Chip, Command, HasKeys, Spec};
use crate::bus::{AsyncI2cKeyBus, I2cKeyBus};
use crate::keys::Keys;
use crate::trust::Trust;
use crate::{Error, Unsupported};

/// A driver for one chip of the TM1650 family, on [`I2c`](crate::bus::I2c) or on
/// [`TwoWire`](crate::bus::TwoWire) pins.
///
/// Drawing and the `set_` methods change only the driver; [`flush`](Self::flush) sends the
/// difference. Starting the chip begins with a wait of 60 ms, for its power-on reset.
///
/// ```
/// # use embedded_hal::delay::DelayNs;
/// use glasswork::bus::I2c;
/// use glasswork::tm1650::{Driver, Tm1650};
///
/// # fn run(i2c: impl embedded_hal::i2c::I2c, delay: impl DelayNs) -> Result<(), impl Sized> {
/// let mut display = Driver::new(I2c::new(i2c, delay), Tm1650);
/// display.ram_mut().bytes_mut()[0] = 0x06;
/// display.init()?;
/// let pressed = display.read_keys()?;
/// # display.flush() }
/// ```
///
/// A chip without keys has no key read:
///
/// ```compile_fail,E0599
/// # use glasswork::{bus::I2cKeyBus, tm1650::{Driver, Fd6551}};
/// # fn run(bus: impl I2cKeyBus) {
/// Driver::new(bus, Fd6551).read_keys();
/// # }
/// ```
#[derive(Debug)]
pub struct Driver<B, C> {
    bus: B,
    state: State<C>,
    trust: Trust,
}

impl<B, C: Chip> Driver<B, C> {
    /// From the next flush, makes the DP pin a key flag, which is low from a press until a key read.
    /// An FD6551 has no such pin, and always seven segments.
    pub const fn set_seven_segments(&mut self, seven: bool) {
        self.state.seven_segments = seven;
    }
}

crate::segment::led_methods!(tm1650);
crate::segment::common_methods!(I2cBus, AsyncI2cBus);

macro_rules! key_reads {
    ($bus:ident: $read_keys:ident $(, $async:ident $await:ident)?) => {
        impl<B: $bus, C: HasKeys> Driver<B, C> {
            /// The key that is down, if any: the chip reports one at a time. It scans every 40 ms or
            /// so, and only while the display is on, so a sleeping driver gives no key.
            /// A [`Debouncer`](crate::keys::Debouncer) makes events of the reads.
            ///
            /// A missing acknowledge, or a code that the chip does not give, is [`Error::NoAnswer`].
            pub $($async)? fn $read_keys(&mut self) -> Result<Keys, Error<B::Error>> {
                let matrix = self.spec().keys.ok_or(Unsupported::Keys)?;
                let before = self.trust.lower();
                let code = self.bus.query_i2c(Command::ReadKeys.encode())$(.$await)??;
                let pressed = matrix.pressed(code).ok_or(Error::NoAnswer)?;
                self.trust = before;
                // The code of a key that was down when the scan stopped may stay.
                Ok(if self.state.awake { pressed } else { Keys::NONE })
            }
        }
    };
}

key_reads!(I2cKeyBus: read_keys);
key_reads!(AsyncI2cKeyBus: read_keys_async, async await);
