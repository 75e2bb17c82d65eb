//! The chips as types.

use super::Spec;

crate::segment::chips! {
    Aip1722 = AIP1722;
    Tm1722 = TM1722;
}
