//! The three-wire bus of the TM1628, TM1722 and HT1621 families.

mod bit_bang;
mod frame;
mod framing;
pub(crate) mod lines;
mod shared;
mod spi;
mod timing;

pub use bit_bang::BitBang;
pub(crate) use frame::Frame;
pub use framing::Serial;
pub use shared::Shared;
pub use spi::Spi;
pub use timing::SerialTiming;

use super::Bus;

macro_rules! traits {
    ($kind:literal $serial:ident $keys:ident $ram:ident $($async:ident)?) => {
        #[doc = concat!("A [`Serial`] bus for ", $kind, " calls.")]
        #[allow(async_fn_in_trait)]
        pub trait $serial: Bus {
            #[doc(hidden)]
            const WHOLE_BYTES: bool;

            #[doc(hidden)]
            $($async)? fn write(&mut self, frame: &Frame, standard: &SerialTiming) -> Result<(), Self::Error>;
        }

        #[doc = concat!("A [`Serial`] bus that can read keys in ", $kind, " calls: SPI, or pins with a [`ReadLine`](super::ReadLine).")]
        #[allow(async_fn_in_trait)]
        pub trait $keys: $serial {
            #[doc(hidden)]
            $($async)? fn query(
                &mut self,
                frame: &Frame,
                answer: &mut [u8],
                standard: &SerialTiming,
            ) -> Result<(), Self::Error>;
        }

        #[doc = concat!("A [`Serial`] bus that can read an HT1621's RAM in ", $kind, " calls: see [`BitBang::with_read_clock`].")]
        #[allow(async_fn_in_trait)]
        pub trait $ram: $serial {
            /// After `frame`, reads `count` nibbles, and writes back what `each` returns.
            #[doc(hidden)]
            $($async)? fn exchange(
                &mut self,
                frame: &Frame,
                count: u8,
                each: impl FnMut(u8) -> Option<u8>,
                standard: &SerialTiming,
            ) -> Result<(), Self::Error>;
        }
    };
}

traits!("blocking" SerialBus KeyBus RamBus);
traits!("async" AsyncSerialBus AsyncKeyBus AsyncRamBus async);
