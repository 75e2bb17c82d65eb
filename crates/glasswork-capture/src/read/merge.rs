//! Merges channels that are stored apart into one stream.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::change::{Change, Gap};
use crate::error::Result;
use crate::read::parts::{PartStream, PartWriter};
use crate::read::source::{Batch, Stream, mask_of};

/// Each selected channel once, with the bits that show it. With none selected, the first channel
/// is read all the same, for the capture's start and end.
pub(crate) fn distinct(selection: &[usize]) -> Vec<(usize, u64)> {
    let mut channels = if selection.is_empty() { vec![0] } else { selection.to_vec() };
    channels.sort_unstable();
    channels.dedup();
    channels.into_iter().map(|channel| (channel, mask_of(selection, channel))).collect()
}

/// Reads each selected channel with the job that `reader` gives for it, and merges them.
pub(crate) fn by_channel<R: FnOnce(&mut PartWriter) -> Result<()> + Send + 'static>(
    selection: &[usize],
    reader: impl Fn(usize) -> R,
) -> Result<Box<dyn Stream>> {
    let channels = distinct(selection);
    let streams = channels
        .iter()
        .map(|&(channel, mask)| PartStream::of_channel(mask, channels.len(), reader(channel)));
    merge(streams.collect::<Result<_>>()?)
}

/// Merges streams that show in different bits. One that starts late has its first level from the
/// start. It has a gap wherever another changes before its start or after its end.
pub(crate) fn merge(mut streams: Vec<PartStream>) -> Result<Box<dyn Stream>> {
    if streams.len() == 1 {
        return Ok(Box::new(streams.remove(0)));
    }
    Ok(Box::new(PartStream::of_channel(0, 1, move |writer| interleave(streams, writer))?))
}

/// The times at which channels stop or start having data, and their bits. The earliest is on top.
type GapEvents = BinaryHeap<Reverse<(i64, u64)>>;

/// A stream being merged.
struct MergeInput {
    stream: PartStream,
    batch: Batch,
    at: usize,
    levels: u64,
    missing: u64,
}

impl MergeInput {
    /// The time of the next change, or `i64::MAX` after the last.
    #[inline]
    fn head(&mut self, gap_events: &mut GapEvents) -> Result<i64> {
        while self.at == self.batch.changes.len() {
            if !self.refill(gap_events)? {
                return Ok(i64::MAX);
            }
        }
        Ok(self.batch.changes[self.at].time)
    }

    #[cold]
    fn refill(&mut self, gap_events: &mut GapEvents) -> Result<bool> {
        self.batch.changes.clear();
        self.at = 0;
        if !self.stream.next(&mut self.batch)? {
            gap_events.push(Reverse((self.batch.position + 1, self.stream.mask & !self.missing)));
            return Ok(false);
        }
        // A change that changes nothing keeps an input of many gaps from being read far ahead.
        let last = self.batch.changes.last().copied();
        if let Some(gap) = self.batch.gaps.last()
            && last.is_none_or(|last| last.time < gap.time)
        {
            let levels = last.map_or(self.levels, |last| last.levels);
            self.batch.changes.push(Change { time: gap.time, levels });
        }
        for Gap { time, missing } in self.batch.gaps.drain(..) {
            gap_events
                .push(Reverse((time, missing ^ std::mem::replace(&mut self.missing, missing))));
        }
        Ok(true)
    }

    /// Moves past the next change, and returns the bits that it flips.
    #[inline]
    fn take(&mut self) -> u64 {
        let levels = self.batch.changes[self.at].levels;
        self.at += 1;
        levels ^ std::mem::replace(&mut self.levels, levels)
    }
}

/// Passes on the gaps up to `time`. `missing` is what the last one said.
#[cold]
fn give_gaps(
    gap_events: &mut GapEvents,
    time: i64,
    missing: &mut u64,
    writer: &mut PartWriter,
) -> Result<()> {
    while let Some(&Reverse((next, bits))) = gap_events.peek().filter(|next| next.0.0 <= time) {
        gap_events.pop();
        *missing ^= bits;
        if gap_events.peek().is_none_or(|after| after.0.0 > next) {
            writer.push_gap(Gap { time: next, missing: *missing })?;
        }
    }
    Ok(())
}

fn interleave(streams: Vec<PartStream>, writer: &mut PartWriter) -> Result<()> {
    const SCALE: u64 = 1 << 20;
    let (mut inputs, mut heads, mut levels, mut time, mut end) =
        (Vec::new(), Vec::new(), 0, i64::MAX, i64::MIN);
    let (mut gap_events, mut missing, mut starts) = (GapEvents::new(), 0, Vec::new());
    for stream in streams {
        let mut input = MergeInput {
            stream,
            batch: Batch { position: i64::MIN, ..Batch::default() },
            at: 0,
            levels: 0,
            missing: 0,
        };
        let mut own = GapEvents::new();
        let first = input.head(&mut own)?;
        starts.push((first, input.stream.mask));
        if first < i64::MAX {
            gap_events.append(&mut own);
            (time, levels) = (time.min(first), levels ^ input.take());
            heads.push(input.head(&mut gap_events)?);
            inputs.push(input);
        }
    }
    for (first, mask) in starts {
        if heads.iter().any(|&head| head < first) {
            gap_events.extend([Reverse((time, mask)), Reverse((first, mask))]);
        }
    }
    while time < i64::MAX {
        while let Some(ended) = heads.iter().position(|&head| head == i64::MAX) {
            heads.swap_remove(ended);
            end = end.max(inputs.swap_remove(ended).batch.position);
        }
        let slowest = inputs.iter().filter_map(|input| input.batch.progress).fold(1.0, f64::min);
        writer.measure((slowest * SCALE as f64) as u64, SCALE);
        for _ in 0..1024 {
            if gap_events.peek().is_some_and(|next| next.0.0 <= time) {
                give_gaps(&mut gap_events, time, &mut missing, writer)?;
            }
            writer.push(Change { time, levels })?;
            time = heads.iter().copied().min().unwrap_or(i64::MAX);
            if time == i64::MAX {
                break;
            }
            for (head, input) in
                heads.iter_mut().zip(&mut inputs).filter(|(head, _)| **head == time)
            {
                levels ^= input.take();
                *head = input.head(&mut gap_events)?;
            }
        }
    }
    writer.reach(inputs.iter().map(|input| input.batch.position).fold(end, i64::max), 0)
}
