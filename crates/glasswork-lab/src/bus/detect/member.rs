//! Picks the chip, among those that share a bus's framing.

use glasswork::tm1628::Spec;
use glasswork_capture::Change;
use glasswork_model::{Event, Findings, Observer, Rule, Severity};

use crate::bus::wiring::Wiring;
use crate::clean::Timed;
use crate::{Chip, Family};

/// The wiring with the chip that explains `changes` best: one, or one of each family that fits.
pub(super) fn best(wiring: &Wiring, changes: &[Change], resolution: i64) -> Vec<Wiring> {
    let changes = &wiring.cleaned(changes, resolution);
    let families = match wiring.hardware.chip().family() {
        Family::Tm1628 | Family::Tm1722 => three_wire_families(wiring, changes),
        family => vec![family],
    };
    families.into_iter().filter_map(|family| best_of(family, wiring, changes, resolution)).collect()
}

fn best_of(family: Family, wiring: &Wiring, changes: &[Timed], resolution: i64) -> Option<Wiring> {
    let mut members: Vec<_> = Chip::all().filter(|chip| chip.family() == family).collect();
    // What rests on no datasheet must be named: a TM1629 would take any noise for keys.
    members.retain(|chip| crate::Likeness::of(chip.name()).is_none());
    members.sort_by_key(|&chip| preference(chip));
    let mut best: Option<((u32, usize), Wiring)> = None;
    for chip in members {
        let wiring = wiring.with_chip(chip);
        let mut out = (Findings::with_resolution(resolution), Habits::default());
        wiring.play(changes.iter().copied(), &mut out);
        let (findings, habits) = out;
        // The TM1628 family comes in order of strictness. In the others no member is laxest on every rule.
        let errors = findings.iter().filter(|finding| finding.severity == Severity::Error);
        let accusations = if family == Family::Tm1628 { 0 } else { errors.count() };
        let cost = (misfit(chip, &findings, &habits), accusations);
        if best.as_ref().is_none_or(|best| cost < best.0) {
            best = Some((cost, wiring));
        }
        if cost == (0, 0) {
            break;
        }
    }
    best.map(|best| best.1)
}

/// Among equals the first is taken. A small chip comes late, since it would hide later writes.
fn preference(chip: Chip) -> (bool, u32, u32) {
    match chip {
        Chip::Tm1628(spec) => (is_small(spec), spec.clock_pulse_ns, spec.read_wait_ns),
        _ => (chip.name() != chip.family().name(), 0, 0),
    }
}

/// Whether the chip lacks some of the 7 × 10 segments that the others have.
fn is_small(spec: &Spec) -> bool {
    spec.ram_len < 14 || spec.segments(4) & 0x3FF != 0x3FF
}

/// How much of the traffic `chip` leaves unexplained. Each kind of misfit counts once.
fn misfit(chip: Chip, findings: &Findings, habits: &Habits) -> u32 {
    let found = |rule| findings.get(rule).is_some();
    let (short_read, unwired) = match chip {
        Chip::Tm1628(spec) => (
            spec.keys.is_some_and(|keys| (1..keys.read_len().into()).contains(&habits.key_bytes)),
            is_small(spec) && habits.segments & !spec.segments(4) != 0,
        ),
        _ => (false, false),
    };
    let costs = [
        (found(Rule::UndefinedCommand), 4),
        (found(Rule::PastEndOfRam), 3),
        (habits.lost, 3),
        (found(Rule::LongKeyRead), 3),
        (found(Rule::ImpossibleKeys), 3),
        (found(Rule::MissingCommand), 2),
        (unwired, 2),
        (short_read, 1),
    ];
    costs.iter().filter(|cost| cost.0).map(|cost| cost.1).sum()
}

/// The TM1628 or the TM1722, or both if nothing tells them apart.
fn three_wire_families(wiring: &Wiring, changes: &[Timed]) -> Vec<Family> {
    /// The addresses that reach a pin of the TM1722.
    const WIRED: u16 = 0xCCCC;
    let mut habits = Habits::default();
    wiring
        .with_chip(Chip::Tm1722(&glasswork::tm1722::Spec::TM1722))
        .play(changes.iter().copied(), &mut habits);
    let sent = |codes: &[u8]| i32::from(codes.iter().any(|&code| habits.sent[usize::from(code)]));
    let range = |first: u8, last: u8| sent(&(first..=last).collect::<Vec<_>>());

    // 88H to 8FH are valid on a TM1722 too, but turn it off.
    let for_tm1628 = 8 * range(0x01, 0x03) + 8 * sent(&[0x42, 0x46]) + 7 * range(0x88, 0x8F);
    let for_tm1722 =
        8 * sent(&[0x10, 0x20, 0x30]) + 8 * sent(&[0x41, 0x45]) + 14 * range(0x90, 0x9F);
    let by_address = match habits.lit_addresses {
        lit if lit & !WIRED != 0 => -10,
        lit => lit.count_ones().min(4) as i32,
    };
    match for_tm1722 + by_address - for_tm1628 {
        3.. => vec![Family::Tm1722],
        ..=-3 => vec![Family::Tm1628],
        _ => vec![Family::Tm1628, Family::Tm1722],
    }
}

/// What the host did, beyond what findings tell.
struct Habits {
    /// The commands that came in frames of whole bytes.
    sent: [bool; 256],
    code: Option<u8>,
    clocks: u32,
    /// The longest key read.
    key_bytes: u32,
    /// The first 16 addresses that were given anything but 0.
    lit_addresses: u16,
    /// The bits set in any grid's word.
    segments: u16,
    /// Data other than 0 went nowhere.
    lost: bool,
}

impl Default for Habits {
    fn default() -> Self {
        Self {
            sent: [false; 256],
            code: None,
            clocks: 0,
            key_bytes: 0,
            lit_addresses: 0,
            segments: 0,
            lost: false,
        }
    }
}

impl Observer for Habits {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        match event {
            Event::Command { code, .. } => (self.code, self.clocks) = (Some(code), 0),
            Event::Write { address: address @ 0..16, value: value @ 1.., .. } => {
                self.lit_addresses |= 1 << address;
                self.segments |= u16::from(value) << (address % 2 * 8);
            }
            Event::Dropped(value) => self.lost |= value != 0,
            Event::Keys(_) => self.key_bytes = self.key_bytes.max(self.clocks / 8),
            Event::End => {
                if let Some(code) = self.code.take() {
                    self.sent[usize::from(code)] = true;
                }
            }
            _ => {}
        }
    }

    fn flag(&mut self, _: i64, rule: Rule) {
        if rule == Rule::PartialField {
            self.code = None;
        }
    }

    fn interval(&mut self, _: i64, rule: Rule, _: i64, _: i64) {
        self.clocks += u32::from(rule == Rule::ClkPeriod);
    }
}
