//! What a two-wire host always does, learnt from the start of a capture.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glasswork_model::Pin;

use super::cut::{Cutter, End, Piece, TwoWireLines};
use super::rhythm::Rhythm;
use crate::clean::limits::{FAR_SHORTER, STALL};
use crate::clean::track::{Glitch, Timed, Track, is_one_sample, percentile};
use crate::clean::{Kind, Sampling};
use crate::evidence::odds::{PATTERN, most, nearly_all};

/// No host holds a bit for this many of its periods, unless it is interrupted.
const REST_PERIODS: i64 = 4;
/// The clocks of a command and one byte.
const SHORTEST_WRITE: usize = 16;

/// Below which width a pulse on each line is a glitch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Widths {
    pub(super) clock: i64,
    pub(super) data: i64,
}

impl Widths {
    /// `changes` with their glitches levelled out, place for place, and the glitches. Those of the data
    /// stay while the clock is low, where a chip and its host hand the line over.
    pub(super) fn repair(self, changes: &[Timed]) -> (Cow<'_, [Timed]>, Vec<(Pin, Glitch)>) {
        let clock = Track::of(changes, Pin::Clk);
        let (of_clock, mut of_data) =
            (clock.glitches(self.clock), Track::of(changes, Pin::Dio).glitches(self.data));
        let clock = clock.without(&of_clock);
        of_data.retain(|Glitch { span, .. }| {
            clock.is_high_before(span.start + 1)
                || !clock.edges_within(span.start + 1..span.end + 1).is_empty()
        });
        let of = |pin: Pin, all: Vec<Glitch>| all.into_iter().map(move |glitch| (pin, glitch));
        let glitches: Vec<_> = of(Pin::Clk, of_clock).chain(of(Pin::Dio, of_data)).collect();
        let mut changes = Cow::Borrowed(changes);
        for (pin, glitch) in &glitches {
            glitch.level_out(*pin, changes.to_mut());
        }
        (changes, glitches)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Habits {
    pub(super) widths: Widths,
    pub(super) cutter: Cutter,
    /// The clock's usual period.
    pub(super) period: i64,
    pub(super) rhythm: Rhythm,
    /// How many frames had each first byte and length.
    pub(super) shapes: BTreeMap<(u8, usize), usize>,
    /// How many frames of each kind had each [excess](TwoWireLines::excess).
    excesses: BTreeMap<(Kind, isize), usize>,
    /// How many pieces with no command had each length, among frames and outside them.
    scraps: BTreeMap<(bool, usize), usize>,
    /// It lets go of DIO only after the ninth clock has risen, which looks like a start.
    pub(super) acknowledges_late: bool,
    /// The chip's acknowledge shows, even after a 1.
    pub(super) shows_acknowledges: bool,
    /// Most of its frames end with a stop.
    pub(super) stops: bool,
    /// DIO has other work while the clock is low.
    pub(super) shares_data: bool,
    pub(super) sampling: Sampling,
    /// The clock's pulses last two samples or fewer.
    pub(super) is_coarse: bool,
    /// How many frames all this rests on.
    pub(super) frames: usize,
}

impl Habits {
    /// Takes glitches into account if it `repairs` them.
    pub(super) fn learn(
        opening: &[Timed],
        lines: TwoWireLines,
        repairs: bool,
        resolution: i64,
    ) -> Self {
        let widths = if repairs { glitch_widths(opening, lines) } else { Widths::default() };
        let changes = &*widths.repair(opening).0;
        let (mut cutter, pieces) = best_cut(changes, lines);
        let is_whole = |piece: &Piece| lines.is_whole(piece);
        // What comes before the first good frame may be the lines floating.
        let pieces = &pieces[pieces.iter().position(is_whole).unwrap_or(0)..];
        let frames: Vec<_> = pieces.iter().filter(|piece| piece.has_command()).collect();
        let since = &changes[pieces[0].from.min(changes.len())..];
        let stalls = since.windows(2).filter(|pair| pair[1].0 - pair[0].0 >= STALL);
        let is_low = |pair: &&[Timed]| !pair[0].1.is_high(Pin::Clk) && !pair[0].1.is_high(Pin::Dio);
        let low = stalls.clone().filter(is_low).count();
        cutter.rests_low = low >= 2 && low * 2 >= stalls.count();

        let clock = Track::of(since, Pin::Clk);
        let pulse = percentile(clock.pulses().map(|pulse| pulse.width()), 25).unwrap_or(i64::MAX);
        let rises = frames.iter().flat_map(|frame| frame.rises.windows(2));
        let periods = rises.map(|pair| changes[pair[1]].0 - changes[pair[0]].0);
        let period = percentile(periods, 50).unwrap_or(0).max(1);
        let own: Vec<_> = frames.iter().copied().filter(|frame| lines.is_order(frame)).collect();
        let count = |test: &dyn Fn(&Piece) -> bool| own.iter().filter(|frame| test(frame)).count();
        let answered = count(&|frame| frame.acknowledges(changes).any(|each| each == (true, true)));
        let stuck = count(&|frame| frame.sticks_high(changes));
        let unclocked = pieces.iter().filter(|piece| piece.has_unclocked_bits(changes, period));
        // A lost clock moves the long beat of each later acknowledge to another place.
        let mut sound = own.clone();
        sound.retain(|frame| lines.is_sound(frame));
        let paced =
            if sound.iter().any(|frame| frame.clocks() >= SHORTEST_WRITE) { &sound } else { &own };
        let mut habits = Self {
            widths,
            cutter,
            period,
            rhythm: Rhythm::learn(paced, changes, lines.clocks_a_byte()),
            shapes: BTreeMap::new(),
            excesses: BTreeMap::new(),
            scraps: BTreeMap::new(),
            acknowledges_late: frames.iter().filter(|frame| frame.has_late_acknowledge).count()
                >= 2,
            shows_acknowledges: lines.acknowledges && stuck < PATTERN && answered > 2 * stuck,
            stops: most(count(&|frame| frame.end == End::Stop), own.len()),
            shares_data: unclocked.count() >= PATTERN,
            sampling: Sampling::Enough,
            is_coarse: resolution > 1 && pulse < resolution * 5 / 2,
            frames: frames.len(),
        };
        let (mut broken, mut judged, mut lacked_clock) = (0, 0, false);
        let is_uncut =
            |piece: &&Piece| !piece.is_frame || matches!(piece.end, End::Start | End::Stop);
        for piece in pieces.iter().filter(is_uncut) {
            let (clocks, kind) = (piece.clocks(), (lines.kind)(piece.opening));
            if piece.has_command() {
                lacked_clock = false;
                *habits.shapes.entry((piece.opening, clocks)).or_default() += 1;
                *habits.excesses.entry((kind, lines.excess(clocks))).or_default() += 1;
            } else if !(piece.lacks_clock() && std::mem::replace(&mut lacked_clock, true)) {
                // One loss of the clock makes many pieces, and is no habit for that.
                *habits.scraps.entry((piece.is_frame, clocks)).or_default() += 1;
            }
            if clocks > 1 && (piece.is_frame || clocks >= 8) && kind != Kind::Read {
                (broken, judged) = (broken + usize::from(!is_whole(piece)), judged + 1);
            }
        }
        // A clock that is sampled too slowly still looks like a clock, so the frames have to tell.
        let is_marginal = is_one_sample(pulse, resolution);
        if habits.is_coarse && (broken >= 2 || is_marginal) && broken * 4 > judged {
            habits.sampling = Sampling::TooSlow;
        } else if is_marginal && habits.frames > 0 {
            habits.sampling = Sampling::Marginal;
        }
        habits
    }

    /// How many frames of `kind` had `excess` clocks, and how many there were.
    fn share(&self, kind: Kind, excess: isize) -> (usize, usize) {
        let all = self.excesses.range((kind, -9)..(kind, 9)).map(|each| each.1).sum();
        (self.excesses.get(&(kind, excess)).copied().unwrap_or(0), all)
    }

    /// Whether so many frames of `kind` have `excess` clocks that it cannot be the same damage in each.
    pub(super) fn insists_on(&self, kind: Kind, excess: isize) -> bool {
        let (count, all) = self.share(kind, excess);
        count >= PATTERN && nearly_all(count, all)
    }

    /// Whether this host's frames of `kind` have `excess` clocks. It may leave out its stop's clock or
    /// add one, but at a coarse sample rate clocks may be lost steadily.
    pub(super) fn allows(&self, kind: Kind, excess: isize) -> bool {
        let (count, all) = self.share(kind, excess);
        match excess {
            0 => count >= 2 || count * 4 >= all || all < 8,
            -1 | 1 => count >= 2 && count * 3 >= all && !self.is_coarse,
            _ => false,
        }
    }

    /// Whether they rest on a few updates at least.
    pub(super) fn is_sure(&self) -> bool {
        self.frames >= 8
    }

    /// Whether it keeps sending pieces like this one, which has no command. One that is long enough
    /// for a write may be a frame whose start the probes keep missing.
    pub(super) fn has_scrap(&self, piece: &Piece) -> bool {
        let count = self.scraps.get(&(piece.is_frame, piece.clocks())).copied().unwrap_or(0);
        count >= 3
            && count * 16 >= self.frames
            && !self.is_coarse
            && piece.clocks() < SHORTEST_WRITE
    }
}

/// How many clocks lie in whole frames with a stop.
pub(super) fn sound_clocks(pieces: &[Piece], lines: TwoWireLines) -> usize {
    let is_sound = |piece: &&Piece| lines.is_key_read(piece) || lines.is_sound(piece);
    pieces.iter().filter(is_sound).map(Piece::clocks).sum()
}

/// By how far the frames of the right length outweigh the other pieces with a few clocks. One without a
/// stop counts half, since a late acknowledge that is out of step cuts such frames too.
fn sense(pieces: &[Piece], lines: TwoWireLines) -> isize {
    let score = |piece: &Piece| match piece.clocks() {
        ..=1 => 0,
        _ if lines.is_key_read(piece) => 2,
        _ if lines.is_whole(piece) => 1 + isize::from(piece.end != End::Start),
        _ => -2,
    };
    pieces.iter().map(score).sum()
}

/// The way to cut `changes` that makes the most sense of them, and its pieces.
pub(super) fn best_cut(changes: &[Timed], lines: TwoWireLines) -> (Cutter, Vec<Piece>) {
    let rises: Vec<_> = Track::of(changes, Pin::Clk).edges_to(true).collect();
    let period = percentile(rises.windows(2).map(|pair| pair[1] - pair[0]), 50);
    let rest = period.map_or(STALL, |period| period.saturating_mul(REST_PERIODS));
    let cuts = [true, false].map(|merges_edges| {
        let cutter = Cutter { lines, rest, merges_edges, rests_low: true };
        (cutter, cutter.cut(changes, false, i64::MIN))
    });
    cuts.into_iter().max_by_key(|cut| sense(&cut.1, lines)).expect("there are two")
}

/// Pulses far shorter than the clock's usual ones are glitches, unless other widths leave more frames
/// whole: most edges may ring, and a host's acknowledge or start may have no delay in it.
fn glitch_widths(opening: &[Timed], lines: TwoWireLines) -> Widths {
    let pulses: Vec<_> = Track::of(opening, Pin::Clk).pulses().map(|pulse| pulse.width()).collect();
    let width = |percent| percentile(pulses.iter().copied(), percent).unwrap_or(0) / FAR_SHORTER;
    let best = |tries: &[Widths]| {
        let (mut best, mut last) = ((isize::MIN, tries[0]), None);
        for &widths in tries {
            let (changes, glitches) = widths.repair(opening);
            if last.replace(glitches.len()) != Some(glitches.len()) {
                // Removing every pulse leaves no broken frame, and is no better for that.
                let pieces = best_cut(&changes, lines).1;
                let has_frames = pieces.iter().any(Piece::has_command);
                let sense = if has_frames { sense(&pieces, lines) } else { isize::MIN };
                best = if sense > best.0 { (sense, widths) } else { best };
            }
        }
        best.1
    };
    let clocks = [width(25), width(10), width(2), 0, width(50), width(75)];
    let clock = best(&clocks.map(|clock| Widths { clock, data: 0 })).clock;
    let usual = if clock == 0 { width(25) } else { clock };
    best(&[usual, usual / 3, usual / 9, 0].map(|data| Widths { clock, data }))
}
