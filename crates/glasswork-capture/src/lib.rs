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

mod analog;
mod archive;
mod capture;
mod csv;
mod dsview;
mod error;
mod format;
mod input;
mod limits;
mod merge;
mod number;
mod options;
mod pipeline;
mod saleae;
mod sigrok;
mod source;
mod stop;
mod summary;
pub mod text;
mod timing;
mod tracks;
mod vcd;

pub use capture::Capture;
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use options::Options;
pub use source::{Change, Channel, Gap};
pub use summary::Summary;
pub use vcd::{VcdBuilder, VcdWriter};
