//! The chips as types.

use super::Spec;

crate::segment::chips! {
    Tm1637 = TM1637;
    Tm1651 = TM1651;
}
