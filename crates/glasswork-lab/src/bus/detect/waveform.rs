//! Weighs the shape of a serial bus's edges, whatever the bits say. Among many busy lines some three
//! will spell valid frames by chance, but they do not move as a host moves them.

use super::Scene;
use super::serial::Lines;
use crate::bus::lines::{edge_counts_while, is_high, is_regular, lines_of, mask_of, median};

/// What the three lines did.
#[derive(Default)]
struct Shape {
    frames: usize,
    /// Frames that began with the clock high.
    resting_high: usize,
    /// How long the chip was selected in all.
    selected: i64,
    /// Clock periods within frames, and those that span the start of one.
    periods: Vec<i64>,
    openings: Vec<i64>,
    /// Data edges within frames: all, those that repeat within a bit, and those at a rising clock.
    data_edges: usize,
    restless: usize,
    late: usize,
}

impl Shape {
    fn of(scene: &Scene, lines: Lines) -> Self {
        let mut shape = Self::default();
        let (mut selected_at, mut rose_at, mut is_first_bit, mut data_moved) =
            (None, None, false, false);
        for pair in scene.changes.windows(2) {
            let (before, time, after) = (pair[0].levels, pair[1].time, pair[1].levels);
            let rose = |line| is_high(!before & after, line);
            if rose(lines.select) {
                shape.selected += selected_at.take().map_or(0, |since| time - since);
            } else if is_high(before & !after, lines.select) {
                (selected_at, is_first_bit, data_moved) = (Some(time), true, false);
                shape.frames += 1;
                shape.resting_high += usize::from(is_high(before, lines.clock));
            }
            if selected_at.is_some() && is_high(before ^ after, lines.data) {
                shape.data_edges += 1;
                shape.restless += usize::from(std::mem::replace(&mut data_moved, true));
                shape.late += usize::from(rose(lines.clock));
            }
            if rose(lines.clock) {
                let period = rose_at
                    .replace(time)
                    .map(|since| time - since)
                    .filter(|_| selected_at.is_some());
                if is_first_bit {
                    shape.openings.extend(period)
                } else {
                    shape.periods.extend(period)
                }
                (is_first_bit, data_moved) = (false, false);
            }
        }
        shape
    }
}

/// Points to add to those of the frames.
pub(super) fn evidence(scene: &Scene, lines: Lines) -> i32 {
    let shape = Shape::of(scene, lines);
    let period = median(shape.periods.iter().copied());
    let opening = median(shape.openings.iter().copied());
    // At a low sample rate a good set-up time shows as none.
    let late = if scene.resolution * 8 < period { shape.late } else { 0 };
    super::points([
        (2, shape.resting_high * 2 > shape.frames),
        (-3, is_answered(scene, lines, &shape)),
        (-6, (shape.restless + late) * 4 > shape.data_edges),
        (-6, !is_regular(&shape.periods, scene.resolution)),
        // Selecting a chip takes time. A clock that does not pause for it runs free.
        (-8, !shape.openings.is_empty() && opening <= period + period / 8),
    ])
}

/// Whether a fourth line is busy only within frames, as MISO is on an SPI bus.
fn is_answered(scene: &Scene, lines: Lines, shape: &Shape) -> bool {
    let own = [lines.select, lines.clock, lines.data];
    let outside = edge_counts_while(scene.changes, |high| is_high(high, lines.select));
    let answers = |line: usize| {
        let is_copy = own.iter().any(|&own| scene.edges[own] == scene.edges[line]);
        outside[line] <= shape.frames && outside[line] * 8 < scene.edges[line] && !is_copy
    };
    let has_pauses = shape.selected < (scene.end - scene.changes[0].time) / 4 * 3;
    has_pauses && lines_of(scene.free(16) & !mask_of(own)).any(answers)
}
