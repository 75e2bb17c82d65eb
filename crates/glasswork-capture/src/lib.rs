//! Streams the files of logic analysers, oscilloscopes and simulators as edges, and writes VCD.
//!
//! [`Capture`] tells the format from the content, and hands out batches of [`Change`]s. It reads
//! ahead on worker threads, in memory that does not grow with the capture's length.
//!
//! ```
//! use glasswork_capture::{Capture, Options};
//!
//! let csv = "Time [s],CLK,DIO\n0.000000,1,1\n0.000002,0,1\n0.000004,1,0\n";
//! let mut capture = Capture::from_reader("bus.csv", csv.as_bytes(), &Options::default())?;
//! let dio = capture.channels().iter().position(|channel| channel.name() == "DIO").unwrap();
//! capture.select(&[dio])?;
//!
//! let mut seen = Vec::new();
//! while let Some(batch) = capture.read()? {
//!     seen.extend(batch.iter().map(|change| (change.time, change.levels)));
//! }
//! assert_eq!(seen, [(0, 1), (4000, 0)]);
//! # Ok::<(), glasswork_capture::Error>(())
//! ```
//!
//! Without the default feature `read`, only [`VcdWriter`] and [`text`] remain, and there are no dependencies.

#![cfg_attr(not(feature = "read"), allow(dead_code, reason = "the readers use it"))]

mod change;
mod error;
#[cfg(feature = "read")]
mod read;
pub mod text;
mod vcd_writer;

pub use change::{Change, Gap};
pub use error::{Error, ErrorKind};
#[cfg(feature = "read")]
pub use read::{Capture, Channel, Format, Frame, Options, Summary};
pub use vcd_writer::{VcdBuilder, VcdWriter};
