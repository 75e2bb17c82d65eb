//! What a search is given.

use glasswork_capture::Change;
use glasswork_model::Pin;

use crate::bus::Hints;
use crate::bus::known::Known;
use crate::bus::lines::{is_high, lines_of, mask_of};
use crate::bus::names::{self, Firmness, Role};
use crate::evidence::Dialect;

/// What has been read of a capture.
#[derive(Clone, Copy)]
pub(in crate::bus) struct Traffic<'a> {
    pub(in crate::bus) changes: &'a [Change],
    pub(in crate::bus) lines: usize,
    /// The lines that are taken to be inverted.
    pub(in crate::bus) inverted: u64,
    pub(in crate::bus) resolution: i64,
    /// The time that the capture has reached.
    pub(in crate::bus) end: i64,
    /// Whether no change has been dropped to make room.
    pub(in crate::bus) is_whole: bool,
    pub(in crate::bus) has_ended: bool,
}

/// What is known beside the traffic.
#[derive(Clone, Copy)]
pub(in crate::bus) struct Clues<'a> {
    pub(in crate::bus) hints: &'a Hints,
    /// For each possible family, the pins that were given or named.
    pub(in crate::bus) named: &'a [Known],
    /// The same without the names, which may mislead.
    pub(in crate::bus) given: &'a [Known],
    /// The name of each line.
    pub(in crate::bus) names: &'a [&'a str],
}

/// Traffic with its inverted lines put right, and each line's edges at hand.
pub(super) struct Lines {
    pub(super) changes: Vec<Change>,
    /// For each line, the indexes of the changes that move it.
    edges: Vec<Vec<usize>>,
    pub(super) resolution: i64,
    pub(super) end: i64,
    pub(super) is_inverted: bool,
}

impl Lines {
    pub(super) fn new(traffic: Traffic) -> Self {
        let upright =
            |change: &Change| Change { levels: change.levels ^ traffic.inverted, ..*change };
        let changes: Vec<_> = traffic.changes.iter().map(upright).collect();
        let (mut edges, all) = (vec![Vec::new(); traffic.lines], mask_of(0..traffic.lines));
        for (at, pair) in changes.windows(2).enumerate() {
            lines_of((pair[0].levels ^ pair[1].levels) & all)
                .for_each(|line| edges[line].push(at + 1));
        }
        Self {
            changes,
            edges,
            resolution: traffic.resolution,
            end: traffic.end,
            is_inverted: traffic.inverted != 0,
        }
    }

    pub(super) fn edges(&self, line: usize) -> &[usize] {
        &self.edges[line]
    }

    /// The edges that leave `line` at the level `high`.
    pub(super) fn edges_to(&self, line: usize, high: bool) -> impl Iterator<Item = usize> + '_ {
        let edges = self.edges(line);
        let is_late = edges.first().is_some_and(|&at| self.is_high(at, line) != high);
        edges.iter().copied().skip(is_late.into()).step_by(2)
    }

    pub(super) fn is_high(&self, at: usize, line: usize) -> bool {
        is_high(self.changes[at].levels, line)
    }

    pub(super) fn time(&self, at: usize) -> i64 {
        self.changes.get(at).map_or(self.end, |change| change.time)
    }

    /// The lines that have at least so many edges.
    pub(super) fn with_edges(&self, least: usize) -> u64 {
        mask_of((0..self.edges.len()).filter(|&line| self.edges[line].len() >= least))
    }

    /// The lines that change, the busiest first.
    pub(super) fn busiest(&self) -> Vec<usize> {
        let mut lines: Vec<_> = lines_of(self.with_edges(1)).collect();
        lines.sort_by_key(|&line| std::cmp::Reverse(self.edges[line].len()));
        lines
    }
}

/// The traffic, and what is known beforehand if it is of one family.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub(super) lines: &'a Lines,
    pub(super) clues: Clues<'a>,
    pub(super) known: &'a Known,
    /// Whether a display is taken to be there, as when the user names its chip.
    pub(super) is_expected: bool,
}

impl Scene<'_> {
    pub(super) fn dialect(&self) -> &'static Dialect {
        self.known.widest.chip().member().evidence().dialect
    }

    /// The lines without a role that have at least `edges` edges.
    pub(super) fn free(&self, edges: usize) -> u64 {
        self.lines.with_edges(edges) & !mask_of(self.known.channels())
    }

    /// The lines that could be `pin`.
    pub(super) fn candidates(&self, pin: Pin, edges: usize) -> u64 {
        if self.known.is_settled(pin) { mask_of(self.known.channel(pin)) } else { self.free(edges) }
    }

    /// The lines that change and are plainly named as selects.
    pub(super) fn named_selects(&self) -> u64 {
        let is_select = |&line: &usize| {
            let role = names::role(self.clues.names[line], self.known.family());
            matches!(role, Some((Role::Select(_), Firmness::Own | Firmness::Usual)))
        };
        mask_of(lines_of(self.lines.with_edges(2)).filter(is_select))
    }

    /// Whether `line` is named as one of I²C's.
    pub(super) fn is_named_for_i2c(&self, line: usize) -> bool {
        let mut words = self.clues.names[line].split(|c: char| !c.is_ascii_alphabetic());
        words.any(|word| word.eq_ignore_ascii_case("SCL") || word.eq_ignore_ascii_case("SDA"))
    }
}
