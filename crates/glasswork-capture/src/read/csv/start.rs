//! Finds a table's separator, and the row at which its samples start.

use super::cells::{self, Cells, SEPARATORS, Value};
use super::columns;
use super::preamble::{self, Preamble, time_heading};
use super::time;
use crate::error::{EXPORT, Error, Result};
use crate::read::limits;
use crate::read::text::TextInput;

/// So many rows of samples with no readable time are the table, and not settings above it.
const MOST_POSSIBLE_ROWS: usize = 16;

/// The separator that cuts the most values out of the last lines.
pub(super) fn separator(text: &[u8]) -> u8 {
    let has_digit = |line: &&[u8]| line.iter().any(u8::is_ascii_digit);
    let lines: Vec<&[u8]> = text
        .rsplit(|&byte| crate::read::text::is_line_end(byte))
        .filter(has_digit)
        .take(8)
        .collect();
    let score = |separator: u8| -> usize {
        let is_value = |cell: &&[u8]| {
            !cell.is_empty() && (Value::of(cell) != Value::Text || time::is_time(cell))
        };
        // Spaces also pad cells and group digits, so they separate only where nothing else could.
        let may_split =
            |line: &&&[u8]| separator != b' ' || !line.iter().any(|byte| b"\t;|".contains(byte));
        let values = |line: &&[u8]| {
            Cells::new(line, separator).take(limits::CHANNELS).filter(is_value).count()
        };
        lines.iter().filter(|line| line.contains(&separator)).filter(may_split).map(values).sum()
    };
    let best = SEPARATORS
        .into_iter()
        .rev()
        .map(|separator| (score(separator), separator))
        .max_by_key(|best| best.0);
    best.filter(|best| best.0 > 0).map_or(b',', |best| best.1)
}

/// What lies above a table's samples.
pub(super) struct Start {
    pub(super) preamble: Preamble,
    /// The last two rows other than comments.
    pub(super) above: Vec<Vec<String>>,
    /// The offset of the first row of samples.
    pub(super) at: usize,
    /// The columns to the left of the samples that hold settings, as in old Tektronix files.
    pub(super) margin: usize,
}

/// Rows that may be samples although they do not read as such. If samples follow them directly they
/// are, so that the reader reports what is wrong with them.
struct PossibleRows {
    above: Vec<Vec<String>>,
    at: usize,
    margin: usize,
    rows: usize,
}

impl PossibleRows {
    fn start(self, preamble: Preamble) -> Start {
        Start { preamble, above: self.above, at: self.at, margin: self.margin }
    }
}

/// `None` if the samples have not begun in `text`.
pub(super) fn find(text: &[u8], separator: u8, body: &TextInput) -> Result<Option<Start>> {
    let (mut preamble, mut above) = (Preamble::default(), Vec::<Vec<String>>::new());
    let mut lines = cells::lines(text).filter(|(_, line)| !cells::is_blank(line, separator));
    let mut possible: Option<PossibleRows> = None;
    for _ in 0..=limits::PREAMBLE_LINES {
        let Some((at, line)) = lines.next() else {
            return match possible {
                _ if !body.is_all_in_head() => Ok(None),
                None if above.iter().any(|row| time_column(row).is_some()) => {
                    Err(Error::no_samples())
                }
                possible => Ok(possible.map(|possible| possible.start(preamble))),
            };
        };
        let (row, is_comment) =
            (preamble::texts(line, separator), cells::is_comment(line, separator));
        if !is_comment {
            if row.iter().any(|cell| columns::is_decoded(cell)) {
                return Err(decoded_table().at_line(body.line_at(at)));
            }
            // A header can be all numbers, and so can a title, but then a header follows it.
            let is_header =
                time_column(&row).is_some() || above.is_empty() && row == preamble.names;
            let is_heading = |(_, line): (usize, &[u8])| {
                time_column(&preamble::texts(line, separator)).is_some()
            };
            if !is_header && is_values(&row, above.last()) && !lines.clone().take(2).any(is_heading)
            {
                let start = possible.unwrap_or(PossibleRows { above, at, margin: 0, rows: 0 });
                return Ok(Some(start.start(preamble)));
            }
        }
        let margin = margin(&row);
        let is_units = above.last().is_some_and(|header| preamble::heads_settings(header));
        let may_be_samples =
            !is_units && time_column(&row).is_none() && (margin > 0 || has_one_odd_cell(&row));
        match &mut possible {
            Some(possible) if may_be_samples => possible.rows += 1,
            None if may_be_samples
                && (margin > 0 || opens_table(&row, above.last(), is_comment)) =>
            {
                possible = Some(PossibleRows { above: above.clone(), at, margin, rows: 1 });
            }
            _ if is_comment => {}
            _ => possible = None,
        }
        if !is_comment {
            above.drain(..above.len().saturating_sub(1));
            above.push(row);
        }
        preamble.note(line, separator);
        if let Some(possible) = possible.take_if(|possible| possible.rows >= MOST_POSSIBLE_ROWS) {
            return Ok(Some(possible.start(preamble)));
        }
    }
    let cause = format!(
        "this is in no format that can be read: its first {} lines hold no row of samples",
        limits::PREAMBLE_LINES
    );
    Err(Error::unsupported(cause, EXPORT))
}

fn time_column(row: &[String]) -> Option<usize> {
    row.iter().position(|cell| time_heading(cell).is_some())
}

fn filled(row: &[String]) -> impl DoubleEndedIterator<Item = &[u8]> {
    row.iter().filter(|cell| !cell.is_empty()).map(String::as_bytes)
}

fn is_values(row: &[String], header: Option<&Vec<String>>) -> bool {
    let timed = header.and_then(|header| row.get(time_column(header)?));
    filled(row).next().is_some_and(time::is_time)
        || filled(row).all(|cell| Value::of(cell) != Value::Text)
        || timed.is_some_and(|cell| time::is_time(cell.as_bytes()))
}

/// Whether `row` is samples and one other cell, which could be a time that is spoiled.
fn has_one_odd_cell(row: &[String]) -> bool {
    filled(row).count() > 1 && filled(row).filter(|cell| !cells::is_sample(cell)).count() == 1
}

/// Whether such a row stands under a header, or starts with what was meant for a number.
fn opens_table(row: &[String], above: Option<&Vec<String>>, is_comment: bool) -> bool {
    let heads = |header: &Vec<String>| {
        time_column(header).is_some() && filled(header).count() >= filled(row).count()
    };
    let first = filled(row).next().unwrap_or_default();
    let numeric =
        first.iter().find(|byte| byte.is_ascii_alphanumeric()).is_some_and(u8::is_ascii_digit);
    above.is_some_and(heads) || numeric && !is_comment
}

/// The column of the time, in a row of a setting, its value and unit, and then a time and a voltage.
fn margin(row: &[String]) -> usize {
    match row {
        [setting, _, _, time, volts, rest @ ..]
            if Value::of(setting.as_bytes()) == Value::Text
                && !cells::is_sample(row[2].as_bytes())
                && [time, volts].iter().all(|cell| cells::is_sample(cell.as_bytes()))
                && filled(rest).count() == 0 =>
        {
            3
        }
        _ => 0,
    }
}

pub(super) fn decoded_table() -> Error {
    Error::unsupported("this is a table of decoded values, which holds no waveform", EXPORT)
}
