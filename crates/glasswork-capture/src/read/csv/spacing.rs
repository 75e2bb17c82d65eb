//! Tells from a table's first rows what it leaves out on purpose, so that anything else is a gap.

use super::cells::{Cells, Value};
use super::columns::Kind;
use super::time::Axis;

/// Fewer rows than this are evenly spaced too easily by chance.
const EVIDENCE: usize = 16;
/// One step in this many may be uneven, so that a gap among the first rows is found too.
const UNEVEN: usize = 50;
/// One row in this many must repeat the last. A table of changes has none, however steady its clock.
const REPEATS: usize = 4;
/// Noise moves a voltage by less than this from one row to the next, and an edge by more.
const STILL: f64 = 0.5;
/// Empty cells are a habit if one row in this many has one, and a column fills again this often.
const HABIT: usize = 4;

/// The time between the rows of a table that has one for every sample.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    /// Nanoseconds.
    period: f64,
}

impl Spacing {
    /// For a table whose format promises a row every `period` nanoseconds.
    pub(super) fn stated(period: f64) -> Self {
        Self { period }
    }

    /// The spacing of `rows`, if they are certainly samples and not changes.
    pub(super) fn find(rows: &[Cells], kinds: &[Kind], axis: Axis) -> Option<Self> {
        let column = kinds.iter().position(|&kind| kind == Kind::Time)?;
        let times =
            Vec::from_iter(rows.iter().map_while(|row| axis.time(row.clone().nth(column)?)));
        if times.len() < EVIDENCE {
            return None;
        }
        let mut steps = Vec::from_iter(times.windows(2).map(|pair| pair[1] - pair[0]));
        steps.sort_unstable();
        let (all, median) = (steps.len(), steps[steps.len() / 2]);
        steps.retain(|step| step.abs_diff(median) <= (median / 4).max(1) as u64);
        let period = steps.iter().map(|&step| step as f64).sum::<f64>() / steps.len() as f64;
        let repeats = || rows.windows(2).filter(|pair| is_still(&pair[0], &pair[1], kinds)).count();
        (period > 0.0 && (all - steps.len()) * UNEVEN <= all && repeats() * REPEATS >= all)
            .then_some(Self { period })
    }

    /// Rows no further apart than this have no sample between them.
    pub(super) fn longest_step(self) -> i64 {
        (1.5 * self.period) as i64
    }

    /// The time of the first sample that is left out between rows at `before` and `after`.
    pub(super) fn first_missing(self, before: i64, after: i64) -> Option<i64> {
        // Far from zero, times that are printed to a few digits, or were held as `f32`, move in
        // steps of their own.
        let digit = (0..=18).map(|power| 10_i64.pow(power));
        let digit = digit.take_while(|unit| before % unit == 0 && after % unit == 0).last()? as f64;
        let rounded = (self.period / digit).round().max(1.0) * digit;
        let rounded = if rounded < 0.99 * self.period { rounded + digit } else { rounded };
        let float = after.abs() as f64 * f64::from(f32::EPSILON);
        let longest = rounded.max(1.5 * self.period) + float;
        ((after - before) as f64 > longest).then(|| before + (self.period.round() as i64).max(1))
    }
}

fn is_still(before: &Cells, after: &Cells, kinds: &[Kind]) -> bool {
    before.clone().zip(after.clone()).zip(kinds).all(|((before, after), kind)| match *kind {
        Kind::Volts(unit) if before != after => {
            let volts = |cell| match Value::of(cell) {
                Value::Number(number, own) => number * own.unwrap_or(unit),
                Value::Level(high) => f64::from(u8::from(high)) * unit,
                Value::Missing | Value::Text => f64::NAN,
            };
            (volts(before) - volts(after)).abs() < STILL
        }
        kind => !kind.is_channel() || before == after,
    })
}

/// Whether `rows` give only the channels that have a new value, as a list of events does, or an
/// export of channels with different sample rates.
pub(super) fn omits_repeats(rows: &[Cells], kinds: &[Kind]) -> bool {
    let (mut columns, mut with_empty) = (vec![(false, 0); kinds.len()], 0);
    for row in rows {
        let cells = row.clone().zip(kinds).zip(&mut columns);
        let mut any = false;
        for ((cell, _), (was_empty, refills)) in cells.filter(|((_, kind), _)| kind.is_channel()) {
            *refills += usize::from(*was_empty && !cell.is_empty());
            *was_empty = cell.is_empty();
            any |= cell.is_empty();
        }
        with_empty += usize::from(any);
    }
    with_empty * HABIT >= rows.len() && columns.iter().any(|&(_, refills)| refills >= HABIT)
}
