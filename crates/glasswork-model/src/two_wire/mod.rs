//! What the TM1637, TM1640 and TM1650 families share: frames between a start and a stop.

mod grids;
mod interface;
mod limits;

pub use grids::Settings;
pub(crate) use grids::{Grids, Overrun};
pub(crate) use interface::{Framing, Interface, Received};
pub(crate) use limits::Limits;
