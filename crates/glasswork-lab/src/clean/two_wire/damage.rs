//! Tells whether a frame breaks its host's habits.

use glasswork_model::Pin;

use super::cut::{End, Piece};
use super::habits::{Habits, periods};
use crate::clean::Kind;
use crate::clean::track::{Timed, Track, is_near, percentile};

/// Hosts make a clock or two as they set a start up. A false stop leaves at least a byte's.
const STRAY_CLOCKS: usize = 4;
/// The clocks of a key read: its host may leave out the last acknowledge, and the stop's clock.
const READ_CLOCKS: std::ops::RangeInclusive<usize> = 17..=19;

/// After an acknowledge, DIO may be let go, pulled low, and then set to the next bit.
const HAND_OVER_EDGES: usize = 3;

/// A piece beside its host's habits.
pub(super) struct Comparison<'a> {
    pub(super) piece: &'a Piece,
    pub(super) changes: &'a [Timed],
    pub(super) habits: &'a Habits,
}

impl Comparison<'_> {
    /// Whether the chip may have taken something else than the models will. A piece that is not
    /// `complete` may yet get more clocks.
    pub(super) fn is_damaged(&self, complete: bool) -> bool {
        let Self { piece, habits, changes } = *self;
        let (lines, clocks) = (&habits.cutter.lines, piece.clocks());
        if !piece.is_frame {
            // Hosts free a stuck bus by clocking with DIO high.
            let is_reset = piece.rises.iter().all(|&at| changes[at].1.is_high(Pin::Dio));
            return clocks >= STRAY_CLOCKS && !is_reset && !habits.has_scrap(piece);
        }
        if !complete {
            return clocks > 1 && piece.end != End::Gap && self.skips_a_beat(0..clocks);
        }
        if clocks < 8 {
            return clocks > 1 && !habits.has_scrap(piece);
        }
        let kind = (lines.kind)(piece.opening);
        // A write that has lost a clock can open like a read.
        let is_read = kind == Kind::Read && READ_CLOCKS.contains(&clocks);
        let is_read = || is_read && !self.skips_a_beat(0..8) && !self.skips_a_beat(9..17);
        // One clock too many turns a late acknowledge into a start, and leaves both parts whole.
        let is_shifted = habits.acknowledges_late && piece.end == End::Start && kind != Kind::Read;
        !(habits.allows(kind, lines.excess(clocks)) || is_read())
            || is_shifted
            || self.lacks_whole_bytes()
            || self.is_two_frames()
    }

    /// The clock, from the first to the last of the rises at `places`.
    fn clock(&self, places: std::ops::Range<usize>) -> Track {
        let rises = &self.piece.rises[places];
        Track::of(&self.changes[rises[0] - 1..=rises[rises.len() - 1]], Pin::Clk)
    }

    /// Whether the clock stands still for a whole period within a byte, among the rises at `places`.
    fn skips_a_beat(&self, places: std::ops::Range<usize>) -> bool {
        let byte = self.habits.cutter.lines.clocks_a_byte();
        places.clone().step_by(byte).any(|first| {
            let clock = self.clock(first..places.end.min(first + 8));
            let usual = |high| percentile(clock.widths(high), 50).unwrap_or(0);
            let period = (usual(true) + usual(false)).max(self.habits.period);
            clock.pulses().any(|pulse| pulse.width() > period)
        })
    }

    /// Whether the clock pauses for about a byte or more, and the data goes on meanwhile or the frame is
    /// unlike the host's others.
    fn lacks_whole_bytes(&self) -> bool {
        let Self { piece, habits, changes } = *self;
        let lead = changes[piece.rises[0]].0 - changes[piece.from].0;
        let pause = periods(piece, changes).fold(lead, i64::max);
        let byte = habits.cutter.lines.clocks_a_byte();
        if (pause - habits.longest) / habits.period < byte as i64 / 2 {
            return false;
        }
        let moves = |slot: &[usize]| Track::of(&changes[slot[0]..=slot[1]], Pin::Dio).edges.len();
        let is_long = |slot: &&[usize]| changes[slot[1]].0 - changes[slot[0]].0 == pause;
        if piece.rises.windows(2).filter(is_long).any(|slot| moves(slot) > HAND_OVER_EDGES) {
            return true;
        }
        let hidden = (pause / habits.period) as usize;
        let usual = || habits.shapes.iter().filter(|shape| *shape.1 >= 2).map(|shape| *shape.0);
        let fills = |clocks: usize| clocks.abs_diff(hidden) <= clocks / 2;
        // The pause may have hidden a stop and a start as well.
        let is_longest =
            usual().map(|shape| shape.1).max().is_some_and(|most| most < piece.clocks());
        usual().all(|shape| shape != (piece.opening, piece.clocks()))
            && (is_longest && habits.is_sure()
                || usual().any(|shape| shape.1.checked_sub(piece.clocks()).is_some_and(fills)))
    }

    /// Whether it is two of the host's frames. If the stop's clock is lost, the stop and the start go with
    /// it and the length stays right, but their time remains.
    fn is_two_frames(&self) -> bool {
        let Self { piece, habits, changes } = *self;
        let (rises, byte) = (&piece.rises, habits.cutter.lines.clocks_a_byte());
        let is_seam = |&at: &usize| {
            let bits = rises[at..at + 8].iter().map(|&rise| changes[rise].1.is_high(Pin::Dio));
            let opening = bits.rfold(0, |byte, bit| byte << 1 | u8::from(bit));
            changes[rises[at]].0 - changes[rises[at - 1]].0 > habits.longest + habits.period / 2
                && habits.shapes.contains_key(&(piece.opening, at + 1))
                && habits.shapes.contains_key(&(opening, rises.len() - at))
        };
        (byte..rises.len() - 7).step_by(byte).any(|at| is_seam(&at))
    }

    /// Whether the clock of its first byte is as even as one loop makes it. Noise is not. Some hosts
    /// wait longer for a 1 than for a 0, so one level will do.
    pub(super) fn is_regular(&self, resolution: i64) -> bool {
        let clock = self.clock(0..8);
        [true, false].into_iter().any(|high| {
            let usual = percentile(clock.widths(high), 50).unwrap_or(0);
            clock.widths(high).filter(|&width| !is_near(width, usual, resolution)).count() <= 1
        })
    }
}
