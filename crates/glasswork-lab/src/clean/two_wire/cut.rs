//! Cuts a two-wire bus into frames, where the models will.

use glasswork_model::{Doubt, Levels, Pin};

use crate::clean::Kind;
use crate::clean::limits::STALL;
use crate::clean::track::Timed;

/// The framing of a bus whose CLK and DIO make a start and a stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TwoWireLines {
    /// Whether each byte has a ninth clock.
    pub(crate) acknowledges: bool,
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
        let mut is_blind = true;
        for (at, &(time, levels)) in changes.iter().enumerate() {
            let is_gap = levels.doubt() == Some(Doubt::Bus);
            let until = changes.get(at + 1).map_or(now, |next| next.0);
            let is_dead = !self.rests_low
                && both(levels) == (false, false)
                && until.saturating_sub(time) >= STALL;
            if is_gap || is_dead {
                close(&mut piece, at, if is_gap { End::Gap } else { End::Dead }, false);
                (is_at_rest, is_blind) = (false, true);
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
                    is_at_rest = true;
                }
                ((true, _), (true, false)) => {
                    close(&mut piece, at, End::Start, !was_at_rest && !has_rested);
                }
                // A start whose edges share a sample, or a bit that is set as the clock falls.
                ((true, true), (false, false)) => {
                    let is_whole = piece.has_command() && self.lines.excess(piece.clocks()) == 0;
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
