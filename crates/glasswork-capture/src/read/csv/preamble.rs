//! What the lines above the samples say: headings, units, names and the sample rate.

use std::ops::Range;

use super::cells::{self, Cells};
use crate::read::number::{self, Decimal};
use crate::text::utf8_or_windows_1252;

/// What a heading says of a time column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TimeHeading {
    /// Times, with the power of ten that turns them into nanoseconds if a unit is given.
    Time(Option<i32>),
    /// Sample numbers.
    Count,
}

/// Splits `Time [s]` or `CH 1 (V)` into its name and its unit, the unit in lower case.
pub(super) fn split_unit(heading: &str) -> (&str, String) {
    let inside = heading
        .strip_suffix([')', ']', '）', '］'])
        .and_then(|open| open.rsplit_once(['(', '[', '（', '［']));
    inside.map_or((heading, String::new()), |(name, unit)| {
        (name.trim_end(), unit.trim().to_lowercase())
    })
}

pub(super) fn time_heading(heading: &str) -> Option<TimeHeading> {
    let heading = heading.to_lowercase();
    let (mut name, unit) = split_unit(&heading);
    let mut power = number::time_unit(&unit);
    if let Some((stem, suffix)) = name.rsplit_once(['_', ' ', '/'])
        && let Some(found) = number::time_unit(suffix)
    {
        (name, power) = (stem.trim_end().trim_end_matches(" in"), Some(found));
    }
    match name {
        "time" | "times" | "timestamp" | "time stamp" | "x-axis" | "zeit" | "temps" | "tiempo"
        | "时间" => Some(if unit.starts_with("sample") {
            TimeHeading::Count
        } else {
            TimeHeading::Time(power)
        }),
        "sample" | "samples" | "sample number" | "sample #" | "sequence" | "index" => {
            Some(TimeHeading::Count)
        }
        "t" | "x" | "" if power.is_some() => Some(TimeHeading::Time(power)),
        // sigrok and oscilloscopes head the column with its unit alone. Short forms could be pins.
        _ if name.contains("second") => {
            number::time_unit(name).map(|power| TimeHeading::Time(Some(power)))
        }
        _ => None,
    }
}

/// Whether this is Rigol's header, under which the row of units holds the time axis too.
pub(super) fn heads_settings(row: &[String]) -> bool {
    ["start", "increment"].iter().all(|name| row.iter().any(|cell| cell.eq_ignore_ascii_case(name)))
}

fn is_unit(cell: &str) -> bool {
    let unit = cell.trim_matches(['(', ')', '[', ']']).to_lowercase();
    let plain = matches!(
        &*unit,
        "" | "-" | "logic" | "sequence" | "samples" | "bit" | "bool" | "level" | "a" | "%"
    );
    plain || number::time_unit(&unit).is_some() || cells::volts_in(&unit).is_some()
}

/// A column's heading and the cell under it in a row of units. Either may be empty.
#[derive(Clone, Default)]
pub(super) struct Heading {
    pub(super) name: String,
    pub(super) unit: String,
}

#[derive(Default)]
pub(super) struct Preamble {
    /// Empty if the table has no header.
    pub(super) headings: Vec<Heading>,
    /// Names from a comment or a `Source` line, for the channels in order.
    pub(super) names: Vec<String>,
    pub(super) sample_rate: Option<f64>,
    /// Rigol's time of sample 0 and time between samples, in seconds.
    pub(super) start_and_step: Option<(f64, f64)>,
    pub(super) from_sigrok: bool,
}

pub(super) fn texts(line: &[u8], separator: u8) -> Vec<String> {
    let text = |cell| utf8_or_windows_1252(cell).replace("\"\"", "\"").trim().to_owned();
    Cells::new(line, separator).take(crate::read::limits::CHANNELS + 8).map(text).collect()
}

impl Preamble {
    /// Learns what it can from one line above the samples.
    pub(super) fn note(&mut self, line: &[u8], separator: u8) {
        // A spreadsheet splits a comment into cells like any other line.
        let text = texts(line, separator).join(",");
        let text = text.trim_start_matches([';', '#', ',', ' ']);
        self.from_sigrok |= text.contains("libsigrok") && !text.contains("4DSL");
        let Some((key, value)) = text.split_once([':', '=', ',']) else { return };
        let value = value.trim_start_matches([',', ' ']);
        let key = key.to_lowercase();
        let (name, unit) = split_unit(key.trim());
        match name.replace([' ', '_'], "").as_str() {
            "samplerate" | "samplingrate" | "samplingfrequency" => {
                // Units such as "MSa/s" and "MHz" start with their prefix, in the value or in the key.
                let value = if separator == b',' {
                    value.split(',').next().unwrap_or(value)
                } else {
                    value
                };
                self.sample_rate =
                    number::sample_rate(&format!("{}{unit}", value.trim_end_matches(',')));
            }
            "channels" if unit.contains('/') => self.names = list(value),
            "source" | "channeldata" => self.names = list(value),
            _ => {}
        }
    }

    /// Finds the header among the `rows` above a table whose first row has values in the columns `filled`.
    pub(super) fn read_headings(&mut self, rows: &[Vec<String>], filled: Range<usize>) {
        let used = |row: &[String]| {
            row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
        };
        let has_time = |row: &[String]| row.iter().any(|cell| time_heading(cell).is_some());
        let heads = |row: &&Vec<String>| used(row) >= filled.end || has_time(row) && used(row) > 1;
        let Some((last, above)) = rows.split_last() else { return };
        let is_number = |cell: &String| {
            Decimal::with_unit(cell.as_bytes()).is_some_and(|(_, unit)| unit.is_empty())
        };
        let all_units = last.iter().take(filled.end).all(|cell| is_unit(cell))
            || above.last().is_some_and(|names| heads_settings(names))
            || last.iter().any(|cell| cell.eq_ignore_ascii_case("sequence"));
        let (names, units) = match above.last().filter(heads) {
            Some(names)
                if all_units
                    || has_time(names) && !has_time(last) && !last.iter().any(is_number) =>
            {
                (&names[..], &last[..])
            }
            _ if all_units && last.iter().any(|cell| cell.len() > 3) => (&[][..], &last[..]),
            _ if heads(&last) => (&last[..], &[][..]),
            _ => return,
        };
        let cell = |row: &[String], column: usize| row.get(column).cloned().unwrap_or_default();
        let heading = |column| Heading {
            name: cell(names, column),
            unit: cell(units, column).to_lowercase(),
        };
        self.headings = (0..used(names).max(used(units))).map(heading).collect();

        let setting = |name: &str| {
            let column =
                self.headings.iter().position(|heading| heading.name.eq_ignore_ascii_case(name))?;
            Some((column, Decimal::with_unit(self.headings[column].unit.as_bytes())?.0.to_f64()))
        };
        if let (Some((first, start)), Some((second, step))) =
            (setting("start"), setting("increment"))
        {
            self.start_and_step = Some((start, step));
            self.headings[first] = Heading::default();
            self.headings[second] = Heading::default();
        }
    }
}

fn list(value: &str) -> Vec<String> {
    value.trim_end_matches(',').split(',').map(|name| name.trim().to_owned()).collect()
}
