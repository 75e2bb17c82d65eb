//! Fields: the places on a graphic screen where a value or a word is printed.

mod font;

use std::ops::Range;

pub(crate) use self::font::Font;
use super::Panel;
use crate::Screen;
use crate::pixels::{Pixels, UNREADABLE, blanks, run, trimmed};

/// A place on a graphic screen where a value or a word is printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub(crate) name: String,
    pub(crate) columns: Range<usize>,
    pub(crate) rows: Range<usize>,
    /// Its place among the panel's fonts.
    pub(crate) font: usize,
    pub(crate) is_inverted: bool,
    /// The columns to its left and right that must be blank, lest the text go on there.
    pub(crate) clear: [usize; 2],
    /// The label before the text and the unit after it, which may move with it. Either may be empty.
    pub(crate) affixes: [Vec<u64>; 2],
    pub(crate) landmarks: Vec<Landmark>,
}

/// Pixels that tell a field's page from others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Landmark {
    pub(crate) x: usize,
    pub(crate) rows: Range<usize>,
    pub(crate) columns: Vec<u64>,
}

impl Landmark {
    /// `None` if what is known of it matches, and some of it is unknown.
    pub(crate) fn is_on(&self, pixels: &Pixels) -> Option<bool> {
        let mut is_known = true;
        for (x, &own) in (self.x..).zip(&self.columns) {
            let [lit, unknown] = pixels.column(x, self.rows.clone());
            if (lit ^ own) & !unknown != 0 {
                return Some(false);
            }
            is_known &= unknown == 0;
        }
        is_known.then_some(true)
    }
}

/// What a field's place holds.
pub(crate) enum Sight {
    OtherPage,
    Unknown,
    /// The columns of the text, and whether it may go on to the left and to the right.
    Text(Vec<u64>, [bool; 2]),
}

impl Field {
    /// Its name, which heads its column in a readings file and in CSV.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The columns of pixels that it covers, from the viewer's left.
    pub fn columns(&self) -> Range<usize> {
        self.columns.clone()
    }

    /// The rows of pixels that it covers, from the viewer's top.
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    pub(crate) fn look(&self, pixels: &Pixels, font: &Font) -> Sight {
        let marks = || self.landmarks.iter().map(|landmark| landmark.is_on(pixels));
        match marks().find(|&is_on| is_on != Some(true)) {
            None => self.look_on_any_page(pixels, font),
            Some(_) if marks().any(|is_on| is_on == Some(false)) => Sight::OtherPage,
            Some(_) => Sight::Unknown,
        }
    }

    pub(crate) fn look_on_any_page(&self, pixels: &Pixels, font: &Font) -> Sight {
        let outer = self.columns.start - self.clear[0]..self.columns.end + self.clear[1];
        let mut band = pixels.band(outer, self.rows.clone(), self.is_inverted);
        self.erase_neighbours(&mut band, font);
        let (left, right) = (&band[..self.clear[0]], &band[band.len() - self.clear[1]..]);
        let goes_on = [left, right].map(|clear| clear.iter().any(|&column| column != 0));
        let inner = trimmed(&band[left.len()..band.len() - right.len()]);
        let [before, after] = &self.affixes;
        let rest = begins(inner, before).then(|| &inner[before.len()..]);
        match rest.filter(|rest| ends(rest, after)).map(|rest| &rest[..rest.len() - after.len()]) {
            Some(text) => Sight::Text(trimmed(text).to_vec(), goes_on),
            None if inner.is_empty() => Sight::OtherPage,
            None => Sight::Unknown,
        }
    }

    /// Blanks what has come into `band` but stands apart from the text, as a graph may. That is ink a space
    /// beyond the label or the unit, or unnamed ink far to the right. Far to the left it could be a sign.
    fn erase_neighbours(&self, band: &mut [u64], font: &Font) {
        let [before, after] = &self.affixes;
        let (mut at, mut start, mut end) = (blanks(band), None, band.len());
        let mut text_start = at + before.len();
        let has_label = begins(&band[at..], before);
        while at < band.len() {
            let gap_start = at + run(&band[at..]);
            at = gap_start + blanks(&band[gap_start..]);
            let (left, gap, right) = (&band[..gap_start], at - gap_start, &band[at..]);
            if gap <= *font.gap.end() || right.is_empty() {
                continue;
            }
            if !has_label && start.is_none() {
                start = begins(right, before).then_some(at);
                text_start = at + before.len();
                continue;
            }
            let is_end = if after.is_empty() {
                gap > font.near()
                    && font.distinct_shapes().any(|shape| left.ends_with(shape))
                    && !font.distinct_shapes().any(|shape| right.starts_with(shape))
            } else {
                ends(left, after)
            };
            if is_end && gap_start > text_start {
                end = gap_start;
                break;
            }
        }
        band[..start.unwrap_or(0)].fill(0);
        band[end..].fill(0);
    }

    pub(crate) fn read(&self, pixels: &Pixels, font: &Font) -> String {
        match self.look(pixels, font) {
            Sight::OtherPage => String::new(),
            Sight::Unknown => "?".into(),
            Sight::Text(columns, [left, right]) => {
                let mut text = font.spell(&columns).text;
                if left && !text.starts_with('?') {
                    text.insert(0, '?');
                }
                if right && !text.ends_with('?') {
                    text.push('?');
                }
                text
            }
        }
    }
}

/// Whether `band` begins with `affix`, whose letters may reach above or below it.
fn begins(band: &[u64], affix: &[u64]) -> bool {
    let is_same = |(&seen, &own): (&u64, &u64)| seen != UNREADABLE && seen & !UNREADABLE == own;
    band.len() >= affix.len() && band.iter().zip(affix).all(is_same)
}

fn ends(band: &[u64], affix: &[u64]) -> bool {
    begins(&band[band.len().saturating_sub(affix.len())..], affix)
}

/// What one field shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldReading {
    name: String,
    text: String,
}

impl FieldReading {
    /// The field's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its glyphs. `?` is a shape that is not known, or ink where the text may go on beyond the field.
    /// It is empty on another page of the display.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number, if the text is one and no more: digits, with a sign and a point or without.
    pub fn value(&self) -> Option<f64> {
        let digits = self.text.strip_prefix(['-', '+']).unwrap_or(&self.text).trim_start();
        let is_number = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let size: f64 = digits.parse().ok().filter(|_| is_number)?;
        Some(if self.text.starts_with('-') { 0.0 - size } else { size })
    }
}

impl Panel {
    /// The fields of a graphic panel, in the order given.
    pub fn fields(&self) -> &[Field] {
        &self.0.source.fields
    }

    /// What each field shows on `screen`. Glyphs match exactly or not at all.
    pub fn read_fields(&self, screen: &Screen) -> Vec<FieldReading> {
        let source = &self.0.source;
        if source.fields.is_empty() {
            return Vec::new();
        }
        let is_off = screen.chips().iter().all(|chip| chip.display_on() == Some(false));
        let size = self.graphic().map(|module| module.size());
        let fits = |pixels: &Pixels| size == Some((pixels.width as u16, pixels.height as u16));
        let pixels = Pixels::of(screen).filter(|pixels| !is_off && fits(pixels));
        let read = |field: &Field| FieldReading {
            name: field.name.clone(),
            text: pixels
                .iter()
                .map(|pixels| field.read(pixels, &source.fonts[field.font]))
                .collect(),
        };
        source.fields.iter().map(read).collect()
    }
}
