//! A graphic screen as columns of bits, which are quick to compare.

use std::ops::Range;

use glasswork::ks0108::Orientation;

use crate::Screen;

/// Set in a column of a [`Pixels::band`] that is unknown, or whose ink goes on beyond the band.
pub(crate) const UNREADABLE: u64 = 1 << 63;
/// The most rows that a band can have.
pub(crate) const TALLEST: usize = 60;

/// What the viewer sees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pixels {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// For each column in turn, 64 rows to a word with the top in bit 0: the lit and the unknown pixels.
    words: Vec<[u64; 2]>,
}

impl Pixels {
    /// `None` for a segment display.
    pub(crate) fn of(screen: &Screen) -> Option<Self> {
        let (module, (width, height)) = (screen.module()?, screen.size()?);
        if module.orientation() != Orientation::UPRIGHT || module.mirrored() != 0 {
            return Some(Self::from_fn(width, height, |x, y| screen.pixel(x, y)));
        }
        let words = screen.chips().iter().flat_map(|chip| chip.pixel_columns());
        Some(Self { width, height, words: words.collect() })
    }

    pub(crate) fn from_fn(
        width: usize,
        height: usize,
        pixel: impl Fn(usize, usize) -> Option<bool>,
    ) -> Self {
        let word = |x: usize, top: usize| {
            (top..height.min(top + 64)).fold([0, 0], |[lit, unknown], y| match pixel(x, y) {
                Some(is_lit) => [lit | u64::from(is_lit) << (y - top), unknown],
                None => [lit, unknown | 1 << (y - top)],
            })
        };
        let words = (0..width).flat_map(|x| (0..height).step_by(64).map(move |top| (x, top)));
        Self { width, height, words: words.map(|(x, top)| word(x, top)).collect() }
    }

    /// The lit and the unknown pixels of `rows`, at most 63 and all on the glass, with the first in bit 0.
    #[inline]
    pub(crate) fn column(&self, x: usize, rows: Range<usize>) -> [u64; 2] {
        let (count, shift) = (self.height.div_ceil(64), rows.start % 64);
        let (at, mask) = (x * count + rows.start / 64, (1 << (rows.end - rows.start)) - 1);
        let [mut lit, mut unknown] = self.words[at];
        (lit, unknown) = (lit >> shift, unknown >> shift);
        if rows.end > rows.start - shift + 64 {
            let [more_lit, more_unknown] = self.words[at + 1];
            (lit, unknown) =
                (lit | more_lit << (64 - shift), unknown | more_unknown << (64 - shift));
        }
        [lit & mask, unknown & mask]
    }

    #[cfg(feature = "decode")]
    pub(crate) fn get(&self, x: usize, y: usize) -> Option<bool> {
        let [lit, unknown] = self.column(x, y..y + 1);
        (unknown == 0).then_some(lit == 1)
    }

    /// The ink of each of `columns` within `rows`. If `is_inverted`, ink is what is not lit.
    pub(crate) fn band(
        &self,
        columns: Range<usize>,
        rows: Range<usize>,
        is_inverted: bool,
    ) -> Vec<u64> {
        let ink = |x: usize, rows: Range<usize>| {
            let all = if is_inverted { (1 << rows.len()) - 1 } else { 0 };
            let [lit, unknown] = self.column(x, rows);
            if unknown == 0 { lit ^ all } else { UNREADABLE }
        };
        let mut band: Vec<_> = columns.clone().map(|x| ink(x, rows.clone())).collect();
        let below = Some(rows.end).filter(|&y| y < self.height);
        for (beyond, edge) in [(rows.start.checked_sub(1), 1), (below, 1 << (rows.len() - 1))] {
            let Some(y) = beyond else { continue };
            let first = columns.start.saturating_sub(rows.len() + 3);
            let last = self.width.min(columns.end + rows.len() + 3);
            let row: Vec<bool> = (first..last).map(|x| ink(x, y..y + 1) == 1).collect();
            let mut start = first;
            for run in row.chunk_by(|a, b| a == b) {
                // A rule may touch the text. It is longer than any stroke of a glyph.
                if run[0] && run.len() <= rows.len() + 2 {
                    let near = start.saturating_sub(1).max(columns.start)
                        ..columns.end.min(start + run.len() + 1);
                    for x in near {
                        let column = &mut band[x - columns.start];
                        *column |= if *column & edge == 0 { 0 } else { UNREADABLE };
                    }
                }
                start += run.len();
            }
        }
        band
    }
}

/// How many columns at the start of `band` have no ink.
pub(crate) fn blanks(band: &[u64]) -> usize {
    band.iter().take_while(|&&column| column == 0).count()
}

/// How many columns at the start of `band` have ink.
pub(crate) fn run(band: &[u64]) -> usize {
    band.iter().take_while(|&&column| column != 0).count()
}

/// `band` without the blank columns at its ends.
pub(crate) fn trimmed(band: &[u64]) -> &[u64] {
    let end = band.iter().rposition(|&column| column != 0).map_or(0, |last| last + 1);
    &band[blanks(band).min(end)..end]
}

/// The rows of `columns` as text, with `#` for ink.
pub(crate) fn text_rows(columns: &[u64], height: usize) -> Vec<String> {
    let row =
        |y| columns.iter().map(|column| if column >> y & 1 == 1 { '#' } else { '.' }).collect();
    (0..height).map(row).collect()
}
