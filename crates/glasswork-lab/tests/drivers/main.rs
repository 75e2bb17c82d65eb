//! Glasswork's drivers against the chip models. Any broken datasheet rule fails a test.

mod decoder;
mod faults;
mod graphic;
mod hosts;
mod ht1621;
mod keys;
mod least_traffic;
mod outages;
mod recovery;
mod settings;
mod sharing;
mod silence;
mod spi;
mod states;
mod support;
mod timing;
mod turned;
mod two_wire;
mod unreliable;
