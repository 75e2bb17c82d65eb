//! Works out a table's separator, header, time column and channels from its first lines.

use super::cells::{self, Cells, SEPARATORS, Value};
use super::columns::{self, Census, Kind, PACKED_CHANNELS};
use super::preamble::{self, Heading, Preamble, split_unit, time_heading};
use super::spacing::{self, Spacing};
use super::table::Table;
use super::time::{self, Axis};
use crate::error::{Error, Result};
use crate::format::EXPORT;
use crate::limits;
use crate::options::Options;
use crate::source::Channel;
use crate::text::Body;
use crate::timing::{Grid, Timing};

/// Rows to wait for on a live pipe: fewer than any frame on a bus has.
pub(super) const ENOUGH_ROWS: usize = 16;
/// Cells that are looked at to tell what the columns hold.
const CENSUS_CELLS: usize = 32 << 10;

pub(crate) struct Layout {
    pub(super) table: Table,
    pub(super) channels: Vec<Channel>,
    pub(super) timing: Timing,
    pub(super) warnings: Vec<String>,
    /// The offset of the first row of samples.
    pub(super) start: usize,
}

impl Layout {
    /// The layout, or `None` if more of the text is needed.
    pub(crate) fn probe(body: &Body, options: &Options) -> Result<Option<Self>> {
        let text = body.whole_lines();
        let separator = separator(text);
        let oversized = body.head().len() > 2 * limits::LINE;
        let Some((preamble, above, start)) = find_samples(text, separator, body)? else {
            return match (body.is_all_in_head(), oversized) {
                (true, _) => Err(Error::unsupported(
                    "this is not a capture: no row of samples was found",
                    EXPORT,
                )),
                (_, true) => {
                    Err(limits::exceeded("bytes above the first row of samples", 2 * limits::LINE))
                }
                _ => Ok(None),
            };
        };
        let is_row =
            |line: &&[u8]| !cells::is_blank(line, separator) && !cells::is_comment(line, separator);
        let rows: Vec<&[u8]> = cells::lines(&text[start..])
            .map(|line| line.1)
            .filter(is_row)
            .take(Grid::TIMES)
            .collect();
        if rows.len() < ENOUGH_ROWS && !body.is_all_in_head() && !oversized {
            return Ok(None);
        }
        let sample = Sample { separator, rows, preamble };
        sample
            .layout(&above, start, options)
            .map(Some)
            .map_err(|error| error.at_line(body.line_at(start)))
    }
}

/// The separator that cuts the most values out of the last lines.
fn separator(text: &[u8]) -> u8 {
    let has_digit = |line: &&[u8]| line.iter().any(u8::is_ascii_digit);
    let lines: Vec<&[u8]> =
        text.rsplit(|&byte| crate::text::is_line_end(byte)).filter(has_digit).take(8).collect();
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

/// The preamble's settings, its rows other than comments, and the offset of the first row of samples.
type Found = (Preamble, Vec<Vec<String>>, usize);

fn find_samples(text: &[u8], separator: u8, body: &Body) -> Result<Option<Found>> {
    let (mut preamble, mut above) = (Preamble::default(), Vec::<Vec<String>>::new());
    let mut lines = cells::lines(text).filter(|(_, line)| !cells::is_blank(line, separator));
    let time_column = |row: &[String]| row.iter().position(|cell| time_heading(cell).is_some());
    for _ in 0..=limits::PREAMBLE_LINES {
        let Some((at, line)) = lines.next() else { return Ok(None) };
        if !cells::is_comment(line, separator) {
            let row = preamble::texts(line, separator);
            if row.iter().any(|cell| columns::is_decoded(cell)) {
                return Err(decoded_table().at_line(body.line_at(at)));
            }
            // A header can be all numbers, and so can a title, but then a header follows it.
            let is_header =
                time_column(&row).is_some() || above.is_empty() && row == preamble.names;
            let is_heading = |(_, line): (usize, &[u8])| {
                time_column(&preamble::texts(line, separator)).is_some()
            };
            let first =
                row.iter().find(|cell| !cell.is_empty()).map_or(&[][..], |cell| cell.as_bytes());
            let timed = above.last().and_then(|header| row.get(time_column(header)?));
            let is_values = time::is_time(first)
                || row.iter().all(|cell| Value::of(cell.as_bytes()) != Value::Text)
                || timed.is_some_and(|cell| time::is_time(cell.as_bytes()))
                || above
                    .last()
                    .is_some_and(|header| is_first_row(header, &row, time_column(header)));
            if is_values && !is_header && !lines.clone().take(2).any(is_heading) {
                return Ok(Some((preamble, above, at)));
            }
            if above.len() == 2 {
                above.remove(0);
            }
            above.push(row);
        }
        preamble.note(line, separator);
    }
    let cause = format!(
        "this is not a capture: its first {} lines hold no row of samples",
        limits::PREAMBLE_LINES
    );
    Err(Error::unsupported(cause, EXPORT))
}

/// Whether `row` is samples under `header` although its time is spoiled, which must not pass in silence.
fn is_first_row(header: &[String], row: &[String], time: Option<usize>) -> bool {
    let is_level =
        |(column, cell): (usize, &String)| Some(column) == time || cell == "0" || cell == "1";
    time.is_some()
        && row.len() > 1
        && row.len() == header.len()
        && row.iter().enumerate().all(is_level)
}

fn decoded_table() -> Error {
    Error::unsupported("this is a table of decoded values, which holds no waveform", EXPORT)
}

/// The first rows of a table.
pub(super) struct Sample<'a> {
    separator: u8,
    pub(super) rows: Vec<&'a [u8]>,
    pub(super) preamble: Preamble,
}

impl Sample<'_> {
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.rows.iter().filter_map(move |row| Cells::new(row, self.separator).nth(column))
    }

    fn layout(mut self, above: &[Vec<String>], start: usize, options: &Options) -> Result<Layout> {
        let filled = || {
            Cells::new(self.rows[0], self.separator)
                .zip(0..)
                .filter(|(cell, _)| !cell.is_empty())
                .map(|cell| cell.1)
        };
        let (indent, width) =
            (filled().next().unwrap_or(0), filled().last().map_or(0, |last| last + 1));
        self.preamble.read_headings(above, indent..width);
        let has_header = !self.preamble.headings.is_empty();
        let width = if has_header { self.preamble.headings.len() } else { width };
        if width > limits::CHANNELS + 1 {
            return Err(limits::exceeded("channels", limits::CHANNELS));
        }
        self.preamble.headings.resize(width, Heading::default());

        let mut census = vec![Census::default(); width];
        for row in self.rows.iter().take(CENSUS_CELLS / width.max(1)) {
            census
                .iter_mut()
                .zip(Cells::new(row, self.separator))
                .for_each(|(census, cell)| census.add(cell));
        }
        let time = self.time_column(&census);
        let others = || {
            census.iter().enumerate().filter(|(column, _)| Some(*column) != time.map(|time| time.0))
        };
        let spelled = others().any(|(_, census)| census.spells_levels());
        let mut kinds = vec![Kind::Time; width];
        for (column, census) in others() {
            let heading = &self.preamble.headings[column];
            let second_axis = time_heading(&heading.name).is_some() && !census.switches();
            kinds[column] = if second_axis { Kind::Unused } else { census.kind(heading, spelled) };
        }

        let mut warnings = Vec::new();
        let (channels, sources) = self.channels(&kinds, &mut warnings);
        let any = |kind, test: fn(&Census) -> bool| {
            others().any(|(n, census)| kinds[n] == kind && test(census))
        };
        let bytes_alone = any(Kind::Text, Census::is_bytes)
            && !(has_header && any(Kind::Logic, Census::switches));
        if bytes_alone || channels.is_empty() && kinds.contains(&Kind::Text) {
            return Err(decoded_table());
        }
        if channels.is_empty() {
            return Err(Error::unsupported(
                "the table has no column of levels or voltages",
                EXPORT,
            ));
        }
        if time.is_none()
            && self.preamble.sample_rate.or(options.sample_rate).is_none()
            && !kinds.contains(&Kind::Logic)
        {
            let remedy = "export the capture with its times, or give the sample rate";
            return Err(Error::unsupported(
                "the table has neither a time column nor a sample rate",
                remedy,
            ));
        }
        let (axis, timing) = self.axis(time, options, &mut warnings);
        let rows = self.rows.iter().take(CENSUS_CELLS / width.max(1));
        let rows = Vec::from_iter(rows.map(|row| Cells::new(row, self.separator)));
        let spacing = match axis {
            Axis::Count { step, .. } if self.preamble.start_and_step.is_some() => {
                Some(Spacing::stated(step))
            }
            _ => Spacing::find(&rows, &kinds, axis),
        };
        let omits_repeats = spacing::omits_repeats(&rows, &kinds);
        let names = self.preamble.headings.into_iter().map(|heading| heading.name).collect();
        let table = Table {
            separator: self.separator,
            axis,
            spacing,
            omits_repeats,
            kinds,
            names,
            sources,
            first_row: self.rows[0].to_vec(),
        };
        Ok(Layout { table, channels, timing, warnings, start })
    }

    /// The channels, and the column and bit of each.
    fn channels(
        &self,
        kinds: &[Kind],
        warnings: &mut Vec<String>,
    ) -> (Vec<Channel>, Vec<(usize, u32)>) {
        let (mut channels, mut sources) = (Vec::new(), Vec::new());
        for (column, (kind, heading)) in kinds.iter().zip(&self.preamble.headings).enumerate() {
            let analog = matches!(kind, Kind::Volts(_));
            let bits = match kind {
                Kind::Logic | Kind::Volts(_) => 1,
                Kind::Packed(_) => PACKED_CHANNELS,
                Kind::Time | Kind::Unused => 0,
                Kind::Text => {
                    warnings.push(format!(
                        "column {} ({:?}) holds text, and is skipped",
                        column + 1,
                        heading.name
                    ));
                    0
                }
            };
            let (stem, unit) = split_unit(&heading.name);
            let name = if cells::volts_in(&unit).is_some() { stem } else { &heading.name };
            let generic = bits > 1
                || ["", "logic", "volt", "voltage"]
                    .iter()
                    .any(|word| name.eq_ignore_ascii_case(word));
            for bit in 0..bits {
                let numbered = format!("Channel {}", channels.len());
                let listed =
                    self.preamble.names.get(channels.len()).filter(|name| !name.is_empty());
                channels.push(Channel::new(
                    if generic { listed.unwrap_or(&numbered) } else { name },
                    analog,
                ));
                sources.push((column, bit));
            }
        }
        (channels, sources)
    }
}
