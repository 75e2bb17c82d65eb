//! The start of a capture, kept in bounded memory until it is known how to read it.

use glasswork_capture::{Capture, Change, Error, Gap};

use super::lines::{edge_counts, lines_of};

/// Changes that are kept: 4 MB, and one batch more.
const CAPACITY: usize = 1 << 18;

/// The changes read ahead.
#[derive(Debug)]
pub(super) struct Head {
    pub(super) changes: Vec<Change>,
    pub(super) gaps: Vec<Gap>,
    pub(super) ended: bool,
    /// For each line, the time before which its edges have been forgotten.
    forgotten: [Option<i64>; 64],
}

impl Head {
    pub(super) fn new() -> Self {
        Self { changes: Vec::new(), gaps: Vec::new(), ended: false, forgotten: [None; 64] }
    }

    /// Reads one batch.
    pub(super) fn read(&mut self, capture: &mut Capture) -> Result<(), Error> {
        match capture.read()? {
            Some(batch) => self.changes.extend_from_slice(batch),
            None => self.ended = true,
        }
        self.gaps.extend(capture.take_gaps());
        Ok(())
    }

    /// Whether it holds every change so far.
    pub(super) fn is_whole(&self) -> bool {
        self.forgotten.iter().all(Option::is_none)
    }

    pub(super) fn is_full(&self) -> bool {
        self.changes.len().max(self.gaps.len()) >= CAPACITY
    }

    /// Whether the lines of `mask` are too busy for [`make_room`](Self::make_room) to spare them.
    pub(super) fn is_filled_by(&self, mask: u64) -> bool {
        let own = self.changes.windows(2).filter(|p| (p[0].levels ^ p[1].levels) & mask != 0);
        own.count() >= CAPACITY / 4 || self.gaps.len() >= CAPACITY
    }

    /// Forgets the older edges of the busiest lines, except those of `spared`. A bus that has barely
    /// begun is quiet by comparison, so it loses nothing.
    pub(super) fn make_room(&mut self, spared: u64) {
        let recent = self.changes.split_off(self.changes.len() - CAPACITY / 8);
        let Some(&last) = self.changes.last() else { return };
        let edges = edge_counts(&self.changes);
        let mut lines: Vec<_> = lines_of(!spared).collect();
        lines.sort_by_key(|&line| edges[line]);
        let (mut kept, mut busy) = (0, 0);
        for line in lines {
            kept += edges[line];
            if kept > CAPACITY / 4 {
                busy |= 1 << line;
                self.forgotten[line] = Some(last.time);
            }
        }
        for change in &mut self.changes {
            change.levels = change.levels & !busy | last.levels & busy;
        }
        self.changes.dedup_by_key(|change| change.levels);
        self.changes.extend(recent);
    }

    /// Drops the part in which any line of `mask` has lost edges. Returns where the rest starts.
    pub(super) fn cut_to_whole(&mut self, mask: u64) -> Option<i64> {
        let time = lines_of(mask).filter_map(|line| self.forgotten[line]).max()?;
        let before = self.changes.partition_point(|change| change.time <= time);
        self.changes.drain(..before.saturating_sub(1));
        self.changes.first_mut()?.time = time;
        self.gaps.iter_mut().for_each(|gap| gap.time = gap.time.max(time));
        Some(time)
    }
}
