//! The chips as types.

use super::Spec;

/// A chip that scans keys.
pub trait HasKeys: Chip {}

/// A chip with the display mode command.
pub trait HasModes: Chip {}

impl HasKeys for Spec {}
impl HasModes for Spec {}

crate::segment::chips! {
    Aip1628 = AIP1628: HasKeys, HasModes;
    Tm1628 = TM1628: HasKeys, HasModes;
    Tm1638 = TM1638: HasKeys;
    Tm1668 = TM1668: HasKeys, HasModes;
    Fd628 = FD628: HasKeys, HasModes;
    Pt6964 = PT6964: HasKeys, HasModes;
    Aip1618 = AIP1618: HasKeys, HasModes;
    Tm1618 = TM1618: HasKeys, HasModes;
    Tm1620 = TM1620: HasModes;
    Tm1630 = TM1630: HasKeys, HasModes;
    Fd620 = FD620: HasKeys, HasModes;
    Tm1629a = TM1629A;
}
