//! Turns a table's rows into changes and gaps.

use std::sync::Arc;

use super::pattern::RowPattern;
use super::spacing::Spacing;
use super::table::{Table, Visitor};
use super::time::Axis;
use crate::error::Error;
use crate::read::analog::Trigger;
use crate::read::source::mask_of;
use crate::read::text::{ChunkError, ParsedChunk};

/// Whether a chunk skips a row before its first time, and after its last.
#[derive(Clone, Copy, Default)]
pub(super) struct Skipped {
    pub(super) leading: bool,
    pub(super) trailing: bool,
}

/// The time from which data is missing between rows at `before` and `after`, if any is.
pub(super) fn gap_between(
    spacing: Option<Spacing>,
    skipped: bool,
    before: i64,
    after: i64,
) -> Option<i64> {
    let left_out = spacing.and_then(|spacing| spacing.first_missing(before, after));
    left_out.or((skipped && after > before + 1).then_some(before + 1))
}

/// Turns rows into the changes of the selected channels.
pub(super) struct Parser {
    table: Arc<Table>,
    /// By column: its bits of `levels`, and its trigger.
    masks: Vec<u64>,
    triggers: Vec<Option<Trigger>>,
    /// The column and the bit behind each bit of `levels`.
    sources: Vec<(usize, u32)>,
    pattern: Option<RowPattern>,
}

/// The levels that one row gives. They count only once the whole row has proved sound.
struct Levels<'a> {
    parser: &'a Parser,
    given: u64,
    high: u64,
    missing: u64,
    skipped: bool,
}

impl Visitor for Levels<'_> {
    #[inline]
    fn level(&mut self, column: usize, high: bool) {
        self.given |= self.parser.masks[column];
        self.high |= std::hint::select_unpredictable(high, self.parser.masks[column], 0);
    }

    fn missing(&mut self, column: usize) {
        self.missing |= self.parser.masks[column];
    }

    fn skipped_row(&mut self) {
        self.skipped = true;
    }

    fn packed(&mut self, column: usize, word: u64) {
        self.given |= self.parser.masks[column];
        for (index, (_, bit)) in
            self.parser.sources.iter().enumerate().filter(|(_, source)| source.0 == column)
        {
            self.high |= (word >> bit & 1) << index;
        }
    }

    #[inline]
    fn volts(&mut self, column: usize, volts: f32) -> bool {
        let Some(trigger) = self.parser.triggers[column] else {
            return self.parser.masks[column] == 0;
        };
        if let Some(high) = trigger.level(volts) {
            self.level(column, high);
        }
        true
    }
}

impl Parser {
    pub(super) fn new(
        table: Arc<Table>,
        selection: &[usize],
        triggers: &[Option<Trigger>],
    ) -> Self {
        let sources: Vec<_> = selection.iter().map(|&channel| table.sources[channel]).collect();
        let columns: Vec<usize> = sources.iter().map(|source| source.0).collect();
        let masks: Vec<u64> =
            (0..table.kinds.len()).map(|column| mask_of(&columns, column)).collect();
        Self {
            pattern: RowPattern::learn(&table, &masks),
            table,
            masks,
            triggers: triggers.to_vec(),
            sources,
        }
    }

    pub(super) fn parse(&self, parsed: &mut ParsedChunk<Skipped>) {
        let (chunk, text) = (&parsed.chunk, parsed.chunk.padded());
        let mut steps = std::mem::take(&mut parsed.steps);
        let all = crate::change::low_bits(self.sources.len());
        let numbered = matches!(self.table.axis, Axis::Rows(_));
        let spacing = self.table.spacing;
        let usual_step = spacing.map_or(i64::MAX, Spacing::longest_step) as u64;
        let (mut at, mut first, mut latest) = (0, None, if numbered { -1 } else { i64::MIN });
        // A row that comes less than `plain_step` after the last needs no closer look.
        let (mut skipped, mut plain_step) = (false, 0);
        while at < chunk.len() {
            let mut row = Levels { parser: self, given: 0, high: 0, missing: 0, skipped: false };
            let (time, given, high, missing, end) =
                match self.pattern.as_ref().and_then(|pattern| pattern.read(text, at)) {
                    Some((time, high, end)) => (Some(time), all, high, 0, end),
                    None => match self.table.row(chunk, at, &mut row) {
                        Ok((None, end)) if row.skipped && numbered => (Some(0), 0, 0, all, end),
                        Ok((time, end)) => {
                            if row.skipped {
                                (skipped, plain_step) = (true, 0);
                            }
                            (time, row.given, row.high, row.missing, end)
                        }
                        Err(error) => {
                            parsed.fault = Some(ChunkError { at, error });
                            break;
                        }
                    },
                };
            if let Some(time) = time.map(|time| if numbered { latest + 1 } else { time }) {
                if time.wrapping_sub(latest) as u64 >= plain_step {
                    if time < latest {
                        parsed.fault = Some(ChunkError { at, error: Error::time_runs_backwards() });
                        break;
                    }
                    if first.is_none() {
                        (first, parsed.extra.leading) = (Some((time, at)), skipped);
                    } else if let Some(from) = gap_between(spacing, skipped, latest, time) {
                        steps.lose(all);
                        steps.commit(from);
                    }
                    (skipped, plain_step) = (false, usual_step + 1);
                }
                steps.set(given, high);
                if missing != 0 {
                    steps.lose(missing);
                }
                steps.commit(time);
                latest = time;
            }
            at = end + 1 + usize::from(text[end + 1] == b'\n');
        }
        parsed.extra.trailing = skipped;
        (parsed.steps, parsed.span) = (steps, first.map(|(first, at)| (first, at, latest)));
    }
}
