//! The rows from which a table's layout is worked out.

use super::cells::Cells;
use super::preamble::Preamble;

/// Rows to wait for on a live pipe: fewer than any frame on a bus has.
pub(super) const ENOUGH_ROWS: usize = 16;

/// The first rows of a table.
pub(super) struct FirstRows<'a> {
    pub(super) separator: u8,
    pub(super) rows: Vec<&'a [u8]>,
    /// Columns at the left that are no part of the table.
    pub(super) margin: usize,
    pub(super) preamble: Preamble,
}

impl FirstRows<'_> {
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.rows.iter().filter_map(move |row| Cells::new(row, self.separator).nth(column))
    }
}
