//! Reads the whole capture with a new field, to say what it cannot read yet and which notes would help.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;

use super::Shown;
use crate::Seconds;
use crate::panel::{Field, Font, Sight};
use crate::pixels::{UNREADABLE, text_rows};

/// More notes than this are not asked for at once.
const MOST_ASKED: usize = 10;

pub(super) fn survey(field: &Field, font: &Font, screens: &[Shown]) -> String {
    let (mut read, mut elsewhere) = (0, Vec::new());
    // The sets of unnamed shapes that screens have, each with the screen that stayed longest.
    let mut unnamed: BTreeMap<BTreeSet<Vec<u64>>, &Shown> = BTreeMap::new();
    for shown in screens {
        let is_legible = |text: &str| !text.is_empty() && !text.contains('?');
        match (field.look(shown.pixels, font), field.look_on_any_page(shown.pixels, font)) {
            (Sight::Text(ink, goes_on), _) => {
                let spelling = font.spell(&ink);
                read += usize::from(is_legible(&spelling.text) && goes_on == [false; 2]);
                let shapes = spelling.unnamed.into_iter().map(|span| ink[span].to_vec());
                let whole =
                    shapes.filter(|shape| shape.iter().all(|column| column & UNREADABLE == 0));
                let best = unnamed.entry(whole.collect()).or_insert(shown);
                *best = if shown.length > best.length { shown } else { best };
            }
            (Sight::OtherPage, Sight::Text(ink, _)) if is_legible(&font.spell(&ink).text) => {
                elsewhere.push(shown)
            }
            _ => {}
        }
    }

    let (columns, rows) = (&field.columns, &field.rows);
    let names: Vec<_> = font.glyphs.iter().map(|glyph| glyph.0.as_str()).collect();
    let mut text = format!(
        "{}: columns {} to {}, rows {} to {}. It is read on {read} of {} screens.\n  Its font has {}\n",
        field.name,
        columns.start,
        columns.end - 1,
        rows.start,
        rows.end - 1,
        screens.len(),
        names.join(" ")
    );
    let mut open: BTreeSet<_> = unnamed.keys().flatten().collect();
    for _ in 0..MOST_ASKED {
        let new = |shapes: &BTreeSet<Vec<u64>>| {
            shapes.iter().filter(|shape| open.contains(shape)).count()
        };
        let best = unnamed.iter().max_by_key(|(shapes, shown)| (new(shapes), shown.length));
        let Some((shapes, shown)) = best.filter(|best| new(best.0) > 0) else { break };
        let side_by_side = shapes
            .iter()
            .filter(|shape| open.remove(shape))
            .cloned()
            .collect::<Vec<_>>()
            .join(&[0, 0][..]);
        let _ = writeln!(
            text,
            "  Seen, but never named. A note at {:.3} s would name:",
            Seconds(shown.middle)
        );
        text.extend(text_rows(&side_by_side, font.height).iter().map(|row| format!("    {row}\n")));
    }
    if !open.is_empty() {
        let _ = writeln!(text, "  Further shapes with no name: {}.", open.len());
    }
    if let Some(first) = elsewhere.first() {
        let _ = writeln!(
            text,
            "  Screens that have text there, but are taken for another page: {}. If the one at {:.3} s is not, note it.",
            elsewhere.len(),
            Seconds(first.middle)
        );
    }
    text
}
