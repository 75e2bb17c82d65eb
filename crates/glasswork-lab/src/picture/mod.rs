//! Pictures of a [`Screen`]: terminal text, PNG, SVG and animated GIF. All but the text need the
//! feature `pictures`.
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

#[cfg(feature = "pictures")]
mod animation;
#[cfg(feature = "pictures")]
pub(crate) mod face;
pub(crate) mod look;
pub(crate) mod parts;
#[cfg(feature = "pictures")]
mod raster;
#[cfg(feature = "pictures")]
mod still;
#[cfg(all(test, feature = "pictures"))]
mod tests;
mod text;
#[cfg(feature = "pictures")]
pub(crate) mod vector;

#[cfg(feature = "pictures")]
pub use self::animation::Gif;
use self::parts::Parts;
#[cfg(feature = "pictures")]
pub use self::still::{png, svg};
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
