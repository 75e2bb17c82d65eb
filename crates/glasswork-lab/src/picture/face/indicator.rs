//! Icons and bar graphs. A panel gives only their names, so the name chooses the drawing.

use super::shape::{LETTER_HEIGHT, ShapeBuilder, arc, text_width};
use crate::picture::parts::Indicator;

pub(super) const HEIGHT: f32 = 28.0;
const MIDDLE: f32 = HEIGHT / 2.0;
const TEXT_TOP: f32 = (HEIGHT - LETTER_HEIGHT) / 2.0;
const LONGEST_LABEL: usize = 24;
const PADDING: f32 = 9.0;

/// An indicator with its top left at the origin.
pub(super) struct Badge {
    pub(super) width: f32,
    /// One for each of its lamps.
    pub(super) lamps: Vec<ShapeBuilder>,
    pub(super) print: ShapeBuilder,
}

impl Badge {
    pub(super) fn of(indicator: &Indicator) -> Self {
        let name = indicator.name.to_lowercase();
        if indicator.is_bar { bar(&name, indicator.lamps.len()) } else { icon(&name) }
    }
}

fn label(name: &str) -> String {
    let mut label: String =
        name.to_uppercase().replace('_', " ").chars().take(LONGEST_LABEL + 1).collect();
    if label.chars().count() > LONGEST_LABEL {
        label = label.chars().take(LONGEST_LABEL - 2).chain(['.'; 2]).collect();
    }
    label
}

fn icon(name: &str) -> Badge {
    let label = match name {
        "celsius" => "°C".into(),
        "fahrenheit" => "°F".into(),
        "percent" => "%".into(),
        _ => label(name),
    };
    let (sketch, left) =
        symbol(name).map_or((ShapeBuilder::default(), PADDING), |symbol| (symbol, 29.0));
    let width = (left + text_width(&label) + PADDING).ceil();
    let lamp =
        sketch.text((left, TEXT_TOP), &label).outline([1.0, 1.0, width - 2.0, HEIGHT - 2.0], 7.0);
    Badge { width, lamps: vec![lamp], print: ShapeBuilder::default() }
}

/// The usual sign for `name`, between 8 and 22 on both axes.
fn symbol(name: &str) -> Option<ShapeBuilder> {
    let new = ShapeBuilder::default();
    Some(match name {
        "play" => new.polygon(&[(10.0, 7.0), (22.0, MIDDLE), (10.0, 21.0)]),
        "pause" => new.block([10.0, 7.0, 4.0, 14.0], 1.0).block([17.0, 7.0, 4.0, 14.0], 1.0),
        "stop" => new.block([9.0, 8.0, 12.0, 12.0], 1.5),
        "record" | "rec" => new.disc((15.0, MIDDLE), 6.0),
        "wifi" | "wi-fi" => {
            let foot = (15.5, 19.5);
            new.disc(foot, 1.9).arc(foot, 6.0, -42.0, 42.0).arc(foot, 11.0, -42.0, 42.0)
        }
        "alarm" | "clock" | "timer" => new.arc((15.0, MIDDLE), 7.0, 0.0, 360.0).line(&[
            (15.0, 10.0),
            (15.0, MIDDLE),
            (18.0, 16.0),
        ]),
        "lock" => new.block([9.0, 12.0, 12.0, 9.0], 2.0).arc((15.0, 10.5), 3.6, -120.0, 120.0),
        "power" => new.arc((15.0, 14.5), 6.5, 40.0, 320.0).line(&[(15.0, 7.0), (15.0, MIDDLE)]),
        "battery" => new.outline([8.0, 10.0, 13.0, 8.0], 1.5).block([22.0, 12.0, 2.0, 4.0], 0.5),
        "humidity" => {
            new.polygon(&[arc((15.0, 16.0), 5.2, 60.0, 300.0), vec![(15.0, 6.0)]].concat())
        }
        _ => return None,
    })
}

fn bar(name: &str, steps: usize) -> Badge {
    let count = steps as f32;
    let each = |draw: &dyn Fn(ShapeBuilder, f32) -> ShapeBuilder| {
        (0..steps).map(|step| draw(ShapeBuilder::default(), step as f32)).collect()
    };
    let is = |words: &[&str]| words.iter().any(|word| name.starts_with(word));
    let mut print = ShapeBuilder::default();
    let (width, lamps) = if is(&["batt"]) {
        let body = count * 11.0 + 6.0;
        print = print.outline([1.0, 4.0, body, 20.0], 4.0).block([body + 2.0, 10.0, 3.0, 8.0], 1.0);
        (body + 5.0, each(&|new, step| new.block([5.0 + step * 11.0, 8.0, 9.0, 12.0], 1.5)))
    } else if is(&["disc", "spin", "ring"]) && (3..=16).contains(&steps) {
        let (centre, turn) = ((MIDDLE, MIDDLE), 360.0 / count);
        let sector = |new: ShapeBuilder, step: f32| {
            let (from, to) = (step * turn, (step + 1.0) * turn);
            new.polygon(
                &[arc(centre, 15.0, from + 3.0, to - 3.0), arc(centre, 6.0, to - 7.0, from + 7.0)]
                    .concat(),
            )
        };
        (HEIGHT, each(&sector))
    } else if is(&["led"]) {
        (count * 26.0 - 8.0, each(&|new, step| new.disc((9.0 + step * 26.0, MIDDLE), 9.0)))
    } else {
        let rises = is(&["sig", "vol", "rssi"]);
        let block = |new: ShapeBuilder, step: f32| {
            let height = if rises { 4.0 + 20.0 * (step + 1.0) / count } else { 22.0 };
            new.block([step * 12.0, 25.0 - height, 9.0, height], 1.5)
        };
        (count * 12.0 - 3.0, each(&block))
    };
    let (label, left) = (label(name), width + PADDING);
    Badge {
        width: (left + text_width(&label) + 4.0).ceil(),
        lamps,
        print: print.text((left, TEXT_TOP), &label),
    }
}
