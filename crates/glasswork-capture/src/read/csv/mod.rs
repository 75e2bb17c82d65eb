//! Tables of levels or voltages. One reader serves every instrument, by working out the layout.

mod axis;
mod cells;
mod columns;
mod first_rows;
mod layout;
mod pattern;
mod preamble;
mod rows;
mod spacing;
mod start;
mod table;
mod time;

use std::sync::Arc;

pub(crate) use cells::{Cells, SEPARATORS};
pub(crate) use layout::Layout;
pub(crate) use time::calendar;

use crate::error::Result;
use crate::read::analog::{Histogram, Trigger};
use crate::read::format::Format;
use crate::read::options::Options;
use crate::read::pipeline::{Pipeline, Polled, Pool};
use crate::read::source::{Batch, Opened, Source, Stream};
use crate::read::text::{Chunk, ParsedChunks, TextInput};
use columns::Kind;
use rows::{Parser, Skipped};
use spacing::Spacing;
use table::Table;
use time::Axis;

pub(crate) fn open(mut body: TextInput, layout: Layout, options: &Options) -> Opened {
    let Layout { table, channels, timing, warnings, start } = layout;
    body.consume(start);
    let source = Box::new(Csv { body, table: Arc::new(table), options: options.clone() });
    Opened { format: Format::Csv, channels, timing, warnings, source }
}

struct Csv {
    body: TextInput,
    table: Arc<Table>,
    options: Options,
}

impl Csv {
    /// The trigger of each column. Without a given threshold, that takes a pass over the selected voltages.
    fn triggers(
        &mut self,
        selection: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Option<Trigger>>> {
        let (given, columns) = (Trigger::given(&self.options), self.table.kinds.len());
        let mut totals: Vec<Option<Histogram>> = vec![None; columns];
        for (column, _) in selection.iter().map(|&channel| self.table.sources[channel]) {
            if given.is_none() && matches!(self.table.kinds[column], Kind::Volts(_)) {
                totals[column] = Some(Histogram::default());
            }
        }
        if totals.iter().all(Option::is_none) {
            return Ok(vec![given; columns]);
        }
        let (chunks, tallies) =
            (self.body.survey(false, warnings)?, Pool::<Option<Vec<_>>>::default());
        let (table, spare, shared, blank) =
            (Arc::clone(&self.table), chunks.pool.clone(), tallies.clone(), totals.clone());
        // Flaws are left to the pass that reads the changes, which reports them in their place.
        let mut pipeline = Pipeline::<()>::new(
            chunks.capacity(),
            chunks.flatten(),
            move |chunk: Chunk, (): &mut (), _| {
                let mut seen = shared.take().unwrap_or_else(|| blank.clone());
                table.survey(&chunk, &mut seen);
                shared.give(Some(seen));
                spare.give(chunk);
            },
        )?;
        pipeline.next()?;
        while let Some(seen) = tallies.take() {
            totals
                .iter_mut()
                .flatten()
                .zip(seen.into_iter().flatten())
                .for_each(|(total, seen)| total.merge(seen));
        }
        Ok(totals.into_iter().map(|seen| seen.map(|seen| seen.trigger(&self.options))).collect())
    }
}

impl Source for Csv {
    fn stream(
        &mut self,
        selection: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<Box<dyn Stream>> {
        let triggers = self.triggers(selection, warnings)?;
        let parser = Parser::new(Arc::clone(&self.table), selection, &triggers);
        let chunks =
            ParsedChunks::new(self.body.read_chunks(false), selection.len(), move |parsed| {
                parser.parse(parsed)
            })?;
        Ok(Box::new(Changes {
            chunks,
            axis: self.table.axis,
            time_is_last: self.table.kinds.last() == Some(&Kind::Time),
            spacing: self.table.spacing,
            latest: None,
            skipped: false,
        }))
    }

    fn keep(&mut self) -> Result<()> {
        self.body.keep()
    }
}

struct Changes {
    chunks: ParsedChunks<Skipped>,
    axis: Axis,
    spacing: Option<Spacing>,
    /// Whether a cut could shorten a row's time and leave the row looking whole.
    time_is_last: bool,
    /// The last row's time, or its number if rows have no times.
    latest: Option<i64>,
    /// Whether a row has been skipped since.
    skipped: bool,
}

impl Stream for Changes {
    fn next(&mut self, batch: &mut Batch) -> Result<bool> {
        let mut parsed = match self.chunks.poll(batch.follows_silence)? {
            Polled::Ready(parsed) => parsed,
            Polled::Quiet => {
                // A table with a row for every sample has only stalled.
                if self.spacing.is_none() && !matches!(self.axis, Axis::Rows(_)) {
                    batch.silence = self.chunks.silence();
                }
                return Ok(true);
            }
            Polled::Ended => {
                if std::mem::take(&mut self.skipped) {
                    batch.warnings.push(skipped_row("last"));
                }
                return Ok(false);
            }
        };
        if let (Axis::Rows(clock), Some((_, _, last))) = (self.axis, parsed.span) {
            // The worker has numbered the rows from the start of its chunk.
            let before = self.latest.map_or(0, |latest| latest + 1);
            batch.position = clock.checked_time((before + last) as u64)?;
            parsed
                .steps
                .changes
                .iter_mut()
                .for_each(|change| change.time = clock.time((before + change.time) as u64));
            self.latest = Some(before + last);
        } else {
            // A last row that is whole but for its line end was not cut.
            parsed.chunk.unfinished &= parsed.span.is_none() || self.time_is_last;
            parsed.follow(self.latest);
            if let Some((first, _, last)) = parsed.span {
                let skipped = std::mem::take(&mut self.skipped) || parsed.extra.leading;
                if skipped && self.latest.is_none() {
                    batch.warnings.push(skipped_row("first"));
                }
                let gap = |latest| rows::gap_between(self.spacing, skipped, latest, first);
                if let Some(from) = self.latest.and_then(gap) {
                    self.chunks.lose_all(from, batch);
                }
                (self.latest, batch.position) = (Some(last), last);
            }
            self.skipped |= parsed.extra.trailing;
        }
        self.chunks.join(parsed, 0, batch);
        Ok(true)
    }
}

/// At either end of a table, a skipped row has no place in time that a gap could give.
fn skipped_row(which: &str) -> String {
    format!("the {which} row of samples reads as a comment, and is skipped")
}
