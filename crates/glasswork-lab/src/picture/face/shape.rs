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
    pub(crate) foreign: Option<LabelBeyondFont>,
}

/// A label with characters that the font lacks. SVG can leave it to the viewer's own fonts.
#[derive(Clone, Debug)]
pub(crate) struct LabelBeyondFont {
    pub(crate) text: String,
    /// Its lettering, with a box for each such character.
    pub(crate) stand_in: Box<Shape>,
}

/// A shape in the making.
#[derive(Default)]
pub(super) struct ShapeBuilder {
    areas: PathBuilder,
    lines: PathBuilder,
    foreign: Option<(String, Box<ShapeBuilder>)>,
}

type Point = (f32, f32);

impl ShapeBuilder {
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

    /// Writes `text` from its top left.
    pub(super) fn text(self, corner: Point, text: &str) -> Self {
        if text.chars().all(|character| dot_glyph(character).is_some()) {
            return self.letters(corner, text);
        }
        Self {
            foreign: Some((text.into(), Box::new(Self::default().letters(corner, text)))),
            ..self
        }
    }

    fn letters(self, (left, top): Point, text: &str) -> Self {
        text.chars().enumerate().fold(self, |sketch, (index, character)| {
            let left = left + index as f32 * ADVANCE;
            sketch.letter(unaccented(character), |(x, y)| {
                (left + x as f32 * DOT.0, top + y as f32 * DOT.1)
            })
        })
    }

    /// Joins the dots of the 5 × 7 font with the pen.
    fn letter(mut self, character: char, at: impl Fn((i32, i32)) -> Point) -> Self {
        // Slopes that five columns of dots cannot hold.
        let slopes: &[_] = match character {
            'V' => &[(0, 0), (2, 6), (4, 0)],
            'W' => &[(0, 0), (0, 6), (2, 3), (4, 6), (4, 0)],
            'M' => &[(0, 6), (0, 0), (2, 3), (4, 0), (4, 6)],
            'N' => &[(0, 6), (0, 0), (4, 6), (4, 0)],
            _ => &[],
        };
        if !slopes.is_empty() {
            return self.line(&slopes.iter().copied().map(at).collect::<Vec<_>>());
        }
        let columns = dot_glyph(character).unwrap_or([0x7F, 0x41, 0x41, 0x41, 0x7F]);
        let lit = |x: i32, y: i32| {
            (0..5).contains(&x) && (0..7).contains(&y) && columns[x as usize] >> y & 1 == 1
        };
        for (x, y) in (0..35).map(|n| (n % 5, n / 5)).filter(|&(x, y)| lit(x, y)) {
            let mut alone = true;
            for (dx, dy) in [(1, 0), (0, 1), (1, 1), (-1, 1)] {
                // A diagonal would only thicken a corner that is already drawn square.
                let joined = |steps: i32| {
                    let (x, y) = (x + steps * dx, y + steps * dy);
                    lit(x, y)
                        && lit(x + dx, y + dy)
                        && (dx * dy == 0 || !(lit(x + dx, y) || lit(x, y + dy)))
                };
                let run = (0..).take_while(|&steps| joined(steps)).count() as i32;
                alone &= !joined(-1) && run == 0;
                if !joined(-1) && run > 0 {
                    self = self.line(&[at((x, y)), at((x + run * dx, y + run * dy))]);
                }
            }
            if alone {
                self = self.disc(at((x, y)), PEN * 0.6);
            }
        }
        self
    }

    pub(super) fn at(self, x: f32, y: f32) -> Shape {
        self.transformed(Transform::from_translate(x, y))
    }

    pub(super) fn transformed(self, transform: Transform) -> Shape {
        let finish = |path: PathBuilder| path.finish()?.transform(transform);
        let foreign = self.foreign.map(|(text, sketch)| LabelBeyondFont {
            text,
            stand_in: Box::new(sketch.transformed(transform)),
        });
        Shape { areas: finish(self.areas), lines: finish(self.lines), foreign }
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
