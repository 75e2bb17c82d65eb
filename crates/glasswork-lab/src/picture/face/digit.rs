//! The slanted, bevelled strokes of a digit.

use glasswork::panel::{DigitKind, Stroke};
use tiny_skia::Transform;

use super::shape::{Shape, ShapeBuilder};
use crate::picture::parts::Digit;

pub(super) const HEIGHT: f32 = 112.0;
const SLANT: f32 = 0.1;
/// How far the top of a digit lies to the right of its foot.
pub(super) const LEAN: f32 = HEIGHT * SLANT;
/// How far a stroke stops short of a joint.
const GAP: f32 = 1.5;
/// The room after a digit, which holds its point, and the more that a colon takes.
pub(super) const SPACING: f32 = 22.0;
const COLON_ROOM: f32 = 10.0;

/// The width of the figure and the thickness of its strokes.
fn build(kind: DigitKind) -> (f32, f32) {
    if kind == DigitKind::Seven { (60.0, 12.0) } else { (70.0, 9.0) }
}

pub(super) fn advance(digit: &Digit) -> f32 {
    build(digit.kind).0 + SPACING + digit.lamp(Stroke::Colon).map_or(0.0, |_| COLON_ROOM)
}

/// One stroke of the digit whose box has its top left at `(x, y)`.
pub(super) fn stroke(digit: &Digit, stroke: Stroke, x: f32, y: f32) -> Shape {
    let (width, thickness) = build(digit.kind);
    let half = thickness / 2.0;
    let (left, centre, right) = (half, width / 2.0, width - half);
    let (top, middle, bottom) = (half, HEIGHT / 2.0, HEIGHT - half);

    let hexagon = |from: f32, to: f32, at: f32| {
        let (from, to) = (from + GAP, to - GAP);
        [
            (from, at),
            (from + half, at - half),
            (to - half, at - half),
            (to, at),
            (to - half, at + half),
            (from + half, at + half),
        ]
    };
    let across = |from, to, y| ShapeBuilder::default().polygon(&hexagon(from, to, y));
    let down =
        |from, to, x| ShapeBuilder::default().polygon(&hexagon(from, to, x).map(|(y, x)| (x, y)));
    // An unsplit top or bottom has no notch for the upright to point into.
    let inset = if digit.kind == DigitKind::Fourteen { half + GAP / 2.0 } else { 0.0 };
    let diagonal = |corner_x: f32, corner_y: f32| {
        let (sx, sy) = ((centre - corner_x).signum(), (middle - corner_y).signum());
        let clear = half + GAP * 1.3;
        let (x0, y0) = (corner_x + sx * clear, corner_y + sy * clear);
        let (x1, y1) = (centre - sx * clear, middle - sy * clear);
        let (dx, dy) = (sx * 4.0, sy * 11.0);
        ShapeBuilder::default().polygon(&[
            (x0, y0),
            (x0 + dx, y0),
            (x1, y1 - dy),
            (x1, y1),
            (x1 - dx, y1),
            (x0, y0 + dy),
        ])
    };
    // Dots stay round, so they are moved by the slant and not sheared.
    let dot = |sketch: ShapeBuilder, along: f32, down: f32| {
        sketch.disc((along + LEAN - down * SLANT, down), 6.0)
    };
    let between = (width + advance(digit)) / 2.0;

    let sketch = match stroke {
        Stroke::A => across(left, right, top),
        Stroke::A1 => across(left, centre, top),
        Stroke::A2 => across(centre, right, top),
        Stroke::G => across(left, right, middle),
        Stroke::G1 => across(left, centre, middle),
        Stroke::G2 => across(centre, right, middle),
        Stroke::D => across(left, right, bottom),
        Stroke::D1 => across(left, centre, bottom),
        Stroke::D2 => across(centre, right, bottom),
        Stroke::F => down(top, middle, left),
        Stroke::J => down(top + inset, middle, centre),
        Stroke::B => down(top, middle, right),
        Stroke::E => down(middle, bottom, left),
        Stroke::M => down(middle, bottom - inset, centre),
        Stroke::C => down(middle, bottom, right),
        Stroke::H => diagonal(left, top),
        Stroke::K => diagonal(right, top),
        Stroke::L => diagonal(left, bottom),
        Stroke::N => diagonal(right, bottom),
        Stroke::Colon => {
            return dot(
                dot(ShapeBuilder::default(), between, HEIGHT * 0.31),
                between,
                HEIGHT * 0.69,
            )
            .at(x, y);
        }
        _ => {
            return dot(ShapeBuilder::default(), width + SPACING / 2.0 - 1.0, HEIGHT - 6.0)
                .at(x, y);
        }
    };
    sketch.transformed(Transform::from_row(1.0, 0.0, -SLANT, 1.0, x + LEAN, y))
}
