//! The 8-bit bus of the KS0108 family.

mod cycles;
mod direction;
mod timing;

pub use cycles::Parallel;
pub use direction::HeldLow;
pub use timing::ParallelTiming;

use super::Bus;

/// The part of a parallel bus that never waits, so that `Drop` can use it.
pub trait ParallelBase: Bus {
    const READS: bool;

    fn timing(&self) -> &ParallelTiming;
    fn select_lines(&self) -> u8;
    fn data_lines(&self) -> u8;
    fn lower_enable(&mut self) -> Result<(), Self::Error>;
    fn select(&mut self, levels: u8) -> Result<(), Self::Error>;
}

/// A [`Parallel`] bus that can read: see [`Parallel::with_rw`].
pub trait ReadableBus: Bus {}

macro_rules! traits {
    ($kind:literal $name:ident $($async:ident)?) => {
        #[doc = concat!("A [`Parallel`] bus for ", $kind, " calls.")]
        #[allow(async_fn_in_trait)]
        pub trait $name: ParallelBase {
            #[doc(hidden)]
            $($async)? fn pause(&mut self, ns: u32);
            #[doc(hidden)]
            $($async)? fn reset(&mut self) -> Result<(), Self::Error>;
            #[doc(hidden)]
            $($async)? fn write(&mut self, rs: bool, byte: u8) -> Result<(), Self::Error>;
            #[doc(hidden)]
            $($async)? fn read(&mut self, rs: bool) -> Result<u8, Self::Error>;
        }
    };
}

traits!("blocking" ParallelBus);
traits!("async" AsyncParallelBus async);
