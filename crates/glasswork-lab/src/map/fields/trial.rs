//! Tries to lay a field's notes on one band of rows, so that each character always has one shape.

use std::cell::OnceCell;
use std::ops::Range;

use super::Noted;
use crate::pixels::{UNREADABLE, blanks, run, trimmed};

/// More blank rows than this part two lines of text.
const INNER_BLANKS: u32 = 2;

/// Whether the `rows` that have ink belong together.
pub(super) fn is_one_line(rows: u64) -> bool {
    let (first, end) = (rows.trailing_zeros(), u64::BITS - rows.leading_zeros());
    (first..end).all(|y| rows >> y & ((2 << INNER_BLANKS) - 1) != 0)
}

/// One band of rows, on each noted screen.
pub(super) struct Band<'a> {
    pub(super) notes: &'a [Noted<'a>],
    pub(super) rows: Range<usize>,
    pub(super) is_inverted: bool,
    /// The width of each character's cell, in a font whose glyphs touch. Otherwise blank columns part them.
    pub(super) pitch: Option<usize>,
    ink: Vec<OnceCell<Vec<u64>>>,
}

/// Where each character of one note lies.
#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub(super) note: usize,
    start: usize,
    pub(super) spans: Vec<Range<usize>>,
    /// How many of its characters had their shape already.
    pub(super) confirmed: usize,
}

impl Placed {
    pub(super) fn extent(&self) -> Range<usize> {
        self.spans[0].start..self.spans[self.spans.len() - 1].end
    }
}

type Shapes<'a> = Vec<(char, &'a [u64])>;

impl<'a> Band<'a> {
    pub(super) fn new(notes: &'a [Noted<'a>], rows: Range<usize>, is_inverted: bool) -> Self {
        Self { notes, rows, is_inverted, pitch: None, ink: vec![OnceCell::new(); notes.len()] }
    }

    pub(super) fn ink(&self, note: usize) -> &[u64] {
        let pixels = self.notes[note].pixels;
        self.ink[note]
            .get_or_init(|| pixels.band(0..pixels.width, self.rows.clone(), self.is_inverted))
    }

    /// A bit for each row in which `placed` has ink.
    pub(super) fn inked_rows(&self, placed: &Placed) -> u64 {
        self.ink(placed.note)[placed.extent()].iter().fold(0, |rows, column| rows | column)
    }

    /// The columns at which a text may begin.
    pub(super) fn starts(&self, note: usize) -> impl Iterator<Item = usize> + '_ {
        let ink = self.ink(note);
        // A cell may begin a little before its ink.
        let lead = self.pitch.map_or(0, |pitch| pitch / 3);
        (0..ink.len()).filter(move |&x| {
            (x == 0 || ink[x - 1] == 0) && blanks(&ink[x..ink.len().min(x + lead + 1)]) <= lead
        })
    }

    /// Lays `seed` from column `start` on, and then each of `others` where it agrees best. Gives up if
    /// more than `spare` of them fit nowhere.
    pub(super) fn lay(
        &self,
        (seed, start): (usize, usize),
        others: impl Iterator<Item = usize>,
        mut spare: usize,
    ) -> Option<Vec<Placed>> {
        let mut shapes = Shapes::new();
        let mut all = vec![self.place(seed, start, &mut shapes)?];
        // The longest text fills most of its line.
        let rows = self.inked_rows(&all[0]);
        (is_one_line(rows) && rows.count_ones() as usize * 2 >= self.rows.len()).then_some(())?;
        let home = all[0].extent();
        // Text keeps to its left end, its right end or its middle.
        let offset = |placed: &Placed| {
            let Range { start, end } = placed.extent();
            let middles = (start + end).abs_diff(home.start + home.end) / 2;
            start.abs_diff(home.start).min(end.abs_diff(home.end)).min(middles)
        };
        for note in others {
            let known = shapes.len();
            let tries =
                self.starts(note).take_while(|&x| x < home.end + self.rows.len()).filter_map(|x| {
                    let placed = self.place(note, x, &mut shapes);
                    shapes.truncate(known);
                    placed.filter(|placed| offset(placed) <= 2 * self.rows.len())
                });
            match tries.min_by_key(offset) {
                Some(best) => all.extend(self.place(note, best.start, &mut shapes)),
                None => spare = spare.checked_sub(1)?,
            }
        }
        Some(all)
    }

    /// Lays one note from column `at` on, and adds the shapes of its new characters.
    fn place<'b>(&'b self, note: usize, mut at: usize, shapes: &mut Shapes<'b>) -> Option<Placed> {
        let (ink, height) = (self.ink(note), self.rows.len());
        let mut placed = Placed { note, start: at, spans: Vec::new(), confirmed: 0 };
        let mut widest_gap = 0;
        for character in self.notes[note].note.text.chars() {
            let cell =
                ink.get(at..self.pitch.map_or(ink.len(), |pitch| ink.len().min(at + pitch)))?;
            if character == ' ' {
                (at, widest_gap) = (at + self.pitch.unwrap_or(0), widest_gap * 3);
                continue;
            }
            let gap = blanks(cell);
            let (rest, touches) = (&cell[gap..], gap == 0 && !placed.spans.is_empty());
            let whole = self.pitch.map(|_| trimmed(cell));
            let shape = match shapes.iter().find(|known| known.0 == character) {
                Some(&(_, shape)) => {
                    placed.confirmed += 1;
                    whole
                        .map_or(rest.starts_with(shape), |whole| whole == shape)
                        .then_some(shape)?
                }
                None => {
                    let shape = whole.unwrap_or(&rest[..run(rest)]);
                    // Letters may look alike, as `I` and `l` do.
                    let clashes = |known: &(char, &[u64])| {
                        known.1 == shape && !(known.0.is_alphabetic() && character.is_alphabetic())
                    };
                    let is_glyph = (1..=2 * height).contains(&shape.len())
                        && shape.iter().all(|column| column & UNREADABLE == 0);
                    (is_glyph && (whole.is_some() || !touches) && !shapes.iter().any(clashes))
                        .then_some(())?;
                    shapes.push((character, shape));
                    shape
                }
            };
            (gap <= widest_gap || whole.is_some()).then_some(())?;
            placed.spans.push(at + gap..at + gap + shape.len());
            at += self.pitch.unwrap_or(gap + shape.len());
            widest_gap = height + 2;
        }
        (self.pitch.is_some() || ink.get(at).is_none_or(|&next| next == 0)).then_some(placed)
    }
}
