//! What a serial host always does, learnt from the start of a capture.

use std::collections::BTreeMap;
use std::ops::Range;

use glasswork_model::Levels;

use super::frame::{Frame, SerialLines, Tracks};
use super::grammar::{Grammar, Kind, Shape};
use super::repair::{Repaired, Widths};
use super::rhythm::{Rhythm, TAIL, place};
use super::sampling;
use super::shapes::Shapes;
use crate::clean::limits::{FAR_SHORTER, STALL};
use crate::clean::track::{Timed, is_one_sample, percentile};
use crate::clean::{Context, Sampling};

#[derive(Clone, Debug, Default)]
pub(super) struct Habits {
    pub(super) widths: Widths,
    pub(super) rhythm: Rhythm,
    pub(super) shapes: Shapes,
    /// The clock's shorter level.
    pub(super) clock_pulse: i64,
    /// The shortest pulse of the data line that carries a bit.
    pub(super) data_pulse: i64,
    /// How long before the clock rises a bit is set.
    pub(super) setup: i64,
    /// How long after the clock's last edge the select rises.
    pub(super) tail: i64,
    /// The shortest time from a rise of the clock to the first of the next frame.
    pub(super) between: Option<i64>,
    /// The places at which the data moves while the clock is high; all, if `None`.
    pub(super) brief_holds: Option<Vec<(Kind, usize)>>,
    /// The data moves within a sample of the clock's rise, but after it.
    pub(super) races: bool,
    /// The select's pulses between frames are so short that some are missed.
    pub(super) misses_selects: bool,
    /// Its clock is even, so an uneven one is noise.
    pub(super) is_regular: bool,
    /// It leaves every line low in the middle of a frame.
    pub(super) rests_low: bool,
    /// Its clock is low as a frame ends.
    pub(super) ends_low: bool,
    pub(super) sampling: Sampling,
    /// The clock's pulses last two samples or fewer.
    pub(super) is_coarse: bool,
    /// How many frames all this rests on.
    pub(super) frames: usize,
}

impl Habits {
    pub(super) fn learn(opening: &[Timed], lines: &SerialLines, context: &Context) -> Self {
        let (grammar, resolution) = (&lines.grammar, context.resolution);
        let tracks: Vec<_> =
            lines.selects.iter().map(|&select| Tracks::of(opening, select, lines)).collect();
        let raw: Vec<_> = tracks.iter().flat_map(|tracks| tracks.frames(grammar)).collect();
        let (clock_pulse, widths, all) = glitch_widths(&tracks, &raw, grammar, context);
        let is_regular = all.iter().any(|frame| frame.is_regular(resolution));
        let is_proper = |frame: &Frame| match is_regular {
            true => frame.is_regular(resolution),
            false => frame.shape.kind != Kind::Scrap,
        };
        let proper: Vec<_> = all.iter().filter(|frame| is_proper(frame)).collect();
        let rhythm = Rhythm::of(&proper, resolution);

        let mut shapes = Shapes::default();
        for (n, frame) in all.iter().enumerate() {
            // A scrap is the host's only beside a real frame: floating lines make them by the hundred.
            let is_hosts = is_proper(frame) || n > 0 && is_proper(&all[n - 1]);
            if is_hosts && frame.end.is_some() && !looks_miscounted(frame, &rhythm, grammar) {
                shapes.add(frame.shape);
            }
        }
        let tails = proper.iter().filter_map(|frame| Some(frame.end? - frame.clock.edges.last()?));
        let resting = proper.iter().filter(|frame| {
            grammar.is_exact(frame.shape)
                && low_stay(opening, frame, STALL, context, i64::MIN).is_some()
        });
        let ending_low = proper.iter().filter(|frame| !frame.clock.is_high_before(i64::MAX));
        let mut habits = Self {
            widths,
            shapes,
            clock_pulse,
            data_pulse: recurring_data_pulse(&proper).unwrap_or(i64::MAX).min(rhythm.period),
            setup: percentile(proper.iter().flat_map(|frame| setups(frame)), 50).unwrap_or(0),
            tail: percentile(tails, 50).unwrap_or(0),
            between: second_least(openings(&tracks[0], &proper, grammar)),
            misses_selects: are_often_missed(gaps(&all, grammar), resolution),
            is_regular: is_regular
                && proper.len() * 2 >= all.iter().filter(|f| grammar.is_exact(f.shape)).count(),
            // One such frame among many is likelier a power cut.
            rests_low: resting.count() > usize::from(proper.len() > 4),
            ends_low: ending_low.count() * 2 > proper.len(),
            is_coarse: resolution > 1 && clock_pulse < resolution * 5 / 2,
            frames: proper.len(),
            rhythm,
            ..Self::default()
        };
        habits.learn_holds(&proper, resolution);
        let first = proper.first().map_or(i64::MIN, |frame| frame.start);
        // Lines that float after a power cut keep no pace.
        let usual = habits.rhythm.period;
        let keeps_pace = |frame: &Frame| {
            percentile(frame.periods(), 50)
                .is_some_and(|period| (usual / 2..=usual * 2).contains(&period))
        };
        let is_hosts =
            |frame: &&Frame| frame.start >= first && (proper.is_empty() || keeps_pace(frame));
        let since: Vec<_> = all.iter().filter(is_hosts).collect();
        habits.sampling = sampling::judge(&habits, &since, grammar, resolution);
        habits
    }

    /// A pulse of the clock that is shorter than this is not as the host makes them.
    pub(super) fn runt(&self) -> i64 {
        self.clock_pulse * 3 / 5
    }

    fn learn_holds(&mut self, frames: &[&Frame], resolution: i64) {
        let (mut places, mut brief, mut racing) = (BTreeMap::<_, usize>::new(), 0, 0);
        for frame in frames {
            for (n, held) in frame.briefly_held(resolution) {
                *places.entry((frame.shape.kind, place(n))).or_default() += 1;
                (brief, racing) =
                    (brief + 1, racing + usize::from(is_one_sample(held, resolution)));
            }
        }
        let edges: usize = frames.iter().map(|frame| frame.data.edges.len()).sum();
        let is_common = |count: usize| count >= 4 && count * 16 >= edges;
        places.retain(|_, count| *count >= 2 && *count * 8 >= frames.len());
        self.brief_holds = (!is_common(brief)).then(|| places.into_keys().collect());
        self.races = is_common(racing);
    }
}

/// Whether `frame` would be whole with the clocks that its rhythm lacks. However often that happens,
/// it is no habit.
pub(super) fn looks_miscounted(frame: &Frame, rhythm: &Rhythm, grammar: &Grammar) -> bool {
    grammar.remainder(frame.shape) != 0 && {
        let clocks = frame
            .shape
            .clocks
            .saturating_add_signed(rhythm.clocks_in(&rhythm.offbeats(frame)) as isize);
        let is_short =
            |off: &super::rhythm::Offbeat| off.excess < 0 && off.slot < frame.shape.clocks;
        grammar.remainder(Shape { clocks, ..frame.shape }) == 0
            || rhythm.offbeats(frame).iter().any(is_short)
    }
}

/// When, within `frame`, every line first stayed low for at least `least`. `changes` hold until `now`.
pub(super) fn low_stay(
    changes: &[Timed],
    frame: &Frame,
    least: i64,
    context: &Context,
    now: i64,
) -> Option<Range<i64>> {
    let from = changes.partition_point(|change| change.0 < frame.start);
    let ends = changes[from..].iter().skip(1).map(|next| next.0).chain([now]);
    let stays =
        changes[from..].iter().zip(ends).take_while(|(change, _)| frame.span().contains(&change.0));
    let is_dead = |levels: Levels, length: i64| length >= least && context.is_all_low(levels);
    stays
        .filter(|&(&(time, levels), end)| is_dead(levels, end.saturating_sub(time)))
        .map(|(change, end)| change.0..end)
        .next()
}

/// The clock's shorter level, the widths of glitches, and the frames without them.
///
/// When most edges ring, most pulses are glitches. So longer pulses are tried as the host's too, and
/// win if more frames then make sense.
fn glitch_widths(
    tracks: &[Tracks],
    raw: &[Frame],
    grammar: &Grammar,
    context: &Context,
) -> (i64, Widths, Vec<Frame>) {
    let mut sample: Vec<_> =
        raw.iter().filter(|frame| frame.is_regular(context.resolution)).collect();
    if sample.is_empty() {
        sample = raw.iter().filter(|frame| frame.shape.kind != Kind::Scrap).collect();
    }
    if sample.is_empty() {
        sample = raw.iter().collect();
    }
    let pulses: Vec<_> =
        sample.iter().flat_map(|frame| frame.clock.pulses().map(|pulse| pulse.width())).collect();
    let pulse_at = |percent| percentile(pulses.iter().copied(), percent).unwrap_or(0);
    let (usual, data) = (pulse_at(25), recurring_data_pulse(&sample).unwrap_or(i64::MAX));
    let select = percentile(gaps(raw, grammar), 25).unwrap_or(i64::MAX);
    let widths = |clock: i64, data: i64| match context.repairs {
        true => Widths {
            select: select.min(clock) / FAR_SHORTER,
            clock: clock / FAR_SHORTER,
            data: data.min(clock) / FAR_SHORTER,
        },
        false => Widths::default(),
    };
    let mut tries = vec![(usual, widths(usual, data)), (usual, widths(usual, i64::MAX))];
    let longer = [50, 75].map(pulse_at).into_iter().filter(|&pulse| pulse > usual * FAR_SHORTER);
    tries.extend(longer.map(|pulse| (pulse, widths(pulse, i64::MAX))));
    tries.dedup();

    let read = |(pulse, widths): (i64, Widths)| {
        // A glitch can make a padded frame exact, so the frames that have none show the lengths first.
        let mut plain = Shapes::default();
        let is_plain =
            |frame: &&Frame| frame.clock.pulses().all(|pulse| pulse.width() >= widths.clock);
        raw.iter().filter(is_plain).for_each(|frame| plain.add(frame.shape));
        let rank = |&Frame { shape, .. }: &Frame| {
            let is_defined = grammar.is_defined(shape);
            (
                is_defined && plain.is_steady(shape) || grammar.is_exact(shape),
                is_defined && plain.is_steady(shape),
                is_defined,
            )
        };
        let groups = tracks.iter().flat_map(|tracks| {
            tracks.groups(widths.select).into_iter().map(|span| tracks.part(span))
        });
        let repaired: Vec<_> =
            groups.map(|group| Repaired::of(&group, widths, grammar, rank)).collect();
        let sense = repaired
            .iter()
            .flat_map(Repaired::shapes)
            .filter(|&shape| grammar.is_defined(shape))
            .count();
        (sense, (pulse, widths, repaired.into_iter().flat_map(|group| group.frames).collect()))
    };
    tries.into_iter().rev().map(read).max_by_key(|read| read.0).expect("there is a first try").1
}

/// The select's pulses between two frames that make sense.
fn gaps<'a>(frames: &'a [Frame], grammar: &'a Grammar) -> impl Iterator<Item = i64> + 'a {
    let sound =
        frames.windows(2).filter(|pair| pair.iter().all(|frame| grammar.is_defined(frame.shape)));
    sound.filter_map(|pair| Some(pair[1].start - pair[0].end?).filter(|&gap| gap > 0))
}

/// Pulses that last a sample or more sometimes show as two. Those that never do may not show at all.
fn are_often_missed(widths: impl Iterator<Item = i64>, resolution: i64) -> bool {
    let short = widths.filter(|&width| width < resolution * 5 / 2);
    let (one, two): (Vec<_>, Vec<_>) = short.partition(|&width| is_one_sample(width, resolution));
    one.len() >= 2 && two.len() * 20 <= one.len()
}

/// For each frame that makes sense, the time from the clock's rise before it to its first.
fn openings<'a>(
    tracks: &'a Tracks,
    frames: &'a [&Frame],
    grammar: &'a Grammar,
) -> impl Iterator<Item = i64> + 'a {
    let rises: Vec<_> = tracks.clock.edges_to(true).collect();
    frames.iter().filter(|frame| grammar.is_defined(frame.shape)).filter_map(move |frame| {
        let before = rises.partition_point(|&rise| rise < frame.start).checked_sub(1)?;
        Some(frame.rises.first()? - rises[before])
    })
}

/// What happened once may be damage.
fn second_least(values: impl IntoIterator<Item = i64>) -> Option<i64> {
    let mut values: Vec<_> = values.into_iter().collect();
    (values.len() >= 2).then(|| *values.select_nth_unstable(1).1)
}

fn setups(frame: &Frame) -> impl Iterator<Item = i64> + '_ {
    let slots = frame.slots().take(frame.host_bits().count());
    slots.filter_map(|slot| {
        Some(slot.end - frame.data.edges_within(slot.start + 1..slot.end + 1).last()?)
    })
}

/// The shortest pulse that is latched again and again at one place, such as the end of a frame.
fn recurring_data_pulse(frames: &[&Frame]) -> Option<i64> {
    let mut widths: BTreeMap<usize, Vec<i64>> = BTreeMap::new();
    for frame in frames {
        let last = frame.host_bits().count().wrapping_sub(1);
        for (n, rise) in frame.host_bits() {
            let place = if n == last { TAIL } else { place(n) };
            widths
                .entry(place)
                .or_default()
                .extend(frame.latched_pulse(rise).map(|pulse| pulse.width()));
        }
    }
    widths
        .into_values()
        .filter_map(|all| percentile(all.clone(), 10).max(Some(second_least(all)?)))
        .min()
}
