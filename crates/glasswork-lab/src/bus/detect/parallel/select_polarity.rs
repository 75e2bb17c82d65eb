//! Chooses among select tables that fit equally, and says what that assumes.

use std::collections::BTreeSet;

use glasswork::ks0108::Module;
use glasswork_model::{Event, Observer};

use super::cycles::Cycle;
use super::select_table::{ALWAYS_SELECTED, Selects, has_a_line_for_each_chip};
use crate::bus::detect::fit::{Assumption, PolarityClue};
use crate::bus::detect::scene::Lines;
use crate::bus::lines::{mask_of, median};
use crate::evidence::Action;
use crate::evidence::odds::{EXCEPTIONS, JITTER, SMALLEST_PICTURE, nearly_all};

/// `picture` decodes the traffic with a table.
pub(super) fn decide(
    lines: &Lines,
    cycles: &[Cycle],
    selects: &Selects,
    picture: impl Fn(Module) -> Picture,
) -> (Module, Option<Assumption>) {
    let first = selects.modules[0];
    match selects.modules[..] {
        [ALWAYS_SELECTED, ..] => (first, Some(Assumption::SingleChip)),
        _ if !has_a_line_for_each_chip(&first) => (first, Some(Assumption::Decoded(first.chips()))),
        [high, low, ..] if has_a_line_for_each_chip(&low) => {
            let rest = Rest::of(lines, cycles, mask_of(selects.lines.iter().copied()));
            let (is_active_high, clue) = (rest.between.map(|high| (!high, PolarityClue::Rest)))
                .or_else(|| picture(high).against(&picture(low)))
                .or(rest.starts_high.then_some((false, PolarityClue::Start)))
                .unwrap_or((true, PolarityClue::Usual));
            (
                if is_active_high { high } else { low },
                Some(Assumption::Polarity { is_active_high, clue }),
            )
        }
        [_, _, ..] if first.levels(0) != Some(0) => (first, Some(Assumption::Broadcast)),
        [..] => (first, None),
    }
}

/// Where the selects stand while they are all alike.
struct Rest {
    /// Whether they rest high between cycles, if they rest at one level.
    between: Option<bool>,
    /// Whether they stand high before the first cycle. Low says nothing, since pins come up so.
    starts_high: bool,
}

impl Rest {
    fn of(lines: &Lines, cycles: &[Cycle], mask: u64) -> Self {
        let first = cycles.first().map_or(0, |cycle| cycle.pulse.rose);
        // Shorter stays come from setting one line after the other.
        let long =
            median(cycles.windows(2).map(|pair| pair[1].pulse.fell - pair[0].pulse.fell)) / JITTER;
        let mut stays = lines.changes.chunk_by(|a, b| (a.levels ^ b.levels) & mask == 0).peekable();
        let (mut rested, mut starts_high) = ([0; 2], false);
        while let Some([from, ..]) = stays.next() {
            let length = stays.peek().map_or(lines.end, |next| next[0].time) - from.time;
            let high = from.levels & mask != 0;
            if length <= long || high && from.levels & mask != mask {
                continue;
            }
            // A stay in which the host sends something is a broadcast.
            let later = &cycles[cycles.partition_point(|cycle| cycle.pulse.fell <= from.time)..];
            let mut within = later.iter().take_while(|c| c.pulse.fell <= from.time + length);
            if within.any(|cycle| cycle.action != Action::Poll) {
                continue;
            }
            if from.time < first {
                starts_high = high;
            } else {
                rested[usize::from(high)] += length as usize;
            }
        }
        let all = rested[0] + rested[1];
        let between = [false, true]
            .into_iter()
            .find(|&high| all > 0 && nearly_all(rested[usize::from(high)], all));
        Self { between, starts_high }
    }
}

/// What a table makes of two chips: above all, the strokes that run from one into the other.
#[derive(Default)]
pub(super) struct Picture {
    /// The bytes that came with no address.
    dropped: usize,
    /// For each chip and page, its first and its last column.
    edges: [[[u8; 2]; 8]; 2],
    /// For each chip, the pages and bytes with which the picture leaves it to the right.
    crossings: [BTreeSet<(usize, u8, u8)>; 2],
}

impl Picture {
    fn write(&mut self, chip: u8, address: u16, value: u8) {
        let (chip, page, column) = (usize::from(chip), usize::from(address / 64), address % 64);
        if chip < 2 && matches!(column, 0 | 63) {
            self.edges[chip][page][usize::from(column / 63)] = value;
            for left in 0..2 {
                let (last, first) = (self.edges[left][page][1], self.edges[1 - left][page][0]);
                // The sides of a box, or of a bar across the screen, meet at either seam.
                if last & (first | first << 1 | first >> 1) != 0
                    && last & first != 0xFF
                    && (last != first || last.count_ones() <= 2)
                {
                    self.crossings[left].insert((page, last, first));
                }
            }
        }
    }

    /// Whether this is the right picture and `other`, of the opposite polarity, the wrong one.
    fn against(&self, other: &Self) -> Option<(bool, PolarityClue)> {
        if self.dropped.abs_diff(other.dropped) >= SMALLEST_PICTURE {
            return Some((self.dropped < other.dropped, PolarityClue::Addresses));
        }
        Some((self.is_in_order()?, PolarityClue::Seam))
    }

    /// Whether the first chip is the left one, if the picture shows it.
    fn is_in_order(&self) -> Option<bool> {
        let [inner, outer] = &self.crossings;
        let (inner, outer) = (inner.difference(outer).count(), outer.difference(inner).count());
        (inner.max(outer) > inner.min(outer) * EXCEPTIONS + 1).then_some(inner > outer)
    }
}

impl Observer for Picture {
    fn event(&mut self, _: i64, chip: u8, event: Event) {
        if let Event::Write { address, value, .. } = event {
            self.write(chip, address, value);
        }
        self.dropped += usize::from(matches!(event, Event::Dropped(_)));
    }
}
