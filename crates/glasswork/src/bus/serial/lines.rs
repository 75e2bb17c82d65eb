//! Clock and data without the select, so that several chips can share them.

use core::ops::DerefMut;

use super::{Frame, SerialTiming};
use crate::blocking_and_async::blocking_and_async;

pub trait LinesBase {
    type Error;
    /// Whether frames are padded to whole bytes.
    const WHOLE_BYTES: bool;
}

macro_rules! traits {
    ($($async:ident $await:ident)?) => {
        #[allow(async_fn_in_trait)]
        pub trait Lines: LinesBase {
            /// Brings the clocks to rest, whatever another driver or a fault left.
            $($async)? fn idle(&mut self) -> Result<(), Self::Error>;
            $($async)? fn pause(&mut self, ns: u32);
            /// Returns once the last bit is on the wire.
            $($async)? fn send(&mut self, frame: &Frame, timing: &SerialTiming) -> Result<(), Self::Error>;
        }

        #[allow(async_fn_in_trait)]
        pub trait KeyLines: Lines {
            /// Turns the data line round and clocks bytes in.
            $($async)? fn receive(&mut self, bytes: &mut [u8], timing: &SerialTiming) -> Result<(), Self::Error>;
        }

        #[allow(async_fn_in_trait)]
        pub trait RamLines: Lines {
            /// Turns the data line round and reads four bits with /RD.
            $($async)? fn receive_nibble(&mut self, timing: &SerialTiming) -> Result<u8, Self::Error>;
        }
    };
}

blocking_and_async!(traits);

/// Lines that a bus owns, or borrows for a frame at a time.
#[allow(async_fn_in_trait)]
pub trait BorrowLines {
    type Lines: LinesBase;

    fn try_borrow_lines(&mut self) -> Option<impl DerefMut<Target = Self::Lines>>;

    /// Returns when the lines are free, and other futures have had their turn.
    async fn wait_for_turn(&mut self) {}
}
