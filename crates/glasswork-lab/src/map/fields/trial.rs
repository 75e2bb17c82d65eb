//! Tries to lay a field's notes on one band of rows, so that each character always has one shape.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;

use super::Noted;
use crate::pixels::{UNREADABLE, blanks, run, trimmed};

/// More blank rows than this part two lines of text.
const INNER_BLANKS: u32 = 2;
/// In a tight font, so many notes may wait for a shape that a later one teaches.
const WAITING: usize = 2;
/// Names the shape that follows the text.
const UNIT: &str = "";

/// Whether the `rows` that have ink belong together.
pub(super) fn is_one_line(rows: u64) -> bool {
    let (first, end) = (rows.trailing_zeros(), u64::BITS - rows.leading_zeros());
    (first..end).all(|y| rows >> y & ((2 << INNER_BLANKS) - 1) != 0)
}

/// What parts one glyph from the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    /// Blank columns.
    Apart,
    /// Each character has a cell this wide.
    Pitch(usize),
    /// Blank columns, but for some pairs. Those are parted by the shape that one of the two has elsewhere.
    Tight,
}

/// One band of rows, on each noted screen.
pub(super) struct Band<'a> {
    pub(super) notes: &'a [Noted<'a>],
    pub(super) rows: Range<usize>,
    pub(super) is_inverted: bool,
    pub(super) spacing: Spacing,
    ink: Vec<OnceCell<Vec<u64>>>,
}

/// Where each character, or each word, of one note lies.
#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub(super) note: usize,
    start: usize,
    pub(super) spans: Vec<Range<usize>>,
    /// The blank columns between the characters of each word.
    pub(super) gaps: Vec<usize>,
}

impl Placed {
    pub(super) fn extent(&self) -> Range<usize> {
        self.spans[0].start..self.spans[self.spans.len() - 1].end
    }
}

type Shapes<'a> = Vec<(&'a str, &'a [u64])>;

fn shape_of<'a>(shapes: &Shapes<'a>, name: &str) -> Option<&'a [u64]> {
    shapes.iter().find(|known| known.0 == name).map(|known| known.1)
}

impl<'a> Band<'a> {
    pub(super) fn new(notes: &'a [Noted<'a>], rows: Range<usize>, is_inverted: bool) -> Self {
        let ink = vec![OnceCell::new(); notes.len()];
        Self { notes, rows, is_inverted, spacing: Spacing::Apart, ink }
    }

    fn pitch(&self) -> Option<usize> {
        if let Spacing::Pitch(pitch) = self.spacing { Some(pitch) } else { None }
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

    /// How many of the characters in `placed` had their shape already.
    pub(super) fn confirmed(&self, placed: &[Placed]) -> usize {
        let mut seen = BTreeSet::new();
        let names = placed.iter().flat_map(|placed| self.names(placed.note));
        names
            .filter(|&name| name != " " && !seen.insert(name))
            .map(|name| name.chars().count())
            .sum()
    }

    /// Whether some shape ends at the band's top, and some at its bottom, in the first `notes`.
    pub(super) fn has_edges(&self, notes: usize) -> bool {
        let whole = || {
            let shapes = (0..notes.min(self.notes.len())).flat_map(|note| self.ink(note));
            shapes.filter(|&column| column & UNREADABLE == 0)
        };
        [0, self.rows.len() - 1].iter().all(|y| whole().any(|column| column >> y & 1 == 1))
    }

    /// The columns at which a text may begin.
    pub(super) fn starts(&self, note: usize) -> impl Iterator<Item = usize> + '_ {
        let ink = self.ink(note);
        // A cell may begin a little before its ink.
        let lead = self.pitch().map_or(0, |pitch| pitch / 3);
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
        spare: usize,
    ) -> Option<Vec<Placed>> {
        let (mut shapes, is_tight) = (Shapes::new(), self.spacing == Spacing::Tight);
        // A last glyph may touch the unit, so in a tight font it is learnt only if nothing else names it.
        let mut all = vec![self.place(seed, start, &mut shapes, !is_tight)?];
        // The longest text fills most of its line.
        let rows = self.inked_rows(&all[0]);
        (is_one_line(rows) && rows.count_ones() as usize * 2 >= self.rows.len()).then_some(())?;
        let home = all[0].extent();
        let (mut open, mut failed): (Vec<_>, _) = (others.collect(), Vec::new());
        while !open.is_empty() {
            // The fewer new shapes a note has, the less likely it is to be cut in the wrong place.
            let new = |&n: &usize| {
                self.names(open[n]).filter(|name| shape_of(&shapes, name).is_none()).count()
            };
            let note =
                open.remove((0..open.len()).filter(|_| is_tight).min_by_key(new).unwrap_or(0));
            let known = shapes.len();
            match self.nearest(note, &home, &mut shapes) {
                Some(start) => all.extend(self.place(note, start, &mut shapes, !is_tight)),
                None => failed.push(note),
            }
            if is_tight && shapes.len() > known {
                open.append(&mut failed);
            }
            (failed.len() <= spare + if is_tight { WAITING } else { 0 }).then_some(())?;
        }
        if is_tight {
            let is_whole = |placed: &&Placed| {
                self.names(placed.note).all(|name| name == " " || shape_of(&shapes, name).is_some())
            };
            if let Some(placed) = all.iter().find(is_whole) {
                let beyond = trimmed(&self.ink(placed.note)[placed.extent().end..]);
                shapes.push((UNIT, &beyond[..run(beyond)]));
            }
            let again = |old: &Placed| {
                let placed = self.place(old.note, old.start, &mut shapes, true);
                failed.extend(placed.is_none().then_some(old.note));
                placed
            };
            all = all.iter().filter_map(again).collect();
            failed.retain(|&note| {
                let start = self.nearest(note, &home, &mut shapes);
                let placed = start.and_then(|start| self.place(note, start, &mut shapes, true));
                placed.map(|placed| all.push(placed)).is_none()
            });
        }
        (failed.len() <= spare).then_some(all)
    }

    /// The column from which `note` fits and lies most like the text at `home`.
    fn nearest<'b>(
        &'b self,
        note: usize,
        home: &Range<usize>,
        shapes: &mut Shapes<'b>,
    ) -> Option<usize> {
        // Text keeps to its left end, its right end or its middle.
        let offset = |placed: &Placed| {
            let Range { start, end } = placed.extent();
            let middles = (start + end).abs_diff(home.start + home.end) / 2;
            start.abs_diff(home.start).min(end.abs_diff(home.end)).min(middles)
        };
        let known = shapes.len();
        let starts = self.starts(note).take_while(|&x| x < home.end + self.rows.len());
        let tries = starts.filter_map(|x| {
            let placed = self.place(note, x, shapes, true);
            shapes.truncate(known);
            placed.filter(|placed| offset(placed) <= 2 * self.rows.len())
        });
        tries.min_by_key(offset).map(|best| best.start)
    }

    /// Whether `note` is laid a word at a time, since letters that touch seldom come apart elsewhere.
    fn is_by_words(&self, note: usize) -> bool {
        self.spacing == Spacing::Tight && self.notes[note].note.is_words()
    }

    /// The characters or words of `note`, and its spaces.
    fn names(&self, note: usize) -> impl Iterator<Item = &'a str> {
        let (mut rest, is_by_words) = (&self.notes[note].note.text[..], self.is_by_words(note));
        std::iter::from_fn(move || {
            let first = rest.chars().next()?.len_utf8();
            let word = if is_by_words { rest.find(' ').unwrap_or(rest.len()) } else { 0 };
            let name;
            (name, rest) = rest.split_at(first.max(word));
            Some(name)
        })
    }

    /// Lays one note from column `at` on, and adds the shapes of its new characters.
    fn place<'b>(
        &'b self,
        note: usize,
        mut at: usize,
        shapes: &mut Shapes<'b>,
        learns_last: bool,
    ) -> Option<Placed> {
        let (ink, height, pitch) = (self.ink(note), self.rows.len(), self.pitch());
        let (is_apart, is_by_words) = (self.spacing == Spacing::Apart, self.is_by_words(note));
        let mut placed = Placed { note, start: at, spans: Vec::new(), gaps: Vec::new() };
        let (mut widest_gap, mut is_in_word) = (0, false);
        let mut names = self.names(note).peekable();
        while let Some(name) = names.next() {
            let cell = ink.get(at..pitch.map_or(ink.len(), |pitch| ink.len().min(at + pitch)))?;
            if name == " " {
                (at, widest_gap, is_in_word) = (at + pitch.unwrap_or(0), widest_gap * 3, false);
                continue;
            }
            let gap = blanks(cell);
            let (rest, touches) = (&cell[gap..], gap == 0 && !placed.spans.is_empty());
            let whole = match pitch {
                _ if is_by_words => Some(word(rest, name.chars().count(), height)?),
                pitch => pitch.map(|_| trimmed(cell)),
            };
            let shape = match shape_of(shapes, name) {
                Some(shape) => whole
                    .map_or(rest.starts_with(shape), |whole| whole == shape)
                    .then_some(shape)?,
                None => {
                    let next = shape_of(shapes, names.peek().unwrap_or(&UNIT));
                    let next = next.filter(|_| self.spacing == Spacing::Tight);
                    let shape = whole.unwrap_or_else(|| up_to(rest, next));
                    // Letters may look alike, as `I` and `l` do.
                    let is_letter = |name: &str| !is_by_words && name.contains(char::is_alphabetic);
                    let clashes = |known: &(&str, &[u64])| {
                        known.1 == shape
                            && known.0 != UNIT
                            && !(is_letter(known.0) && is_letter(name))
                    };
                    let is_glyph = (is_by_words || (1..=2 * height).contains(&shape.len()))
                        && shape.iter().all(|column| column & UNREADABLE == 0);
                    (is_glyph && !(is_apart && touches) && !shapes.iter().any(clashes))
                        .then_some(())?;
                    let is_learnt = learns_last || is_by_words || names.peek().is_some();
                    shapes.extend(is_learnt.then_some((name, shape)));
                    shape
                }
            };
            (gap <= widest_gap || pitch.is_some()).then_some(())?;
            let before = placed.spans.last().filter(|_| is_in_word);
            placed.gaps.extend(before.map(|before| at + gap - before.end));
            placed.spans.push(at + gap..at + gap + shape.len());
            at += pitch.unwrap_or(gap + shape.len());
            // A sign may have a column of its own, with blanks for the numerals that are not needed.
            let is_sign = placed.spans.len() == 1 && ["-", "+"].contains(&name);
            is_in_word = !is_sign || blanks(ink.get(at..)?) <= height / 2;
            widest_gap = (height + 2) * if is_sign { 4 } else { 1 };
        }
        (!is_apart || ink.get(at).is_none_or(|&next| next == 0)).then_some(placed)
    }
}

/// The first shape of `ink`, which ends at a blank column or where the glyph `next` touches it.
fn up_to<'a>(ink: &'a [u64], next: Option<&[u64]>) -> &'a [u64] {
    let end = run(ink);
    let is_followed =
        |&x: &usize| next.is_some_and(|next| ink[x + blanks(&ink[x..])..].starts_with(next));
    &ink[..(1..=end).rev().find(is_followed).unwrap_or(end)]
}

/// The first word of `ink`, if it can be one of so many `letters`.
fn word(ink: &[u64], letters: usize, height: usize) -> Option<&[u64]> {
    let (mut end, mut pieces) = (run(ink), 1);
    while let gap @ 1.. = blanks(&ink[end..])
        && gap <= height.div_ceil(3)
        && end + gap < ink.len()
    {
        (end, pieces) = (end + gap + run(&ink[end + gap..]), pieces + 1);
    }
    let widths = letters * height / 4..=letters * (height + 2);
    (pieces <= letters && widths.contains(&end)).then_some(&ink[..end])
}
