//! A pinout under which the traffic makes sense.

use glasswork_model::{Event, Observer};

use super::scene::Scene;
use crate::bus::pinout::Pinout;
use crate::evidence::odds::SKEW;

/// A pause this long after a write ends an update. It is the decoder's default settling time, so
/// waiting for it delays no screen.
pub(in crate::bus) const PAUSE: i64 = 20_000_000;

/// Something that the traffic left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::bus) enum Assumption {
    /// Of several segment chips, the one on the lower channel is on the left.
    LowerChannelIsLeft,
    LowerChannelIsCs1,
    /// No reads were found, so R/W is tied low.
    NeverReads,
    /// No select line switches.
    SingleChip,
    /// Two select lines are decoded to so many chips.
    Decoded(u8),
    /// Both selects low reaches two chips at once, not a third.
    Broadcast,
    /// Either select polarity fits.
    Polarity {
        is_active_high: bool,
        clue: PolarityClue,
    },
}

/// Why one of two select polarities was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::bus) enum PolarityClue {
    /// The selects rest at the other level between cycles.
    Rest,
    /// An address that is sent to both chips would otherwise reach neither.
    Addresses,
    /// The picture runs on from one chip to the next.
    Seam,
    /// The host sets both high before its first cycle.
    Start,
    /// Most modules have it.
    Usual,
}

pub(in crate::bus) struct Fit {
    pub(in crate::bus) pinout: Pinout,
    pub(in crate::bus) assumptions: Vec<Assumption>,
    /// Other displays on the same clock and data.
    pub(in crate::bus) others: Vec<Pinout>,
    /// Whether every chip has had its turn, so that more traffic is unlikely to change the guess.
    pub(in crate::bus) has_whole_update: bool,
    /// How many frames or cycles it accounts for.
    pub(super) explained: usize,
    pub(super) writes: Writes,
    /// What its account had to excuse.
    pub(super) doubts: Vec<&'static str>,
    /// Whether a name or hint points to this bus.
    pub(super) is_named: bool,
}

impl Fit {
    /// After `plenty` of writes, a bus that never pauses has shown enough.
    pub(super) fn new(scene: &Scene, pinout: Pinout, writes: Writes, plenty: usize) -> Self {
        let times: Vec<_> =
            writes.0.iter().map(|write| write.time).chain([scene.lines.end]).collect();
        let paused = times.windows(2).any(|pair| pair[1] - pair[0] >= PAUSE);
        Self {
            is_named: scene.known.is_settled(pinout.hardware.clock()),
            has_whole_update: paused || writes.0.len() >= plenty,
            assumptions: Vec::new(),
            others: Vec::new(),
            doubts: Vec::new(),
            explained: 0,
            pinout,
            writes,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Write {
    pub(super) time: i64,
    address: u16,
    value: u8,
}

/// Each write to RAM.
#[derive(Clone, Default)]
pub(super) struct Writes(pub(super) Vec<Write>);

impl Writes {
    /// Whether `other` holds nothing new, as when one line was recorded twice.
    pub(super) fn cover(&self, other: &Self) -> bool {
        let at_once = |write: &Write| {
            let from = self.0.partition_point(|own| own.time < write.time);
            self.0[from..].iter().take_while(|own| own.time == write.time).any(|own| own == write)
        };
        let in_step = |(a, b): (&Write, &Write)| {
            (a.time - b.time).abs() < SKEW && (a.address, a.value) == (b.address, b.value)
        };
        other.0.iter().all(at_once)
            || self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(in_step)
    }
}

impl Observer for Writes {
    fn event(&mut self, time: i64, _: u8, event: Event) {
        if let Event::Write { address, value, .. } = event {
            self.0.push(Write { time, address, value });
        }
    }
}
