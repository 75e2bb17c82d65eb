//! The state beside RAM.

use glasswork::ks0108::StartLine;

/// What decides how a KS0108 shows its RAM. `None` is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Settings {
    /// Whether the display is on.
    pub display_on: Option<bool>,
    /// The RAM row at the top of the glass.
    pub start_line: Option<StartLine>,
    /// The rows of the glass, which set the duty.
    pub(super) height: u8,
}

impl Settings {
    /// The pages of RAM that reach the glass, some of them more than once.
    pub(crate) fn pages_on_show(self) -> impl Iterator<Item = usize> {
        let top = usize::from(self.start_line.unwrap_or_default().get());
        (top / 8..=(top + usize::from(self.height) - 1) / 8).map(|page| page % 8)
    }

    /// The bit of `ram` that lies at `column` and glass row `row`. An unknown start line is taken as 0.
    pub fn pixel(&self, ram: &[Option<u8>], column: u8, row: u8) -> Option<bool> {
        let row = row.wrapping_add(self.start_line.unwrap_or_default().get()) % 64;
        let byte = (*ram.get(usize::from(row / 8) * 64 + usize::from(column % 64))?)?;
        Some(byte >> (row % 8) & 1 == 1)
    }
}
