//! Tells whether a serial bus was sampled fast enough. A clock that is sampled too slowly still looks
//! like a clock, only a slower one, so the frames have to tell.

use super::frame::Frame;
use super::grammar::{Grammar, Kind, Shape};
use super::habits::Habits;
use crate::clean::Sampling;
use crate::clean::track::{is_one_sample, percentile};

pub(super) fn judge(
    habits: &Habits,
    frames: &[&Frame],
    grammar: &Grammar,
    resolution: i64,
) -> Sampling {
    let clocks = count(frames, |frame| frame.rises.len());
    let skips = || count(frames, |frame| habits.rhythm.offbeats(frame).len()) * 50 > clocks;
    let is_broken = is_often_broken(frames, grammar);
    let is_single = is_one_sample(habits.clock_pulse, resolution) && habits.frames > 0;
    // Rounded times may hide the sample period, which the pulses then show.
    let seems_single = || is_broken && is_on_grid(frames, habits.clock_pulse);
    let hides_sample = habits.clock_pulse >= 3 * resolution && data_moves_with_both_edges(frames);
    if data_outruns_clock(frames, resolution)
        || habits.is_coarse && (is_broken || data_ignores_clock(frames))
        || is_single && is_near_limit(frames, resolution)
        || hides_sample && is_near_limit(frames, habits.clock_pulse + resolution / 2)
        || (is_single || hides_sample || seems_single()) && skips()
    {
        Sampling::TooSlow
    } else if is_single {
        Sampling::Marginal
    } else {
        Sampling::Enough
    }
}

fn count(frames: &[&Frame], each: impl Fn(&Frame) -> usize) -> usize {
    frames.iter().map(|frame| each(frame)).sum()
}

/// Whether a quarter of the frames, or of their clocks, are in frames that no host sends.
fn is_often_broken(frames: &[&Frame], grammar: &Grammar) -> bool {
    let is_broken = |frame: &Frame| {
        let shape @ Shape { kind, clocks } = frame.shape;
        let fits = clocks.is_multiple_of(8) || grammar.remainder(shape) == 0;
        frame.end.is_some() && clocks > 0 && (!fits || kind == Kind::Undefined)
    };
    let broken: Vec<_> = frames.iter().copied().filter(|frame| is_broken(frame)).collect();
    let clocks = |frames| count(frames, |frame| frame.rises.len());
    broken.len() >= 2 && (broken.len() * 4 > frames.len() || clocks(&broken) * 4 > clocks(frames))
}

/// Whether the data has more edges than there are bits, and many of them a sample apart.
fn data_outruns_clock(frames: &[&Frame], resolution: i64) -> bool {
    let edges = count(frames, |frame| frame.data.edges.len());
    let single = count(frames, |frame| {
        frame.data.pulses().filter(|pulse| is_one_sample(pulse.width(), resolution)).count()
    });
    edges > count(frames, |frame| frame.rises.len() + 2) && single * 4 > edges
}

/// Whether the data often moves while the clock stands high, and often while it stands low. A host
/// keeps to one.
fn data_ignores_clock(frames: &[&Frame]) -> bool {
    let (mut within, mut all) = ([0, 0], 0);
    for frame in frames {
        let rises: Vec<_> = frame.host_bits().map(|bit| bit.1).collect();
        let (Some(&first), Some(&last)) = (rises.first(), rises.last()) else { continue };
        for &edge in frame.data.edges_within(first..last) {
            let still = frame.clock.edges_within(edge..edge + 1).is_empty();
            within[usize::from(frame.clock.is_high_before(edge))] += usize::from(still);
            all += 1;
        }
    }
    within.iter().all(|&edges| edges >= 4 && edges * 16 >= all)
}

/// Whether the data often moves in the very sample in which the clock falls, and often in that in
/// which it rises. A sample is then about as long as the time between them.
fn data_moves_with_both_edges(frames: &[&Frame]) -> bool {
    let (mut with, mut all) = ([0, 0], 0);
    for frame in frames {
        let Some((_, last)) = frame.host_bits().last() else { continue };
        for &edge in frame.data.edges_within(frame.start..last + 1) {
            let ticks = frame.clock.edges_within(edge..edge + 1).len();
            with[usize::from(frame.clock.is_high_before(edge))] += ticks;
            all += 1;
        }
    }
    with.iter().all(|&edges| edges >= 4 && edges * 16 >= all)
}

/// Whether a period takes under two and a half samples. One of 1.8 looks just like one of 2.2.
fn is_near_limit(frames: &[&Frame], resolution: i64) -> bool {
    let periods = frames.iter().flat_map(|frame| frame.periods());
    percentile(periods, 50).is_some_and(|period| period < resolution * 5 / 2)
}

/// Whether nearly every pulse of the clock lasts a multiple of `step`.
fn is_on_grid(frames: &[&Frame], step: i64) -> bool {
    let is_off = |width: i64| step == 0 || (width + step / 4) % step > step / 2;
    let off = count(frames, |frame| frame.clock.pulses().filter(|p| is_off(p.width())).count());
    off * 50 <= count(frames, |frame| frame.clock.edges.len())
}
