//! Tests of the C and C++. They need more than Rust, so they are ignored unless `run`, beside this
//! folder, asks for them.
#![cfg(test)]

mod header;
mod random_panel;
mod tools;
