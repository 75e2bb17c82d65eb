//! The chips as types.

use super::Spec;

/// A chip with /RD, whose RAM can be read.
pub trait HasRead: Chip {}

/// A chip with /IRQ, the timer and the watchdog.
pub trait HasTimer: Chip {}

/// A chip with pins for a crystal or an external clock.
pub trait HasClockPins: Chip {}

impl HasRead for Spec {}
impl HasTimer for Spec {}
impl HasClockPins for Spec {}

crate::segment::chips! {
    Aip1621a = AIP1621A;
    Ht1621 = HT1621: HasRead, HasTimer, HasClockPins;
    Tm1621 = TM1621: HasRead, HasTimer, HasClockPins;
}
