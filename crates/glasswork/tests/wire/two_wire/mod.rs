//! The TM1637, TM1640 and TM1650 families.

mod bytes;
mod faults;
mod i2c;
mod lines;
mod wires;
