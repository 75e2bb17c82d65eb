//! Paints a face as pixels.

use std::io;

use tiny_skia::{
    Color, FillRule, GradientStop, LineCap, LineJoin, LinearGradient, Paint, Path, Pixmap, Point,
    Shader, SpreadMode, Stroke, Transform,
};

use super::face::{DOT, Face, INSET, PEN, PITCH, Shape, UNKNOWN_DOT};
use super::look::{self, Halo, Rgb};
use super::parts::{Light, Showing};

const MOST_PIXELS: f32 = 16e6;

#[derive(Debug)]
pub(super) struct Painter {
    pub(super) face: Face,
    /// The display with nothing lit.
    blank: Pixmap,
}

impl Painter {
    pub(super) fn new(face: Face) -> io::Result<Self> {
        let (width, height, look) = (face.width, face.height, face.look);
        let fits = width * height <= MOST_PIXELS && width.max(height) <= f32::from(u16::MAX);
        let mut blank =
            fits.then(|| Pixmap::new(width as u32, height as u32)).flatten().ok_or_else(|| {
                let problem = format!(
                    "this panel needs a picture of {width} × {height} pixels; write it as SVG"
                );
                io::Error::new(io::ErrorKind::InvalidInput, problem)
            })?;
        draw(&mut blank, &face.bezel, solid(look::BEZEL, 1.0));
        trace(&mut blank, &face.glass.areas, solid(look::EDGE, 1.0));
        let [top, bottom] = look.glass.map(|tint| colour(tint, 1.0));
        draw(&mut blank, &face.glass, gradient((0.0, height), &[(0.0, top), (1.0, bottom)]));
        draw(&mut blank, &face.caption, solid(look::CAPTION, 1.0));
        face.print.iter().for_each(|shape| draw(&mut blank, shape, solid(look.print, 1.0)));
        for (shape, _) in &face.lamps {
            let inks =
                [look.ghost, look.ghost * look::LINE_GHOST].map(|ghost| solid(look.unlit, ghost));
            draw_in(&mut blank, shape, inks);
        }
        if let Some((dots, rows)) = face.dots {
            for index in dot_pixels(dots, blank.width(), 0..dots * rows, DOT) {
                blend(&mut blank.data_mut()[index * 4..], look.unlit, (look.ghost * 255.0) as u8);
            }
        }
        Ok(Self { face, blank })
    }

    pub(super) fn paint(&self, showing: &Showing) -> Pixmap {
        let (face, look) = (&self.face, self.face.look);
        let mut picture = self.blank.clone();
        if showing.off {
            draw(&mut picture, &face.glass, solid(look::EDGE, look::SHADE));
            draw(&mut picture, &face.off_notice, solid(look::NOTICE, 1.0));
        } else if showing.has_unknown() {
            draw(&mut picture, &face.unknown_notice, solid(look::NOTICE, 1.0));
            self.mark_unknown(&mut picture, &showing.lights);
        }
        let lit = self.coverage(&showing.lights);
        for halo in look.halos {
            let spread = blurred(&lit, picture.width() as usize, halo);
            tint(&mut picture, &spread, halo.colour, halo.opacity);
        }
        tint(&mut picture, &lit, look.lit, 1.0);
        picture
    }

    fn mark_unknown(&self, picture: &mut Pixmap, lights: &[Light]) {
        let unknown = (0..lights.len()).filter(|&lamp| lights[lamp] == Light::Unknown);
        let tint = self.face.look.unknown;
        if let Some((dots, _)) = self.face.dots {
            for index in dot_pixels(dots, picture.width(), unknown, UNKNOWN_DOT) {
                blend(&mut picture.data_mut()[index * 4..], tint, u8::MAX);
            }
            return;
        }
        let (full, faint) = (colour(tint, 1.0), colour(tint, look::HATCH_GAP));
        let hatch = gradient(
            (look::HATCH / 2.0, look::HATCH / 2.0),
            &[(0.0, full), (0.5, faint), (1.0, full)],
        );
        unknown.for_each(|lamp| draw(picture, &self.face.lamps[lamp].0, hatch.clone()));
    }

    /// How strongly each pixel is lit.
    fn coverage(&self, lights: &[Light]) -> Vec<u8> {
        if let Some((dots, _)) = self.face.dots {
            let mut coverage = vec![0; self.blank.pixels().len()];
            let lit = (0..lights.len()).filter(|&lamp| lights[lamp].is_lit());
            dot_pixels(dots, self.blank.width(), lit, DOT)
                .for_each(|index| coverage[index] = u8::MAX);
            return coverage;
        }
        let mut layer = self.blank.clone();
        layer.fill(Color::TRANSPARENT);
        for ((shape, _), light) in self.face.lamps.iter().zip(lights) {
            if let Light::Lit(sixteenths) = *light {
                draw(&mut layer, shape, solid(self.face.look.lit, look::strength(sixteenths)));
            }
        }
        layer.pixels().iter().map(|pixel| pixel.alpha()).collect()
    }
}

/// The pixels of a square of `side` in the middle of each of `lamps`, on a matrix `dots` wide.
fn dot_pixels(
    dots: usize,
    stride: u32,
    lamps: impl Iterator<Item = usize>,
    side: usize,
) -> impl Iterator<Item = usize> {
    let (stride, origin) = (stride as usize, INSET as usize + (DOT - side) / 2);
    lamps.flat_map(move |lamp| {
        let corner = (origin + lamp / dots * PITCH) * stride + origin + lamp % dots * PITCH;
        (0..side).flat_map(move |row| corner + row * stride..corner + row * stride + side)
    })
}

fn colour(Rgb([r, g, b]): Rgb, opacity: f32) -> Color {
    Color::from_rgba8(r, g, b, (opacity * 255.0).round() as u8)
}

fn solid(tint: Rgb, opacity: f32) -> Shader<'static> {
    Shader::SolidColor(colour(tint, opacity))
}

/// Runs from the origin to `(x, y)`, and repeats.
fn gradient((x, y): (f32, f32), stops: &[(f32, Color)]) -> Shader<'static> {
    let list = stops.iter().map(|&(at, colour)| GradientStop::new(at, colour)).collect();
    LinearGradient::new(
        Point::zero(),
        Point::from_xy(x, y),
        list,
        SpreadMode::Repeat,
        Transform::identity(),
    )
    .unwrap_or(Shader::SolidColor(stops[0].1))
}

fn draw(picture: &mut Pixmap, shape: &Shape, shader: Shader<'_>) {
    draw_in(picture, shape, [shader.clone(), shader]);
}

fn draw_in(picture: &mut Pixmap, shape: &Shape, [areas, lines]: [Shader<'_>; 2]) {
    if let Some(foreign) = &shape.foreign {
        draw(picture, &foreign.stand_in, lines.clone());
    }
    fill(picture, &shape.areas, areas);
    trace(picture, &shape.lines, lines);
}

fn fill(picture: &mut Pixmap, path: &Option<Path>, shader: Shader<'_>) {
    let Some(path) = path else { return };
    picture.fill_path(
        path,
        &Paint { shader, ..Paint::default() },
        FillRule::Winding,
        Transform::identity(),
        None,
    );
}

fn trace(picture: &mut Pixmap, path: &Option<Path>, shader: Shader<'_>) {
    let Some(path) = path else { return };
    let pen = Stroke {
        width: PEN,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Stroke::default()
    };
    picture.stroke_path(
        path,
        &Paint { shader, ..Paint::default() },
        &pen,
        Transform::identity(),
        None,
    );
}

/// Lays `colour` over a premultiplied pixel, keeping the pixel's own opacity.
fn blend(pixel: &mut [u8], colour: Rgb, amount: u8) {
    let (amount, opacity) = (u32::from(amount), u32::from(pixel[3]));
    for (below, above) in pixel.iter_mut().zip(colour.0) {
        *below =
            ((u32::from(*below) * (255 - amount) + u32::from(above) * opacity / 255 * amount + 127)
                / 255) as u8;
    }
}

fn tint(picture: &mut Pixmap, coverage: &[u8], colour: Rgb, opacity: f32) {
    let scale = (opacity * 256.0) as u16;
    for (pixel, &amount) in picture.data_mut().chunks_exact_mut(4).zip(coverage) {
        if amount > 0 {
            blend(pixel, colour, ((u16::from(amount) * scale) >> 8) as u8);
        }
    }
}

/// Three box blurs along each axis, which is how SVG defines its Gaussian blur.
fn blurred(coverage: &[u8], width: usize, halo: &Halo) -> Vec<u8> {
    let radius = (((4.0 * halo.spread * halo.spread + 1.0).sqrt() - 1.0) / 2.0).round() as usize;
    let shift = halo.offset as usize * (width + 1);
    let mut pixels = [&vec![0; shift], &coverage[..coverage.len() - shift]].concat();
    for width in [width, coverage.len() / width] {
        for _ in 0..3 {
            pixels = blur_columns(&pixels, width, radius);
        }
        let mut turned = Vec::with_capacity(pixels.len());
        (0..width).for_each(|x| turned.extend(pixels[x..].iter().step_by(width)));
        pixels = turned;
    }
    pixels
}

/// Averages each pixel with those up to `radius` above and below it.
fn blur_columns(pixels: &[u8], width: usize, radius: usize) -> Vec<u8> {
    let rows: Vec<&[u8]> = pixels.chunks_exact(width).collect();
    let share = (u32::from(u16::MAX) + 1) / (2 * radius as u32 + 1);
    let (mut sums, mut blurred) = (vec![radius as u16; width], Vec::with_capacity(pixels.len()));
    for y in 0..rows.len() + radius {
        if let Some(entering) = rows.get(y) {
            sums.iter_mut().zip(*entering).for_each(|(sum, &value)| *sum += u16::from(value));
        }
        if y >= radius {
            blurred.extend(sums.iter().map(|&sum| ((u32::from(sum) * share) >> 16) as u8));
        }
        if let Some(leaving) = y.checked_sub(2 * radius) {
            sums.iter_mut().zip(rows[leaving]).for_each(|(sum, &value)| *sum -= u16::from(value));
        }
    }
    blurred
}
