//! Tells a graphic module's select lines from unrelated ones: they switch in step with the cycles.

use std::cmp::Reverse;

use super::Scene;
use super::cycles::{Action, Cycle};
use crate::bus::lines::{edges, is_high, lines_of, median};

/// Lines that are offered, at most.
const MOST: usize = 7;
/// So many switches are enough to show a rhythm.
const MANY: usize = 12;

/// A change of a line's level from one cycle to the next.
struct Switch {
    /// From the end of the cycle before to the line's first edge, and from its last edge to E's rise.
    lag: i64,
    lead: i64,
    /// An instruction follows, as when the host turns to another chip.
    before_instruction: bool,
    /// Data follows, but at the start of a run or where the column wraps.
    at_boundary: bool,
}

/// The lines of `free` that could be selects, in order.
pub(super) fn find(scene: &Scene, cycles: &[Cycle], free: u64) -> Vec<usize> {
    let period = median(cycles.windows(2).map(|pair| pair[1].pulse.fell - pair[0].pulse.fell));
    let high = median(cycles.iter().map(|cycle| cycle.pulse.fell - cycle.pulse.rose));
    let mut found: Vec<_> = lines_of(free)
        .map(|line| (line, switches(scene, cycles, line)))
        .filter(|(_, switches)| are_in_step(switches, period, high, scene.resolution))
        .map(|(line, switches)| (Reverse(switches.len()), line))
        .collect();
    found.sort_unstable();
    let mut lines: Vec<_> = found.into_iter().take(MOST).map(|found| found.1).collect();
    lines.sort_unstable();
    lines
}

fn switches(scene: &Scene, cycles: &[Cycle], line: usize) -> Vec<Switch> {
    let times: Vec<_> = edges(scene.changes, line).map(|(at, _)| scene.changes[at].time).collect();
    let (mut switches, mut run) = (Vec::new(), 0);
    for (n, pair) in cycles.windows(2).enumerate() {
        let (before, after) = (pair[0].pulse, pair[1].pulse);
        run = match pair[0].action {
            Action::Status => run,
            action => {
                if action.is_data() {
                    run + 1
                } else {
                    0
                }
            }
        };
        if !is_high(before.levels ^ after.levels, line) {
            continue;
        }
        let from = |time| times.partition_point(|&edge| edge < time);
        let between = &times[from(before.fell)..from(after.fell)];
        let next = cycles[n + 1..].iter().take(256).find(|cycle| cycle.action != Action::Status);
        switches.push(Switch {
            lag: between.first().map_or(0, |first| first - before.fell),
            lead: between.last().map_or(0, |last| after.rose - last),
            before_instruction: next.is_some_and(|cycle| cycle.action.is_instruction()),
            at_boundary: run % 64 == 0,
        });
    }
    switches
}

/// `period` is the usual time between cycles, and `high` the usual width of E.
fn are_in_step(switches: &[Switch], period: i64, high: i64, resolution: i64) -> bool {
    let total = switches.len();
    let count = |test: &dyn Fn(&Switch) -> bool| switches.iter().filter(|s| test(s)).count();
    let during_pulse = count(&|switch| switch.lead < -resolution);
    let prompt = count(&|switch| switch.lag.min(switch.lead) <= 8 * period);
    if total == 0 || during_pulse * 50 > total || prompt * 10 < total * 8 {
        return false;
    }
    // The same code takes the same time, so a host's delays fall on a few values.
    let in_rhythm = |delay: fn(&Switch) -> i64| {
        let mut delays: Vec<_> = switches.iter().map(delay).collect();
        delays.sort_unstable();
        let slack = resolution.max(period / 50);
        let near = |at: i64| {
            delays.partition_point(|&d| d <= at + slack)
                - delays.partition_point(|&d| d < at - slack)
        };
        delays.iter().filter(|&&at| near(at) >= 3.max(total / 6)).count() * 10 >= total * 7
    };
    let would_have_hit_a_pulse =
        during_pulse == 0 && total as i64 * high >= period.saturating_mul(6);
    count(&|switch| switch.before_instruction) * 20 >= total * 19
        || total < MANY && count(&|switch| switch.before_instruction || switch.at_boundary) == total
        || in_rhythm(|switch| switch.lead)
        || in_rhythm(|switch| switch.lag)
        || would_have_hit_a_pulse
}
