//! Outlines and lettering, in pixels.

use glasswork::text::dot_glyph;
use tiny_skia::{Path, PathBuilder, Transform};

/// The width of every line.
pub(crate) const PEN: f32 = 1.8;
/// The distance between the dots of the font, across and down.
const DOT: (f32, f32) = (1.75, 2.0);
pub(super) const LETTER_HEIGHT: f32 = 6.0 * DOT.1;
const ADVANCE: f32 = 6.25 * DOT.0;

/// Filled areas and pen lines that light together.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub(crate) areas: Option<Path>,
    pub(crate) lines: Option<Path>,
}

/// A shape in the making.
#[derive(Default)]
pub(super) struct Sketch {
    areas: PathBuilder,
    lines: PathBuilder,
}

type Point = (f32, f32);

impl Sketch {
    pub(super) fn polygon(mut self, corners: &[Point]) -> Self {
        trace(&mut self.areas, corners);
        self.areas.close();
        self
    }

    pub(super) fn line(mut self, points: &[Point]) -> Self {
        trace(&mut self.lines, points);
        self
    }

    pub(super) fn disc(mut self, (x, y): Point, radius: f32) -> Self {
        self.areas.push_circle(x, y, radius);
        self
    }

    /// A filled box: left, top, width and height.
    pub(super) fn block(mut self, bounds: [f32; 4], radius: f32) -> Self {
        rounded(&mut self.areas, bounds, radius);
        self
    }

    pub(super) fn outline(mut self, bounds: [f32; 4], radius: f32) -> Self {
        rounded(&mut self.lines, bounds, radius);
        self
    }

    pub(super) fn arc(self, centre: Point, radius: f32, from: f32, to: f32) -> Self {
        self.line(&arc(centre, radius, from, to))
    }

    /// Writes `text` from its top left, by joining the dots of the 5 × 7 font with the pen.
    pub(super) fn text(mut self, (left, top): Point, text: &str) -> Self {
        for (index, character) in text.chars().enumerate() {
            let columns =
                dot_glyph(unaccented(character)).unwrap_or([0x7F, 0x41, 0x41, 0x41, 0x7F]);
            let lit = |x: i32, y: i32| {
                (0..5).contains(&x) && (0..7).contains(&y) && columns[x as usize] >> y & 1 == 1
            };
            // A diagonal would only thicken a corner that is already drawn square.
            let joined = |x: i32, y: i32, (dx, dy): (i32, i32)| {
                lit(x, y)
                    && lit(x + dx, y + dy)
                    && (dx * dy == 0 || !(lit(x + dx, y) || lit(x, y + dy)))
            };
            let at = |x: i32, y: i32| {
                (left + index as f32 * ADVANCE + x as f32 * DOT.0, top + y as f32 * DOT.1)
            };
            for (x, y) in (0..35).map(|n| (n % 5, n / 5)).filter(|&(x, y)| lit(x, y)) {
                let mut alone = true;
                for (dx, dy) in [(1, 0), (0, 1), (1, 1), (-1, 1)] {
                    let continues = joined(x - dx, y - dy, (dx, dy));
                    let run = (0..).take_while(|n| joined(x + n * dx, y + n * dy, (dx, dy))).count()
                        as i32;
                    alone &= !continues && run == 0;
                    if !continues && run > 0 {
                        self = self.line(&[at(x, y), at(x + run * dx, y + run * dy)]);
                    }
                }
                if alone {
                    self = self.disc(at(x, y), PEN * 0.6);
                }
            }
        }
        self
    }

    pub(super) fn at(self, x: f32, y: f32) -> Shape {
        self.through(Transform::from_translate(x, y))
    }

    pub(super) fn through(self, transform: Transform) -> Shape {
        let finish = |path: PathBuilder| path.finish()?.transform(transform);
        Shape { areas: finish(self.areas), lines: finish(self.lines) }
    }
}

pub(super) fn text_width(text: &str) -> f32 {
    (text.chars().count() as f32 - 1.0) * ADVANCE + 4.0 * DOT.0
}

/// Points along a circle, between angles in degrees clockwise from the top.
pub(super) fn arc((x, y): Point, radius: f32, from: f32, to: f32) -> Vec<Point> {
    let steps = ((to - from).abs() / 15.0).ceil().max(1.0);
    let point = |step: u8| {
        let (sin, cos) = (from + (to - from) * f32::from(step) / steps).to_radians().sin_cos();
        (x + radius * sin, y - radius * cos)
    };
    (0..=steps as u8).map(point).collect()
}

fn trace(path: &mut PathBuilder, points: &[Point]) {
    for (index, &(x, y)) in points.iter().enumerate() {
        if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
    }
}

fn rounded(path: &mut PathBuilder, [left, top, width, height]: [f32; 4], radius: f32) {
    let (right, bottom) = (left + width, top + height);
    path.move_to(left + radius, top);
    path.line_to(right - radius, top);
    path.quad_to(right, top, right, top + radius);
    path.line_to(right, bottom - radius);
    path.quad_to(right, bottom, right - radius, bottom);
    path.line_to(left + radius, bottom);
    path.quad_to(left, bottom, left, bottom - radius);
    path.line_to(left, top + radius);
    path.quad_to(left, top, left + radius, top);
    path.close();
}

/// The font has no accents, and a capital without its accent reads better than a box.
fn unaccented(character: char) -> char {
    match character {
        'À'..='Å' => 'A',
        'Ç' => 'C',
        'È'..='Ë' => 'E',
        'Ì'..='Ï' => 'I',
        'Ñ' => 'N',
        'Ò'..='Ö' | 'Ø' => 'O',
        'Ù'..='Ü' => 'U',
        _ => character,
    }
}
