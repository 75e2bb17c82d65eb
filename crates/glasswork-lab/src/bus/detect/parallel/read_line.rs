//! Finds R/W: the line that is high for polls of the status, and for reads that follow an address.

use std::cmp::Reverse;

use glasswork_model::Pin;

use super::cycles::{Core, Pulse, varying};
use crate::bus::detect::scene::Scene;
use crate::bus::lines::{is_high, lines_of, mask_of};
use crate::evidence::Action;
use crate::evidence::odds::{PATTERN, most, nearly_all};

/// The bits of a status that no chip sets.
const NEVER_SET: u8 = 0x4F;

/// A line that may be R/W, or none.
pub(super) struct Candidate {
    pub(super) line: Option<usize>,
    /// Whether what it reads must match RAM before it is believed. Long runs of reads may be a select's.
    pub(super) needs_proof: bool,
}

/// What a line makes of the cycles if it is R/W.
#[derive(Default)]
struct Reads {
    polls: usize,
    /// The polls whose byte is a status, and those whose byte is one on the lines that the host let go.
    statuses: usize,
    partly_held: usize,
    /// Instructions and writes, and those that come straight after a poll.
    sent: usize,
    polled: usize,
    reads: usize,
    /// Runs of reads, and those that follow an instruction.
    runs: usize,
    addressed: usize,
}

impl Reads {
    fn of(core: Core, pulses: &[Pulse], line: usize) -> Self {
        let (mut seen, mut before, mut written, mut polled) = (Self::default(), None, 0, None);
        for (n, pulse) in pulses.iter().enumerate() {
            let (action, byte) =
                (core.action(pulse.levels, Some(line)), core.db.byte(pulse.levels));
            match action {
                Action::Poll => {
                    // Lines that the host does not release keep their last byte, its next, or a fixed one.
                    let (stray, next) = (byte & NEVER_SET, pulses.get(n + 1));
                    let next = next.filter(|next| !is_high(next.levels, line));
                    let is_last = next.is_some();
                    let next = next.map_or(0, |next| core.db.byte(next.levels));
                    let is_fixed = polled.replace(stray) == Some(stray);
                    seen.polls += 1;
                    seen.statuses += usize::from(stray == 0);
                    seen.polled += usize::from(is_last);
                    seen.partly_held +=
                        usize::from(stray & !written == 0 || stray & !next == 0 || is_fixed);
                    continue;
                }
                Action::Read if before == Some(Action::Read) => seen.reads += 1,
                Action::Read => {
                    (seen.reads, seen.runs) = (seen.reads + 1, seen.runs + 1);
                    seen.addressed += usize::from(before.is_some_and(Action::is_instruction));
                }
                Action::Instruction(_) | Action::Write(_) => {
                    (written, seen.sent) = (byte, seen.sent + 1)
                }
            }
            before = Some(action);
        }
        seen
    }
}

/// The likeliest first.
pub(super) fn candidates(scene: &Scene, core: Core, pulses: &[Pulse]) -> Vec<Candidate> {
    if scene.known.is_settled(Pin::Rw) {
        return vec![Candidate { line: scene.known.channel(Pin::Rw), needs_proof: false }];
    }
    let judge = |line: usize| {
        let Reads { polls, statuses, partly_held, sent, polled, reads, runs, addressed } =
            Reads::of(core, pulses, line);
        // Held lines can spell anything, so such polls have to come where a host's do.
        let statuses = if most(polled, sent) { partly_held } else { statuses };
        let follows_addresses = addressed > 0 && nearly_all(addressed + 1, runs);
        let is_sound =
            nearly_all(statuses + 1, polls) && (statuses >= PATTERN || follows_addresses);
        // A dummy read and a real one make a read-modify-write.
        let modifies = follows_addresses
            && runs >= PATTERN
            && nearly_all(2 * runs, reads)
            && most(reads, 3 * runs);
        let needs_proof = !modifies && statuses < reads.max(PATTERN);
        // Any line that is high for a while has its share of the polls, but only R/W falls after each.
        let polled = if statuses >= PATTERN { polled } else { 0 };
        is_sound.then_some((Reverse(polled), needs_proof, Reverse(reads), line))
    };
    let mut found: Vec<_> =
        lines_of(scene.free(1) & varying(pulses) & !core.mask()).filter_map(judge).collect();
    found.sort_unstable();
    let found = found
        .into_iter()
        .map(|(_, needs_proof, _, line)| Candidate { line: Some(line), needs_proof });
    found.chain([Candidate { line: None, needs_proof: false }]).collect()
}

/// The lines of `free` that are high, with RS low, before most of the cycles in which they are low. One of
/// them is R/W if the host polls, whatever its polls leave on the data lines.
pub(super) fn pollers(pulses: &[Pulse], rs: usize, free: u64) -> u64 {
    let mut polled = [0; 64];
    for pair in pulses.windows(2).filter(|pair| !is_high(pair[0].levels, rs)) {
        lines_of(pair[0].levels & !pair[1].levels & free).for_each(|line| polled[line] += 1);
    }
    let low = |line| pulses.iter().filter(|pulse| !is_high(pulse.levels, line)).count();
    mask_of(lines_of(free).filter(|&line| polled[line] >= PATTERN && most(polled[line], low(line))))
}
