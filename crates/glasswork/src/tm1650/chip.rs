//! The chips as types.

use super::Spec;

/// A chip that scans keys.
pub trait HasKeys: Chip {}

impl HasKeys for Spec {}

crate::segment::chips! {
    Tm1650 = TM1650: HasKeys;
    Fd650 = FD650: HasKeys;
    Aip650 = AIP650: HasKeys;
    Fd6551 = FD6551;
}
