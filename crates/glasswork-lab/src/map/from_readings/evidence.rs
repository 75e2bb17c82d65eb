//! Readings laid against screens, and how far they are from any wiring.

use super::layout::Layout;
use crate::map::bits::{BitSet, Column};
use crate::map::fit::Fit;
use crate::map::history::Trace;
use crate::map::readings::Reading;
use crate::map::shape::{Cell, PARTS};

/// What one row is said to show; `None` where nothing is said.
pub(super) type RowCells = Option<Vec<Cell>>;

/// One row's texts, laid out one way.
#[derive(Clone)]
pub(super) struct RowPlan {
    pub(super) layout: Layout,
    pub(super) width: usize,
    /// By reading.
    pub(super) cells: Vec<RowCells>,
}

impl RowPlan {
    /// The different ways to lay out a row, the most usual first.
    pub(super) fn all(readings: &[Reading], row: usize) -> Vec<Self> {
        let texts = || readings.iter().map(|reading| reading.rows.get(row)?.as_deref());
        let mut plans: Vec<Self> = Vec::new();
        for layout in Layout::all() {
            let width = texts().flatten().map(|text| layout.width(text)).max().unwrap_or(0);
            let cells = texts().map(|text| layout.place(text?, width)).collect();
            if plans.iter().all(|plan| plan.cells != cells) {
                plans.push(Self { layout, width, cells });
            }
        }
        plans
    }
}

/// For each stroke, the readings that have it lit and those that have it dark; and each bit's values.
pub(super) struct Evidence {
    strokes: Vec<(Column, Column)>,
    bits: Vec<Column>,
    readings: usize,
}

impl Evidence {
    /// `screens` has the screen of each reading.
    pub(super) fn new<'a>(
        trace: &Trace,
        plans: impl IntoIterator<Item = &'a RowPlan>,
        screens: &[usize],
    ) -> Self {
        let mut strokes = Vec::new();
        for plan in plans {
            for (digit, part) in (0..plan.width).flat_map(|d| (0..PARTS.len()).map(move |p| (d, p)))
            {
                let is = |lit| -> Column {
                    let said = plan.cells.iter().map(|row| row.as_ref()?[digit].get(part));
                    said.map(|said| said == Some(lit)).collect()
                };
                let lit = is(true);
                if lit.count() > 0 {
                    strokes.push((lit, is(false)));
                }
            }
        }
        let values = |column: &Column| screens.iter().map(|&screen| column.has(screen)).collect();
        let never = screens.iter().map(|_| false).collect();
        let bits = trace.classes.iter().map(|class| values(&class.lit)).chain([never]).collect();
        Self { strokes, bits, readings: screens.len() }
    }

    /// For each bit, the `trusted` readings that disagree with its driving a stroke.
    fn faults<'a>(
        &'a self,
        (lit, dark): &'a (Column, Column),
        trusted: &'a Column,
    ) -> impl Iterator<Item = impl Iterator<Item = u64>> {
        self.bits.iter().map(move |bit| {
            let words = 0..trusted.0.len();
            words.map(move |n| (lit.0[n] & !bit.0[n] | dark.0[n] & bit.0[n]) & trusted.0[n])
        })
    }

    fn least_faults(&self, stroke: &(Column, Column), trusted: &Column) -> u32 {
        self.faults(stroke, trusted)
            .map(|words| words.map(u64::count_ones).sum())
            .min()
            .unwrap_or(0)
    }

    /// How many strokes the `trusted` readings have wrong under the wiring that suits them best.
    pub(super) fn cost(&self, trusted: &Column) -> u32 {
        self.strokes.iter().map(|stroke| self.least_faults(stroke, trusted)).sum()
    }

    /// The readings that some best wiring disagrees with.
    pub(super) fn suspects(&self, trusted: &Column) -> Vec<usize> {
        let mut blamed = Column(vec![0; trusted.0.len()]);
        for stroke in &self.strokes {
            let least = self.least_faults(stroke, trusted);
            for faults in self.faults(stroke, trusted).map(|words| Column(words.collect())) {
                if faults.count() == least as usize {
                    blamed.0.iter_mut().zip(faults.0).for_each(|(blamed, fault)| *blamed |= fault);
                }
            }
        }
        (0..self.readings).filter(|&n| blamed.has(n)).collect()
    }
}

/// What some readings say of the wiring.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct GlassFit {
    /// The bits that could drive each digit of each row.
    pub(super) rows: Vec<Vec<Fit>>,
    /// By row, the bits that no reading of it had lit. Only these can be a digit that none shows.
    dark_in_readings: Vec<BitSet>,
}

impl GlassFit {
    pub(super) fn new(trace: &Trace, widths: impl Iterator<Item = usize>) -> Self {
        let rows: Vec<_> = widths.map(|width| vec![Fit::new(trace.ever()); width]).collect();
        Self { dark_in_readings: vec![trace.ever(); rows.len()], rows }
    }

    pub(super) fn add<'a>(&mut self, rows: impl IntoIterator<Item = &'a RowCells>, frame: BitSet) {
        for ((fits, dark_in_readings), cells) in
            self.rows.iter_mut().zip(&mut self.dark_in_readings).zip(rows)
        {
            let Some(cells) = cells else { continue };
            fits.iter_mut().zip(cells).for_each(|(fit, &cell)| fit.add(cell, frame));
            *dark_in_readings = *dark_in_readings - frame;
        }
    }

    /// The same after one more reading, unless that cannot be.
    pub(super) fn with(&self, rows: &[RowCells], frame: BitSet) -> Option<Self> {
        let mut glass = self.clone();
        glass.add(rows, frame);
        glass.is_possible().then_some(glass)
    }

    pub(super) fn is_possible(&self) -> bool {
        self.rows.iter().flatten().all(Fit::is_possible)
    }

    /// What holds if the glass is one of the two, with their rows aligned on the right.
    pub(super) fn or(mut self, other: &Self) -> Self {
        for (row, theirs) in other.rows.iter().enumerate() {
            let (ours, blank) = (&mut self.rows[row], Fit::new(other.dark_in_readings[row]));
            let more = theirs.len().saturating_sub(ours.len());
            ours.splice(..0, vec![Fit::new(self.dark_in_readings[row]); more]);
            let theirs = theirs.iter().rev().chain(std::iter::repeat(&blank));
            ours.iter_mut().rev().zip(theirs).for_each(|(ours, theirs)| *ours = ours.or(theirs));
            self.dark_in_readings[row] = self.dark_in_readings[row] | other.dark_in_readings[row];
        }
        self
    }

    /// Drops the digits at the ends of rows that every reading has blank.
    pub(super) fn trim(&mut self) {
        for (fits, &dark_in_readings) in self.rows.iter_mut().zip(&self.dark_in_readings) {
            let used = |fit: &Fit| *fit != Fit::new(dark_in_readings);
            fits.truncate(fits.iter().rposition(used).map_or(0, |last| last + 1));
            fits.drain(..fits.iter().position(used).unwrap_or(0));
        }
    }

    /// The rows down to the last that shows anything, and the bits that were dark in their readings. An empty row above
    /// that gets one digit, so that the others keep their places.
    pub(super) fn into_rows(self) -> (Vec<Vec<Fit>>, Vec<BitSet>) {
        let shows = |fits: &Vec<Fit>| fits.iter().any(|fit| fit.seen != 0);
        let count = self.rows.iter().rposition(shows).map_or(0, |last| last + 1);
        let rows = self.rows.into_iter().zip(self.dark_in_readings).take(count);
        rows.map(|(fits, dark_in_readings)| {
            (
                if fits.is_empty() { vec![Fit::new(dark_in_readings)] } else { fits },
                dark_in_readings,
            )
        })
        .unzip()
    }
}
