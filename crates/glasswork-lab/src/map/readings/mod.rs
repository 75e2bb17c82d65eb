//! Notes of what a display said, as people type them or spreadsheets save them.

mod table;
mod time;

use super::Error;
use super::shape::{COLON, Cell, POINT};
use table::Record;
pub(super) use table::Texts;

/// More digits than this in a row, or more rows, is a misread file.
const MOST_DIGITS: usize = 32;
const MOST_ROWS: usize = 8;

/// What a display said at some times.
///
/// ```
/// use glasswork_lab::map::Readings;
///
/// let readings = Readings::parse(b"Time;Text\n0,5;12,5\n\n0:01.5;Err\n")?;
/// assert_eq!(readings.len(), 2);
/// # Ok::<(), glasswork_lab::map::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readings(pub(super) Vec<Reading>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Reading {
    pub(super) line: usize,
    pub(super) time: i64,
    /// Each row's text. A row that was left out is `None`, and a blank one is empty.
    pub(super) rows: Vec<Option<String>>,
}

impl Readings {
    /// Reads a table with a time in seconds and a text on each line, in any usual encoding.
    ///
    /// # Errors
    /// Names the first line that cannot be understood, or that could mean two things.
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        let mut readings = Vec::new();
        for (line, time, texts) in records(file, Texts::Rows)?.1 {
            let rows = rows(&texts);
            if rows.len() > MOST_ROWS
                || rows.iter().flatten().any(|row| row.len() > 3 * MOST_DIGITS)
            {
                return Err(Error::at(
                    line,
                    "the text is too long for a display; is a quote left open?",
                ));
            }
            if rows.iter().any(Option::is_some) {
                readings.push(Reading { line, time, rows });
            }
        }
        let mut tall = readings.iter().filter(|reading| reading.rows.len() > 1);
        if let (Some(lone), None, 8..) = (tall.next(), tall.next(), readings.len()) {
            let text =
                "only this reading has several rows; correct it, or note those rows on more lines";
            return Err(Error::at(lone.line, text));
        }
        if readings.is_empty() { Err(Error::NoReadings) } else { Ok(Self(readings)) }
    }

    /// How many readings there are: at least one.
    #[allow(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl Reading {
    /// The text, to quote in a message.
    pub(super) fn quoted(&self) -> String {
        let rows: Vec<&str> = self.rows.iter().map(|row| row.as_deref().unwrap_or("")).collect();
        format!("{:?}", rows.join("|"))
    }
}

/// A line's number, its time and its texts.
type Timed = (usize, i64, Vec<String>);

/// The headings of the texts, if `file` has any, and its lines.
pub(super) fn records(file: &[u8], texts: Texts) -> Result<(Vec<String>, Vec<Timed>), Error> {
    if file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Error::at(1, "this is a spreadsheet's own format; save it as CSV"));
    }
    let text = glasswork_capture::text::decode(file).map_err(|e| Error::Encoding(e.to_string()))?;
    let (headings, records) = table::records(&text, texts)?;
    let timed = |Record { line, time, texts }| match time::parse(&time) {
        Some(nanoseconds) => Ok((line, nanoseconds, texts)),
        None => Err(Error::at(
            line,
            format!("{time:?} is not a time; write seconds, as in 1.5 or 0:01.5"),
        )),
    };
    let headings = headings.iter().map(|heading| unquoted(heading).into()).collect();
    Ok((headings, records.into_iter().map(timed).collect::<Result<_, _>>()?))
}

/// Spreadsheets keep a number as text when it is written `'007` or `="007"`.
fn unquoted(cell: &str) -> &str {
    cell.trim().trim_start_matches("=\"").trim_matches(['"', '\'', '“', '”']).trim()
}

/// A cell's text in the characters that a display has.
pub(super) fn tidy(cell: &str) -> String {
    let plain = |character| match character {
        ',' => '.',
        '−' | '–' | '—' | '‐' | '‑' => '-',
        other if other.is_whitespace() => ' ',
        other => other,
    };
    unquoted(cell).chars().map(plain).collect()
}

fn rows(texts: &[String]) -> Vec<Option<String>> {
    let row = |cell: &str| match tidy(cell) {
        text if text.eq_ignore_ascii_case("blank") => Some(String::new()),
        // Seven strokes make no plus sign.
        text => (!text.is_empty()).then(|| text.replace('+', " ").trim().to_owned()),
    };
    let joined = texts.join("|").replace("\\n", "|");
    let mut rows: Vec<_> = joined.split(['|', '\n']).map(row).collect();
    while rows.last() == Some(&None) {
        rows.pop();
    }
    rows
}

/// The digits of one row's text. A point or colon joins the digit to its left.
pub(super) fn cells(text: &str) -> Vec<Cell> {
    let mut cells: Vec<Cell> = Vec::new();
    for character in text.chars() {
        let part = match character {
            '.' => POINT,
            ':' => COLON,
            _ => {
                cells.push(Cell::of(character));
                continue;
            }
        };
        match cells.last_mut() {
            Some(last) if last.get(part) != Some(true) => *last = last.with(part),
            _ => cells.push(Cell::BLANK.with(part)),
        }
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(file: &str) -> Vec<(usize, i64, String)> {
        let readings = Readings::parse(file.as_bytes()).unwrap().0;
        readings.iter().map(|r| (r.line, r.time / 1_000_000, r.quoted().replace('"', ""))).collect()
    }

    #[test]
    fn one_reading_in_many_spellings() {
        for file in [
            "time,text\n1.5,-12.5",
            "\u{feff}\r\n1.5,-12.5\r\n,\r\n",
            "Time (s);Text\r1,5;−12,5\r",
            "sep=;\n1,5;-12,5;;",
            "time,text\n\"1,5\", \"-12,5\"",
            "time,text\n1,5,-12,5",
            "time,text\n1.5,-12,5",
            "# oven\n0:01.5\t-12.5",
            "time text\n1.5s   -12.5",
            "time|text\n1.5|-12.5",
            "Note,TEXT,Time\nhot,-12.5,00:00:01.500",
            "Zeit;Anzeige\n1500 ms;'-12,5",
            "time [ms],text,comment\n1500,=\"-12.5\",door open",
        ] {
            assert_eq!(read(file), [(2, 1500, "-12.5".into())], "{file:?}");
        }
    }

    #[test]
    fn rows_are_lines_bars_or_columns() {
        for file in [
            "time,text\n2,\"1.0\n45\"",
            "time,text\n2,1.0|45",
            "time,text\n2,1.0\\n45",
            "time,top,bottom\n2,1.0,45",
            "\n2;1,0;45",
        ] {
            assert_eq!(read(file), [(2, 2000, "1.0|45".into())], "{file:?}");
        }
    }

    #[test]
    fn lines_count_titles_gaps_and_breaks_in_a_text() {
        let lines = read("Oven, first run\n\ntime,text\n1,\"1\n2\"\n\n2,\n3,blank\n");
        assert_eq!(lines, [(4, 1000, "1|2".into()), (8, 3000, String::new())]);
    }

    #[test]
    fn what_is_unclear_names_its_line() {
        for (file, words) in [
            ("time,text\n1,2\n1,5,12", "line 3: the commas"),
            ("time,text\nms,\n1,2\n?,3", "line 4"),
            ("time,text\nsoon,12", "line 2: \"soon\" is not a time"),
            ("1.5x,12\n2,13", "line 1: \"1.5x\" is not a time"),
            ("time,text\n1,\"12\n2,13", "line 2: a quote"),
            ("time,text\n#VALUE!,12", "line 2: \"#VALUE!\" is not a time"),
            ("time,text\n", "no readings"),
        ] {
            let message = Readings::parse(file.as_bytes()).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
