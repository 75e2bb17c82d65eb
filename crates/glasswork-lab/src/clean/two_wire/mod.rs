//! Cleans a two-wire bus, frame by frame.
//!
//! These frames check themselves, as those under a select do not. The data stands still while the clock
//! is high and the stop has a clock of its own, so a false or lost pulse on either line gives a frame of
//! the wrong length, or leaves clocks outside any.

mod cut;
mod damage;
mod habits;
mod rhythm;

use glasswork_model::{Doubt, Pin, Rule};

pub(crate) use self::cut::TwoWireLines;
use self::cut::{End, Piece};
use self::damage::Comparison;
use self::habits::Habits;
use super::edits::Edits;
use super::limits::{MOST_HELD, SET_UP_PULSES, STALL};
use super::track::Timed;
use super::{Context, Judge, Progress, Sampling, Stretch};
use crate::evidence::odds::nearly_all;

/// What follows damage within this many periods of the clock may be the rest of the same frame.
const AFTERMATH_PERIODS: i64 = 64;

/// The bits of each frame in `changes` that has a command, and how many of DIO's edges lie in those frames.
/// `None` if bytes of the other length fit better: a stop can pass for the end of an acknowledge.
pub(crate) fn frames(changes: &[Timed], lines: TwoWireLines) -> Option<(Vec<Vec<bool>>, usize)> {
    let mut pieces = habits::best_cut(changes, lines).1;
    let other = TwoWireLines { acknowledges: !lines.acknowledges, ..lines };
    let [own, rival] = [(&pieces, lines), (&habits::best_cut(changes, other).1, other)]
        .map(|(pieces, lines)| habits::sound_clocks(pieces, lines));
    if rival > own && nearly_all(rival, pieces.iter().map(Piece::clocks).sum()) {
        return None;
    }
    pieces.retain(Piece::has_command);
    let moves = |pair: &&[Timed]| pair[0].1.is_high(Pin::Dio) != pair[1].1.is_high(Pin::Dio);
    let within = |piece: &Piece| &changes[piece.from - 1..changes.len().min(piece.to + 1)];
    let bits =
        |piece: &Piece| piece.rises.iter().map(|&at| changes[at].1.is_high(Pin::Dio)).collect();
    let data_edges = pieces.iter().map(|piece| within(piece).windows(2).filter(moves).count());
    Some((pieces.iter().map(bits).collect(), data_edges.sum()))
}

#[derive(Clone, Debug)]
pub(super) struct TwoWire {
    habits: Habits,
    /// Whether a start may follow the first change that is kept.
    is_at_rest: bool,
    /// Whether the host has sent a frame since the capture began or the power came back.
    is_up: bool,
    /// Pieces before that which no host sent, and when the first began.
    noise: (usize, i64),
    /// When the last damaged piece ended, until a frame has followed it.
    damaged_at: Option<i64>,
    /// When the last frame with a command ended.
    frame_ended: i64,
    /// How many starts and stops there have been since the last clock.
    clockless: usize,
}

impl TwoWire {
    pub(super) fn new(lines: TwoWireLines) -> Self {
        Self {
            habits: Habits::learn(&[], lines, false, 0),
            is_at_rest: false,
            is_up: false,
            noise: (0, 0),
            damaged_at: None,
            frame_ended: i64::MIN,
            clockless: 0,
        }
    }

    fn judge_piece(
        &mut self,
        piece: &Piece,
        stretch: &Stretch,
        resolution: i64,
        edits: &mut Edits,
    ) {
        let (changes, habits) = (stretch.changes, &self.habits);
        let time = |at: usize| changes.get(at).map_or(i64::MAX, |change| change.0);
        let first = if piece.is_frame { Some(&piece.from) } else { piece.rises.first() };
        let Some(start) = first.map(|&at| time(at)) else { return };
        let (end, last) = (time(piece.to), changes[piece.to - 1]);
        // Some hosts leave out the stop, and a lost clock hides it in an acknowledge.
        let has_let_go = last.1.is_high(Pin::Clk)
            && last.1.is_high(Pin::Dio)
            && (stretch.now.saturating_sub(last.0) >= STALL
                || piece.rises.last().is_some_and(|&at| !changes[at].1.is_high(Pin::Dio)));
        let is_complete = match piece.end {
            End::Start | End::Stop => true,
            End::Open => has_let_go,
            End::Gap | End::Dead => return,
        };

        let comparison = Comparison { piece, changes, habits };
        let is_soon_after =
            |then: i64| start.saturating_sub(then) / AFTERMATH_PERIODS < habits.period;
        // One such piece in a pause is a glitch, or a host that frees the bus.
        let lacks_clock = piece.lacks_clock()
            && (is_soon_after(self.frame_ended) || self.clockless >= 2)
            && !habits.has_scrap(piece);
        let is_damaged = lacks_clock || comparison.is_damaged(is_complete);
        // A start may be a false one in the middle of a frame, whose data would pass for a command.
        let may_be_a_rest = piece.has_command()
            && (self.damaged_at.is_some_and(is_soon_after)
                || piece.is_abrupt && habits.acknowledges_late && !self.is_up);
        if piece.end != End::Open {
            self.clockless = if piece.clocks() > 0 {
                0
            } else {
                self.clockless + usize::from(piece.lacks_clock())
            };
            self.frame_ended = if piece.has_command() { end } else { self.frame_ended };
            if is_damaged && (piece.is_frame || self.is_up)
                || may_be_a_rest && piece.end == End::Start
            {
                self.damaged_at = Some(end);
            } else if piece.has_command() {
                self.damaged_at = None;
            }
        }

        let floated = self.noise.0 > 2 * SET_UP_PULSES;
        let is_hosts = || comparison.is_regular(resolution) || !floated && !is_damaged;
        if !self.is_up && piece.has_command() && !may_be_a_rest && is_hosts() {
            if floated {
                edits.report(Rule::Floating, self.noise.1..start);
            }
            (self.is_up, self.noise) = (true, (0, 0));
        }
        // The models need the change before a start, to see it.
        let until = if piece.end == End::Start { last.0 } else { end };
        let span = start..if piece.end == End::Stop { end + 1 } else { end };
        if habits.sampling == Sampling::TooSlow {
            edits.doubt(span, Doubt::Frame, Rule::SlowSampling);
        } else if !self.is_up {
            self.noise.1 = if self.noise.0 == 0 { start } else { self.noise.1 };
            self.noise.0 += usize::from(piece.end != End::Open);
            if piece.is_frame
                && (piece.clocks() > 1 || floated)
                && (is_complete || piece.has_command())
            {
                edits.pass_over(start..until);
            }
        } else if is_damaged || may_be_a_rest {
            let cause = if habits.is_coarse { Rule::SlowSampling } else { Rule::DamagedFrame };
            edits.doubt(span, Doubt::Frame, cause);
        }
    }

    /// Takes what has ended `piece`, if that loses the chip's state.
    fn judge_end(&mut self, piece: &Piece, stretch: &Stretch, edits: &mut Edits) {
        if piece.end == End::Dead {
            let time = stretch.changes[piece.to].0;
            let until = stretch.changes.get(piece.to + 1).map_or(time, |next| next.0);
            if self.is_up {
                edits.report(Rule::PowerLoss, time..until);
            }
            edits.pass_over(time..time + 1);
        }
        self.is_up &= !matches!(piece.end, End::Dead | End::Gap);
    }
}

impl Judge for TwoWire {
    fn learn(&mut self, opening: &[Timed], context: &Context) -> bool {
        let lines = self.habits.cutter.lines;
        self.habits = Habits::learn(opening, lines, context.repairs, context.resolution);
        self.habits.is_sure()
    }

    fn sampling(&self) -> Sampling {
        self.habits.sampling
    }

    fn judge(&mut self, stretch: &Stretch, context: &Context, edits: &mut Edits) -> Progress {
        let widths = self.habits.widths;
        let (changes, glitches) = widths.repair(stretch.changes);
        let stretch = &Stretch { changes: &changes, ..*stretch };
        let pieces = self.habits.cutter.cut(&changes, self.is_at_rest, stretch.now);

        // An edge may yet turn out to be a glitch's.
        let is_sure = |piece: &Piece| {
            let age = changes.get(piece.to).map(|end| stretch.now.saturating_sub(end.0));
            age.is_some_and(|age| stretch.has_stalled() || age / 3 >= widths.clock.max(widths.data))
        };
        let ripe = pieces.iter().rposition(is_sure).map_or(0, |last| last + 1);
        let last = pieces[..ripe].last();
        let kept = last.map_or(0, |last| last.to - usize::from(last.end == End::Start));
        let overflows = changes.len() - kept > MOST_HELD;
        let (judged, pieces) = match stretch.has_stalled() || overflows {
            true => (changes.len(), &pieces[..]),
            false => ((kept + 1).max(stretch.passed), &pieces[..ripe]),
        };
        if judged == stretch.passed {
            return Progress { judged, kept: 0 };
        }

        for piece in pieces {
            self.judge_piece(piece, stretch, context.resolution, edits);
            self.judge_end(piece, stretch, edits);
            if piece.is_frame
                && piece.from >= stretch.passed
                && !changes[piece.from].1.is_high(Pin::Clk)
            {
                edits.delay_fall(Pin::Clk, changes[piece.from].0);
            }
        }
        for (pin, glitch) in
            glitches.iter().filter(|each| each.1.span.start <= changes[judged - 1].0)
        {
            let within = pieces.partition_point(|piece| changes[piece.from].0 <= glitch.span.start);
            edits.repair(*pin, glitch, pieces[..within].last().is_some_and(Piece::has_command));
        }
        if overflows {
            let time = changes[judged - 1].0;
            edits.doubt(time..time + 1, Doubt::Frame, Rule::DamagedFrame);
            self.is_at_rest = false;
            return Progress { judged, kept: judged - 1 };
        }
        self.is_at_rest =
            last.map_or(self.is_at_rest, |last| matches!(last.end, End::Start | End::Stop));
        Progress { judged, kept }
    }
}
