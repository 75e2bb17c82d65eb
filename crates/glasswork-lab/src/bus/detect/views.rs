//! Ways to look past glitches and floating lines before any line's role is known.

use glasswork_capture::Change;

use crate::bus::lines::{edge_counts, edges, lines_of};
use crate::clean::{FAR_SHORTER, percentile};
use crate::evidence::odds::{IN_TIME, PATTERN, RHYTHM, WINDOW};

/// The widths below which pulses may be glitches, from the mildest. The clock is among the busiest lines,
/// and its usual pulse is the yardstick; where most edges ring, only its longer pulses are real.
pub(super) fn glitch_widths(changes: &[Change]) -> Vec<i64> {
    let counts = edge_counts(changes);
    let mut busiest: Vec<_> = (0..counts.len()).filter(|&line| counts[line] > 1).collect();
    busiest.sort_by_key(|&line| std::cmp::Reverse(counts[line]));
    let mut widths = Vec::new();
    for &line in busiest.iter().take(2) {
        let times: Vec<_> = edges(changes, line).map(|(at, _)| changes[at].time).collect();
        let pulse = |percent| {
            percentile(times.windows(2).map(|pair| pair[1] - pair[0]), percent).unwrap_or(0)
        };
        // A select's own pulses may be a few times shorter than the clock's.
        let [short, long] = [25, 75].map(|quartile| pulse(quartile) / FAR_SHORTER);
        widths.extend([short / FAR_SHORTER, short, long]);
    }
    widths.sort_unstable();
    widths.dedup();
    widths
}

/// `changes` without the stretches in which no line keeps time, if there are such and others too.
pub(super) fn without_floating(changes: &[Change], resolution: i64) -> Option<Vec<Change>> {
    // For each change, the lines whose pulse is as long as one of the two before it at that level.
    let mut in_time = vec![0_u64; changes.len()];
    let mut free_running = 0;
    let moving = changes.windows(2).fold(0, |mask, pair| mask | pair[0].levels ^ pair[1].levels);
    for line in lines_of(moving) {
        let places: Vec<_> = edges(changes, line).map(|edge| edge.0).collect();
        let mut kept_time = 0;
        for run in places.windows(6) {
            let width = |n: usize| changes[run[n + 1]].time - changes[run[n]].time;
            if [0, 2]
                .iter()
                .any(|&n| (width(n) - width(4)).abs() <= 2 * width(4) / RHYTHM + resolution)
            {
                in_time[run[5]] |= 1 << line;
                kept_time += 1;
            }
        }
        free_running |= u64::from(kept_time > 0 && kept_time + 5 == places.len()) << line;
    }
    let own: Vec<_> = (1..changes.len())
        .filter(|&at| (changes[at - 1].levels ^ changes[at].levels) & !free_running != 0)
        .collect();
    let floats = |window: &[usize]| {
        let moved =
            window.iter().fold(0, |mask, &at| mask | changes[at - 1].levels ^ changes[at].levels);
        let timely = window.iter().filter(|&&at| in_time[at] & !free_running != 0).count();
        (moved & !free_running).count_ones() as usize >= PATTERN && timely * IN_TIME < window.len()
    };
    let windows: Vec<_> = own.chunks(WINDOW).map(|window| (floats(window), window)).collect();
    let mut keep = vec![true; changes.len()];
    for run in windows.chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0 && run.len() >= 2) {
        let (first, last) = (run[0].1[0], run[run.len() - 1].1.last().copied().unwrap_or(0));
        // The last few changes of the noise lie in the next window, before its longest rest.
        let rest = |&at: &usize| changes.get(at + 1).map_or(0, |next| next.time - changes[at].time);
        let end = (last.saturating_sub(WINDOW).max(first)..changes.len().min(last + WINDOW))
            .max_by_key(rest);
        keep[first - usize::from(first == own[0])..end.unwrap_or(last)].fill(false);
    }
    let kept: Vec<_> =
        changes.iter().zip(keep).filter(|(_, keep)| *keep).map(|(change, _)| *change).collect();
    (WINDOW..changes.len()).contains(&kept.len()).then_some(kept)
}
