//! Repairs what is certainly a glitch, and marks what cannot be believed.
//!
//! The start of a capture shows its host's habits: how short its pulses get, how long its frames are,
//! and how long each part takes. Every frame or cycle is then held back until it is whole, and compared
//! with them. Doubt leaves this stage inside the [`Levels`], and the models forget accordingly.

mod edits;
mod flaw;
mod gaps;
mod limits;
mod min_pulse;
mod parallel;
mod serial;
mod track;
mod two_wire;

use std::fmt::Debug;

use glasswork::ks0108::Module;
use glasswork_model::{Doubt, Levels, Pin};

use self::edits::Edits;
pub use self::flaw::Flaw;
pub(crate) use self::flaw::{FlawCount, FlawCounts};
use self::gaps::Gaps;
use self::limits::STALL;
pub(crate) use self::limits::{FAR_SHORTER, OPENING};
pub(crate) use self::min_pulse::MinPulse;
use self::parallel::Parallel;
pub(crate) use self::parallel::ParallelLines;
pub(crate) use self::serial::{Grammar, Kind, Length, SerialLines};
use self::serial::{Pauses, Serial};
pub(crate) use self::track::{Timed, is_one_sample, percentile};
use self::two_wire::TwoWire;
pub(crate) use self::two_wire::{TwoWireLines, frames as two_wire_frames};

/// The kind of a bus, and the roles of its lines.
#[derive(Clone, Debug)]
pub(crate) enum Lines {
    Serial(SerialLines),
    Parallel(ParallelLines),
    TwoWire(TwoWireLines),
}

impl Lines {
    /// What it means for `levels` that the pins that are high in `missing` have no data.
    fn doubt(&self, missing: Levels, levels: Levels) -> Option<Doubt> {
        let lacks = |pins: &[Pin]| pins.iter().any(|&pin| missing.is_high(pin));
        match self {
            Self::Serial(lines) if lacks(lines.selects) => Some(Doubt::Bus),
            Self::Serial(lines) if lacks(&[lines.clock]) => Some(Doubt::Frame),
            Self::Serial(lines) => lacks(&[lines.data]).then_some(Doubt::Data),
            Self::Parallel(lines) if lacks(&[lines.strobe]) => Some(Doubt::Bus),
            Self::Parallel(lines) if !levels.is_high(lines.strobe) => None,
            Self::Parallel(lines)
                if lacks(lines.selects) || lacks(&[lines.data_mode, lines.read_mode]) =>
            {
                Some(Doubt::Bus)
            }
            Self::Parallel(_) => lacks(&Pin::DB).then_some(Doubt::Data),
            // Either line can hide a start.
            Self::TwoWire(_) => lacks(&[Pin::Clk, Pin::Dio]).then_some(Doubt::Bus),
        }
    }

    /// Whether a chip may be taking a bit or a byte at `levels`.
    fn is_latching(&self, levels: Levels) -> bool {
        match self {
            Self::Serial(lines) => lines.selects.iter().any(|&select| !levels.is_high(select)),
            Self::Parallel(lines) => !levels.is_high(lines.read_mode),
            Self::TwoWire(_) => true,
        }
    }
}

/// How the instrument's sample rate suits the bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sampling {
    #[default]
    Enough,
    /// The clock's pulses last one sample, but none seems to be lost.
    Marginal,
    TooSlow,
}

/// What a judge is told beside the traffic.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    /// The pins that were recorded.
    pub(crate) pins: Vec<Pin>,
    /// Which chips each pattern of the selects reaches, on a parallel bus.
    pub(crate) module: Option<Module>,
    /// The sample period, or 0 if times are exact.
    pub(crate) resolution: i64,
    /// Whether glitches are taken out.
    pub(crate) repairs: bool,
    /// If not, the select is made up from the clock's pauses.
    pub(crate) has_select: bool,
}

impl Context {
    fn is_all_low(&self, levels: Levels) -> bool {
        self.pins.iter().all(|&pin| !levels.is_high(pin))
    }
}

/// Changes that wait for a judge.
#[derive(Clone, Copy, Debug)]
struct Stretch<'a> {
    changes: &'a [Timed],
    /// How many of them have been handed on, and are kept only to judge the rest by.
    passed: usize,
    /// Up to when the last one holds.
    now: i64,
    /// No more will come.
    has_ended: bool,
}

impl Stretch<'_> {
    fn has_stalled(&self) -> bool {
        self.has_ended
            || self.changes.last().is_some_and(|last| self.now.saturating_sub(last.0) >= STALL)
    }
}

/// How far a judge has come in a [`Stretch`], as counts of its changes.
#[derive(Clone, Copy, Debug)]
struct Progress {
    /// These can be handed on.
    judged: usize,
    /// These need not be shown to it again.
    kept: usize,
}

/// Compares one kind of bus with its host's habits.
trait Judge: Debug + Send + Sync {
    /// Learns the habits anew. Returns whether there was enough traffic to be sure of them.
    fn learn(&mut self, opening: &[Timed], context: &Context) -> bool;

    fn sampling(&self) -> Sampling;

    fn judge(&mut self, stretch: &Stretch, context: &Context, edits: &mut Edits) -> Progress;
}

/// The cleaning stage. It holds back a frame or a few cycles, in memory that does not grow.
#[derive(Debug)]
pub(crate) struct Cleaner {
    lines: Lines,
    context: Context,
    judge: Box<dyn Judge>,
    gaps: Gaps,
    pauses: Option<Pauses>,
    /// What habits are learnt from, and how much of it they rest on. `None` once they are settled.
    opening: Option<(Vec<Timed>, usize)>,
    changes: Vec<Timed>,
    /// How many of them were handed on before the last input, and how many had come by then.
    passed: usize,
    seen: usize,
    progress: Progress,
    edits: Edits,
}

impl Cleaner {
    pub(crate) fn new(lines: Lines, context: Context) -> Self {
        let judge: Box<dyn Judge> = match &lines {
            Lines::Serial(lines) => Box::new(Serial::new(*lines)),
            Lines::Parallel(lines) => Box::new(Parallel::new(lines.clone())),
            Lines::TwoWire(lines) => Box::new(TwoWire::new(*lines)),
        };
        Self {
            lines,
            context,
            judge,
            gaps: Gaps::default(),
            pauses: None,
            opening: Some((Vec::new(), 0)),
            changes: Vec::new(),
            passed: 0,
            seen: 0,
            progress: Progress { judged: 0, kept: 0 },
            edits: Edits::default(),
        }
    }

    /// Where the next changes go. This drops the last [`output`](Self::output).
    pub(crate) fn input(&mut self) -> &mut Vec<Timed> {
        let Progress { judged, kept } = self.progress;
        self.changes.drain(..kept);
        (self.passed, self.seen) = (judged - kept, self.seen - kept);
        self.progress = Progress { judged: self.passed, kept: 0 };
        &mut self.changes
    }

    /// The changes that have been judged since the last [`input`](Self::input).
    pub(crate) fn output(&self) -> &[Timed] {
        &self.changes[self.passed..self.progress.judged]
    }

    /// Judges the input, which holds until `now`. Each of `gaps` has those pins high that have no data
    /// from its time on. An inferred `resolution` can get finer as a live capture goes on.
    pub(crate) fn clean(&mut self, gaps: &[Timed], now: i64, has_ended: bool, resolution: i64) {
        let (passed, from) = (self.passed, self.seen);
        self.context.resolution = resolution;
        self.gaps.mark(&mut self.changes, from, gaps, &self.lines, &mut self.edits);
        if self.changes.is_empty() {
            return;
        }
        match &self.lines {
            Lines::Serial(lines) if !self.context.has_select => {
                let opening = &self.changes[..self.changes.len().min(OPENING)];
                let pauses = self.pauses.get_or_insert_with(|| Pauses::learn(opening, *lines));
                pauses.add_select(&mut self.changes, from, now);
            }
            Lines::Serial(_) | Lines::Parallel(_) | Lines::TwoWire(_) => {}
        }
        self.learn(from);

        let stretch = Stretch { changes: &self.changes, passed, now, has_ended };
        self.progress = self.judge.judge(&stretch, &self.context, &mut self.edits);
        if self.edits.apply(&mut self.changes, passed) {
            self.drop_repeats(passed);
        }
        self.edits.split(&mut self.changes, &mut self.progress);
        self.seen = self.changes.len();
    }

    /// Learns from the changes from index `from` on, until there have been enough.
    fn learn(&mut self, from: usize) {
        let Some((opening, learnt)) = &mut self.opening else { return };
        for new in self.changes[from..].chunks(OPENING) {
            opening.extend(new);
            // A live capture comes in small pieces.
            if opening.len() > *learnt + *learnt / 8 {
                let is_sure = self.judge.learn(opening, &self.context);
                if opening.len() >= OPENING {
                    if is_sure {
                        return self.opening = None;
                    }
                    opening.drain(..opening.len() - OPENING / 2);
                }
                *learnt = opening.len();
            }
        }
    }

    /// Drops the changes from index `from` on that a repair has left with nothing to say.
    fn drop_repeats(&mut self, from: usize) {
        let Progress { judged, kept } = self.progress;
        let (mut at, mut last) = (0, None);
        self.changes.retain(|&(_, levels)| {
            let is_repeat = last.replace(levels) == Some(levels) && at >= from;
            self.progress.judged -= usize::from(is_repeat && at < judged);
            self.progress.kept -= usize::from(is_repeat && at <= kept);
            at += 1;
            !is_repeat
        });
    }

    /// Whether the lines stand as they do when no frame is under way, or nothing is known of them.
    pub(crate) fn is_between_frames(&self) -> bool {
        self.changes.last().is_none_or(|&(_, levels)| match &self.lines {
            _ if levels.doubt() == Some(Doubt::Bus) => true,
            Lines::Serial(_) => !self.lines.is_latching(levels),
            Lines::Parallel(lines) => !levels.is_high(lines.strobe),
            Lines::TwoWire(_) => levels.is_high(Pin::Clk) && levels.is_high(Pin::Dio),
        })
    }

    /// When the first change that is held back happened.
    pub(crate) fn held_since(&self) -> Option<i64> {
        self.changes.get(self.progress.judged).map(|held| held.0)
    }

    /// The flaws found since the last call, in order.
    pub(crate) fn take_flaws(&mut self) -> Vec<Flaw> {
        self.edits.flaws.sort_by_key(|flaw| flaw.start);
        std::mem::take(&mut self.edits.flaws)
    }

    pub(crate) fn sampling(&self) -> Sampling {
        self.judge.sampling()
    }
}
