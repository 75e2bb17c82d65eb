//! Works out a table's header, time column and channels from its first lines.

use super::cells::{self, Cells};
use super::columns::{CellCounts, Kind, PACKED_CHANNELS};
use super::first_rows::{ENOUGH_ROWS, FirstRows};
use super::preamble::{Heading, split_unit, time_heading};
use super::spacing::{self, Spacing};
use super::start::{self, Start, decoded_table};
use super::table::Table;
use super::time::Axis;
use crate::error::{EXPORT, Error, Result};
use crate::read::channel::Channel;
use crate::read::grid::TimeGrid;
use crate::read::limits;
use crate::read::options::Options;
use crate::read::text::TextInput;
use crate::read::timing::Timing;

/// Cells that are looked at to tell what the columns hold.
const COUNTED_CELLS: usize = 32 << 10;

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
    pub(crate) fn probe(body: &TextInput, options: &Options) -> Result<Option<Self>> {
        let text = body.whole_lines();
        let separator = start::separator(text);
        let oversized = body.head().len() > 2 * limits::LINE;
        let Some(Start { preamble, above, at: start, margin }) =
            start::find(text, separator, body)?
        else {
            return match (body.is_all_in_head(), oversized) {
                (true, _) => Err(Error::unsupported(
                    "this is in no format that can be read: no row of samples was found",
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
            .take(TimeGrid::TIMES)
            .collect();
        if rows.is_empty() && (body.is_all_in_head() || oversized) {
            return Err(Error::no_samples());
        }
        if rows.len() < ENOUGH_ROWS && !body.is_all_in_head() && !oversized {
            return Ok(None);
        }
        let first_rows = FirstRows { separator, rows, margin, preamble };
        first_rows
            .layout(&above, start, options)
            .map(Some)
            .map_err(|error| error.at_line(body.line_at(start)))
    }
}

impl FirstRows<'_> {
    fn layout(mut self, above: &[Vec<String>], start: usize, options: &Options) -> Result<Layout> {
        let filled = || {
            Cells::new(self.rows[0], self.separator)
                .zip(0..)
                .filter(|(cell, column)| *column >= self.margin && !cell.is_empty())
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

        let mut counts = vec![CellCounts::default(); width];
        for row in self.rows.iter().take(COUNTED_CELLS / width.max(1)) {
            counts
                .iter_mut()
                .zip(Cells::new(row, self.separator))
                .skip(self.margin)
                .for_each(|(counts, cell)| counts.add(cell));
        }
        let time = self.time_column(&counts);
        let others = || {
            counts.iter().enumerate().filter(|(column, _)| Some(*column) != time.map(|time| time.0))
        };
        let spelled = others().any(|(_, counts)| counts.spells_levels());
        let mut kinds = vec![Kind::Time; width];
        for (column, counts) in others() {
            let heading = &self.preamble.headings[column];
            let second_axis = time_heading(&heading.name).is_some() && !counts.switches();
            kinds[column] = if second_axis { Kind::Unused } else { counts.kind(heading, spelled) };
        }

        let mut warnings = Vec::new();
        let (channels, sources) = self.channels(&kinds, &mut warnings);
        let any = |kind, test: fn(&CellCounts) -> bool| {
            others().any(|(n, counts)| kinds[n] == kind && test(counts))
        };
        let bytes_alone = any(Kind::Text, CellCounts::is_bytes)
            && !(has_header && any(Kind::Logic, CellCounts::switches));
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
            && self.stated_rate().or(options.sample_rate).is_none()
            && !kinds.contains(&Kind::Logic)
        {
            let remedy = "export the capture with its times, or give the sample rate";
            return Err(Error::unsupported(
                "the table has neither a time column nor a sample rate",
                remedy,
            ));
        }
        let (axis, timing) = self.axis(time, options, &mut warnings);
        let rows = self.rows.iter().take(COUNTED_CELLS / width.max(1));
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
