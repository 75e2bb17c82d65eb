//! One screen as a PNG or SVG file.

use std::io::{self, Write};

use super::face::Face;
use super::parts::Parts;
use super::raster::Painter;
use super::vector;
use crate::Screen;
use crate::panel::Panel;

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
