//! Compares what a panel reads with what was shown.

use glasswork::Ram;
use glasswork_lab::panel::{Panel, RowReading};

/// How many rows of text were read which way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Score {
    pub(crate) right: usize,
    /// With a `?` and no value, or missing, and nothing false.
    pub(crate) unknown: usize,
    /// With a false character, point or value, or a missing one and no `?`.
    pub(crate) wrong: usize,
}

impl Score {
    /// Adds what `panel` makes of each screen's rows of text and RAM.
    pub(crate) fn add(&mut self, panel: &Panel, screens: &[(Vec<String>, Ram)]) {
        for (shown, ram) in screens {
            let reading = panel.read_rams(&[*ram]);
            self.unknown += shown.len().saturating_sub(reading.rows().len());
            for (row, read) in reading.rows().iter().enumerate() {
                match shown.get(row) {
                    Some(own) if is_right(read, own) => self.right += 1,
                    _ if is_honest(read, shown, row) => self.unknown += 1,
                    _ => self.wrong += 1,
                }
            }
        }
    }
}

/// Whether anything is false once the user has put the rows in order and deleted `unconfirmed`, which
/// would otherwise hide a wrong digit.
pub(crate) fn misreads_once_confirmed(panel: &Panel, screens: &[(Vec<String>, Ram)]) -> bool {
    let file = panel.to_toml().replace("\nunconfirmed", "\n#");
    let confirmed = Panel::from_toml("", &file).expect("a saved panel opens");
    let mut swapped = screens.to_vec();
    swapped.iter_mut().for_each(|(rows, _)| rows.reverse());
    [screens, &swapped].into_iter().all(|screens| {
        let mut score = Score::default();
        score.add(&confirmed, screens);
        score.wrong > 0
    })
}

fn is_right(read: &RowReading, shown: &str) -> bool {
    let shown = shown.replace(' ', "");
    read.text().replace(' ', "") == shown && read.value() == shown.parse().ok()
}

/// Whether it has a `?`, no value, and no character that was not shown.
fn is_honest(read: &RowReading, shown: &[String], row: usize) -> bool {
    let digits = digits(read.text());
    let is_true = shown.get(row).is_some_and(|shown| is_in_place(&digits, shown))
        || digits[0] == "?" && shown.iter().any(|shown| is_part(&digits[1..], shown));
    read.text().contains('?') && read.value().is_none() && is_true
}

/// Each digit's character with its point and colon.
fn digits(text: &str) -> Vec<String> {
    let mut digits = Vec::<String>::new();
    for character in text.chars() {
        match digits.last_mut() {
            Some(digit) if ".:".contains(character) => digit.push(character),
            _ => digits.push(character.into()),
        }
    }
    digits
}

/// Counted from the right, every known digit is the one shown there.
fn is_in_place(read: &[String], shown: &str) -> bool {
    let shown = digits(shown).into_iter().rev().chain(std::iter::repeat(" ".into()));
    read.iter().rev().zip(shown).all(|(read, shown)| read.starts_with('?') || *read == shown)
}

/// After a leading `?`, whole digits and points may be missing. The rest must be there, side by side,
/// and a sign, or the padding zero in its place, somewhere to their left.
fn is_part(read: &[String], shown: &str) -> bool {
    let is_padded = shown.starts_with('0') && read.first().is_some_and(|digit| digit == "0");
    let read = &read[usize::from(is_padded)..];
    let first =
        read.iter().position(|digit| !digit.starts_with([' ', '?', '-'])).unwrap_or(read.len());
    let (before, run) = read.split_at(first);
    let agrees =
        |(read, shown): (&String, &String)| read.starts_with('?') || shown.starts_with(read);
    (shown.contains('-') || !before.concat().contains('-'))
        && (run.is_empty()
            || digits(shown).windows(run.len()).any(|part| run.iter().zip(part).all(agrees)))
}
