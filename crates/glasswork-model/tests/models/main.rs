//! The models against the datasheets' literal bits and bytes. No driver takes part.

mod any_input;
mod clocks;
mod host;
mod ht1621;
mod ks0108;
mod ks0108_answers;
mod outputs;
mod rules_page;
mod sampling;
mod timing;
mod tm1628;
mod tm1722;
mod two_wire;
