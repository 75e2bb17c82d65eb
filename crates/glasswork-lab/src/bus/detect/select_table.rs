//! Works out how a graphic module's select lines pick its chips.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use glasswork::ks0108::{Command, Module};
use glasswork_model::Pin;

use super::Scene;
use super::cycles::{Action, Cycle};
use crate::bus::lines::{is_high, lines_of, mask_of, median};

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
const ALWAYS_SELECTED: Module = module(0, &[0], None);

/// A module and its select lines.
pub(super) struct Selects {
    pub(super) module: Module,
    pub(super) lines: Vec<usize>,
    /// Whether data has gone to more than one set of chips, or the hints leave nothing to learn.
    pub(super) has_switched: bool,
    pub(super) assumptions: Vec<String>,
}

/// What the host did under one pattern of select levels.
#[derive(Clone, Copy, Default)]
struct Use {
    cycles: usize,
    reads: usize,
    writes: usize,
    /// Writes that differ from the one before.
    detail: usize,
    last_written: Option<u8>,
    sets_page: bool,
    sets_up: bool,
    /// The time of the first write.
    first: Option<i64>,
}

impl Use {
    fn add(&mut self, cycle: &Cycle) {
        self.cycles += usize::from(cycle.action != Action::Junk);
        match cycle.action {
            Action::Write(byte) => {
                self.writes += 1;
                self.detail +=
                    usize::from(self.last_written.replace(byte).is_some_and(|b| b != byte));
                self.first.get_or_insert(cycle.pulse.fell);
            }
            Action::Read | Action::Status => self.reads += 1,
            Action::Instruction(Command::Page(_)) => self.sets_page = true,
            Action::Instruction(Command::Display(_) | Command::StartLine(_)) => self.sets_up = true,
            _ => {}
        }
    }

    fn merge(&mut self, other: &Self) {
        self.cycles += other.cycles;
        self.reads += other.reads;
        self.writes += other.writes;
        self.detail += other.detail;
        self.sets_page |= other.sets_page;
        self.sets_up |= other.sets_up;
        self.first = self.first.into_iter().chain(other.first).min();
    }
}

/// The use of each pattern of some lines.
struct Uses([Use; 16]);

impl Uses {
    /// Cycles that `module` sends to no chip, and reads from several at once.
    fn faults(&self, module: Module) -> usize {
        let faults = |(used, levels): (&Use, u8)| match module.selected(levels).count_ones() {
            0 => used.cycles,
            1 => 0,
            _ => used.reads,
        };
        self.0.iter().zip(0..).map(faults).sum()
    }

    /// Cycles that `module` sends to several chips.
    fn broadcasts(&self, module: Module) -> usize {
        let shared =
            self.0.iter().zip(0..).filter(|&(_, levels)| module.selected(levels).count_ones() > 1);
        shared.map(|(used, _)| used.cycles).sum()
    }

    /// How many chips of `module` are never addressed, or if `alone`, never by themselves.
    fn unused(&self, module: Module, alone: bool) -> u32 {
        let sets = self.0.iter().zip(0..).filter(|(used, _)| used.cycles > 0);
        let sets = sets.map(|(_, levels)| module.selected(levels));
        let used = sets.filter(|set| !alone || set.is_power_of_two()).fold(0, |all, set| all | set);
        (module.all() & !used).count_ones()
    }

    /// Whether both of two lines low selects a third chip, and not both of two at once. A third chip
    /// is set up like the others and gets a picture of its own; broadcasts mostly set up and clear.
    fn has_third_chip(&self) -> bool {
        let [both, a, b] = [self.0[0], self.0[1], self.0[2]];
        let alike = [both, a, b].iter().all(|used| used.writes > 0 && used.sets_page);
        let own_picture = both.detail > 2 && both.writes * 8 >= a.writes.min(b.writes);
        alike && if both.sets_up { a.sets_up && b.sets_up } else { own_picture }
    }

    /// The tables for `lines` lines, the likelier first.
    fn tables(&self, lines: usize, rest_high: bool) -> Vec<Module> {
        let Some(&[high, low]) = SEPARATE.get(lines.wrapping_sub(1)) else {
            return vec![ALWAYS_SELECTED];
        };
        let mut tables = if rest_high { vec![low, high] } else { vec![high, low] };
        if lines == 1 {
            tables.push(Module::ONE_SELECT_128);
        } else if lines == 2 {
            // Hosts draw from left to right, wherever in that round the capture starts.
            let rising = (0..3).filter(|&n| self.0[n].first < self.0[(n + 1) % 3].first);
            let swapped = rising.count() == 2;
            let decoded = if swapped { Module::DECODED_SWAPPED_192 } else { Module::DECODED_192 };
            tables.insert(if self.has_third_chip() { 0 } else { 2 }, decoded);
            tables.push(Module::DECODED_256);
        }
        tables
    }
}

/// The best table for the named select lines and any of `offered`.
pub(super) fn choose(scene: &Scene, cycles: &[Cycle], offered: &[usize]) -> Option<Selects> {
    let fixed = scene.hints.hardware.and_then(|hardware| hardware.graphic());
    let named = Pin::MODULE_SELECTS.map(|pin| scene.known.channel(pin));
    let mask = mask_of(offered.iter().copied().chain(named.into_iter().flatten()));
    let mut by_levels: BTreeMap<u64, Use> = BTreeMap::new();
    cycles
        .iter()
        .for_each(|cycle| by_levels.entry(cycle.pulse.levels & mask).or_default().add(cycle));
    let uses = |lines: &[usize]| {
        let mut uses = Uses([Use::default(); 16]);
        by_levels.iter().for_each(|(&levels, used)| uses.0[pattern(levels, lines)].merge(used));
        uses
    };

    let switches = switch_counts(cycles, mask);
    // A decoder's inputs switch about equally often.
    let is_even = |lines: &[usize]| {
        lines.iter().all(|&a| lines.iter().all(|&b| switches[a] * 3 >= switches[b]))
    };

    let tolerated = cycles.len() / 500 + usize::from(cycles.len() > 16);
    let mut options = Vec::new();
    for subset in 0..1_u64 << offered.len() {
        let Some(lines) = seat(scene, lines_of(subset).map(|n| offered[n])) else { continue };
        let uses = uses(&lines);
        let tables = fixed.map_or_else(|| uses.tables(lines.len(), false), |module| vec![module]);
        for module in tables.into_iter().filter(|module| usize::from(module.lines()) == lines.len())
        {
            // With three lines, the wrong polarity reads as writes to two chips at a time.
            let never_alone = uses.unused(module, lines.len() > 2);
            // A line that only the traffic suggests has to earn its place.
            let is_earned =
                never_alone == 0 && (module.chips() <= module.lines() || is_even(&lines));
            if subset == 0 || fixed.is_some() || is_earned {
                let faults = uses.faults(module);
                let cost = (
                    faults.saturating_sub(tolerated),
                    Reverse(lines.len()),
                    never_alone,
                    faults / 2,
                );
                let span =
                    lines.iter().max().zip(lines.iter().min()).map(|(last, first)| last - first);
                let activity: usize = lines.iter().map(|&line| switches[line]).sum();
                let plainness = (module.chips(), uses.broadcasts(module), span, Reverse(activity));
                options.push(((cost, plainness), lines.clone(), module));
            }
        }
    }
    let (((cost, _), lines, _), options) =
        (options.iter().min_by_key(|option| option.0)?.clone(), options);

    let (uses, rest) = (uses(&lines), resting_level(scene, cycles, &lines));
    let is_best =
        |module: &Module| options.iter().any(|o| o.0.0 == cost && o.1 == lines && o.2 == *module);
    let tables =
        fixed.map_or_else(|| uses.tables(lines.len(), rest == Some(true)), |module| vec![module]);
    let equals: Vec<_> = tables.into_iter().filter(is_best).collect();
    let module = *equals.first()?;
    let mut assumptions: Vec<_> =
        fixed.is_none().then(|| assumption(&equals, rest)).flatten().into_iter().collect();
    if lines.iter().filter(|&&line| offered.contains(&line)).count() > 1 {
        assumptions
            .push("assumed that the lower select channel is CS1; --pins sets the order".into());
    }
    let has_switched = fixed.is_some() || uses.0.iter().filter(|used| used.writes > 0).count() > 1;
    Some(Selects { module, lines, has_switched, assumptions })
}

/// The named lines in their places and `found` in the others, if that leaves no gap and none over.
fn seat(scene: &Scene, mut found: impl Iterator<Item = usize>) -> Option<Vec<usize>> {
    let known = scene.known;
    let line = |&pin: &Pin| if known.is_settled(pin) { known.channel(pin) } else { found.next() };
    let lines: Vec<_> = known.widest.selects().iter().map_while(line).collect();
    (lines.len() >= known.selects() && found.next().is_none()).then_some(lines)
}

/// How often each line of `mask` differs from one cycle to the next.
fn switch_counts(cycles: &[Cycle], mask: u64) -> [usize; 64] {
    let mut counts = [0; 64];
    for pair in cycles.windows(2) {
        lines_of((pair[0].pulse.levels ^ pair[1].pulse.levels) & mask)
            .for_each(|line| counts[line] += 1);
    }
    counts
}

fn pattern(levels: u64, lines: &[usize]) -> usize {
    lines.iter().rev().fold(0, |pattern, &line| pattern << 1 | usize::from(is_high(levels, line)))
}

/// The level at which all of `lines` rest between cycles, or failing that before the first cycle.
fn resting_level(scene: &Scene, cycles: &[Cycle], lines: &[usize]) -> Option<bool> {
    let (mask, first) = (mask_of(lines.iter().copied()), cycles.first()?.pulse.rose);
    // Shorter stays come from setting one line after the other.
    let long = median(cycles.windows(2).map(|pair| pair[1].pulse.fell - pair[0].pulse.fell)) / 4;
    let mut stays = scene.changes.chunk_by(|a, b| (a.levels ^ b.levels) & mask == 0).peekable();
    let (mut rested, mut before) = ([0_i64; 2], None);
    while let Some([from, ..]) = stays.next() {
        let length = stays.peek().map_or(scene.end, |next| next[0].time) - from.time;
        let high = from.levels & mask != 0;
        if length <= long || high && from.levels & mask != mask {
            continue;
        }
        if from.time < first {
            before = Some(high);
        } else {
            rested[usize::from(high)] += length;
        }
    }
    match rested {
        [0, 0] => before,
        [low, high] if high / 4 > low => Some(true),
        [low, high] if low / 4 > high => Some(false),
        _ => None,
    }
}

/// What taking the first of the `equals` assumes.
fn assumption(equals: &[Module], rest: Option<bool>) -> Option<String> {
    let module = *equals.first()?;
    let separate = |module: &Module| SEPARATE.iter().any(|pair| pair.contains(module));
    let said = if module == ALWAYS_SELECTED {
        "found no select line that switches, and assumed a single chip".into()
    } else if !separate(&module) {
        format!("assumed that the selects are decoded to {} chips", module.chips())
    } else if equals.get(1).is_some_and(separate) {
        let level = if module.levels(0) == Some(0) { "high" } else { "low" };
        let reason = match rest {
            Some(true) => ", since they rest high",
            Some(false) => ", since they rest low",
            None => ", as on most modules",
        };
        format!("either select polarity fits; assumed active {level}{reason}, with CS1 on the left")
    } else if equals.len() > 1 && module.levels(0) != Some(0) {
        "assumed that both selects low reaches two chips at once, not a third".into()
    } else {
        return None;
    };
    Some(format!("{said}; --panel names another module"))
}
