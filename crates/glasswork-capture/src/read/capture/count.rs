//! Counts the edges of a whole capture.

use super::{Capture, State};
use crate::error::{Error, Result};
use crate::read::limits;
use crate::read::summary::{GapCount, Summary, count_edges};

impl Capture {
    /// Reads the whole capture and counts the edges of every channel, whatever is selected.
    /// `progress` is called with shares from 0 to 1 if the input's length is known.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or if reading has already begun.
    pub fn summarize(mut self, mut progress: impl FnMut(f64)) -> Result<Summary, Error> {
        self.require_unread()?;
        let mut summary = self.count(&mut progress).map_err(|error| error.in_file(&self.name))?;
        self.batch.warnings.append(&mut summary.warnings);
        // Each pass over a wide file repeats the warnings of the one before.
        for warning in self.take_warnings() {
            if !summary.warnings.contains(&warning) {
                summary.warnings.push(warning);
            }
        }
        (summary.sample_rate, summary.resolution) = (self.sample_rate(), self.resolution());
        summary.channels = self.channels;
        Ok(summary)
    }

    fn count(&mut self, progress: &mut dyn FnMut(f64)) -> Result<Summary> {
        let all: Vec<usize> = (0..self.channels.len()).collect();
        let passes = all.len().div_ceil(limits::SELECTED);
        if passes > 1 {
            if let Some(summary) = self.source.count_all(progress) {
                return summary;
            }
            self.source.keep()?;
        }
        let mut summary = Summary::default();
        for (pass, group) in all.chunks(limits::SELECTED).enumerate() {
            (self.selection, self.state) = (group.to_vec(), State::Unread);
            let (mut edges, mut before) = ([0; limits::SELECTED], None);
            let mut gaps = GapCount::default();
            while let Some(batch) = self.read()? {
                if let (None, Some(first)) = (before, batch.first()) {
                    (summary.start, before) = (first.time, Some(first.levels));
                }
                before = before.map(|levels| count_edges(levels, batch, &mut edges));
                self.batch.gaps.iter().for_each(|gap| gaps.note(gap.time, gap.missing != 0));
                if let Some(share) = self.progress() {
                    progress((pass as f64 + share) / passes as f64);
                }
            }
            summary.end = self.position();
            summary.gaps.merge(gaps);
            summary.edges.extend(&edges[..group.len()]);
        }
        Ok(summary)
    }
}
