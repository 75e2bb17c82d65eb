//! What happens between a parallel host's cycles, which shows when one is missing.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use super::cycle::{Cycle, Tracks, most_edges};
use crate::clean::limits::STALL;
use crate::clean::track::{is_near, percentile};

/// The stretch of time in which the lines are set for a cycle, told by the cycles at its two ends. One
/// that borders on a pause has no cycle at that end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SlotKind {
    before: Option<(bool, bool)>,
    after: Option<(bool, bool)>,
    same_chip: bool,
}

/// The most edges that a data line has in a slot, and that another line has.
type Edges = [usize; 2];

impl SlotKind {
    fn of(before: Option<&Cycle>, after: Option<&Cycle>) -> Self {
        Self {
            before: before.map(|cycle| cycle.kind),
            after: after.map(|cycle| cycle.kind),
            same_chip: before
                .zip(after)
                .is_some_and(|(a, b)| a.levels.module_selects() == b.levels.module_selects()),
        }
    }

    fn edges(self, tracks: &Tracks, span: Range<i64>) -> Edges {
        // Beside a read, the data lines are left to drift.
        let reads = [self.before, self.after].into_iter().flatten().any(|(_, reads)| reads);
        let data = if reads { 0 } else { most_edges(tracks.data(), span.clone()) };
        [data, most_edges(tracks.control(), span)]
    }

    fn is_at_pause(self) -> bool {
        self.before.is_none() || self.after.is_none()
    }
}

/// What the slots of one kind are like.
#[derive(Clone, Debug)]
struct Usual {
    lengths: RangeInclusive<i64>,
    edges: Edges,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Slots {
    usual: BTreeMap<SlotKind, Usual>,
    /// How far from a cycle the lines may be set for it.
    reach: i64,
    /// Whether all but one slot in fifty are as long as others of their kind.
    is_even: bool,
    /// Whether more than one slot in two hundred is just as long as two others.
    pub(super) often_doubles: bool,
    resolution: i64,
}

impl Slots {
    /// Fewer slots of a kind show no habit.
    const FEWEST: usize = 4;

    pub(super) fn learn(
        tracks: &Tracks,
        runs: &[Vec<Cycle>],
        period: i64,
        resolution: i64,
    ) -> Self {
        let mut slots = Self { reach: period.saturating_mul(5) / 2, resolution, ..Self::default() };
        let mut seen: BTreeMap<SlotKind, Vec<(i64, Edges)>> = BTreeMap::new();
        for pair in runs.iter().flat_map(|run| run.windows(2)) {
            for (kind, span) in slots.between(Some(&pair[0]), Some(&pair[1])) {
                seen.entry(kind)
                    .or_default()
                    .push((span.end - span.start, kind.edges(tracks, span)));
            }
        }
        let (mut all, mut uneven) = (0, 0);
        for (kind, seen) in seen.iter().filter(|(_, seen)| seen.len() >= Self::FEWEST) {
            let lengths = || seen.iter().map(|slot| slot.0);
            let middle = percentile(lengths(), 50).unwrap_or(0);
            let even = || lengths().filter(|&length| is_near(length, middle, resolution));
            (all, uneven) = (all + seen.len(), uneven + seen.len() - even().count());
            let edges = [0, 1].map(|group| {
                let mut edges: Vec<_> = seen.iter().map(|slot| slot.1[group]).collect();
                edges.sort_unstable_by(|a, b| b.cmp(a));
                // What happens once, or in one slot of hundreds, may be damage.
                edges[1.max(edges.len() / 200)]
            });
            let lengths = even().min().unwrap_or(middle)..=even().max().unwrap_or(middle);
            slots.usual.insert(*kind, Usual { lengths, edges });
        }
        slots.is_even = all >= 50 && uneven * 50 <= all;
        let doubles = seen.iter().map(|(&kind, seen)| {
            seen.iter().filter(|slot| !kind.is_at_pause() && slots.is_two(kind, slot.0)).count()
        });
        slots.often_doubles = doubles.sum::<usize>() > 1.max(all / 200);
        slots
    }

    /// The slot between two cycles or, if they lie a pause apart or one is missing, the end of each.
    pub(super) fn between(
        &self,
        before: Option<&Cycle>,
        after: Option<&Cycle>,
    ) -> impl Iterator<Item = (SlotKind, Range<i64>)> + use<> {
        let (kind, reach) = (SlotKind::of, self.reach);
        let slots = match before.zip(after).filter(|(a, b)| (b.fell - a.fell) / 2 <= reach) {
            Some((a, b)) => [Some((kind(before, after), a.fell..b.fell)), None],
            None => [
                before.map(|a| (kind(before, None), a.fell..a.fell.saturating_add(reach))),
                after.map(|b| (kind(None, after), b.fell.saturating_sub(reach)..b.fell)),
            ],
        };
        slots.into_iter().flatten()
    }

    /// Whether the pause between two cycles is the host being held up in the middle of one slot: the
    /// lines moved no more than in any, and the data on one side of the pause only.
    pub(super) fn is_held_up(&self, before: &Cycle, after: &Cycle, tracks: &Tracks) -> bool {
        let (kind, span) = (SlotKind::of(Some(before), Some(after)), before.fell..after.fell);
        let length = span.end - span.start;
        let is_still = |span| kind.edges(tracks, span)[0] == 0;
        length / 2 > self.reach
            && length < STALL
            && self.usual.get(&kind).is_some_and(|usual| {
                kind.edges(tracks, span.clone()).iter().zip(usual.edges).all(|(&n, most)| n <= most)
            })
            && (is_still(span.start..span.start + self.reach)
                || is_still(span.end - self.reach..span.end))
    }

    /// Whether the host seems to have made a cycle within `span` that the strobe does not show: the lines
    /// were set once more than usual, or a host that never wavers took as long as for two slots.
    pub(super) fn hides_a_cycle(&self, kind: SlotKind, span: Range<i64>, tracks: &Tracks) -> bool {
        let length = span.end - span.start;
        let exceeds = |usual: Edges| {
            // Any line may be set once for the cycle that follows.
            let least = usize::from(kind.after.is_some());
            let edges = kind.edges(tracks, span.clone());
            edges.iter().zip(usual).any(|(&edges, usual)| edges > usual.max(least))
        };
        match self.usual.get(&kind) {
            Some(usual) if kind.is_at_pause() => exceeds(usual.edges),
            Some(usual) if length * 2 <= usual.lengths.start() * 3 => false,
            Some(usual) => exceeds(usual.edges) || self.is_even && self.is_two(kind, length),
            None if kind.is_at_pause() => {
                let is_like = |other: SlotKind| {
                    other.is_at_pause() && other.before.is_some() == kind.before.is_some()
                };
                let most = self.most(|other| is_like(other) || !self.is_even);
                most.is_some_and(exceeds)
            }
            None => {
                let is_busy = || self.most(|_| true).is_some_and(exceeds);
                let is_long = length > self.reach / 5 * 3;
                self.is_two(kind, length) && (self.is_even || is_busy()) || is_long && is_busy()
            }
        }
    }

    /// The most edges in the usual slots of the kinds that pass `test`.
    fn most(&self, test: impl Fn(SlotKind) -> bool) -> Option<Edges> {
        let usual = self.usual.iter().filter(|(kind, _)| test(**kind));
        usual.map(|(_, usual)| usual.edges).reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])])
    }

    /// Whether two usual slots with a cycle between them lead from one end of `kind` to the other in `length`.
    fn is_two(&self, kind: SlotKind, length: i64) -> bool {
        let inner = || self.usual.iter().filter(|(kind, _)| !kind.is_at_pause());
        inner().filter(|(first, _)| first.before == kind.before).any(|(first, a)| {
            let mut seconds =
                inner().filter(|(k, _)| (k.before, k.after) == (first.after, kind.after));
            seconds.any(|(_, b)| {
                let (a, b) = (&a.lengths, &b.lengths);
                // The loss may have taken the end of a pulse with it.
                let margin = self.resolution + length / 32;
                (a.start() + b.start() - margin..=a.end() + b.end() + margin).contains(&length)
            })
        })
    }

    /// The most edges that a line has in any of the host's slots.
    pub(super) fn most_edges(&self) -> usize {
        self.most(|_| true).into_iter().flatten().fold(2, usize::max)
    }
}
