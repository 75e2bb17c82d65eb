//! Text, numbers and times for a [`Panel`](crate::panel::Panel) to show, and the fonts.
//!
//! ```
//! use glasswork::text::{Align, Number, Text, Time};
//! use glasswork::{Ram, panels::X96_MAX as PANEL};
//!
//! let mut ram = Ram::CLEAR;
//! PANEL.show(&mut ram, Text::new("Hi").align(Align::Left))?;
//! PANEL.show(&mut ram, Number::integer(-7).zero_padded(4))?;
//! PANEL.show(&mut ram, Time::new(9, 5))?;
//! assert_eq!(PANEL.read(&ram).to_string(), " 9:05");
//! # Ok::<(), glasswork::panel::Error>(())
//! ```

mod buffer;
mod dots;
pub(crate) mod font;
mod glyph;
mod line;
mod motion;
mod number;
mod numeral;
mod time;

pub use buffer::TextBuffer;
pub use dots::{DotFont, dot_glyph};
pub use glyph::Glyph;
pub(crate) use line::Cell;
pub use line::{Align, Text};
pub use motion::{Blink, Frame, Scroll};
pub use number::{Integer, Number};
pub(crate) use numeral::{Numeral, Numerals, Refusal};
pub use time::{Separator, Time};
