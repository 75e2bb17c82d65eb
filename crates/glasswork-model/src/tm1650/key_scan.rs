//! The scan between the keys and a key read.

use glasswork::keys::{Key, Keys};
use glasswork::tm1650::KeyMatrix;

/// TKS, typically.
const SCAN_NS: i64 = 40_000_000;
/// KI1 and KI2 together, as a key's bit.
const PAIR: u8 = 7;

/// The key that is down, and the code that the chip holds. Two scans in a row must agree.
#[derive(Clone, Debug)]
pub(super) struct KeyScan {
    /// The one of the keys that wins.
    pressed: Option<Key>,
    /// What the last scan saw.
    seen: Option<Key>,
    pub(super) code: u8,
    /// A key has been found since the last read.
    pub(super) is_flagged: bool,
    /// The time up to which all this is right.
    time: Option<i64>,
}

impl KeyScan {
    pub(super) const fn new() -> Self {
        Self { pressed: None, seen: None, code: KeyMatrix::NO_KEY, is_flagged: false, time: None }
    }

    /// A pair wins, then the key that was down first, then the lowest code.
    pub(super) fn press(&mut self, matrix: KeyMatrix, keys: Keys) {
        let has = |dig, ki| matrix.key(dig, ki).is_some_and(|key| keys.contains(key));
        let pairs = (1..=4).filter(|&dig| has(dig, 1) && has(dig, 2));
        let all = keys.iter().chain(pairs.filter_map(|dig| matrix.key(dig, PAIR + 1)));
        let rank = |&key: &Key| (key.bit() != PAIR, Some(key) != self.pressed, matrix.code(key));
        self.pressed = all.filter(|&key| matrix.lines(key).is_some()).min_by_key(rank);
    }

    /// Runs the scan up to `time`, if it `is_running`. Call it before the keys or that change.
    pub(super) fn advance(&mut self, matrix: KeyMatrix, time: i64, is_running: bool) {
        let since = self.time.replace(time).unwrap_or(time);
        let scans = time.div_euclid(SCAN_NS) - since.div_euclid(SCAN_NS);
        for _ in 0..if is_running { scans.min(2) } else { 0 } {
            if core::mem::replace(&mut self.seen, self.pressed) == self.pressed {
                let code = self.pressed.and_then(|key| matrix.code(key));
                self.is_flagged |= code.is_some_and(|code| code != self.code);
                self.code = code.unwrap_or(self.code & !KeyMatrix::DOWN);
            }
        }
    }
}

/// Whether `code` is that of a key on KI1 to KI4, which ends a standby.
pub(super) fn wakes(matrix: KeyMatrix, code: u8) -> bool {
    let keys = matrix.pressed(code).unwrap_or_default();
    keys.iter().any(|key| key.bit() < 4 || key.bit() == PAIR)
}
