//! From where a field's notes lie to the field itself: its glyphs, its label and unit, and its room to grow.

use std::ops::RangeInclusive;

use super::trial::{Band, Placed};
use crate::panel::{Field, Font, Landmark};
use crate::pixels::{UNREADABLE, blanks};

/// A field has room for so many more glyphs at an end that moves, and for a sign at one that does not.
const GROWTH: [usize; 2] = [4, 2];

/// A field with a font of its own, and as yet no name.
pub(super) struct Outline {
    pub(super) field: Field,
    pub(super) font: Font,
    /// The top left of the first noted text.
    pub(super) corner: (usize, usize),
}

impl Outline {
    /// `None` if the noted text is only part of what changes there.
    pub(super) fn of(band: &Band, placed: &[Placed]) -> Option<Self> {
        let seen = gaps(placed);
        let font = font(band, placed, &seen);
        let [left, right] =
            [true, false].map(|is_left| Side::of(band, placed, is_left, &font, *seen.end()));
        let (mut left, right) = (left?, right?);
        left.affix.reverse();
        // If neither end moved, either may.
        let moves = [left.moves || !right.moves, right.moves || !left.moves];
        let pitch = font.widest() + seen.start();
        let [(start, clear_left), (end, clear_right)] = [(&left, moves[0]), (&right, moves[1])]
            .map(|(side, moves)| {
                let clear = (side.limit - side.reach).min(font.widest().max(*font.gap.end()) + 1);
                ((side.reach + pitch * GROWTH[usize::from(!moves)]).min(side.limit - clear), clear)
            });
        let mut walls = Vec::new();
        for (side, is_left) in [(&left, true), (&right, false)] {
            if side.is_cramped(band, &font, *seen.end()) {
                walls.push(side.wall(band, placed, is_left, &font)?);
            }
        }
        let field = Field {
            name: String::new(),
            columns: band.notes[0].pixels.width - start..end,
            rows: band.rows.clone(),
            font: 0,
            is_inverted: band.is_inverted,
            clear: [clear_left, clear_right],
            affixes: [left.affix, right.affix],
            landmarks: walls,
        };
        Some(Self { field, font, corner: (placed[0].extent().start, band.rows.start) })
    }
}

/// The fewest and the most blank columns between two characters of a word.
fn gaps(placed: &[Placed]) -> RangeInclusive<usize> {
    let gaps = placed.iter().flat_map(|placed| placed.gaps.iter().copied());
    gaps.clone().min().unwrap_or(1)..=gaps.max().unwrap_or(1).max(1)
}

fn font(band: &Band, placed: &[Placed], seen: &RangeInclusive<usize>) -> Font {
    let mut glyphs = Vec::new();
    for placed in placed {
        let (note, ink) = (band.notes[placed.note].note, band.ink(placed.note));
        if note.is_words() {
            glyphs.push((note.text.clone(), ink[placed.extent()].to_vec()));
        } else {
            let characters =
                note.text.chars().filter(|&character| character != ' ').zip(&placed.spans);
            glyphs.extend(
                characters.map(|(character, span)| (character.into(), ink[span.clone()].to_vec())),
            );
        }
    }
    glyphs.sort();
    glyphs.dedup_by(|a, b| a.0 == b.0);
    let mut font = Font { name: String::new(), height: band.rows.len(), gap: seen.clone(), glyphs };
    // Where numerals have cells, two narrow ones that no note has together lie further apart.
    let numerals = font.glyphs.iter().filter(|glyph| glyph.0.parse::<u8>().is_ok());
    let slack = numerals.map(|glyph| font.widest() - glyph.1.len()).max().unwrap_or(0);
    let is_proportional = seen.start() == seen.end() && slack > 0;
    let has_spaces = placed.iter().any(|placed| band.notes[placed.note].note.text.contains(' '));
    let unseen = (seen.end() + slack.div_ceil(2).max(1)).max(seen.start() + slack);
    let most = if is_proportional || has_spaces {
        seen.end() + 1
    } else {
        unseen.min(font.widest()).max(*seen.end())
    };
    font.gap = (*seen.start()).min(1)..=most;
    font
}

/// One end of a field. Columns count from the screen's other edge, so that both ends are alike.
struct Side {
    /// What always stands there, from the text outwards.
    affix: Vec<u64>,
    /// How far the text and the affix reach at most, and where other ink begins.
    reach: usize,
    limit: usize,
    moves: bool,
}

impl Side {
    fn of(band: &Band, placed: &[Placed], is_left: bool, font: &Font, gap: usize) -> Option<Self> {
        let line = |placed: &Placed| {
            let (mut ink, extent) = (band.ink(placed.note).to_vec(), placed.extent());
            if is_left {
                ink.reverse();
            }
            let end = if is_left { ink.len() - extent.start } else { extent.end };
            (ink, end)
        };
        let lines: Vec<_> = placed.iter().map(line).collect();
        let next_ink = |(ink, end): (&[u64], usize)| end + blanks(&ink[end..]);
        let beyond: Vec<_> = lines.iter().map(|(ink, end)| &ink[*end..]).collect();
        let affix = affix(&beyond, font, gap).iter().map(|column| column & !UNREADABLE);
        let affix: Vec<_> = affix.collect();
        let ends: Vec<_> = (lines.iter())
            .map(|(ink, end)| {
                (
                    &ink[..],
                    if affix.is_empty() { *end } else { next_ink((ink, *end)) + affix.len() },
                )
            })
            .collect();
        let (least, reach) = ends
            .iter()
            .fold((usize::MAX, 0), |(least, most), end| (least.min(end.1), most.max(end.1)));
        let is_still = |x: usize| ends.windows(2).all(|pair| pair[0].0.get(x) == pair[1].0.get(x));
        let runs_on =
            |&end: &(&[u64], usize)| next_ink(end) - end.1 <= gap && !is_still(next_ink(end));
        let limit = ends.iter().copied().map(next_ink).min()?;
        let moves = reach - least > font.widest() / 2;
        (limit >= reach && !ends.iter().any(runs_on)).then_some(Self { affix, reach, limit, moves })
    }

    /// Whether other ink stands so close, as a frame may, that one more glyph would be drawn over it and leave
    /// the columns between blank. A narrow glyph may begin half a glyph later than `gap` says.
    fn is_cramped(&self, band: &Band, font: &Font, gap: usize) -> bool {
        let room = (gap + font.widest() / 2).min(font.widest().max(gap + 1));
        let has_neighbour = self.limit < band.notes[0].pixels.width;
        self.affix.is_empty() && has_neighbour && self.limit - self.reach <= room
    }

    /// That ink, if it keeps still.
    fn wall(&self, band: &Band, placed: &[Placed], is_left: bool, font: &Font) -> Option<Landmark> {
        let width = band.notes[0].pixels.width;
        let still = |x: usize| {
            let x = if is_left { width - 1 - x } else { x };
            let mut all = placed
                .iter()
                .map(|placed| band.notes[placed.note].pixels.column(x, band.rows.clone()));
            let [lit, unknown] = all.next()?;
            (unknown == 0 && all.all(|column| column == [lit, 0])).then_some(lit)
        };
        let mut columns: Vec<_> =
            (self.limit..width).take(font.widest()).map_while(still).collect();
        if is_left {
            columns.reverse();
        }
        let x = if is_left { width - self.limit - columns.len() } else { self.limit };
        (!columns.is_empty()).then(|| Landmark { x, rows: band.rows.clone(), columns })
    }
}

/// The words that each of `beyond` starts with, if they lie close to the text. They may be taller than it.
fn affix<'a>(beyond: &[&'a [u64]], font: &Font, gap: usize) -> &'a [u64] {
    let (near, solid) = (font.near(), (1 << font.height) - 1);
    if beyond.iter().any(|ink| blanks(ink) > near) {
        return &[];
    }
    let inks: Vec<_> = beyond.iter().map(|ink| &ink[blanks(ink)..]).collect();
    let (first, mut length) = (inks[0], 0);
    for (x, &column) in first.iter().enumerate() {
        let is_frame = first[x..].iter().take(font.widest() + 1).all(|&column| column == solid);
        let is_common = inks.iter().all(|ink| ink.get(x) == Some(&column));
        if !is_common || is_frame || column == UNREADABLE || blanks(&first[x..]) > near {
            break;
        }
        let ends_word = |ink: &&[u64]| ink[x + 1..].iter().take(gap + 1).all(|&column| column == 0);
        if column != 0 && inks.iter().all(ends_word) {
            length = x + 1;
        }
    }
    &first[..length]
}
