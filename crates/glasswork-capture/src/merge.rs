//! Merges channels that are stored apart into one stream.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::error::Result;
use crate::source::{Batch, Change, Gap, Stream, mask_of};
use crate::tracks::{Relay, Track};

/// Each selected channel once, with the bits that show it. With none selected, the first channel
/// is read all the same, for the capture's start and end.
pub(crate) fn distinct(selection: &[usize]) -> Vec<(usize, u64)> {
    let mut channels = if selection.is_empty() { vec![0] } else { selection.to_vec() };
    channels.sort_unstable();
    channels.dedup();
    channels.into_iter().map(|channel| (channel, mask_of(selection, channel))).collect()
}

/// Reads each selected channel with the job that `reader` gives for it, and merges them.
pub(crate) fn by_channel<R: FnOnce(&mut Track) -> Result<()> + Send + 'static>(
    selection: &[usize],
    reader: impl Fn(usize) -> R,
) -> Result<Box<dyn Stream>> {
    let channels = distinct(selection);
    let relays = channels
        .iter()
        .map(|&(channel, mask)| Relay::of_channel(mask, channels.len(), reader(channel)));
    merge(relays.collect::<Result<_>>()?)
}

/// Merges streams that show in different bits. One that starts late has its first level from the
/// start. It has a gap wherever another changes before its start or after its end.
pub(crate) fn merge(mut relays: Vec<Relay>) -> Result<Box<dyn Stream>> {
    if relays.len() == 1 {
        return Ok(Box::new(relays.remove(0)));
    }
    Ok(Box::new(Relay::of_channel(0, 1, move |track| interleave(relays, track))?))
}

/// The times at which channels stop or start having data, and their bits. The earliest is on top.
type Turns = BinaryHeap<Reverse<(i64, u64)>>;

/// A stream being merged.
struct Lane {
    relay: Relay,
    batch: Batch,
    at: usize,
    levels: u64,
    missing: u64,
}

impl Lane {
    /// The time of the next change, or `i64::MAX` after the last.
    #[inline]
    fn head(&mut self, turns: &mut Turns) -> Result<i64> {
        while self.at == self.batch.changes.len() {
            if !self.refill(turns)? {
                return Ok(i64::MAX);
            }
        }
        Ok(self.batch.changes[self.at].time)
    }

    #[cold]
    fn refill(&mut self, turns: &mut Turns) -> Result<bool> {
        self.batch.changes.clear();
        self.at = 0;
        if !self.relay.next(&mut self.batch)? {
            turns.push(Reverse((self.batch.position + 1, self.relay.mask & !self.missing)));
            return Ok(false);
        }
        // A change that changes nothing keeps a lane of many gaps from being read far ahead.
        let last = self.batch.changes.last().copied();
        if let Some(gap) = self.batch.gaps.last()
            && last.is_none_or(|last| last.time < gap.time)
        {
            let levels = last.map_or(self.levels, |last| last.levels);
            self.batch.changes.push(Change { time: gap.time, levels });
        }
        for Gap { time, missing } in self.batch.gaps.drain(..) {
            turns.push(Reverse((time, missing ^ std::mem::replace(&mut self.missing, missing))));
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
fn give_gaps(turns: &mut Turns, time: i64, missing: &mut u64, track: &mut Track) -> Result<()> {
    while let Some(&Reverse((next, bits))) = turns.peek().filter(|next| next.0.0 <= time) {
        turns.pop();
        *missing ^= bits;
        if turns.peek().is_none_or(|after| after.0.0 > next) {
            track.push_gap(Gap { time: next, missing: *missing })?;
        }
    }
    Ok(())
}

fn interleave(relays: Vec<Relay>, track: &mut Track) -> Result<()> {
    const SCALE: u64 = 1 << 20;
    let (mut lanes, mut heads, mut levels, mut time, mut end) =
        (Vec::new(), Vec::new(), 0, i64::MAX, i64::MIN);
    let (mut turns, mut missing, mut starts) = (Turns::new(), 0, Vec::new());
    for relay in relays {
        let mut lane = Lane {
            relay,
            batch: Batch { position: i64::MIN, ..Batch::default() },
            at: 0,
            levels: 0,
            missing: 0,
        };
        let mut own = Turns::new();
        let first = lane.head(&mut own)?;
        starts.push((first, lane.relay.mask));
        if first < i64::MAX {
            turns.append(&mut own);
            (time, levels) = (time.min(first), levels ^ lane.take());
            heads.push(lane.head(&mut turns)?);
            lanes.push(lane);
        }
    }
    for (first, mask) in starts {
        if heads.iter().any(|&head| head < first) {
            turns.extend([Reverse((time, mask)), Reverse((first, mask))]);
        }
    }
    while time < i64::MAX {
        while let Some(ended) = heads.iter().position(|&head| head == i64::MAX) {
            heads.swap_remove(ended);
            end = end.max(lanes.swap_remove(ended).batch.position);
        }
        let slowest = lanes.iter().filter_map(|lane| lane.batch.progress).fold(1.0, f64::min);
        track.measure((slowest * SCALE as f64) as u64, SCALE);
        for _ in 0..1024 {
            if turns.peek().is_some_and(|next| next.0.0 <= time) {
                give_gaps(&mut turns, time, &mut missing, track)?;
            }
            track.push(Change { time, levels })?;
            time = heads.iter().copied().min().unwrap_or(i64::MAX);
            if time == i64::MAX {
                break;
            }
            for (head, lane) in heads.iter_mut().zip(&mut lanes).filter(|(head, _)| **head == time)
            {
                levels ^= lane.take();
                *head = lane.head(&mut turns)?;
            }
        }
    }
    track.reach(lanes.iter().map(|lane| lane.batch.position).fold(end, i64::max), 0)
}
