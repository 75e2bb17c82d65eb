//! Arguments that several commands share.

mod capture;
mod panel;
mod values;

pub(crate) use capture::{BusArgs, ReadArgs};
pub(crate) use panel::PanelArgs;
pub(crate) use values::{assignment, duration, supply_mv};
