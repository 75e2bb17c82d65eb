//! Works out which bit lights which stroke of an unknown glass.
//!
//! | You have | Use |
//! |---|---|
//! | A capture, and notes of what the display said | [`from_readings()`] |
//! | A capture of a value that drifts or counts | [`from_capture()`] |
//! | The panel on your own wires | [`Guide`] |
//! | A capture of a graphic screen, and notes of its values | [`from_field_notes`] |
//!
//! ```
//! use glasswork_lab::map::{self, History};
//! use glasswork_lab::panel::{Content, Panel};
//!
//! let hidden = Panel::load("tanix-tx3-mini")?;
//! let mut history = History::new(&hidden);
//! for n in 0..1000 {
//!     history.push_rams(n * 100_000_000, &hidden.draw(&Content::text(&(n * 7).to_string()))?);
//! }
//! let found = map::from_capture(&history)?;
//! let later = hidden.draw(&Content::text("2048"))?;
//! assert_eq!(found.panel().read_rams(&later).text(), "2048");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bits;
mod decide;
mod doubt;
mod error;
mod fields;
mod fit;
mod from_capture;
mod from_readings;
mod guide;
mod history;
mod legible;
mod mapping;
mod motion;
mod readings;
mod search;
mod shape;
mod symbol;
mod target;
mod words;

pub use doubt::Doubt;
pub use error::{Error, Problem};
pub use fields::{FieldMapping, FieldNotes, from_field_notes};
pub use from_capture::from_capture;
pub use from_readings::from_readings;
pub use guide::{Guide, Question};
pub use history::History;
pub use mapping::{Confidence, Mapping};
pub use readings::Readings;
