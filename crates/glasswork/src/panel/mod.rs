//! A segment display's wiring as a `const`, to draw on a [`Ram`](crate::Ram) and to read it back.
//!
//! ```
//! use glasswork::Ram;
//! use glasswork::panels::PDC_6X1;
//! use glasswork::text::Number;
//!
//! let mut ram = Ram::CLEAR; // With a driver: `driver.ram_mut()`.
//! PDC_6X1.set_bar(&mut ram, "battery", 2)?;
//! PDC_6X1.show(&mut ram, Number::fixed(-125, 1))?;
//! assert_eq!(PDC_6X1.read(&ram).to_string(), "  -12.5");
//!
//! // What cannot be shown is an error, and changes nothing.
//! assert!(PDC_6X1.show(&mut ram, 1_000_000).is_err());
//! assert_eq!(PDC_6X1.read(&ram).to_string(), "  -12.5");
//! # Ok::<(), glasswork::panel::Error>(())
//! ```
//!
//! The [`panels`](crate::panels) module has known boards. For another, write a table of [`Wire`]s,
//! or generate one from a panel file.

mod content;
mod digit;
mod error;
mod indicator;
mod layout;
mod rams;
mod read;
mod row;
mod settings;
mod short_path;
mod wire;

pub use content::Content;
pub(crate) use content::Draw;
pub(crate) use digit::Pattern;
pub use digit::{Digit, DigitKind, Stroke};
pub use error::Error;
pub use indicator::{Bar, Icon, NamedKey};
pub use layout::Panel;
pub use rams::{Bits, Place, Rams};
pub use read::{Reading, RowReading, Symbol};
pub use row::Row;
pub use settings::Settings;
pub use wire::Wire;

/// The most chips that one panel can span.
pub const MAX_CHIPS: usize = 8;

/// The most chips in a panel file of version 1. It keeps its value, since programs size arrays by it.
#[deprecated = "a panel can span `MAX_CHIPS`"]
pub const MAX_MODULES: usize = 4;
