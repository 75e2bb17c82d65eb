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
pub(super) struct Sheet {
    strokes: Vec<(Column, Column)>,
    bits: Vec<Column>,
    readings: usize,
}

impl Sheet {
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

/// The bits that could drive each digit of each row.
#[derive(Clone)]
pub(super) struct Glass(pub(super) Vec<Vec<Fit>>);

impl Glass {
    pub(super) fn new(trace: &Trace, widths: impl Iterator<Item = usize>) -> Self {
        Self(widths.map(|width| vec![Fit::new(trace.ever()); width]).collect())
    }

    pub(super) fn add<'a>(&mut self, rows: impl IntoIterator<Item = &'a RowCells>, frame: BitSet) {
        for (fits, cells) in self.0.iter_mut().zip(rows) {
            fits.iter_mut()
                .zip(cells.iter().flatten())
                .for_each(|(fit, &cell)| fit.add(cell, frame));
        }
    }

    /// The same after one more reading, unless that cannot be.
    pub(super) fn with(&self, rows: &[RowCells], frame: BitSet) -> Option<Self> {
        let mut glass = self.clone();
        glass.add(rows, frame);
        glass.0.iter().flatten().all(Fit::is_possible).then_some(glass)
    }
}
