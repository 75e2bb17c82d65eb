//! The chips as types.

use super::Spec;

crate::segment::chips! {
    Tm1640 = TM1640;
    Aip1640 = AIP1640;
}
