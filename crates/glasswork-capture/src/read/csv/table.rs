//! Reads the cells of a table's rows.

use super::cells::{self, Cells, Value};
use super::columns::Kind;
use super::spacing::Spacing;
use super::time::Axis;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::read::analog::Histogram;
use crate::read::number::Decimal;
use crate::read::text::{Chunk, is_line_end};

/// How to read the rows.
pub(super) struct Table {
    pub(super) separator: u8,
    pub(super) axis: Axis,
    /// Set if there is a row for every sample.
    pub(super) spacing: Option<Spacing>,
    /// Whether an empty cell is the table's way to say that a channel has not changed.
    pub(super) omits_repeats: bool,
    /// By column.
    pub(super) kinds: Vec<Kind>,
    pub(super) names: Vec<String>,
    /// For each channel, its column and its bit there.
    pub(super) sources: Vec<(usize, u32)>,
    pub(super) first_row: Vec<u8>,
}

/// Takes the values of a row.
pub(super) trait Visitor {
    fn level(&mut self, _column: usize, _high: bool) {}
    fn packed(&mut self, _column: usize, _word: u64) {}
    fn missing(&mut self, _column: usize) {}
    /// The line is skipped as a comment, but has the cells of a row.
    fn skipped_row(&mut self) {}
    /// Returns false if the column has no use for a voltage.
    fn volts(&mut self, column: usize, volts: f32) -> bool;
}

impl Visitor for &mut [Option<Histogram>] {
    #[inline]
    fn volts(&mut self, column: usize, volts: f32) -> bool {
        self[column].iter_mut().for_each(|histogram| histogram.add(volts));
        true
    }
}

impl Table {
    /// The decimal mark that an unquoted cell may use beside the point.
    pub(super) fn point(&self) -> u8 {
        if self.separator == b',' { b'.' } else { b',' }
    }

    /// Counts the voltages of the columns that have a histogram, up to any flaw.
    pub(super) fn survey(&self, chunk: &Chunk, mut histograms: &mut [Option<Histogram>]) {
        let mut at = 0;
        while at < chunk.len()
            && let Ok((_, end)) = self.row(chunk, at, &mut histograms)
        {
            at = end + 1;
        }
    }

    /// Reads the line at `at`. Returns its time if it is a row of samples, and its end.
    #[inline]
    pub(super) fn row(
        &self,
        chunk: &Chunk,
        at: usize,
        visitor: &mut impl Visitor,
    ) -> Result<(Option<i64>, usize)> {
        let text = chunk.padded();
        if is_line_end(text[at]) {
            return Ok((None, at));
        }
        let mut row = Row { column: 0, at, time: 0 };
        if self.plain_cells(text, &mut row, visitor) {
            return Ok((Some(row.time), row.at));
        }
        let end = row.at + memchr::memchr2(b'\n', b'\r', &text[row.at..]).unwrap_or(0);
        let line = &text[at..end];
        if row.column == 0
            && (cells::is_blank(line, self.separator) || cells::is_comment(line, self.separator))
        {
            if self.has_samples(line) {
                visitor.skipped_row();
            }
            return Ok((None, end));
        }
        let mut cells = Cells::new(&text[row.at..end], self.separator);
        for column in row.column..self.kinds.len() {
            let needed = !matches!(self.kinds[column], Kind::Unused | Kind::Text);
            match cells.next() {
                // Without a line end, an empty last cell is one that was cut off.
                Some(b"") if needed && chunk.unfinished => return Err(self.short(column)),
                Some(cell) => self.cell(column, cell, &mut row.time, visitor)?,
                None if needed => return Err(self.short(column)),
                None => {}
            }
        }
        if cells.any(|cell| !cell.is_empty()) {
            let remedy =
                "if its numbers have decimal commas, save the file with semicolons between cells";
            let cause =
                format!("the row has more cells than the table's {} columns", self.kinds.len());
            return Err(Error::new(ErrorKind::Damaged, cause, remedy));
        }
        Ok((Some(row.time), end))
    }

    /// Whether a line has a value for every channel, whatever stands in its first cell.
    fn has_samples(&self, line: &[u8]) -> bool {
        let mut cells = Cells::new(line, self.separator).skip(1);
        let mut found = (self.kinds.iter().skip(1).map(|kind| (kind, cells.next())))
            .filter(|(kind, _)| kind.is_channel())
            .map(|(_, cell)| cell.is_some_and(cells::is_sample))
            .peekable();
        found.peek().is_some() && found.all(|is_sample| is_sample)
    }

    /// Reads cells for as long as they are bare numbers. Returns true if that finishes the row,
    /// with `row.at` at its end; otherwise `row` is left at the first other cell.
    #[inline]
    fn plain_cells(&self, text: &[u8], row: &mut Row, visitor: &mut impl Visitor) -> bool {
        while let Some(kind) = self.kinds.get(row.column) {
            if *kind == Kind::Unused && is_line_end(text[row.at]) {
                row.column += 1;
                continue;
            }
            let start = row.at + usize::from(text[row.at] == b' ');
            let Some((number, length)) = Decimal::prefix(&text[start..], self.point()) else {
                return false;
            };
            let after = text[start + length];
            if after != self.separator
                && !(is_line_end(after) && row.column + 1 == self.kinds.len())
            {
                return false;
            }
            match *kind {
                Kind::Time if let Some(time) = self.axis.scale(number) => row.time = time,
                Kind::Logic if length == 1 && text[start] <= b'1' => {
                    visitor.level(row.column, text[start] == b'1')
                }
                Kind::Volts(unit) => _ = visitor.volts(row.column, (number.to_f64() * unit) as f32),
                _ => return false,
            }
            row.column += 1;
            row.at = start + length + usize::from(after == self.separator);
        }
        is_line_end(text[row.at])
    }

    fn cell(
        &self,
        column: usize,
        cell: &[u8],
        time: &mut i64,
        visitor: &mut impl Visitor,
    ) -> Result<()> {
        let wrong = |what| {
            Error::malformed(format!("{} in {} is not {what}", quote(cell), self.describe(column)))
        };
        match self.kinds[column] {
            Kind::Text | Kind::Unused => {}
            Kind::Time => *time = self.axis.time(cell).ok_or_else(|| wrong("a time"))?,
            _ if cell.is_empty() && self.omits_repeats => {}
            Kind::Packed(_) if Value::of(cell) == Value::Missing => visitor.missing(column),
            Kind::Packed(radix) => {
                visitor.packed(column, cells::packed(cell, radix).ok_or_else(|| wrong("a number"))?)
            }
            Kind::Volts(unit) => match Value::of(cell) {
                Value::Missing => visitor.missing(column),
                Value::Level(high) => {
                    _ = visitor.volts(column, if high { unit as f32 } else { 0.0 })
                }
                Value::Number(number, own) => {
                    _ = visitor.volts(column, (number * own.unwrap_or(unit)) as f32)
                }
                Value::Text => return Err(wrong("a voltage")),
            },
            Kind::Logic => match Value::of(cell) {
                Value::Missing => visitor.missing(column),
                Value::Level(high) => visitor.level(column, high),
                Value::Number(number @ (0.0 | 1.0), None) => visitor.level(column, number == 1.0),
                Value::Number(number, own)
                    if visitor.volts(column, (number * own.unwrap_or(1.0)) as f32) => {}
                Value::Number(..) => {
                    let cause = format!(
                        "{} in {} follows rows of 0 and 1",
                        quote(cell),
                        self.describe(column)
                    );
                    return Err(Error::new(
                        ErrorKind::Damaged,
                        cause,
                        "correct it, or give a threshold if these are volts",
                    ));
                }
                Value::Text => return Err(wrong("0 or 1")),
            },
        }
        Ok(())
    }

    fn short(&self, column: usize) -> Error {
        Error::malformed(format!("the row ends before {}", self.describe(column)))
    }

    fn describe(&self, column: usize) -> String {
        match self.names[column].as_str() {
            "" => format!("column {}", column + 1),
            name => format!("column {} ({})", column + 1, quote(name.as_bytes())),
        }
    }
}

/// How far a row has been read.
struct Row {
    column: usize,
    at: usize,
    time: i64,
}
