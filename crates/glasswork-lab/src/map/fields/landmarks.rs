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

/// The words and icons that are the same on every one of `screens`, and lie clear of `fields`.
pub(super) fn steady(screens: &[&Pixels], fields: &[Field]) -> Vec<Landmark> {
    let (width, height) = (screens[0].width, screens[0].height);
    let grid = |test: &dyn Fn(usize, usize) -> bool| -> Vec<bool> {
        (0..width * height).map(|at| test(at % width, at / width)).collect()
    };
    let ever = grid(&|x, y| screens.iter().any(|screen| screen.get(x, y) != Some(false)));
    let changes = grid(&|x, y| {
        let is_field = |field: &Field| field.columns.contains(&x) && field.rows.contains(&y);
        ever[y * width + x]
            && (fields.iter().any(is_field)
                || screens.iter().any(|screen| screen.get(x, y) != Some(true)))
    });
    let length = |at: usize, step: usize, line: Range<usize>| {
        let back =
            (line.start..at + 1).rev().step_by(step).take(RULE).take_while(|&at| ever[at]).count();
        back + (at..line.end).step_by(step).take(RULE).take_while(|&at| ever[at]).count() - 1
    };
    let mut ink = grid(&|x, y| {
        let at = y * width + x;
        let is_rule = || {
            length(at, 1, y * width..(y + 1) * width) >= RULE
                || length(at, width, 0..ever.len()) >= RULE
        };
        ever[at] && (changes[at] || !is_rule())
    });

    let mut found = Vec::new();
    while let Some(first) = ink.iter().position(|&is_ink| is_ink) {
        let (columns, rows) = take_word(&mut ink, width, first);
        let is_steady = rows.clone().all(|y| columns.clone().all(|x| !changes[y * width + x]));
        if is_steady && columns.len() >= SMALLEST[0] && (SMALLEST[1]..RULE).contains(&rows.len()) {
            let lit = columns.clone().map(|x| screens[0].column(x, rows.clone())[0]).collect();
            found.push(Landmark { x: columns.start, rows, columns: lit });
        }
    }
    found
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

/// The field's own landmarks, each word of the title and the label, and the nearest word. Others are left out, since a setting that nobody changed
/// looks steady too; one is added for each of `screens` that looks like another page and would still pass.
pub(super) fn choose<'a>(
    field: &Field,
    font: &Font,
    steady: &[Landmark],
    screens: impl Iterator<Item = &'a Pixels>,
) -> Vec<Landmark> {
    let apart = |a: Range<usize>, b: &Range<usize>| {
        a.start.saturating_sub(b.end).max(b.start.saturating_sub(a.end))
    };
    let distance = |mark: &&Landmark| {
        apart(mark.x..mark.x + mark.columns.len(), &field.columns)
            + 2 * apart(mark.rows.clone(), &field.rows)
    };
    let is_label = |mark: &&Landmark| {
        mark.x < field.columns.start
            && mark.rows.start < field.rows.end
            && field.rows.start < mark.rows.end
    };
    let title = steady.iter().min_by_key(|mark| (mark.rows.end / 4, mark.x));
    let label = steady.iter().filter(is_label).min_by_key(distance);
    let mut words: Vec<_> = title.into_iter().chain(label).collect();
    // A space is no wider than a line and a half is tall.
    let adjoin = |a: &Landmark, b: &Landmark| {
        let gap = apart(a.x..a.x + a.columns.len(), &(b.x..b.x + b.columns.len()));
        a.rows.start < b.rows.end
            && b.rows.start < a.rows.end
            && gap <= a.rows.len().max(b.rows.len()) * 3 / 2
    };
    while let Some(next) = steady
        .iter()
        .find(|mark| !words.contains(mark) && words.iter().any(|word| adjoin(word, mark)))
    {
        words.push(next);
    }
    let mut chosen = field.landmarks.clone();
    for mark in words.into_iter().chain(steady.iter().min_by_key(distance)) {
        if !chosen.contains(mark) {
            chosen.push(mark.clone());
        }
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
