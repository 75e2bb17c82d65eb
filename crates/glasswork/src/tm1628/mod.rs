//! AIP1628, TM1628 and relatives: LED drivers with a key scan.
//!
//! Bytes travel LSB first on STB, CLK and DIO. The first byte of a frame is the command and the
//! rest is data. RAM is undefined at power-on and cannot be read back. Choosing a different display
//! mode turns the display off.

mod chip;
mod command;
mod driver;
mod key_matrix;
mod plan;
mod spec;

pub use crate::protocol::Addressing;
pub use chip::*;
pub use command::{Address, Brightness, Command, ModeCode};
pub use driver::Driver;
pub use key_matrix::KeyMatrix;
pub use spec::Spec;
