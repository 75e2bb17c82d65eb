//! The latches between the keys and a key read.

use glasswork::keys::Keys;
use glasswork::tm1628::Spec;

/// A grid's or the key scan's share of a display cycle, nominally.
pub(super) const SLOT_NS: i64 = 500_000;

/// Whether the chip has more KS lines than the eight that fit in one slot.
pub(super) fn takes_two_cycles(spec: &Spec) -> bool {
    spec.keys.is_some_and(|matrix| matrix.read_len() > 4)
}

/// The keys as they are, and as the chip last saw them.
///
/// Keys are latched when a display cycle ends. A chip with ten KS lines needs two cycles for a scan:
/// KS1 to KS8, then KS9 and KS10. A press that spans no such moment is missed.
#[derive(Clone, Debug)]
pub(super) struct KeyScan {
    pub(super) pressed: Keys,
    pub(super) latched: Keys,
    pub(super) running: bool,
    two_cycles: bool,
    /// The time up to which `latched` is right.
    time: Option<i64>,
}

impl KeyScan {
    pub(super) fn new(spec: &Spec) -> Self {
        Self {
            pressed: Keys::NONE,
            latched: Keys::NONE,
            running: true,
            two_cycles: takes_two_cycles(spec),
            time: None,
        }
    }

    /// Runs the scan up to `time`. Call it before the keys, the grids or `running` change.
    pub(super) fn advance(&mut self, time: i64, grids: u8) {
        let cycle = |time: i64| time.div_euclid((i64::from(grids) + 1) * SLOT_NS);
        let (from, to) = (cycle(self.time.replace(time).unwrap_or(time)), cycle(time));
        if !self.running || to <= from {
            return;
        }
        let both = !self.two_cycles || to - from > 1;
        let mut bytes = [0; 5];
        for (n, byte) in bytes.iter_mut().enumerate() {
            let scanned = both || (n == 4) == (from & 1 == 1);
            *byte = if scanned { self.pressed } else { self.latched }.bytes()[n];
        }
        self.latched = Keys::from_bytes(&bytes);
    }
}
