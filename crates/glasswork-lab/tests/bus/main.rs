//! Bus detection, on waveforms drawn here from the datasheets.

mod damage;
mod displays;
mod foreign;
mod graphic;
mod harness;
mod named;
mod rates;
mod serial;
mod streams;
mod wave;
