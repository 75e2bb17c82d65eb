//! The chips as types.

use super::Spec;

/// A chip with /RD, /IRQ, the timer, the watchdog and a choice of clock.
pub trait Full: Chip {}

impl Full for Spec {}

crate::segment::chips! {
    Aip1621a = AIP1621A;
    Ht1621 = HT1621: Full;
    Tm1621 = TM1621: Full;
}
