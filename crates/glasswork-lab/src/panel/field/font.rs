//! The glyphs of a graphic screen's text, and how a row of pixels is spelt in them.

use std::cmp::Ordering;
use std::iter::successors;
use std::ops::{Range, RangeInclusive};

use crate::pixels::{blanks, run};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Font {
    pub(crate) name: String,
    pub(crate) height: usize,
    /// How many blank columns lie between two glyphs. More are a space.
    pub(crate) gap: RangeInclusive<usize>,
    /// Each character or word with its ink, which has no blank column at either end.
    pub(crate) glyphs: Vec<(String, Vec<u64>)>,
}

/// The text of some columns, and the places of the shapes that have no name.
pub(crate) struct Spelling {
    pub(crate) text: String,
    pub(crate) unnamed: Vec<Range<usize>>,
}

/// The best way to spell the columns from some place on.
#[derive(Clone, Copy)]
struct Way {
    /// How many shapes have no name.
    unnamed: usize,
    /// Its first glyph, if that has a name, and where it ends.
    glyph: Option<usize>,
    end: usize,
    /// Whether another text fits as well.
    has_rival: bool,
}

impl Font {
    /// `columns` have ink at both ends.
    pub(crate) fn spell(&self, columns: &[u64]) -> Spelling {
        let done = Way { unnamed: 0, glyph: None, end: columns.len(), has_rival: false };
        let mut ways = vec![None; columns.len() + 1];
        ways[columns.len()] = Some(done);
        let next = |end: usize| end + blanks(&columns[end..]);
        for at in (0..columns.len()).rev().filter(|&at| columns[at] != 0) {
            let is_start = at == 0 || columns[at - 1] == 0;
            if !is_start && *self.gap.start() > 0 {
                continue;
            }
            let way = |glyph: Option<usize>, end: usize| {
                let rest: Way = ways[next(end)]?;
                let unnamed = rest.unnamed + usize::from(glyph.is_none());
                Some(Way { unnamed, glyph, end, has_rival: rest.has_rival })
            };
            let fits = self
                .glyphs
                .iter()
                .enumerate()
                .filter(|(_, glyph)| columns[at..].starts_with(&glyph.1));
            let named = fits.filter_map(|(n, glyph)| way(Some(n), at + glyph.1.len()));
            // Part of a shape is never named unless the rest of it is.
            let unnamed = is_start.then(|| way(None, at + run(&columns[at..]))).flatten();
            let text = |first: Way| -> String {
                let all = successors(Some(first), |way| {
                    ways[next(way.end)].filter(|_| way.end < columns.len())
                });
                all.map(|way| way.glyph.map_or("?", |glyph| &self.glyphs[glyph].0)).collect()
            };
            ways[at] =
                named.chain(unnamed).reduce(|best, way| match way.unnamed.cmp(&best.unnamed) {
                    Ordering::Less => way,
                    Ordering::Equal if way.has_rival || text(way) != text(best) => {
                        Way { has_rival: true, ..best }
                    }
                    _ => best,
                });
        }

        let (mut spelling, mut at) = (Spelling { text: String::new(), unnamed: Vec::new() }, 0);
        while let Some(way) = ways[at].filter(|_| at < columns.len()) {
            match way.glyph {
                _ if way.has_rival => return Spelling { text: "?".into(), ..spelling },
                Some(glyph) => spelling.text += &self.glyphs[glyph].0,
                None => {
                    spelling.text.push('?');
                    spelling.unnamed.push(at..way.end);
                }
            }
            at = next(way.end);
            if at - way.end > *self.gap.end() {
                spelling.text.push(' ');
            }
        }
        spelling
    }

    /// The ink of each numeral, letter and word. A graph may have the shape of a point or a dash.
    pub(crate) fn distinct_shapes(&self) -> impl Iterator<Item = &[u64]> {
        let distinct = self.glyphs.iter().filter(|glyph| glyph.0.contains(char::is_alphanumeric));
        distinct.map(|glyph| &glyph.1[..])
    }

    /// Ink that is more blank columns away than this does not belong to a text: two of its glyphs would fit.
    pub(crate) fn near(&self) -> usize {
        2 * self.widest()
    }

    pub(crate) fn widest(&self) -> usize {
        let single = self.glyphs.iter().filter(|glyph| glyph.0.chars().count() == 1);
        single.map(|glyph| glyph.1.len()).max().unwrap_or(self.height * 2 / 3)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell(least_gap: usize, glyphs: &[(&str, &[u64])], columns: &[u64]) -> String {
        let glyphs = glyphs.iter().map(|(name, ink)| (name.to_string(), ink.to_vec())).collect();
        Font { name: String::new(), height: 3, gap: least_gap..=2, glyphs }.spell(columns).text
    }

    const GLYPHS: &[(&str, &[u64])] = &[("1", &[7]), ("7", &[1, 7]), ("On", &[5, 0, 6])];

    #[test]
    fn glyphs_match_exactly_and_a_wide_gap_is_a_space() {
        assert_eq!(spell(1, GLYPHS, &[7, 0, 0, 1, 7, 0, 0, 0, 5, 0, 6]), "17 On");
        assert_eq!(spell(1, GLYPHS, &[7, 0, 3, 7, 0, 7]), "1?1");
    }

    #[test]
    fn glyphs_touch_only_in_a_font_where_they_may() {
        assert_eq!([0, 1].map(|gap| spell(gap, GLYPHS, &[7, 7])), ["11", "?"]);
        assert_eq!(spell(0, GLYPHS, &[7, 2]), "?");
    }

    #[test]
    fn a_word_is_no_rival_of_its_own_characters() {
        assert_eq!(spell(1, &[("-", &[2]), ("--", &[2, 0, 2])], &[2, 0, 2, 0, 2]), "---");
    }

    #[test]
    fn a_shape_with_two_names_has_none() {
        assert_eq!(spell(1, &[("1", &[7]), ("l", &[7])], &[7, 0, 7]), "?");
    }
}
