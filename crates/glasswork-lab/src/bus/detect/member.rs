//! Picks the chip, among the members of a family.

use glasswork_capture::Change;
use glasswork_model::{Event, Findings, Observer, Rule, Severity};

use crate::Chip;
use crate::bus::pinout::Pinout;

/// How badly a chip suits the traffic. The first field that differs decides.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    /// The kinds of thing that it cannot have done: commands, addresses and keys that it lacks.
    impossible: usize,
    /// Those that it would have ignored: a relative's commands, and segments that it lacks.
    ignored: usize,
    has_more_keys: bool,
    /// The limits that the host would have broken.
    accusations: usize,
}

/// The pinout with the member of its family that explains `changes` best.
pub(super) fn best(pinout: &Pinout, changes: &[Change], resolution: i64) -> Pinout {
    let family = pinout.hardware.chip().family();
    let changes = pinout.cleaned(changes, resolution);
    let mut members: Vec<_> = Chip::all().filter(|chip| chip.family() == family).collect();
    // What rests on no datasheet must be named: a TM1629 would take any noise for keys.
    members.retain(|chip| crate::Likeness::of(chip.name()).is_none());
    // Among equals the first is taken. A small chip comes late, since it would hide later writes.
    members.sort_by_key(|&chip| {
        let traits = chip.member().evidence().traits;
        let is_relative = traits.strictness.is_none() && chip != family.namesake();
        (traits.only_segments.is_some(), traits.strictness, is_relative)
    });
    let mut best: Option<(Misfit, Chip)> = None;
    for chip in members {
        let mut out = (Findings::with_resolution(resolution), Usage::default());
        pinout.with_chip(chip).play(changes.iter().copied(), &mut out);
        let misfit = misfit(chip, &out.0, &out.1);
        if best.is_none_or(|best| misfit < best.0) {
            best = Some((misfit, chip));
        }
        if misfit == Misfit::default() {
            break;
        }
    }
    best.map_or_else(|| pinout.clone(), |best| pinout.with_chip(best.1))
}

fn misfit(chip: Chip, findings: &Findings, usage: &Usage) -> Misfit {
    use Rule::{ImpossibleKeys, LongKeyRead, MissingCommand, PastEndOfRam, UndefinedCommand};
    let traits = chip.member().evidence().traits;
    let found = |rules: &[Rule]| rules.iter().filter_map(|&rule| findings.get(rule)).count();
    let is_unwired = traits.only_segments.is_some_and(|wired| usage.segments & !wired != 0);
    let errors = findings.iter().filter(|finding| finding.severity == Severity::Error);
    Misfit {
        impossible: found(&[UndefinedCommand, PastEndOfRam, LongKeyRead, ImpossibleKeys])
            + usize::from(usage.has_lost_data),
        ignored: found(&[MissingCommand]) + usize::from(is_unwired),
        has_more_keys: (1..traits.key_bytes).contains(&usage.key_bytes),
        // Where the members come in order of strictness, the first is accused least.
        accusations: if traits.strictness.is_some() { 0 } else { errors.count() },
    }
}

/// What the host did, beyond what findings tell.
#[derive(Default)]
struct Usage {
    /// Since the last command.
    clocks: u32,
    /// The longest key read.
    key_bytes: u32,
    /// The bits set in any grid's word.
    segments: u16,
    /// Data other than 0 went nowhere.
    has_lost_data: bool,
}

impl Observer for Usage {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        if let Event::Command { .. } = event {
            self.clocks = 0;
        } else if let Event::Write { address, value, .. } = event {
            self.segments |= u16::from(value) << (address % 2 * 8);
        } else if let Event::Dropped(value) = event {
            self.has_lost_data |= value != 0;
        } else if let Event::Keys(_) = event {
            self.key_bytes = self.key_bytes.max(self.clocks / 8);
        }
    }

    fn interval(&mut self, _: i64, rule: Rule, _: i64, _: i64) {
        self.clocks += u32::from(rule == Rule::ClkPeriod);
    }
}
