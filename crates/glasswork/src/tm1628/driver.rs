//! The driver.

use super::plan::State;
use super::{Addressing, Brightness, Chip, Command, HasKeys, HasModes, Spec};
use crate::bus::serial::Frame;
use crate::bus::{AsyncKeyBus, KeyBus, SerialTiming};
use crate::keys::{KeyCodes, Keys};
use crate::panel::Panel;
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

    /// Takes the grids and the brightness that `panel` states, from the next flush. After an error
    /// nothing has changed.
    #[inline(always)]
    pub fn configure(&mut self, panel: &Panel<'_>) -> Result<(), Unsupported> {
        let settings = panel.settings();
        settings.check_family(settings.tm1628().is_some())?;
        if let Some(grids) = settings.grids() {
            self.state.set_grids(grids)?;
        }
        if let Some(brightness) = settings.brightness() {
            self.set_brightness(brightness);
        }
        Ok(())
    }
}

impl<B, C: HasModes> Driver<B, C> {
    /// Chooses the display mode by its number of grids, from the next flush.
    ///
    /// A [`Spec`] without modes accepts the one number that it has.
    #[inline(always)]
    pub fn set_grids(&mut self, grids: u8) -> Result<(), Unsupported> {
        self.state.set_grids(grids)
    }
}

crate::segment::common_methods!(SerialBus, AsyncSerialBus);

macro_rules! key_reads {
    ($bus:ident: $read_keys:ident $read_key_code:ident $read:ident $(, $async:ident $await:ident)?) => {
        impl<B: $bus, C: HasKeys> Driver<B, C> {
            /// The keys that were down at the chip's last scan, which comes every 8 ms or so.
            /// A [`Debouncer`](crate::keys::Debouncer) makes events of them.
            ///
            /// An answer that no chip gives, such as all ones, is [`Error::NoAnswer`].
            pub $($async)? fn $read_keys(&mut self) -> Result<Keys, Error<B::Error>> {
                let matrix = self.spec().keys.ok_or(Unsupported::Keys)?;
                let meaning = |bytes| matrix.pressed(bytes).ok_or(Error::NoAnswer);
                self.$read(matrix.read_len().into(), meaning)$(.$await)?
            }

            /// The button that is down on a panel that answers with `codes`; at rest, no key.
            ///
            /// An answer that is not listed is [`Error::NoAnswer`] if it is all ones, and otherwise
            /// [`Error::UnknownKeyCode`].
            pub $($async)? fn $read_key_code(&mut self, codes: &KeyCodes<'_>) -> Result<Keys, Error<B::Error>> {
                self.spec().keys.ok_or(Unsupported::Keys)?;
                let len = codes.rest().len();
                let meaning = |bytes: [u8; 5]| {
                    let all_ones = bytes.iter().take(len).all(|&byte| byte == 0xFF);
                    codes.pressed(&bytes).ok_or(if all_ones { Error::NoAnswer } else { Error::UnknownKeyCode })
                };
                self.$read(len, meaning)$(.$await)?
            }

            #[inline(always)]
            $($async)? fn $read(
                &mut self,
                len: usize,
                meaning: impl FnOnce([u8; 5]) -> Result<Keys, Error<B::Error>>,
            ) -> Result<Keys, Error<B::Error>> {
                let mut frame = Frame::new();
                frame.push_byte(Command::ReadKeys(Addressing::Increment).encode());
                // No datasheet promises that writing works after a read without a new data set.
                self.state.sent_data_set = UNKNOWN;
                let mut bytes = [0; 5];
                let answer = bytes.get_mut(..len).unwrap_or_default();
                let before = self.trust.lower();
                self.bus.query(&frame, answer, &SerialTiming::TM1628)$(.$await)?.map_err(Error::Bus)?;
                let pressed = meaning(bytes);
                // A silent chip may have lost its power, and so also what was sent until it answers.
                let silent = matches!(pressed, Err(Error::NoAnswer));
                if !core::mem::replace(&mut self.state.silent, silent) && !silent {
                    self.trust = before;
                }
                pressed
            }
        }
    };
}

key_reads!(KeyBus: read_keys read_key_code read);
key_reads!(AsyncKeyBus: read_keys_async read_key_code_async read_async, async await);
