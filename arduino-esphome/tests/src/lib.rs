//! Tests of the C and C++. They need more than Rust, so they are ignored unless `run`, beside this
//! folder, asks for them.
#![cfg(test)]

mod arduino;
mod esphome;
mod header;
mod host;
mod listener;
mod random_panel;
mod tools;
