//! Cuts a two-wire bus into frames, where the models will.

use glasswork_model::{Doubt, Levels, Pin};

use crate::clean::Kind;
use crate::clean::limits::STALL;
use crate::clean::track::{Timed, Track};

/// The framing of a bus whose CLK and DIO make a start and a stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TwoWireLines {
    /// Whether each byte has a ninth clock.
    pub(crate) acknowledges: bool,
    pub(crate) msb_first: bool,
    /// The kind of a frame that opens with these eight bits, the first in bit 0.
    pub(crate) kind: fn(u8) -> Kind,
}

impl TwoWireLines {
    pub(super) fn clocks_a_byte(&self) -> usize {
        8 + usize::from(self.acknowledges)
    }

    /// How many clocks more than its bytes and its stop need a frame of `clocks` has.
    pub(super) fn excess(&self, clocks: usize) -> isize {
        let byte = self.clocks_a_byte();
        ((clocks + byte - 8) % byte) as isize - (byte as isize - 7)
    }

    pub(super) fn is_whole(&self, piece: &Piece) -> bool {
        piece.has_command() && self.excess(piece.clocks()) == 0
    }

    pub(super) fn is_sound(&self, piece: &Piece) -> bool {
        self.is_whole(piece) && piece.end == End::Stop
    }

    /// Whether `piece` has a key read's command and length. Its host may leave out the last acknowledge,
    /// and the stop's clock.
    pub(super) fn is_key_read(&self, piece: &Piece) -> bool {
        piece.is_frame
            && (self.kind)(piece.opening) == Kind::Read
            && (17..=19).contains(&piece.clocks())
    }

    /// Whether `piece` is a frame that only tells the chip something. Reads and other devices' frames
    /// have a pace and acknowledges of their own.
    pub(super) fn is_order(&self, piece: &Piece) -> bool {
        piece.has_command() && !matches!((self.kind)(piece.opening), Kind::Read | Kind::Undefined)
    }
}

/// What ends a [`Piece`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Stop,
    Start,
    /// Samples are missing.
    Gap,
    /// Both lines stay low.
    Dead,
    /// Nothing yet.
    Open,
}

/// A frame, or the clocks between two. Its places are indexes of changes.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// Whether it opens with a start.
    pub(super) is_frame: bool,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) end: End,
    pub(super) rises: Vec<usize>,
    /// Its first eight bits, the first in bit 0.
    pub(super) opening: u8,
    /// Neither a stop nor a rest came before its start.
    pub(super) is_abrupt: bool,
    /// DIO fell during a ninth clock.
    pub(super) has_late_acknowledge: bool,
}

impl Piece {
    fn new(is_frame: bool, from: usize, is_abrupt: bool) -> Self {
        let (to, end, rises) = (from, End::Open, Vec::new());
        Self { is_frame, from, to, end, rises, opening: 0, is_abrupt, has_late_acknowledge: false }
    }

    pub(super) fn clocks(&self) -> usize {
        self.rises.len()
    }

    /// Whether it is a frame with a whole byte.
    pub(super) fn has_command(&self) -> bool {
        self.is_frame && self.clocks() >= 8
    }

    /// For each byte of nine clocks, its last bit and whether DIO was low just before the ninth or in it.
    pub(super) fn acknowledges<'a>(
        &'a self,
        changes: &'a [Timed],
    ) -> impl Iterator<Item = (bool, bool)> + 'a {
        self.rises.chunks_exact(9).map(|byte| {
            let levels = changes[byte[8]..].iter().map(|change| both(change.1));
            let is_pulled =
                !both(changes[byte[8] - 1].1).1 || levels.take_while(|at| at.0).any(|at| !at.1);
            (both(changes[byte[7]].1).1, is_pulled)
        })
    }

    /// Whether DIO stays high from a byte's last bit through its acknowledge, as it does on a probe that
    /// has lost contact. A missing chip leaves it high after a 0 too.
    pub(super) fn sticks_high(&self, changes: &[Timed]) -> bool {
        let has = |kind| self.acknowledges(changes).any(|each| each == kind);
        has((true, false)) && !has((false, false))
    }

    /// Whether it has no stop, but DIO rose during its last ninth clock as it would for one.
    pub(super) fn hides_stop(&self, changes: &[Timed]) -> bool {
        let last = self.rises.chunks_exact(9).last().filter(|_| self.end != End::Stop);
        last.is_some_and(|byte| {
            let levels = changes[byte[8]..].iter().map(|change| both(change.1));
            levels.take(2).eq([(true, false), (true, true)])
        })
    }

    /// Whether it is a start and a stop, as each bit is while the clock's probe is stuck high.
    pub(super) fn lacks_clock(&self) -> bool {
        self.is_frame && self.end == End::Stop && self.clocks() == 0
    }

    /// Whether DIO goes on making bits of `period` while the clock stays low.
    pub(super) fn has_unclocked_bits(&self, changes: &[Timed], period: i64) -> bool {
        // After an acknowledge, DIO may be let go, pulled low, and then set to the next bit.
        const HAND_OVER_EDGES: usize = 3;
        changes[self.from..self.to].split(|change| change.1.is_high(Pin::Clk)).any(|low| {
            low.len() > HAND_OVER_EDGES + 1 && {
                let data = Track::of(low, Pin::Dio);
                data.pulses().filter(|pulse| pulse.width() > period / 2).count() >= HAND_OVER_EDGES
            }
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cutter {
    pub(super) lines: TwoWireLines,
    /// Lines that stay high this long are between frames.
    pub(super) rest: i64,
    /// The two edges of this host's stops and starts share a sample, however briefly it rests.
    pub(super) merges_edges: bool,
    /// This host leaves both lines low.
    pub(super) rests_low: bool,
}

fn both(levels: Levels) -> (bool, bool) {
    (levels.is_high(Pin::Clk), levels.is_high(Pin::Dio))
}

impl Cutter {
    /// The pieces of `changes`, which hold until `now`. The first change only tells how the lines stand,
    /// and `is_at_rest` that a start may follow it. The last piece is open, though it may be empty.
    pub(super) fn cut(&self, changes: &[Timed], mut is_at_rest: bool, now: i64) -> Vec<Piece> {
        let (mut pieces, mut piece) = (Vec::new(), Piece::new(false, 0, false));
        let mut close = |piece: &mut Piece, to: usize, end: End, is_abrupt: bool| {
            let next = Piece::new(end == End::Start, to, is_abrupt);
            pieces.push(Piece { to, end, ..std::mem::replace(piece, next) });
        };
        // When a line last moved, and whether both rose then.
        let (mut moved, mut rose_together) = (changes.first().map_or(0, |first| first.0), false);
        let (mut is_blind, mut has_stopped) = (true, is_at_rest);
        for (at, &(time, levels)) in changes.iter().enumerate() {
            let is_gap = levels.doubt() == Some(Doubt::Bus);
            let until = changes.get(at + 1).map_or(now, |next| next.0);
            let is_dead = !self.rests_low
                && both(levels) == (false, false)
                && until.saturating_sub(time) >= STALL;
            if is_gap || is_dead {
                close(&mut piece, at, if is_gap { End::Gap } else { End::Dead }, false);
                (is_at_rest, has_stopped, is_blind) = (false, false, true);
                continue;
            }
            if std::mem::take(&mut is_blind) {
                (moved, rose_together) = (time, false);
                continue;
            }
            let step = (both(changes[at - 1].1), both(levels));
            if step.0 == step.1 {
                continue;
            }
            let has_rested = time.saturating_sub(std::mem::replace(&mut moved, time)) >= self.rest;
            let was_at_rest = std::mem::take(&mut is_at_rest);
            let may_have_stopped =
                std::mem::replace(&mut rose_together, step == ((false, false), (true, true)));
            match step {
                ((false, _), (true, dio)) => {
                    piece.opening |= u8::from(dio).checked_shl(piece.clocks() as u32).unwrap_or(0);
                    piece.rises.push(at);
                }
                ((true, _), (true, dio)) if self.is_acknowledge(&piece, changes, dio) => {
                    piece.has_late_acknowledge |= !dio;
                }
                ((true, _), (true, true)) => {
                    close(&mut piece, at, End::Stop, false);
                    (is_at_rest, has_stopped) = (true, true);
                }
                ((true, _), (true, false)) => {
                    // Some hosts lower the clock after a stop, and raise it just before a start.
                    let follows_stop = has_stopped && !piece.is_frame && piece.clocks() <= 1;
                    close(&mut piece, at, End::Start, !follows_stop && !has_rested);
                }
                // A start whose edges share a sample, or a bit that is set as the clock falls.
                ((true, true), (false, false)) => {
                    let is_whole = self.lines.is_whole(&piece);
                    let is_start = match piece.is_frame {
                        true => is_whole && may_have_stopped && (self.merges_edges || has_rested),
                        false => was_at_rest || has_rested && piece.clocks() <= 1,
                    };
                    if is_start {
                        close(&mut piece, at, End::Start, false);
                    }
                }
                _ => {}
            }
        }
        close(&mut piece, changes.len(), End::Open, false);
        pieces
    }

    /// Whether DIO's move to `dio`, with the clock high, belongs to an acknowledge.
    fn is_acknowledge(&self, piece: &Piece, changes: &[Timed], dio: bool) -> bool {
        let is_ninth =
            self.lines.acknowledges && piece.is_frame && piece.clocks().is_multiple_of(9);
        piece.rises.last().filter(|_| is_ninth).is_some_and(|&rise| match dio {
            true => piece.clocks() == 9 || (self.lines.kind)(piece.opening) != Kind::Read,
            false => changes[rise].1.is_high(Pin::Dio),
        })
    }
}
