//! The changes in one chunk of a text, as a worker finds them without knowing what came before.

use crate::change::Change;

/// What a chunk has said of the channels, up to some point.
#[derive(Clone, Copy, Default)]
pub(super) struct ChannelsSeen {
    /// Those that it has given a level.
    pub(super) known: u64,
    /// Those that have data now, and those that have none. The rest are as the chunk found them.
    pub(super) present: u64,
    pub(super) missing: u64,
}

/// A channel's bit is zero until the chunk gives it a level.
#[derive(Default)]
pub(crate) struct ChunkChanges {
    pub(crate) changes: Vec<Change>,
    /// The coverage from `changes[index]` on.
    pub(super) stretches: Vec<(usize, ChannelsSeen)>,
    pub(super) levels: u64,
    present: u64,
    /// The channels that have been without data, and those of them that had a level by then.
    lost: u64,
    held: u64,
    /// `levels` and `present` at the last change. The second is `None` before the first, and if
    /// data has been lost since.
    recorded: (u64, Option<u64>),
}

impl ChunkChanges {
    pub(super) fn clear(&mut self) {
        self.changes.clear();
        self.stretches.clear();
        (self.levels, self.present, self.lost, self.held) = (0, 0, 0, 0);
        self.recorded = (0, None);
    }

    pub(crate) fn known(&self) -> u64 {
        self.present | self.held
    }

    pub(super) fn coverage(&self) -> ChannelsSeen {
        ChannelsSeen {
            known: self.known(),
            present: self.present,
            missing: self.lost & !self.present,
        }
    }

    /// Whether any channel had a level at the first change.
    pub(crate) fn starts_known(&self) -> bool {
        self.stretches.first().is_some_and(|(_, coverage)| coverage.known != 0)
    }

    /// Gives the channels in `mask` a level: high for those also in `high`.
    #[inline(always)]
    pub(crate) fn set(&mut self, mask: u64, high: u64) {
        self.levels = self.levels & !mask | high & mask;
        self.present |= mask;
    }

    /// Says that the channels in `mask` have no data until they are next set. They keep their levels.
    #[inline]
    pub(crate) fn lose(&mut self, mask: u64) {
        if mask & !self.coverage().missing != 0 {
            self.held |= self.present & mask;
            self.present &= !mask;
            self.lost |= mask;
            self.recorded.1 = None;
        }
    }

    /// Records the levels as those from `time` on, if they or the coverage have changed.
    #[inline(always)]
    pub(crate) fn commit(&mut self, time: i64) {
        if Some(self.present) != self.recorded.1 {
            self.record(time);
        } else if self.levels != self.recorded.0 {
            self.recorded.0 = self.levels;
            self.changes.push(Change { time, levels: self.levels });
        }
    }

    /// Records the levels whether or not they have changed, as the first step of a chunk must be.
    #[cold]
    pub(crate) fn record(&mut self, time: i64) {
        self.stretches.push((self.changes.len(), self.coverage()));
        self.recorded = (self.levels, Some(self.present));
        self.changes.push(Change { time, levels: self.levels });
    }

    /// Each channel's first level in the chunk, and high for those that get none.
    pub(super) fn first_levels(&self) -> u64 {
        (self.stretches.iter())
            .map(|&(index, coverage)| (self.changes[index].levels, coverage.known))
            .chain([(self.levels, self.known())])
            .rev()
            .fold(u64::MAX, |later, (levels, known)| levels | later & !known)
    }
}
