//! Bus detection, on waveforms drawn here from the datasheets.

mod damage;
mod displays;
mod foreign;
mod graphic;
mod harness;
mod named;
mod odds;
mod rates;
mod refusals;
mod serial;
mod streams;
mod two_wire;
mod typed;
mod wave;
