//! The driver.

use super::plan::State;
use super::{Addressing, Brightness, Chip, Command, HasKeys, HasModes, Spec};
use crate::bus::serial::Frame;
use crate::bus::{AsyncKeyBus, KeyBus, SerialTiming};
use crate::keys::Keys;
use crate::trust::{Trust, UNKNOWN};
use crate::{Error, Unsupported};

/// A driver for one chip of the TM1628 family.
///
/// Drawing and the `set_` methods change only the driver; [`flush`](Self::flush) sends the
/// difference.
///
/// ```
/// # use embedded_hal::{delay::DelayNs, digital::{InputPin, OutputPin}};
/// use glasswork::bus::{BitBang, OpenDrain, Serial};
/// use glasswork::tm1628::{Aip1628, Brightness, Driver};
///
/// # fn run<P: OutputPin + InputPin>(stb: P, clk: P, dio: P, delay: impl DelayNs) -> Result<(), impl Sized> {
/// let bus = Serial::new(stb, BitBang::new(clk, OpenDrain(dio), delay));
/// let mut display = Driver::new(bus, Aip1628);
/// display.set_brightness(Brightness::saturating(3));
/// display.ram_mut().bytes_mut()[0] = 0x06;
/// display.init()?;
/// let pressed = display.read_keys()?;
/// # display.flush() }
/// ```
///
/// A chip without keys has no key read:
///
/// ```compile_fail,E0599
/// # use glasswork::{bus::KeyBus, tm1628::{Driver, Tm1620}};
/// # fn run(bus: impl KeyBus) {
/// Driver::new(bus, Tm1620).read_keys();
/// # }
/// ```
///
/// Nor has an output-only data pin:
///
/// ```compile_fail,E0599
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// # use glasswork::{bus::{BitBang, Serial, WriteOnly}, tm1628::{Aip1628, Driver}};
/// # fn run<P: OutputPin>(stb: P, clk: P, dio: P, delay: impl DelayNs) {
/// Driver::new(Serial::new(stb, BitBang::new(clk, WriteOnly(dio), delay)), Aip1628).read_keys();
/// # }
/// ```
#[derive(Debug)]
pub struct Driver<B, C> {
    bus: B,
    state: State<C>,
    trust: Trust,
}

impl<B, C: Chip> Driver<B, C> {
    /// A blank picture at full brightness, in the chip's power-on mode. Nothing is sent yet.
    #[inline(always)]
    pub fn new(bus: B, chip: C) -> Self {
        Self { bus, state: State::new(chip), trust: Trust::Unstarted }
    }

    /// The brightness, which sleep and drawing leave alone.
    pub const fn brightness(&self) -> Brightness {
        self.state.brightness
    }

    /// Sets the brightness from the next flush.
    pub const fn set_brightness(&mut self, brightness: Brightness) {
        self.state.brightness = brightness;
    }
}

impl<B, C: HasModes> Driver<B, C> {
    /// Chooses the display mode by its number of grids, from the next flush.
    ///
    /// A [`Spec`] without modes accepts the one number that it has.
    #[inline(always)]
    pub fn set_grids(&mut self, grids: u8) -> Result<(), Unsupported> {
        let spec = self.spec();
        if spec.has_modes() || grids != spec.power_on_grids {
            self.state.mode = spec.mode_code(grids).ok_or(Unsupported::Grids)?;
        }
        Ok(())
    }
}

crate::segment::common_methods!();

macro_rules! key_read {
    ($bus:ident $name:ident $(, $async:ident $await:ident)?) => {
        impl<B: $bus, C: HasKeys> Driver<B, C> {
            /// The keys that were down at the chip's last scan, which comes every 8 ms or so.
            /// A [`Debouncer`](crate::keys::Debouncer) makes events of them.
            ///
            /// An answer that no chip gives, such as all ones, is [`Error::NoAnswer`].
            pub $($async)? fn $name(&mut self) -> Result<Keys, Error<B::Error>> {
                let matrix = self.spec().keys.ok_or(Unsupported::Keys)?;
                let mut frame = Frame::new();
                frame.push_byte(Command::ReadKeys(Addressing::Increment).encode());
                // No datasheet promises that writing works after a read without a new data set.
                self.state.sent_data_set = UNKNOWN;
                let mut bytes = [0; 5];
                let answer = bytes.get_mut(..usize::from(matrix.read_len())).unwrap_or_default();
                let before = self.trust.lower();
                self.bus.query(&frame, answer, &SerialTiming::TM1628)$(.$await)?.map_err(Error::Bus)?;
                let pressed = matrix.pressed(bytes);
                // A silent chip may have lost its power, and so also what was sent until it answers.
                if !core::mem::replace(&mut self.state.silent, pressed.is_none()) && pressed.is_some() {
                    self.trust = before;
                }
                pressed.ok_or(Error::NoAnswer)
            }
        }
    };
}

key_read!(KeyBus read_keys);
key_read!(AsyncKeyBus read_keys_async, async await);
