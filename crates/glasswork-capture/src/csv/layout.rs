//! Works out a table's separator, header, time column and channels from its first lines.

use super::cells::{self, Cells, SEPARATORS, Value};
use super::columns::{self, Census, Kind, PACKED_CHANNELS};
use super::preamble::{self, Heading, Preamble, TimeHeading, split_unit, time_heading};
use super::rows::Table;
use super::time::{self, Axis};
use crate::error::{Error, Result};
use crate::format::EXPORT;
use crate::options::Options;
use crate::source::Channel;
use crate::text::Body;
use crate::timing::{Clock, Grid, RATES, Timing};
use crate::{limits, number};

/// Rows to wait for on a live pipe: fewer than any frame on a bus has.
const ENOUGH_ROWS: usize = 16;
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
        let oversized = text.len() > 2 * limits::LINE;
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
struct Sample<'a> {
    separator: u8,
    rows: Vec<&'a [u8]>,
    preamble: Preamble,
}

impl Sample<'_> {
    fn column(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.rows.iter().filter_map(move |row| Cells::new(row, self.separator).nth(column))
    }

    fn layout(mut self, above: &[Vec<String>], start: usize, options: &Options) -> Result<Layout> {
        let first = Cells::new(self.rows[0], self.separator);
        let width = first
            .enumerate()
            .filter(|(_, cell)| !cell.is_empty())
            .last()
            .map_or(0, |last| last.0 + 1);
        self.preamble.read_headings(above, width);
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
        let names = self.preamble.headings.into_iter().map(|heading| heading.name).collect();
        let table = Table {
            separator: self.separator,
            axis,
            kinds,
            names,
            sources,
            first_row: self.rows[0].to_vec(),
        };
        Ok(Layout { table, channels, timing, warnings, start })
    }

    /// The column that its heading marks as time, or else a first column that counts up.
    fn time_column(&self, census: &[Census]) -> Option<(usize, TimeHeading)> {
        let marked = |(column, heading): (usize, &Heading)| {
            let unit = heading.unit.trim_matches(['(', ')', '[', ']']);
            let by_unit = number::time_unit(unit)
                .map(|power| TimeHeading::Time(Some(power)))
                .or(time_heading(unit));
            let found = match time_heading(&heading.name) {
                None | Some(TimeHeading::Time(None)) if by_unit.is_some() => by_unit,
                found => found,
            };
            Some((column, found?))
        };
        let all = self.preamble.headings.iter().enumerate().filter_map(marked);
        all.min_by_key(|(_, heading)| *heading == TimeHeading::Count).or_else(|| {
            let column = census.iter().position(|census| !census.is_empty())?;
            let cells = || self.column(column).take(ENOUGH_ROWS);
            let levels =
                cells().all(|cell| matches!(Value::of(cell), Value::Level(_) | Value::Missing));
            let times: Vec<i64> = cells().filter_map(|cell| Axis::Time(9).time(cell)).collect();
            let rises = times.is_sorted() && times.first() < times.last();
            let dated = cells().any(|cell| time::calendar(cell).is_some());
            // sigrok lists every column that is not time.
            let listed = self.preamble.names.len() == census.len();
            (!levels && !listed && census.len() > 1 && (rises || dated))
                .then_some((column, TimeHeading::Time(None)))
        })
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

    fn axis(
        &self,
        time: Option<(usize, TimeHeading)>,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> (Axis, Timing) {
        let stated = self.preamble.sample_rate;
        let Some((column, heading)) = time else {
            let (timing, clock) = Timing::counted(stated, options, warnings);
            return (Axis::Rows(clock), timing);
        };
        let first = self.column(column).next().unwrap_or_default();
        let whole = self
            .column(column)
            .all(|cell| cell.iter().all(|&byte| byte.is_ascii_digit() || byte == b'-'));
        let first_count = Axis::Time(0).time(first).filter(|&count| count > 0);
        let axis = match (heading, self.preamble.start_and_step, stated, first_count) {
            (_, Some((start, step)), ..) if RATES.contains(&step.recip()) => {
                return (
                    Axis::Count { start: start * 1e9, step: step * 1e9 },
                    Timing::Stated(tidy(step.recip())),
                );
            }
            // sigrok's first row is at one period, which it truncates in a unit that it may not name.
            (_, _, Some(rate), Some(period)) if self.preamble.from_sigrok && whole => {
                Axis::Count { start: -1e9 / rate, step: 1e9 / rate / period as f64 }
            }
            (TimeHeading::Time(Some(power)), ..) if time::calendar(first).is_none() => {
                Axis::Time(power)
            }
            (TimeHeading::Count, ..) => return counted(stated, options, warnings),
            _ => match time::calendar(first) {
                Some(origin) => Axis::Calendar(origin),
                None if whole && self.rows.len() > 1 => return counted(stated, options, warnings),
                None => Axis::Time(9),
            },
        };
        // Picoseconds, since an oscilloscope's samples can be less than a nanosecond apart.
        let fine = if let Axis::Time(power) = axis { Axis::Time(power + 3) } else { axis };
        let stated = stated.or_else(|| {
            even_rate(&Vec::from_iter(self.column(column).map_while(|cell| fine.time(cell))))
                .filter(|_| {
                    fine != axis
                        && first.last().is_some_and(u8::is_ascii_digit)
                        && options.sample_rate.is_none()
                })
        });
        (
            axis,
            Timing::timed(stated, options, self.column(column).map_while(|cell| axis.time(cell))),
        )
    }
}

/// The axis of a column of sample numbers.
fn counted(stated: Option<f64>, options: &Options, warnings: &mut Vec<String>) -> (Axis, Timing) {
    const MANY: u64 = 1 << 20;
    let (timing, clock): (_, Clock) = Timing::counted(stated, options, warnings);
    let step =
        timing.sample_rate().map_or(clock.time(MANY) as f64 / MANY as f64, |rate| 1e9 / rate);
    (Axis::Count { start: 0.0, step }, timing)
}

/// The rate of rows that are evenly spaced in picoseconds, give or take the digits that were printed.
fn even_rate(times: &[i64]) -> Option<f64> {
    let step = (times.last()? - times[0]) as f64 / (times.len() - 1) as f64;
    let even = times.windows(2).all(|pair| ((pair[1] - pair[0]) as f64 - step).abs() <= step / 4.0);
    let straight = times
        .iter()
        .enumerate()
        .all(|(n, time)| ((time - times[0]) as f64 - n as f64 * step).abs() <= step / 4.0);
    Some(tidy(1e12 / step))
        .filter(|rate| times.len() >= ENOUGH_ROWS && even && straight && RATES.contains(rate))
}

/// Rounds a computed rate to five digits.
fn tidy(rate: f64) -> f64 {
    format!("{rate:.4e}").parse().unwrap_or(rate)
}
