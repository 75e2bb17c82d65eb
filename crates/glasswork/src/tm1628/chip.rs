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
    Tm1629 = TM1629: HasKeys;
    Tm1629b = TM1629B: HasKeys;
    Tm1629c = TM1629C: HasKeys;
    Tm1629d = TM1629D: HasKeys;
    Tm1623 = TM1623: HasKeys, HasModes;
    Tm1624 = TM1624: HasModes;
    Tm1616 = TM1616: HasModes;
    Pt6961 = PT6961: HasKeys, HasModes;
    Cs1694 = CS1694: HasKeys, HasModes;
}
