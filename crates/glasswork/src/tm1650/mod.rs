//! TM1650, FD650, AiP650 and FD6551: LED drivers on a bus like I²C, most with a key scan.
//!
//! Bytes travel MSB first on CLK and DAT, and the chip acknowledges each. A frame is a command and
//! one byte. I²C hardware can send it, with the command as the address.

mod chip;
mod command;
mod driver;
mod key_matrix;
mod plan;
mod spec;

pub use crate::tm1628::Brightness;
pub use chip::*;
pub use command::{Command, Control, Digit};
pub use driver::Driver;
pub use key_matrix::KeyMatrix;
pub use spec::{ControlFormat, Spec};
