//! Tells whether a frame breaks its host's habits.

use glasswork_model::Pin;

use super::cut::{End, Piece};
use super::habits::Habits;
use crate::clean::track::{Timed, Track, is_near, percentile};
use crate::clean::{Kind, Sampling};
use crate::evidence::odds::JITTER;

/// Hosts make a clock or two as they set a start up. A false stop leaves at least a byte's.
const STRAY_CLOCKS: usize = 4;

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
        if !habits.shares_data && piece.has_unclocked_bits(changes, habits.period) {
            return true;
        }
        if !piece.is_frame {
            // Hosts free a stuck bus by clocking with DIO high.
            let is_reset = piece.rises.iter().all(|&at| changes[at].1.is_high(Pin::Dio));
            return clocks >= STRAY_CLOCKS && !is_reset && !habits.has_scrap(piece);
        }
        if habits.shows_acknowledges && lines.is_order(piece) && piece.sticks_high(changes) {
            return true;
        }
        if !complete {
            return match lines.is_order(piece) || piece.hides_stop(changes) {
                true => self.delays().next().is_some(),
                false => clocks > 1 && self.skips_a_beat(0..clocks),
            };
        }
        if clocks < 8 {
            return clocks > 1 && !habits.has_scrap(piece);
        }
        let kind = (lines.kind)(piece.opening);
        // A write that has lost a clock can open like a read.
        let is_read =
            || lines.is_key_read(piece) && !self.skips_a_beat(0..8) && !self.skips_a_beat(9..17);
        // One clock too many turns a late acknowledge into a start, and leaves both parts whole.
        let is_shifted = habits.acknowledges_late && piece.end == End::Start && kind != Kind::Read;
        !(habits.allows(kind, lines.excess(clocks)) || is_read())
            || is_shifted
            || kind != Kind::Read && self.has_lost_a_clock()
            || self.ends_in_a_false_clock()
            || self.lacks_whole_bytes()
            || self.is_two_frames()
    }

    fn delays(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        self.habits.rhythm.delays(self.piece, self.changes)
    }

    /// Whether a clock is late, and something else speaks against an interrupt: the frame's stop has
    /// moved into the last acknowledge, it is not whole, or a false clock makes up for the lost one.
    fn has_lost_a_clock(&self) -> bool {
        let Self { piece, habits, changes } = *self;
        let lines = &habits.cutter.lines;
        let (excess, is_order) = (lines.excess(piece.clocks()), lines.is_order(piece));
        let lacks_stop = is_order && habits.stops && piece.end == End::Start;
        let Some((first, _)) = self.delays().next() else {
            // A sample or two for each pulse is too few to see that one is late.
            return lines.acknowledges && lacks_stop && habits.sampling == Sampling::Marginal;
        };
        // The last clock before a start may be that start's own, after any rest.
        let is_within = piece.end != End::Start || first + 1 < piece.clocks();
        lines.acknowledges && lacks_stop
            || is_within
                && (lines.acknowledges && piece.hides_stop(changes)
                    || excess != 0 && !habits.insists_on((lines.kind)(piece.opening), excess)
                    || is_order && habits.rhythm.has_early_clock(piece, changes))
    }

    /// Whether a start ends it within a pulse that is shorter than a bit's. A false clock between two bytes,
    /// just as DIO falls, cuts a frame into two whole ones.
    fn ends_in_a_false_clock(&self) -> bool {
        let Self { piece, changes, .. } = *self;
        let rise = piece.rises[piece.clocks() - 1];
        piece.end == End::Start && changes[rise - 1].1.is_high(Pin::Dio) && {
            let fall = changes[rise..].iter().take(3).find(|change| !change.1.is_high(Pin::Clk));
            let bit = self.clock(0..8).widths(true).min().unwrap_or(0);
            fall.is_some_and(|fall| fall.0 - changes[rise].0 < bit - bit / JITTER)
        }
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

    /// Whether the clock pauses for about a byte or more, and the frame is unlike the host's others.
    fn lacks_whole_bytes(&self) -> bool {
        let Self { piece, habits, .. } = *self;
        let Some((clock, pause)) = self.delays().max_by_key(|delay| delay.1) else { return false };
        let hidden = habits.rhythm.clocks_in(pause);
        if hidden < habits.cutter.lines.clocks_a_byte() / 2 {
            return false;
        }
        let usual = || habits.shapes.iter().filter(|shape| *shape.1 >= 2).map(|shape| *shape.0);
        let fills = |clocks: usize| clocks.abs_diff(hidden) <= clocks / 2;
        let kind = habits.cutter.lines.kind;
        let may_be_of = |opening: u8| clock < 8 || kind(opening) == kind(piece.opening);
        // The pause may have hidden a stop and a start as well.
        let is_longest =
            usual().map(|shape| shape.1).max().is_some_and(|most| most < piece.clocks());
        // Its first byte may be made of two.
        let is_spliced = (1..8).contains(&clock)
            && kind(piece.opening) == Kind::Undefined
            && usual().all(|shape| shape.0 != piece.opening);
        usual().all(|shape| shape != (piece.opening, piece.clocks()))
            && ((is_longest || is_spliced) && habits.is_sure()
                || usual()
                    .filter(|shape| may_be_of(shape.0))
                    .any(|shape| shape.1.checked_sub(piece.clocks()).is_some_and(fills)))
    }

    /// Whether it is two of the host's frames. If the stop's clock is lost, the stop and the start go with
    /// it and the length stays right, but their time remains.
    fn is_two_frames(&self) -> bool {
        let Self { piece, habits, changes } = *self;
        let (rises, byte) = (&piece.rises, habits.cutter.lines.clocks_a_byte());
        let is_seam = |at: usize| {
            let bits = rises[at..at + 8].iter().map(|&rise| changes[rise].1.is_high(Pin::Dio));
            let opening = bits.rfold(0, |byte, bit| byte << 1 | u8::from(bit));
            habits.shapes.contains_key(&(piece.opening, at + 1))
                && habits.shapes.contains_key(&(opening, rises.len() - at))
        };
        let late = self.delays().map(|delay| delay.0);
        late.filter(|at| (byte..rises.len() - 7).contains(at) && at % byte == 0).any(is_seam)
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
