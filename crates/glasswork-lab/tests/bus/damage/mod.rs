//! Damaged captures: whatever is reported is what the host sent.

mod appliance;
mod cases;
mod harm;
mod look_alikes;
mod rates;
pub(crate) mod two_wire;
mod two_wire_cases;
