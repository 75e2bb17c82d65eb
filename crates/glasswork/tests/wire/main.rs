//! What the drivers put on the wire, against the datasheets' literal bytes. No model is involved.

mod ht1621;
mod ks0108;
mod probe;
mod tm1628;
mod tm1722;
mod two_wire;
