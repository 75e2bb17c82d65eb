//! How messages name things.

use std::fmt::Display;

use super::shape::PARTS;

/// One part of one digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) row: usize,
    pub(super) digit: usize,
    pub(super) part: usize,
}

/// "a", "a and b", "a, b and c".
pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// "1 row", "2 rows".
pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "digit 2", or on a glass with several `rows`, "row 1 digit 2".
pub(super) fn digit(slot: Slot, rows: usize) -> String {
    let row = if rows > 1 { format!("row {} ", slot.row + 1) } else { String::new() };
    format!("{row}digit {}", slot.digit + 1)
}

/// "a and d of digit 2".
pub(super) fn strokes(slots: &[Slot], rows: usize) -> String {
    list(slots.chunk_by(|a, b| (a.row, a.digit) == (b.row, b.digit)).map(|slots| {
        let names = list(slots.iter().map(|slot| PARTS[slot.part].name()));
        format!("{names} of {}", digit(slots[0], rows))
    }))
}

/// Nanoseconds as seconds, to the millisecond.
pub(super) fn time(time: i64) -> String {
    format!("{} s", (time as f64 / 1e6).round() / 1e3)
}

/// A paragraph in lines that suit a comment, with all but the first indented.
pub(super) fn wrap(paragraph: &str) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for word in paragraph.split(' ') {
        if column > 0 && column + word.len() > 96 {
            text += "\n ";
            column = 1;
        }
        text += if column > 0 { " " } else { "" };
        text += word;
        column += word.len() + 1;
    }
    text
}
