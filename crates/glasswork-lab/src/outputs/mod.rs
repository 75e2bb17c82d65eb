//! Saves what the chips put out: their display pins as VCD, and the buzzer as WAV.
//!
//! Give a writer each [`Screen`] in time order, and then the time at which the last one ends.
//!
//! ```
//! use glasswork_lab::Chip;
//! use glasswork_lab::bench::Bench;
//! use glasswork_lab::outputs::PinsWriter;
//!
//! let bench = Bench::new(Chip::named("aip1628")?);
//! let mut vcd = Vec::new();
//! let mut writer = PinsWriter::new(&mut vcd, bench.hardware())?;
//! writer.screen(&bench.screen())?;
//! let warnings = writer.finish(8_000_000)?;
//! assert!(warnings.is_empty() && String::from_utf8(vcd)?.contains("GRID1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! However long the capture, no file is larger than [`LIMIT`]. [`Warning`]s say what was left out.

mod pins;
mod problem;
mod signals;
#[cfg(test)]
mod tests;
mod wav;

pub use pins::PinsWriter;
pub use problem::{Error, Warning};
pub use wav::WavWriter;

use crate::{Hardware, Screen};

/// The most bytes that a writer puts out, unless told otherwise: 64 MiB.
pub const LIMIT: u64 = 64 << 20;

/// Lets through only what belongs to one display, in time order.
#[derive(Debug)]
struct Feed {
    hardware: Hardware,
    last_screen: i64,
}

impl Feed {
    fn new(hardware: Hardware) -> Self {
        Self { hardware, last_screen: i64::MIN }
    }

    fn admit(&mut self, screen: &Screen) -> Result<(), Error> {
        let shown = (screen.chip(), screen.chips().len());
        if shown != (self.hardware.chip(), self.hardware.chips()) {
            return Err(Error::OtherDisplay);
        }
        in_order(screen.time(), self.last_screen)?;
        self.last_screen = screen.time();
        Ok(())
    }
}

fn in_order(time: i64, latest: i64) -> Result<(), Error> {
    if time < latest { Err(Error::OutOfOrder { time, latest }) } else { Ok(()) }
}
