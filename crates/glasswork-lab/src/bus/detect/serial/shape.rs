//! What the edges of a serial bus say, whatever its bits do. Among many busy lines some three will
//! spell valid frames by chance, but they do not move as a host moves them.

use super::cut::{Clock, Span};
use crate::bus::detect::contest::Circumstances;
use crate::bus::detect::scene::{Lines, Scene};
use crate::bus::lines::{is_regular, lines_of, mask_of, median};
use crate::bus::names::Firmness;
use crate::evidence::Account;
use crate::evidence::odds::{JITTER, SELDOM, SLOW_CLOCK, most, nearly_all, one_of};

/// The lines of one chip.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::bus::detect) struct Wires {
    pub(in crate::bus::detect) select: usize,
    pub(in crate::bus::detect) clock: usize,
    pub(in crate::bus::detect) data: usize,
}

/// What the lines did within frames.
#[derive(Default)]
struct Shape {
    frames: usize,
    /// Frames that began with the clock high.
    resting_high: usize,
    /// Clock periods within frames, and those that span the start of one.
    periods: Vec<i64>,
    openings: Vec<i64>,
    /// Bits in which the data line moves: all, those in which it does so more than once, and those in
    /// which it does as the clock rises.
    moving: usize,
    wavering: usize,
    late: usize,
}

impl Shape {
    fn of(lines: &Lines, clock: &Clock, spans: &[Span], data: usize) -> Self {
        let (mut shape, edges) = (Self::default(), lines.edges(data));
        for rises in spans.iter().map(|span| (span.start, clock.within(span))) {
            let (start, rises @ [first, ..]) = rises else { continue };
            shape.frames += 1;
            shape.resting_high += usize::from(lines.is_high(start - 1, clock.line));
            let before = clock.rises[..clock.rises.partition_point(|rise| rise < first)].last();
            shape.openings.extend(before.map(|&at| lines.time(*first) - lines.time(at)));
            let mut later = &edges[edges.partition_point(|edge| edge <= first)..];
            for pair in rises.windows(2) {
                shape.periods.push(lines.time(pair[1]) - lines.time(pair[0]));
                let moves;
                (moves, later) =
                    later.split_at(later.iter().take_while(|&&at| at <= pair[1]).count());
                shape.moving += usize::from(!moves.is_empty());
                shape.wavering += usize::from(moves.len() > 1);
                shape.late += usize::from(moves == [pair[1]]);
            }
        }
        shape
    }
}

pub(in crate::bus::detect) fn circumstances(
    scene: &Scene,
    wires: Wires,
    clock: &Clock,
    spans: &[Span],
) -> Circumstances {
    let (lines, shape) = (scene.lines, Shape::of(scene.lines, clock, spans, wires.data));
    let period = median(shape.periods.iter().copied());
    let opening = median(shape.openings.iter().copied());
    // At a low sample rate a good set-up time shows as none.
    let late = if lines.resolution * 2 * JITTER < period { shape.late } else { 0 };
    let is_steady = nearly_all(shape.moving - shape.wavering - late, shape.moving);
    let (named_selects, own) =
        (scene.named_selects(), mask_of([wires.select, wires.clock, wires.data]));

    let Circumstances { mut display, mut plain, .. } = Circumstances::default();
    plain.sometimes(period >= SLOW_CLOCK);
    plain.sometimes(most(shape.resting_high, shape.frames));
    display.seldom(shape.frames < 2, "there is only one frame");
    let odd = spans.iter().map(|span| clock.within(span).len()).filter(|clocks| clocks % 8 != 0);
    plain.seldom(most(odd.count(), shape.frames), "its frames are not whole bytes");

    // Chance has every choice of lines to pick from, but has to excuse each way in which they move as a bus.
    let open = 3 - scene.known.channels().count().min(3);
    let mut chance = Account::default();
    chance.foretell(one_of((scene.free(2).count_ones() as usize).pow(open as u32)));
    let runs_free = !shape.openings.is_empty() && opening <= period + period / (2 * JITTER);
    for (holds, doubt) in [
        (is_regular(&shape.periods, lines.resolution), "the clock is uneven"),
        (is_steady, "the data does not keep step with the clock"),
        (!runs_free, "the clock does not pause between frames"),
    ] {
        chance.spend(if holds { SELDOM } else { 0.0 });
        display.seldom(!holds, doubt);
    }
    // Displays often share their clock, so its running outside frames is no doubt.
    if nearly_all(shape.periods.len() + 2 * spans.len(), clock.rises.len()) {
        chance.spend(SELDOM);
    }
    display.seldom(is_answered(scene, own, spans), "a fourth line answers, as MISO does");
    display.seldom(
        scene.is_named_for_i2c(wires.clock) || scene.is_named_for_i2c(wires.data),
        "the lines are named for I²C",
    );
    display.seldom(
        named_selects != 0 && named_selects & own == 0,
        "the line that is named as a select is not used",
    );
    display.never(clock.is_i2c(lines, spans, wires.data));
    let is_named = scene.known.channels().count() >= 3 && scene.known.is_as_firm_as(Firmness::Own);
    Circumstances { display, plain, chance: Some(chance), is_named }
}

/// Whether a line that is not among `own` is busy only within frames.
fn is_answered(scene: &Scene, own: u64, spans: &[Span]) -> bool {
    let lines = scene.lines;
    let answers = |line: usize| {
        let edges = lines.edges(line);
        let before = |at: usize| edges.partition_point(|&edge| edge < at);
        let inside: usize =
            spans.iter().map(|span| before(span.end + 1) - before(span.start)).sum();
        let is_copy = lines_of(own).any(|own| lines.edges(own).len() == edges.len());
        // It may be let go after each frame.
        inside + spans.len() >= edges.len() && nearly_all(inside, edges.len()) && !is_copy
    };
    let selected: i64 =
        spans.iter().map(|span| lines.time(span.end) - lines.time(span.start)).sum();
    let has_pauses = !nearly_all(selected as usize, (lines.end - lines.time(0)) as usize);
    has_pauses && lines_of(scene.free(16) & !own).any(answers)
}
