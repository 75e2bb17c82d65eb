//! Chooses the pixels that tell a field's page from the display's others.

use std::ops::Range;

use crate::panel::{Field, Font, Landmark, Sight};
use crate::pixels::Pixels;

/// Ink this many columns apart, or fewer, is one word.
const LETTER_GAP: usize = 4;
/// A straight run of this many pixels is a rule or a frame, which pages tend to share.
const RULE: usize = 24;
/// A word or an icon is at least as wide and as tall as a small `1`, and less tall than a rule.
const SMALLEST: [usize; 2] = [3, 4];
/// A title on the top line has ink in this row, whatever its font.
const TITLE_ROW: usize = 5;

/// The noted screens of one field, laid over each other.
pub(super) struct Page<'a> {
    first: &'a Pixels,
    fields: &'a [Field],
    /// For each pixel, row by row: whether it may be lit on any screen, and whether it is lit on all.
    ever: Vec<bool>,
    always: Vec<bool>,
}

impl<'a> Page<'a> {
    pub(super) fn new(screens: &[&'a Pixels], fields: &'a [Field]) -> Self {
        let (width, height) = (screens[0].width, screens[0].height);
        let lit = |at: usize| screens.iter().map(move |screen| screen.get(at % width, at / width));
        let ever = (0..width * height).map(|at| lit(at).any(|lit| lit != Some(false))).collect();
        let always = (0..width * height).map(|at| lit(at).all(|lit| lit == Some(true))).collect();
        Self { first: screens[0], fields, ever, always }
    }

    /// Whether a pixel is the same on every screen, and lies clear of the fields.
    fn is_fixed(&self, x: usize, y: usize) -> bool {
        let is_field = |field: &Field| field.columns.contains(&x) && field.rows.contains(&y);
        let at = y * self.first.width + x;
        self.ever[at] == self.always[at] && !self.fields.iter().any(is_field)
    }

    fn landmark(&self, columns: Range<usize>, rows: Range<usize>) -> Landmark {
        let lit = columns.clone().map(|x| self.first.column(x, rows.clone())[0]).collect();
        Landmark { x: columns.start, rows, columns: lit }
    }

    /// The words and icons that are fixed.
    fn words(&self) -> Vec<Landmark> {
        let (width, ever) = (self.first.width, &self.ever);
        let changes = |x: usize, y: usize| ever[y * width + x] && !self.is_fixed(x, y);
        let length = |at: usize, step: usize, line: Range<usize>| {
            let back = (line.start..at + 1).rev().step_by(step).take(RULE);
            let on = (at..line.end).step_by(step).take(RULE);
            back.take_while(|&at| ever[at]).count() + on.take_while(|&at| ever[at]).count() - 1
        };
        let is_ink = |at: usize| {
            let (x, y) = (at % width, at / width);
            let is_rule = || {
                length(at, 1, y * width..(y + 1) * width) >= RULE
                    || length(at, width, 0..ever.len()) >= RULE
            };
            ever[at] && (changes(x, y) || !is_rule())
        };
        let (mut ink, mut found): (Vec<_>, _) = ((0..ever.len()).map(is_ink).collect(), Vec::new());
        while let Some(first) = ink.iter().position(|&is_ink| is_ink) {
            let (columns, rows) = take_word(&mut ink, width, first);
            let is_steady = rows.clone().all(|y| columns.clone().all(|x| !changes(x, y)));
            if is_steady
                && columns.len() >= SMALLEST[0]
                && (SMALLEST[1]..RULE).contains(&rows.len())
            {
                found.push(self.landmark(columns, rows));
            }
        }
        found
    }

    /// `word` with the plain ground beside it, since `Temp` must not pass for `Temp limit`.
    fn with_margins(&self, word: &Landmark) -> Landmark {
        let (rows, end) = (&word.rows, word.x + word.columns.len());
        let margin = |outwards: &mut dyn Iterator<Item = usize>| {
            let is_ground = |&x: &usize| {
                let lit = self.first.column(x, rows.clone())[0].count_ones() as usize;
                [0, rows.len()].contains(&lit) && rows.clone().all(|y| self.is_fixed(x, y))
            };
            outwards.take(space(word)).take_while(is_ground).count()
        };
        let (left, right) = (margin(&mut (0..word.x).rev()), margin(&mut (end..self.first.width)));
        self.landmark(word.x - left..end + right, rows.clone())
    }

    /// The row that another page's title would cross, if this one has nothing there.
    fn missing_title(&self) -> Option<Landmark> {
        let columns = 0..self.first.width;
        let is_fixed = columns.clone().all(|x| self.is_fixed(x, TITLE_ROW));
        is_fixed.then(|| self.landmark(columns, TITLE_ROW..TITLE_ROW + 1))
    }
}

/// A space is no wider than a line and a half is tall.
fn space(word: &Landmark) -> usize {
    word.rows.len() * 3 / 2
}

/// Clears the word that has the pixel at `first` from `ink`. Returns its columns and rows.
fn take_word(ink: &mut [bool], width: usize, first: usize) -> (Range<usize>, Range<usize>) {
    let (x, y, height) = (first % width, first / width, ink.len() / width);
    let (mut columns, mut rows, mut open) = (x..x + 1, y..y + 1, vec![(x, y)]);
    ink[first] = false;
    while let Some((x, y)) = open.pop() {
        columns = columns.start.min(x)..columns.end.max(x + 1);
        rows = rows.start.min(y)..rows.end.max(y + 1);
        for y in y.saturating_sub(1)..height.min(y + 2) {
            let near = x.saturating_sub(LETTER_GAP + 1)..width.min(x + LETTER_GAP + 2);
            open.extend(near.filter(|x| std::mem::take(&mut ink[y * width + x])).map(|x| (x, y)));
        }
    }
    (columns, rows)
}

/// The field's own landmarks, each word of the title and the label, the unit, and the nearest word. Others
/// are left out, since a setting that nobody changed looks steady too; one is added for each of `screens`
/// that looks like another page and would still pass.
pub(super) fn choose<'a>(
    field: &Field,
    font: &Font,
    page: &Page,
    screens: impl Iterator<Item = &'a Pixels>,
) -> Vec<Landmark> {
    let steady = &page.words();
    let apart = |a: Range<usize>, b: &Range<usize>| {
        a.start.saturating_sub(b.end).max(b.start.saturating_sub(a.end))
    };
    let distance = |mark: &&Landmark| {
        apart(mark.x..mark.x + mark.columns.len(), &field.columns)
            + 2 * apart(mark.rows.clone(), &field.rows)
    };
    let beside = |is_left: bool| {
        let on_line = steady
            .iter()
            .filter(|mark| mark.rows.start < field.rows.end && field.rows.start < mark.rows.end);
        on_line.filter(|mark| (mark.x < field.columns.start) == is_left).min_by_key(distance)
    };
    let title = steady.iter().min_by_key(|mark| (mark.rows.end / 4, mark.x));
    let mut words: Vec<_> = title.into_iter().chain(beside(true)).collect();
    let adjoin = |a: &Landmark, b: &Landmark| {
        let gap = apart(a.x..a.x + a.columns.len(), &(b.x..b.x + b.columns.len()));
        a.rows.start < b.rows.end && b.rows.start < a.rows.end && gap <= space(a).max(space(b))
    };
    while let Some(next) = steady
        .iter()
        .find(|mark| !words.contains(mark) && words.iter().any(|word| adjoin(word, mark)))
    {
        words.push(next);
    }
    let mut chosen = field.landmarks.clone();
    for mark in words.into_iter().chain(beside(false)).chain(steady.iter().min_by_key(distance)) {
        let mark = page.with_margins(mark);
        if !chosen.contains(&mark) {
            chosen.push(mark);
        }
    }
    if title.is_none_or(|title| title.rows.end > field.rows.start) {
        chosen.extend(page.missing_title());
    }
    for screen in screens {
        let is_gone = |mark: &&Landmark| mark.is_on(screen) == Some(false);
        let gone = steady.iter().filter(is_gone).count();
        let passes = || {
            !chosen.iter().any(|mark| is_gone(&mark))
                && matches!(field.look_on_any_page(screen, font), Sight::Text(..))
        };
        if gone >= 2 && gone * 4 >= steady.len() && passes() {
            chosen.extend(steady.iter().filter(is_gone).min_by_key(distance).cloned());
        }
    }
    chosen
}
