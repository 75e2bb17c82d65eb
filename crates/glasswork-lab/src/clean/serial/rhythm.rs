//! How long each part of a host's frames takes.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use super::frame::Frame;
use super::grammar::{Kind, Shape};
use crate::clean::track::percentile;

/// A slot's place in its frame. Past the header, pauses come back with each byte.
pub(super) fn place(slot: usize) -> usize {
    if slot < 9 { slot } else { 9 + (slot - 9) % 8 }
}

/// The place of the time after the last bit.
pub(super) const TAIL: usize = usize::MAX;

/// A slot that is not as long as usual.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offbeat {
    pub(super) slot: usize,
    /// By how much, in nanoseconds.
    pub(super) excess: i64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Rhythm {
    /// The clock's usual period.
    pub(super) period: i64,
    /// The usual length of the slot at each place, in frames of one kind or of any.
    usual: BTreeMap<(Option<Kind>, usize), i64>,
    resolution: i64,
}

impl Rhythm {
    pub(super) fn of(frames: &[&Frame], resolution: i64) -> Self {
        let mut lengths: BTreeMap<_, Vec<i64>> = BTreeMap::new();
        for frame in frames {
            let mut by_place: [Vec<i64>; 17] = Default::default();
            frame
                .slots()
                .enumerate()
                .for_each(|(n, slot)| by_place[place(n)].push(slot.end - slot.start));
            let tail = (TAIL, Vec::from_iter(frame.tail()));
            for (place, seen) in (0..).zip(by_place).chain([tail]) {
                // What comes back within one frame is a habit already.
                let weight = if seen.len() >= 3 { 2 } else { 1 };
                let Some(length) = percentile(seen, 50) else { continue };
                for kind in [Some(frame.shape.kind), None] {
                    lengths.entry((kind, place)).or_default().extend(repeat_n(length, weight));
                }
            }
        }
        lengths.retain(|_, lengths| lengths.len() >= 2);
        Self {
            period: percentile(frames.iter().flat_map(|frame| frame.periods()), 50)
                .unwrap_or(0)
                .max(1),
            usual: lengths
                .into_iter()
                .filter_map(|(key, all)| Some((key, percentile(all, 50)?)))
                .collect(),
            resolution,
        }
    }

    fn usual(&self, kind: Kind, place: usize) -> Option<i64> {
        let known = |kind| self.usual.get(&(kind, place)).copied();
        let inner = (place != 0 && place != TAIL).then_some(self.period);
        known(Some(kind)).or_else(|| known(None)).or(inner)
    }

    /// A slot is out of time if it is off by more: nearer half a period than not.
    fn tolerance(&self) -> i64 {
        self.period * 2 / 5 + self.resolution
    }

    /// The time from the last bit of a write's first byte to the next bit.
    pub(super) fn between_bytes(&self) -> i64 {
        self.usual(Kind::Write, 8).unwrap_or(0).max(self.period)
    }

    /// Whether a clock that comes `pause` after those of `shape` is too late to be their frame's next.
    pub(super) fn is_late(&self, shape: Shape, pause: i64) -> bool {
        self.usual(shape.kind, place(shape.clocks))
            .is_some_and(|usual| pause - usual > self.tolerance())
    }

    /// The slots of `frame` that are out of time, in order. The one after the last bit counts too.
    pub(super) fn offbeats(&self, frame: &Frame) -> Vec<Offbeat> {
        let usual = |place| self.usual(frame.shape.kind, place);
        let usuals: [_; 17] = std::array::from_fn(usual);
        let slots = frame
            .slots()
            .enumerate()
            .map(|(n, slot)| Some(slot.end - slot.start - usuals[place(n)]?));
        let tail = frame.tail().zip(usual(TAIL)).map(|(tail, usual)| tail - usual);
        let excesses = slots.chain([tail]).enumerate();
        let offbeats =
            excesses.filter_map(|(slot, excess)| Some(Offbeat { slot, excess: excess? }));
        offbeats.filter(|off| off.excess.abs() > self.tolerance()).collect()
    }

    /// How many clocks would fit into the time that `offbeats` add; negative if they take time away.
    pub(super) fn clocks_in<'a>(&self, offbeats: impl IntoIterator<Item = &'a Offbeat>) -> i64 {
        let excess = offbeats.into_iter().fold(0_i64, |sum, off| sum.saturating_add(off.excess));
        excess.saturating_add(self.period / 2).div_euclid(self.period)
    }
}
