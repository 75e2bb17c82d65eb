//! How a planner's frames reach each kind of bus.

use crate::Error;
use crate::blocking_and_async::blocking_and_async;
use crate::bus::serial::Frame;
use crate::bus::{Bus, SerialTiming};

/// Two wires, LSB first.
pub(crate) struct TwoWireFormat {
    pub(crate) acknowledged: bool,
}

/// Two wires, as I²C has them.
pub(crate) struct I2cFormat {
    /// How long the chip may stay in reset after power-on.
    pub(crate) reset_ns: u32,
}

macro_rules! links {
    ($($async:ident $await:ident)?) => {
        /// A bus that can send frames in the format `F`.
        pub(crate) trait Link<F>: Bus {
            /// Whether frames are padded to whole bytes.
            const PADS: bool = false;

            /// Returns when a chip that has just got its power is listening.
            #[inline(always)]
            $($async)? fn wait_for_reset(&mut self, _: &F) {}

            $($async)? fn send(&mut self, frame: &Frame, format: &F) -> Result<(), Error<Self::Error>>;
        }

        impl<B: SerialBus> Link<SerialTiming> for B {
            const PADS: bool = B::WHOLE_BYTES;

            #[inline(always)]
            $($async)? fn send(&mut self, frame: &Frame, standard: &SerialTiming) -> Result<(), Error<B::Error>> {
                self.write(frame, standard)$(.$await)?.map_err(Error::Bus)
            }
        }

        impl<B: TwoWireBus> Link<TwoWireFormat> for B {
            #[inline(always)]
            $($async)? fn send(&mut self, frame: &Frame, format: &TwoWireFormat) -> Result<(), Error<B::Error>> {
                self.write(frame.whole_bytes(), format.acknowledged)$(.$await)?
            }
        }

        impl<B: I2cBus> Link<I2cFormat> for B {
            #[inline(always)]
            $($async)? fn wait_for_reset(&mut self, format: &I2cFormat) {
                self.pause(format.reset_ns)$(.$await)?;
            }

            #[inline(always)]
            $($async)? fn send(&mut self, frame: &Frame, _: &I2cFormat) -> Result<(), Error<B::Error>> {
                self.write_i2c(frame.whole_bytes())$(.$await)?
            }
        }
    };
}

blocking_and_async!(links: I2cBus, SerialBus, TwoWireBus);
