//! Reads the whole capture with a new field, to say what it cannot read yet and which notes would help.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;

use super::outline::Outline;
use super::{Noted, Shown};
use crate::Seconds;
use crate::map::Error;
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

/// Names the numerals that only one of a field's `own` notes has, among `all` in its font. Nothing could
/// contradict a slip in those.
pub(super) fn unconfirmed(own: &[Noted], all: &[&Noted]) -> String {
    let lone = ('0'..='9').filter_map(|numeral| {
        let has = |noted: &Noted| noted.note.text.contains(numeral);
        let line = own.iter().find(|noted| has(noted))?.note.line;
        (all.iter().filter(|noted| has(noted)).count() == 1)
            .then(|| format!("{numeral} (line {line})"))
    });
    match lone.collect::<Vec<_>>().join(", ") {
        list if list.is_empty() => list,
        list => format!("  Only one note names each of these, so look at their pictures: {list}\n"),
    }
}

/// Tells of another place that fits the notes too, as a maximum does while the value rises.
///
/// # Errors
/// If the two differ on any of `screens`, since only a note can say which is meant.
pub(super) fn twin(
    field: &Field,
    font: &Font,
    corner: (usize, usize),
    twin: &Outline,
    screens: &[Shown],
) -> Result<String, Error> {
    let differs = |shown: &&Shown| {
        let texts = [field.read(shown.pixels, font), twin.field.read(shown.pixels, &twin.font)];
        let [own, other] = texts.map(|text| text.replace(' ', ""));
        let differ = |(a, b): (char, char)| a != b && a != '?' && b != '?';
        let is_seen = |text: &str| text.contains(|character| character != '?');
        is_seen(&own)
            && is_seen(&other)
            && (own.chars().count() != other.chars().count()
                || own.chars().zip(other.chars()).any(differ))
    };
    match screens.iter().filter(differs).max_by_key(|shown| shown.length) {
        None => Ok(format!(
            "  The text at {:?} says the same as this one at {corner:?}. If they can differ, note a screen where they do.\n",
            twin.corner
        )),
        Some(shown) => Err(Error::Field(format!(
            "the notes of `{}` fit both at {corner:?} and at {:?}; add a note at {:.3} s, where the two differ",
            field.name,
            twin.corner,
            Seconds(shown.middle)
        ))),
    }
}
