//! Inputs that go on for as long as the appliance does.

pub(crate) mod health;
#[cfg(unix)]
pub(crate) mod serial;
pub(crate) mod sigrok;
