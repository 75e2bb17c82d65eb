//! Pictures of a [`Screen`]: terminal text, PNG, SVG and animated GIF.
//!
//! With a panel, a segment chip's screen is drawn as that glass. Without one it is a grid of the
//! chip's RAM. A graphic screen needs no panel.
//!
//! ```
//! use glasswork::tm1628::{Aip1628, Driver};
//! use glasswork_lab::{Chip, bench::Bench, picture};
//!
//! let bench = Bench::new(Chip::named("aip1628")?);
//! let mut display = Driver::new(bench.serial_bus(0), Aip1628);
//! display.ram_mut().bytes_mut()[0] = 0x5B;
//! display.init()?;
//!
//! assert!(picture::terminal(&bench.screen(), None, picture::Colour::Off).contains("5B"));
//! let mut file = Vec::new();
//! picture::png(&bench.screen(), None, &mut file)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod animation;
pub(crate) mod face;
pub(crate) mod look;
pub(crate) mod parts;
mod raster;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod vector;

use std::io::{self, Write};

pub use self::animation::Gif;
use self::face::Face;
use self::parts::Parts;
use self::raster::Painter;
use crate::Screen;
use crate::panel::Panel;

/// Whether terminal text may hold escape codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colour {
    /// Plain text, for pipes and `NO_COLOR`.
    Off,
    /// The 256 colours that most terminals have.
    Ansi,
}

/// `screen` as lines of text, each ending in a newline, however wide that is.
pub fn terminal(screen: &Screen, panel: Option<&Panel>, colour: Colour) -> String {
    terminal_within(screen, panel, colour, usize::MAX)
}

/// The same for a terminal that is `columns` wide. Digits, icons and addresses wrap, and a dot matrix
/// that is too wide for half blocks is drawn in braille.
pub fn terminal_within(
    screen: &Screen,
    panel: Option<&Panel>,
    colour: Colour,
    columns: usize,
) -> String {
    text::draw(screen, &Parts::of(screen, panel), colour, columns)
}

/// Writes `screen` as a PNG file.
///
/// # Errors
/// Those of `out`, and a panel with so many digits that the picture would pass 16 million pixels.
pub fn png(screen: &Screen, panel: Option<&Panel>, out: impl Write) -> io::Result<()> {
    let parts = Parts::of(screen, panel);
    let picture = Painter::new(Face::new(&parts))?.paint(&parts.showing(screen));
    let mut encoder = png::Encoder::new(out, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&picture.take_demultiplied())?;
    Ok(writer.finish()?)
}

/// Writes `screen` as an SVG file.
///
/// # Errors
/// Those of `out`.
pub fn svg(screen: &Screen, panel: Option<&Panel>, mut out: impl Write) -> io::Result<()> {
    let parts = Parts::of(screen, panel);
    let drawing = vector::Drawing { face: &Face::new(&parts), showing: &parts.showing(screen) };
    out.write_all(drawing.to_string().as_bytes())?;
    out.flush()
}
