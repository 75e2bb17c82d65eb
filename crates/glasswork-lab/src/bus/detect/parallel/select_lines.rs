//! Tells a graphic module's select lines from unrelated ones: they switch in step with the cycles.

use std::cmp::Reverse;

use super::cycles::Cycle;
use crate::bus::detect::scene::Lines;
use crate::bus::lines::{is_high, lines_of, median};
use crate::evidence::Action;
use crate::evidence::odds::{
    EXCEPTIONS, PATTERN, PAUSE_PERIODS, RHYTHM, SMALLEST_PICTURE, nearly_all,
};

/// Lines that are offered, at most.
const MOST: usize = 7;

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
pub(super) fn find(lines: &Lines, cycles: &[Cycle], free: u64) -> Vec<usize> {
    let period = median(cycles.windows(2).map(|pair| pair[1].pulse.fell - pair[0].pulse.fell));
    let high = median(cycles.iter().map(|cycle| cycle.pulse.fell - cycle.pulse.rose));
    let mut found: Vec<_> = lines_of(free)
        .map(|line| (line, switches(lines, cycles, line)))
        .filter(|(line, switches)| {
            are_in_step(switches, period, high, lines.resolution, ticks(lines, *line))
                || !switches.is_empty() && is_released(lines, cycles, *line)
        })
        .map(|(line, switches)| (Reverse(switches.len()), line))
        .collect();
    found.sort_unstable();
    let mut lines: Vec<_> = found.into_iter().take(MOST).map(|found| found.1).collect();
    lines.sort_unstable();
    lines
}

/// Whether `line` leaves one of its levels after each cycle at that level, and stays at the other.
fn is_released(lines: &Lines, cycles: &[Cycle], line: usize) -> bool {
    let mut edges = lines.edges(line).iter().map(|&at| lines.time(at)).peekable();
    // For each level: the pairs of cycles at it, and those with no edge and with one pulse between.
    let mut seen = [(0, 0, 0); 2];
    for pair in cycles.windows(2) {
        let (before, after) = (pair[0].pulse, pair[1].pulse);
        let between = std::iter::from_fn(|| edges.next_if(|&time| time < after.fell));
        let count = between.filter(|&time| time >= before.fell).count();
        if count % 2 == 0 {
            let (pairs, still, pulsed) = &mut seen[usize::from(is_high(before.levels, line))];
            *pairs += 1;
            *still += usize::from(count == 0);
            *pulsed += usize::from(count == 2);
        }
    }
    let holds = |part, pairs| pairs >= SMALLEST_PICTURE && nearly_all(part, pairs);
    let [low, high] = seen;
    [(low, high), (high, low)].iter().any(|(on, off)| holds(on.2, on.0) && holds(off.1, off.0))
}

fn switches(lines: &Lines, cycles: &[Cycle], line: usize) -> Vec<Switch> {
    let times: Vec<_> = lines.edges(line).iter().map(|&at| lines.time(at)).collect();
    let (mut switches, mut run) = (Vec::new(), 0);
    for (n, pair) in cycles.windows(2).enumerate() {
        let (before, after) = (pair[0].pulse, pair[1].pulse);
        run = match pair[0].action {
            Action::Poll => run,
            Action::Write(_) | Action::Read => run + 1,
            Action::Instruction(_) => 0,
        };
        if !is_high(before.levels ^ after.levels, line) {
            continue;
        }
        let from = |time| times.partition_point(|&edge| edge < time);
        let between = &times[from(before.fell)..from(after.fell)];
        let next = cycles[n + 1..].iter().take(256).find(|cycle| cycle.action != Action::Poll);
        switches.push(Switch {
            lag: between.first().map_or(0, |first| first - before.fell),
            lead: between.last().map_or(0, |last| after.rose - last),
            before_instruction: next.is_some_and(|cycle| cycle.action.is_instruction()),
            at_boundary: run % 64 == 0,
        });
    }
    switches
}

/// Whether `line` changes at one rate throughout, as a timer's output does.
fn ticks(lines: &Lines, line: usize) -> bool {
    let edges = lines.edges(line);
    let widths = || edges.windows(2).map(|pair| lines.time(pair[1]) - lines.time(pair[0]));
    let spread = widths().max().unwrap_or(0) - widths().min().unwrap_or(0);
    edges.len() > 2 * PATTERN && spread <= 2 * lines.resolution
}

/// `period` is the usual time between cycles, and `high` the usual width of E. A line that `ticks` has
/// to show a rhythm.
fn are_in_step(switches: &[Switch], period: i64, high: i64, resolution: i64, ticks: bool) -> bool {
    let total = switches.len();
    let count = |test: &dyn Fn(&Switch) -> bool| switches.iter().filter(|s| test(s)).count();
    let prompt = count(&|switch| switch.lag.min(switch.lead) <= PAUSE_PERIODS * period);
    if total == 0 || !nearly_all(prompt, total) {
        return false;
    }
    // The same code takes the same time, so a host's delays fall on a few values.
    let in_rhythm = |delay: fn(&Switch) -> i64| {
        let mut delays: Vec<_> = switches.iter().map(delay).collect();
        delays.sort_unstable();
        let slack = resolution.max(period / RHYTHM);
        let near = |at: i64| {
            delays.partition_point(|&d| d <= at + slack)
                - delays.partition_point(|&d| d < at - slack)
        };
        let common = PATTERN.max(total / (2 * EXCEPTIONS));
        nearly_all(delays.iter().filter(|&&at| near(at) >= common).count(), total)
    };
    if in_rhythm(|switch| switch.lead) || in_rhythm(|switch| switch.lag) {
        return true;
    }
    // With no rhythm to go by, it has to keep clear of E where chance would have hit it, or switch at the
    // places where hosts turn to another chip: always before E rises, or always after.
    let clear = count(&|switch| switch.lead >= -resolution);
    let would_have_hit = total as i64 * high >= period.saturating_mul(2 * PATTERN as i64);
    let turns = count(&|switch| switch.before_instruction || switch.at_boundary) == total;
    !ticks && (clear == total && would_have_hit || turns && (clear == total || clear == 0))
}
