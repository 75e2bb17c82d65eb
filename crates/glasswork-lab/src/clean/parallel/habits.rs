//! What a parallel host always does, learnt from the start of a capture.

use std::ops::RangeInclusive;

use super::cycle::{Cycle, ParallelLines, Tracks, most_edges};
use super::slots::Slots;
use crate::clean::limits::FAR_SHORTER;
use crate::clean::track::{Timed, Track, is_one_sample, percentile};
use crate::clean::{Context, Sampling};

#[derive(Clone, Debug)]
pub(super) struct Habits {
    /// The strobe's shortest pulse at either level.
    pub(super) shortest: i64,
    /// How long the strobe is high.
    pub(super) high: RangeInclusive<i64>,
    /// The shortest pulse of a data line that is written, and of another line that is latched.
    pub(super) data_pulse: i64,
    pub(super) control_pulse: i64,
    /// The usual time from one cycle to the next.
    pub(super) period: i64,
    pub(super) slots: Slots,
    /// A bit for each pattern of the selects that the host keeps writing under.
    pub(super) selections: u16,
    /// The data is set within a sample of the strobe's fall, so one that moves with it may be late.
    pub(super) races: bool,
    pub(super) sampling: Sampling,
    /// How many cycles all this rests on.
    pub(super) cycles: usize,
}

impl Default for Habits {
    fn default() -> Self {
        Self {
            shortest: 0,
            high: 0..=0,
            data_pulse: 0,
            control_pulse: 0,
            period: 0,
            slots: Slots::default(),
            selections: !0,
            races: false,
            sampling: Sampling::Enough,
            cycles: 0,
        }
    }
}

impl Habits {
    pub(super) fn learn(opening: &[Timed], lines: &ParallelLines, context: &Context) -> Self {
        let (mut tracks, resolution) = (Tracks::of(opening, lines), context.resolution);
        if context.repairs {
            tracks.strobe = without_ringing(&tracks, lines, resolution);
        }
        let runs = calm_runs(&tracks, lines, resolution);
        let lows =
            runs.iter().flat_map(|run| run.windows(2).map(|pair| pair[1].rose - pair[0].fell));
        let least = |widths: Vec<i64>| least_usual(widths, lines.legal_pulse - resolution);
        let high = least(runs.iter().flatten().map(Cycle::width).collect());
        let shortest = high.into_iter().chain(least(lows.collect())).min().unwrap_or(0);
        if context.repairs {
            tracks.strobe = tracks.strobe.without(&tracks.strobe.glitches(shortest / FAR_SHORTER));
        }

        let runs = calm_runs(&tracks, lines, resolution);
        let cycles = || runs.iter().flatten();
        let periods =
            runs.iter().flat_map(|run| run.windows(2).map(|pair| pair[1].fell - pair[0].fell));
        let latched = |tracks: &[Track], writes_only: bool| {
            let cycles = cycles().filter(|cycle| !writes_only || !cycle.reads());
            let pulses = cycles
                .flat_map(|cycle| tracks.iter().filter_map(|track| track.pulse_before(cycle.fell)));
            least_usual(pulses.map(|pulse| pulse.width()).collect(), shortest).unwrap_or(shortest)
        };
        let set_late = cycles().filter(|cycle| {
            let just_before = cycle.fell - resolution * 3 / 2..cycle.fell;
            !cycle.reads()
                && tracks
                    .data()
                    .iter()
                    .any(|track| !track.edges_within(just_before.clone()).is_empty())
        });
        let count = cycles().count();
        let period = percentile(periods, 75).unwrap_or(0);
        let slots = Slots::learn(&tracks, &runs, period, resolution);
        let doubles = |sample| {
            Slots::learn(&tracks, &runs, period, sample).often_doubles
                || sample > 2 * resolution && is_often_set_twice(&tracks, &runs)
        };
        let sampling = match judge_sampling(&runs, resolution) {
            Sampling::Marginal if slots.often_doubles => Sampling::TooSlow,
            _ if hidden_sample(opening, &tracks, &runs, resolution).is_some_and(doubles) => {
                Sampling::TooSlow
            }
            sampling => sampling,
        };
        Self {
            shortest,
            high: high.unwrap_or(0)..=most_usual(cycles().map(Cycle::width).collect()).unwrap_or(0),
            data_pulse: latched(tracks.data(), true),
            control_pulse: latched(tracks.control(), false),
            period,
            slots,
            selections: usual_selections(&runs),
            races: resolution > 1 && set_late.count() * 16 > count,
            sampling,
            cycles: count,
        }
    }
}

/// A pattern is the host's if it comes back three times, or holds for a fifth of all writes.
fn usual_selections(runs: &[Vec<Cycle>]) -> u16 {
    let writes = runs.iter().flatten().filter(|cycle| !cycle.reads());
    let patterns: Vec<_> = writes.map(|cycle| cycle.levels.module_selects()).collect();
    let is_usual = |&pattern: &u8| {
        let stays = patterns.chunk_by(|a, b| a == b).filter(|stay| stay[0] == pattern);
        let (count, cycles) =
            stays.fold((0, 0), |(count, all), stay| (count + 1, all + stay.len()));
        count >= 3 || cycles * 5 >= patterns.len()
    };
    (0..16).filter(is_usual).fold(0, |usual, pattern| usual | 1 << pattern)
}

/// The strobe without the pulses that cling to its edges. Where every edge rings they are most of its
/// pulses, so their number cannot tell them from the host's.
fn without_ringing(tracks: &Tracks, lines: &ParallelLines, resolution: i64) -> Track {
    let runs = calm_runs(tracks, lines, resolution);
    let width = percentile(runs.iter().flatten().map(Cycle::width), 80).unwrap_or(0) / FAR_SHORTER;
    let mut ringing = tracks.strobe.glitches(width);
    ringing.retain(|glitch| {
        glitch.has_real_edge
            && tracks
                .control()
                .iter()
                .all(|track| track.edges_within(glitch.span.clone()).is_empty())
    });
    tracks.strobe.without(&ringing)
}

/// The cycles, less those of floating lines.
fn calm_runs(tracks: &Tracks, lines: &ParallelLines, resolution: i64) -> Vec<Vec<Cycle>> {
    let cycles = tracks.cycles(lines);
    let mut runs: Vec<_> = cycles.split(|cycle| tracks.is_wild(cycle)).map(<[_]>::to_vec).collect();
    if runs.len() > 1 {
        let repeats = |last: &[Cycle]| {
            last[..2].iter().any(|before| {
                (before.width() - last[2].width()).abs() <= before.width() / 16 + resolution
            })
        };
        for run in &mut runs {
            let first = run.windows(5).position(|five| five.windows(3).all(repeats));
            run.drain(..first.map_or(run.len(), |first| first + 1));
        }
    }
    runs
}

/// The shortest of `widths` that is the host's own: a tenth of them are as short, or it is at least
/// `legal` and comes again and again.
fn least_usual(mut widths: Vec<i64>, legal: i64) -> Option<i64> {
    widths.sort_unstable();
    let tenth = *widths.get(widths.len() / 10)?;
    let recurring = widths.windows(8).find(|run| run[0] >= legal && run[7] - run[0] <= run[0] / 8);
    Some(recurring.map_or(tenth, |run| run[0].min(tenth)))
}

/// The longest of `widths` that is the host's own: one in fifty is as long, or it comes again and again.
fn most_usual(mut widths: Vec<i64>) -> Option<i64> {
    widths.sort_unstable();
    let recurring = widths.windows(8).rfind(|run| run[7] - run[0] <= run[0] / 8).map(|run| run[7]);
    percentile(widths, 98).max(recurring)
}

/// Pulses that last a sample or more sometimes show as two. Those that never do may not show at all,
/// and on this bus nothing counts them.
fn judge_sampling(runs: &[Vec<Cycle>], resolution: i64) -> Sampling {
    let highs: Vec<_> = runs.iter().flatten().map(Cycle::width).collect();
    let lows = runs
        .iter()
        .flat_map(|run| run.windows(2).map(|pair| pair[1].rose - pair[0].fell))
        .collect();
    let verdict = |widths: &Vec<i64>| {
        let one = widths.iter().filter(|&&width| is_one_sample(width, resolution)).count();
        let two = widths.iter().filter(|&&width| width < resolution * 5 / 2).count() - one;
        match () {
            _ if one < 8 || one * 10 < widths.len() => Sampling::Enough,
            _ if two * 20 <= one => Sampling::TooSlow,
            _ => Sampling::Marginal,
        }
    };
    verdict(&highs).max(verdict(&lows))
}

/// The sample period that rounded times may hide, if the strobe's pulses seem to last just one: nothing
/// on any line is shorter, and the lines that a host sets beforehand often move with the strobe.
fn hidden_sample(
    opening: &[Timed],
    tracks: &Tracks,
    runs: &[Vec<Cycle>],
    resolution: i64,
) -> Option<i64> {
    let sample =
        opening.windows(2).map(|pair| pair[1].0 - pair[0].0).min()?.saturating_add(resolution);
    let count = |test: &dyn Fn(&Cycle) -> bool| runs.iter().flatten().filter(|c| test(c)).count();
    let all = count(&|_| true);
    let is_single = resolution > 1
        && count(&|cycle| cycle.width() <= sample) * 2 > all
        && count(&|cycle| tracks.most_edges(cycle.rose..cycle.rose + 1) > 0) * 8 > all;
    is_single.then_some(sample)
}

/// Whether a data line moves twice between more than one pair of writes in twenty.
fn is_often_set_twice(tracks: &Tracks, runs: &[Vec<Cycle>]) -> bool {
    let pairs = runs.iter().flat_map(|run| run.windows(2));
    let writes = pairs.filter(|pair| !pair.iter().any(Cycle::reads));
    let twice =
        writes.clone().filter(|pair| most_edges(tracks.data(), pair[0].fell..pair[1].fell) > 1);
    twice.count() * 20 > writes.count()
}
