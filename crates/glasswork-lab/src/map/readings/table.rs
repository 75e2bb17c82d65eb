//! Splits a readings file into times and texts.
//!
//! A CSV library would not do: typed files have spaces before quotes and unquoted decimal commas.

use super::time;
use crate::map::Error;

pub(super) struct Record {
    pub(super) line: usize,
    pub(super) time: String,
    pub(super) texts: Vec<String>,
}

/// A line's number and its cells.
type Line = (usize, Vec<String>);

/// Which cells hold what.
struct Columns {
    time: usize,
    /// The unit that the heading gives to the times.
    unit: String,
    texts: Vec<usize>,
    count: usize,
}

/// Which columns hold texts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::map) enum Texts {
    /// Those that are headed as a segment panel's rows, if any are.
    Rows,
    EveryColumn,
}

/// The headings of the texts, and the records.
pub(super) fn records(text: &str, texts: Texts) -> Result<(Vec<String>, Vec<Record>), Error> {
    let text = text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(['\u{feff}', '\u{200b}', '\x1a'], "");
    let text: String = text.chars().map(narrow).collect();
    let separator = separator(&text);
    let lines = split(&text, separator)?;
    let has_numeral =
        |cell: &String| cell.starts_with(|c: char| c.is_ascii_digit() || "-.,".contains(c));
    let is_data = |(_, cells): &Line| {
        let mut filled = cells.iter().filter(|cell| !cell.is_empty());
        filled.next().is_some_and(has_numeral) && filled.next().is_some()
    };
    let start = lines.iter().position(is_data).unwrap_or(lines.len());
    let named = lines[..start].iter().position(|(_, cells)| {
        cells.iter().any(|cell| is_time_heading(cell))
            && cells.iter().any(|cell| is_text_heading(cell))
    });
    // Fields have any names, so only that of the times tells their heading.
    let timed = lines[..start].iter().rposition(|(_, cells)| {
        texts == Texts::EveryColumn && cells.len() > 1 && cells.iter().any(|c| is_time_heading(c))
    });
    let header = named.or(timed).or(start.checked_sub(1).filter(|&n| lines[n].1.len() > 1));
    let mut columns = header.map(|n| Columns::of(&lines[n].1, texts));
    let mut body = &lines[header.map_or(start, |n| n + 1)..];
    if let (Some(columns), [(_, cells), rest @ ..]) = (&mut columns, body)
        && let Some(cell) = cells.get(columns.time).filter(|cell| !cell.contains(char::is_numeric))
        && let Some(unit) = words(cell).find(|word| time::unit(word).is_some())
    {
        // A second heading gives the units.
        (columns.unit, body) = (unit, rest);
    }
    let repeats_header = |line: &&Line| header.is_some_and(|n| lines[n].1 == line.1);
    let record = |(line, cells): &Line| record(*line, cells, columns.as_ref(), separator);
    let records =
        body.iter().filter(|line| !repeats_header(line)).map(record).collect::<Result<_, _>>()?;
    let headings = header
        .zip(columns)
        .map(|(n, columns)| columns.texts.iter().map(|&at| lines[n].1[at].clone()).collect());
    Ok((headings.unwrap_or_default(), records))
}

/// East Asian keyboards type ASCII's characters in a wide form.
fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((character as u32 - 0xFEE0) as u8),
        other => other,
    }
}

fn record(
    line: usize,
    cells: &[String],
    columns: Option<&Columns>,
    separator: char,
) -> Result<Record, Error> {
    let first = cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
    let Some(columns) = columns.filter(|columns| cells.len() <= columns.count) else {
        if columns.is_some_and(|columns| columns.texts != [columns.time + 1]) {
            let text = "there are more cells than headings; put quotes around a value with a comma";
            return Err(Error::at(line, text));
        }
        let (time, texts) = match (separator, &cells[first..]) {
            (',', cells) => join_decimals(line, cells)?,
            (' ', cells) => (cells[0].clone(), vec![cells[1..].join(" ")]),
            (_, cells) => (cells[0].clone(), cells[1..].to_vec()),
        };
        let time = columns.map_or(time.clone(), |columns| columns.with_unit(time));
        return Ok(Record { line, time, texts });
    };
    let cell = |&n: &usize| cells.get(n).cloned().unwrap_or_default();
    if cells.len() == 1 && columns.time == 0 && time::parse(&cells[0]).is_none() {
        return Err(Error::at(line, format!("expected a time, {separator:?} and a text")));
    }
    let time = columns.with_unit(cell(&columns.time));
    Ok(Record { line, time, texts: columns.texts.iter().map(cell).collect() })
}

/// Tells decimal commas from separating ones, where only one way makes sense.
fn join_decimals(line: usize, cells: &[String]) -> Result<(String, Vec<String>), Error> {
    let whole =
        |cell: &String| !cell.contains(['.', ',']) && cell.ends_with(|c: char| c.is_ascii_digit());
    let fraction =
        |cell: &String| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
    let joints: Vec<bool> =
        cells.windows(2).map(|pair| whole(&pair[0]) && fraction(&pair[1])).collect();
    let number = |n: usize| format!("{}.{}", cells[n], cells[n + 1]);
    match joints[..] {
        [true, _, true] => Ok((number(0), vec![number(2)])),
        [true, false]
            if time::parse(&cells[2]).is_none() || !whole(&cells[2]) && !cells[2].contains('.') =>
        {
            Ok((number(0), vec![cells[2].clone()]))
        }
        [false, true] => Ok((cells[0].clone(), vec![number(1)])),
        _ if cells.len() <= 2 || !joints.contains(&true) => {
            Ok((cells[0].clone(), cells[1..].to_vec()))
        }
        _ => Err(Error::at(
            line,
            format!(
                "the commas in {:?} could be decimal or could separate; write points, or separate \
                 with semicolons",
                cells.join(",")
            ),
        )),
    }
}

impl Columns {
    fn of(headings: &[String], wanted: Texts) -> Self {
        let filled = || (0..headings.len()).filter(|&n| !headings[n].is_empty());
        let time =
            filled().find(|&n| is_time_heading(&headings[n])).or(filled().next()).unwrap_or(0);
        let mut texts: Vec<usize> =
            filled().filter(|&n| n != time && is_text_heading(&headings[n])).collect();
        if texts.is_empty() || wanted == Texts::EveryColumn {
            let notes = ["note", "notes", "comment", "comments", "remark", "remarks"];
            let others = || filled().filter(|&n| n != time && !has_word(&headings[n], &notes));
            texts = others().filter(|&n| n > time).collect();
            if texts.is_empty() && wanted == Texts::EveryColumn {
                texts = others().collect();
            }
        }
        let unit =
            words(&headings[time]).find(|word| time::unit(word).is_some()).unwrap_or_default();
        Self { time, unit, texts, count: headings.len() }
    }

    fn with_unit(&self, time: String) -> String {
        let scaled =
            time::unit(&self.unit) != Some(1.0) && time.replace(',', ".").parse::<f64>().is_ok();
        if scaled { time + &self.unit } else { time }
    }
}

fn words(heading: &str) -> impl Iterator<Item = String> {
    heading
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
}

fn has_word(heading: &str, names: &[&str]) -> bool {
    words(heading).any(|word| names.contains(&word.as_str()))
}

fn is_time_heading(heading: &str) -> bool {
    has_word(heading, &["time", "t", "seconds", "timestamp"])
}

fn is_text_heading(heading: &str) -> bool {
    has_word(heading, &["text", "reading", "display", "value", "row", "top", "middle", "bottom"])
}

/// The first of the usual separators that most lines have. Commas come late, as they may be decimal.
fn separator(text: &str) -> char {
    let lines: Vec<&str> =
        text.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with('#')).collect();
    let in_most = |has: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|line| has(line)).count() >= lines.len()
    };
    let after_time = |line: &str, separator| {
        line.split_once(separator).is_some_and(|(time, rest): (&str, &str)| {
            let bare =
                !time.ends_with(',') && time.matches(',').count() + time.matches('.').count() < 2;
            bare && !rest.trim_start().starts_with(',') && time::parse(time).is_some()
        })
    };
    let heading_has_comma = lines.iter().any(|line| line.contains(',') && is_time_heading(line));
    if let Some(separator) = [';', '\t'].into_iter().find(|&s| in_most(&|line| line.contains(s))) {
        return separator;
    }
    let late = ['|', ' ']
        .into_iter()
        .find(|&s| !heading_has_comma && in_most(&|line| after_time(line, s)));
    late.or([',', ';', '\t'].into_iter().find(|&s| text.contains(s))).unwrap_or(' ')
}

/// The lines that hold anything, without their empty last cells.
fn split(text: &str, separator: char) -> Result<Vec<Line>, Error> {
    let mut lines = Vec::new();
    let (mut cells, mut cell) = (Vec::new(), String::new());
    let (mut line, mut start, mut quoted, mut comment) = (1, 1, false, false);
    let mut characters = text.chars().chain(['\n']).peekable();
    while let Some(character) = characters.next() {
        let fresh = cell.trim_start().is_empty();
        match character {
            '\n' if !quoted => {
                cells.push(std::mem::take(&mut cell).trim().to_owned());
                let filled = cells.iter().rposition(|cell| !cell.is_empty());
                let cells = std::mem::take(&mut cells);
                if let Some(last) = filled.filter(|_| !cells[0].starts_with("sep=")) {
                    lines.push((start, cells[..=last].to_vec()));
                }
                (start, comment) = (line + 1, false);
            }
            _ if comment => {}
            '#' | '`' if fresh && cells.is_empty() && is_comment(&characters, separator) => {
                comment = true
            }
            '"' if quoted && characters.next_if_eq(&'"').is_some() => cell.push('"'),
            '"' if quoted || fresh => quoted = !quoted,
            ' ' if fresh && !quoted => {}
            _ if character == separator && !quoted => {
                cells.push(std::mem::take(&mut cell).trim().to_owned());
            }
            _ => cell.push(character),
        }
        line += usize::from(character == '\n');
    }
    if quoted { Err(Error::at(start, "a quote is opened and never closed")) } else { Ok(lines) }
}

/// Whether `rest` makes a comment of the `#` before it. `#` alone may head a column, and a spreadsheet
/// writes `#VALUE!`, `#N/A` or `###` for a cell that it lost.
fn is_comment(rest: &(impl Iterator<Item = char> + Clone), separator: char) -> bool {
    let cell: String = rest.clone().take_while(|&c| c != separator && c != '\n').collect();
    let is_lost = cell.ends_with(['!', '?']) && !cell.contains(' ') || cell == "N/A";
    let is_bare = cell.chars().all(|c| c == '#') && separator != ' ';
    let has_more = rest.clone().find(|&c| c == separator || c == '\n') == Some(separator);
    !(has_more && (is_lost || is_bare))
}
