//! Works out how a graphic module's select lines pick its chips.

use std::cmp::Reverse;

use glasswork::ks0108::Module;
use glasswork_model::Pin;

use super::cycles::Cycle;
use super::select_use::{Usage, Uses};
use crate::bus::detect::scene::Scene;
use crate::bus::lines::{lines_of, mask_of};
use crate::evidence::odds::{PATTERN, SMALLEST_PICTURE};

const fn module(lines: u8, select: &[u8], idle: Option<u8>) -> Module {
    Module::new(lines, select, idle).unwrap().with_separate_selects()
}

/// Modules with a line for each chip, active high and active low.
const SEPARATE: [[Module; 2]; 4] = [
    [module(1, &[1], Some(0)), module(1, &[0], Some(1))],
    [Module::ACTIVE_HIGH_128, Module::ACTIVE_LOW_128],
    [Module::ACTIVE_HIGH_192, Module::ACTIVE_LOW_192],
    [module(4, &[1, 2, 4, 8], Some(0)), module(4, &[14, 13, 11, 7], Some(15))],
];
pub(super) const ALWAYS_SELECTED: Module = module(0, &[0], None);

pub(super) fn has_a_line_for_each_chip(module: &Module) -> bool {
    SEPARATE.iter().any(|pair| pair.contains(module))
}

/// A module's select lines, and the tables that suit them.
pub(super) struct Selects {
    pub(super) lines: Vec<usize>,
    /// They fit equally, and the likeliest is first.
    pub(super) modules: Vec<Module>,
    /// Whether data has gone to more than one set of chips, or the hints leave nothing to learn.
    pub(super) has_switched: bool,
}

/// How badly a table suits the traffic. The first field that differs decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    /// Cycles that reach no chip and reads from several, beyond the few that any start-up makes.
    habitual_faults: usize,
    /// A line that switches in step with the cycles is there for a reason.
    lines: Reverse<usize>,
    unused_chips: u32,
    /// One fault alone may be the lines settling.
    pairs_of_faults: usize,
}

/// Among lines that suit the traffic equally, how far-fetched a choice is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Oddness {
    chips: u8,
    broadcasts: usize,
    /// People clip the selects to neighbouring channels.
    channels_apart: usize,
    switches: Reverse<usize>,
}

struct Candidate {
    misfit: Misfit,
    oddness: Oddness,
    lines: Vec<usize>,
    module: Module,
}

/// The best tables for the named select lines and any of `offered`.
pub(super) fn choose(scene: &Scene, cycles: &[Cycle], offered: &[usize]) -> Option<Selects> {
    let fixed = scene.clues.hints.hardware.and_then(|hardware| hardware.graphic());
    let named = Pin::MODULE_SELECTS.into_iter().filter_map(|pin| scene.known.channel(pin));
    let usage = Usage::new(cycles, mask_of(offered.iter().copied().chain(named)));
    // One for each sweep of a chip's RAM, and one at the start.
    let tolerated = cycles.len() / 512 + usize::from(cycles.len() > SMALLEST_PICTURE);

    let mut candidates = Vec::new();
    for subset in 0..1_u64 << offered.len() {
        let Some(lines) = seat(scene, lines_of(subset).map(|n| offered[n])) else { continue };
        let uses = usage.of(&lines);
        let switches = || lines.iter().map(|&line| usage.switches[line]);
        // A decoder's inputs switch about equally often.
        let is_even = switches().min().map(|least| least * PATTERN) >= switches().max();
        let modules = fixed.map_or_else(|| tables(&uses, lines.len()), |module| vec![module]);
        for module in modules.into_iter().filter(|m| usize::from(m.lines()) == lines.len()) {
            // With three lines, the wrong polarity reads as writes to two chips at a time.
            let (unused_chips, faults) =
                (uses.unused(module, lines.len() > 2), uses.faults(module));
            // A line that only the traffic suggests has to earn its place.
            let is_earned = unused_chips == 0 && (module.chips() <= module.lines() || is_even);
            if subset != 0 && fixed.is_none() && !is_earned {
                continue;
            }
            let misfit = Misfit {
                habitual_faults: faults.saturating_sub(tolerated),
                lines: Reverse(lines.len()),
                unused_chips,
                pairs_of_faults: faults / 2,
            };
            let ends = lines.iter().max().zip(lines.iter().min());
            let oddness = Oddness {
                chips: module.chips(),
                broadcasts: uses.broadcasts(module),
                channels_apart: ends.map_or(0, |(last, first)| last - first),
                switches: Reverse(switches().sum()),
            };
            candidates.push(Candidate { misfit, oddness, lines: lines.clone(), module });
        }
    }
    let best = candidates.iter().min_by_key(|each| (each.misfit, each.oddness))?;
    let equals =
        candidates.iter().filter(|each| each.misfit == best.misfit && each.lines == best.lines);
    Some(Selects {
        modules: equals.map(|each| each.module).collect(),
        has_switched: fixed.is_some() || usage.of(&best.lines).has_switched(),
        lines: best.lines.clone(),
    })
}

/// The tables for so many lines, the likelier first.
fn tables(uses: &Uses, lines: usize) -> Vec<Module> {
    let Some(separate) = SEPARATE.get(lines.wrapping_sub(1)) else { return vec![ALWAYS_SELECTED] };
    let mut tables = separate.to_vec();
    if lines == 1 {
        tables.push(Module::ONE_SELECT_128);
    } else if lines == 2 {
        let decoded =
            if uses.counts_upwards() { Module::DECODED_SWAPPED_192 } else { Module::DECODED_192 };
        tables.insert(if uses.has_third_chip() { 0 } else { 2 }, decoded);
        tables.push(Module::DECODED_256);
    }
    tables
}

/// The named lines in their places and `found` in the others, if that leaves no gap and none over.
fn seat(scene: &Scene, mut found: impl Iterator<Item = usize>) -> Option<Vec<usize>> {
    let known = scene.known;
    let line = |&pin: &Pin| if known.is_settled(pin) { known.channel(pin) } else { found.next() };
    let lines: Vec<_> = known.widest.selects().iter().map_while(line).collect();
    (lines.len() >= known.selects() && found.next().is_none()).then_some(lines)
}
