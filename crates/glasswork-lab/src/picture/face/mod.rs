//! Where everything lies in a picture. PNG, GIF, SVG and the report all draw this.

mod digit;
mod indicator;
mod shape;

use self::indicator::Badge;
pub(crate) use self::shape::{LabelBeyondFont, PEN, Shape};
use self::shape::{ShapeBuilder, text_width};
use super::look::Look;
use super::parts::{Digit, Indicator, Parts, Plan};
use crate::Chip;

/// The distance between a matrix's dots, the side of a dot, and that of an unknown one.
pub(crate) const PITCH: usize = 5;
pub(crate) const DOT: usize = 4;
pub(crate) const UNKNOWN_DOT: usize = 2;

const BEZEL: f32 = 12.0;
const CAPTION_HEIGHT: f32 = 32.0;
/// From the edge of the picture to what the glass shows.
pub(crate) const INSET: f32 = BEZEL + 22.0;
/// Leaves room for the captions.
const NARROWEST: f32 = 260.0;

#[derive(Debug)]
pub(crate) struct Face {
    pub(crate) width: f32,
    pub(crate) height: f32,
    pub(crate) look: &'static Look,
    pub(crate) bezel: Shape,
    pub(crate) glass: Shape,
    /// The chip's name on the bezel, and the two notices that may stand beside it.
    pub(crate) caption: Shape,
    pub(crate) off_notice: Shape,
    pub(crate) unknown_notice: Shape,
    pub(crate) print: Vec<Shape>,
    /// Each lamp with its name. A matrix has none, but a size in dots, and starts at [`INSET`].
    pub(crate) lamps: Vec<(Shape, String)>,
    pub(crate) dots: Option<(usize, usize)>,
}

/// What lies on the glass, from [`INSET`] on.
#[derive(Default)]
struct Content {
    width: f32,
    height: f32,
    print: Vec<Shape>,
    lamps: Vec<(Shape, String)>,
}

impl Face {
    pub(crate) fn new(parts: &Parts) -> Self {
        let (content, dots) = match &parts.plan {
            Plan::Glass { rows, indicators } => (glass(rows, indicators), None),
            Plan::Grid { chips } => (grid(parts.chip, *chips), None),
            Plan::Dots { width, height } => {
                let span = |dots: usize| ((dots - 1) * PITCH + DOT) as f32;
                (
                    Content { width: span(*width), height: span(*height), ..Content::default() },
                    Some((*width, *height)),
                )
            }
        };
        let width = content.width.ceil() + 2.0 * INSET;
        let foot = content.height.ceil() + 2.0 * INSET - BEZEL;
        let height = foot + CAPTION_HEIGHT;
        let caption = |left: f32, text: &str| {
            ShapeBuilder::default().text((left, foot + 10.0), text).at(0.0, 0.0)
        };
        let notice = |text: &str| caption(width - BEZEL - 8.0 - text_width(text), text);
        let panel = |bounds, radius| ShapeBuilder::default().block(bounds, radius).at(0.0, 0.0);
        Self {
            width,
            height,
            look: parts.chip.facts().look,
            bezel: panel([0.0, 0.0, width, height], 16.0),
            glass: panel([BEZEL, BEZEL, width - 2.0 * BEZEL, foot - BEZEL], 8.0),
            caption: caption(BEZEL + 8.0, &parts.chip.name().to_uppercase()),
            off_notice: notice("DISPLAY OFF"),
            unknown_notice: notice("PARTLY UNKNOWN"),
            print: content.print,
            lamps: content.lamps,
            dots,
        }
    }
}

/// Rows of digits, flush right as numbers are, above centred lines of indicators.
fn glass(rows: &[Vec<Digit>], indicators: &[Indicator]) -> Content {
    const GAP: f32 = 10.0;
    let row_width = |row: &Vec<Digit>| {
        row.iter().map(digit::advance).sum::<f32>() + digit::LEAN - digit::SPACING / 3.0
    };
    let digits = rows.iter().map(row_width).fold(0.0, f32::max);
    let badges: Vec<Badge> = indicators.iter().map(Badge::of).collect();
    // Many indicators under few digits make a wider picture rather than a tall one.
    let squarish =
        (badges.iter().map(|badge| badge.width + GAP).sum::<f32>() * indicator::HEIGHT * 4.0)
            .sqrt();
    let width =
        badges.iter().map(|badge| badge.width).fold(digits.max(squarish).max(NARROWEST), f32::max);

    let mut content = Content { width, ..Content::default() };
    let mut y = INSET;
    for (number, row) in (1..).zip(rows) {
        let mut x = INSET + (width + digits) / 2.0 - row_width(row);
        for (position, digit) in (1..).zip(row) {
            for &(stroke, _) in &digit.strokes {
                let name = format!("row {number}, digit {position}, {}", stroke.name());
                content.lamps.push((digit::stroke(digit, stroke, x, y), name));
            }
            x += digit::advance(digit);
        }
        content.height = y + digit::HEIGHT - INSET;
        y += digit::HEIGHT + 22.0;
    }

    let mut rest = badges.into_iter().zip(indicators).peekable();
    while rest.peek().is_some() {
        let (mut line, mut used) = (Vec::new(), -GAP);
        while let Some(next) =
            rest.next_if(|(badge, _)| line.is_empty() || used + GAP + badge.width <= width)
        {
            used += GAP + next.0.width;
            line.push(next);
        }
        let mut x = (INSET + (width - used) / 2.0).round();
        for (badge, indicator) in line {
            content.print.push(badge.print.at(x, y));
            content.lamps.extend(
                badge.lamps.into_iter().map(|lamp| (lamp.at(x, y), indicator.name.clone())),
            );
            x += badge.width + GAP;
        }
        content.height = y + indicator::HEIGHT - INSET;
        y += indicator::HEIGHT + GAP;
    }
    content
}

/// A column for each address and a row for each bit, with a block for each chip.
fn grid(chip: Chip, chips: usize) -> Content {
    const CELL: f32 = 20.0;
    const STEP: (f32, f32) = (28.0, 26.0);
    const LABELS: f32 = 66.0;
    let (addresses, bits) = (chip.addresses(), chip.bits_per_address());
    let width = (LABELS + (addresses - 1) as f32 * STEP.0 + CELL).max(NARROWEST);
    let mut content = Content { width, ..Content::default() };
    let mut y = INSET;
    for number in 1..=chips {
        let heading = if chips > 1 { format!("#{number}") } else { "ADDR".into() };
        let mut print = ShapeBuilder::default().text((0.0, 0.0), &heading);
        let top = |bit: u8| f32::from(bit + 1) * STEP.1 - 2.0;
        for bit in 0..bits {
            print = print.text((0.0, top(bit) + 4.0), &format!("BIT {bit}"));
        }
        for address in 0..addresses {
            let (left, label) = (LABELS + address as f32 * STEP.0, format!("{address:02X}"));
            print = print.text((left + (CELL - text_width(&label)) / 2.0, 0.0), &label);
            content.lamps.extend((0..bits).map(|bit| {
                let cell = ShapeBuilder::default().block([left, top(bit), CELL, CELL], 4.0);
                (cell.at(INSET, y), format!("address {label}, bit {bit}"))
            }));
        }
        content.print.push(print.at(INSET, y));
        content.height = y + top(bits - 1) + CELL - INSET;
        y = INSET + content.height + STEP.1;
    }
    content
}
