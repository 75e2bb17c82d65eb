//! From key reads to key events.

use super::{Key, Keys};

/// Something that a key did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// It went down.
    Press(Key),
    /// It came up.
    Release(Key),
    /// It has been down for [`KeyTiming::long_press_ms`].
    LongPress(Key),
    /// It is still down, [`KeyTiming::repeat_ms`] after its long press or last repeat.
    Repeat(Key),
}

impl Event {
    /// The key.
    pub const fn key(self) -> Key {
        let (Self::Press(key) | Self::Release(key) | Self::LongPress(key) | Self::Repeat(key)) =
            self;
        key
    }
}

/// When events come, in milliseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct KeyTiming {
    /// How long a change must last. It always takes two reads, however far apart.
    pub debounce_ms: u8,
    /// From a press to its long press; 0 for neither long presses nor repeats.
    pub long_press_ms: u16,
    /// Between repeats; 0 for none.
    pub repeat_ms: u16,
}

impl KeyTiming {
    /// 20 ms, which spans two of the chip's scans; a long press at 600 ms; a repeat every 150 ms.
    pub const DEFAULT: Self = Self { debounce_ms: 20, long_press_ms: 600, repeat_ms: 150 };
}

impl Default for KeyTiming {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Debounces each key by itself, and times long presses and repeats.
///
/// ```
/// use glasswork::keys::{Debouncer, Event, Key, Keys};
///
/// let key = Key::new(1, 0).unwrap();
/// let down = Keys::from_iter([key]);
/// let mut keys = Debouncer::default();
/// assert_eq!(keys.update(0, down).next(), None);
/// assert_eq!(keys.update(25, down).next(), Some(Event::Press(key)));
/// ```
#[derive(Clone, Debug)]
pub struct Debouncer {
    timing: KeyTiming,
    last_ms: u32,
    pressed: Keys,
    /// Keys whose last read disagreed with `pressed`.
    changing: Keys,
    /// Pressed keys that have had their long press.
    held: Keys,
    timers: [Timers; Key::COUNT as usize],
}

#[derive(Clone, Copy, Debug)]
struct Timers {
    changing_ms: u8,
    /// Until the next long press or repeat; 0 if none is to come.
    due_ms: u16,
}

impl Debouncer {
    /// No key is down.
    pub const fn new(timing: KeyTiming) -> Self {
        Self {
            timing,
            last_ms: 0,
            pressed: Keys::NONE,
            changing: Keys::NONE,
            held: Keys::NONE,
            timers: [Timers { changing_ms: 0, due_ms: 0 }; Key::COUNT as usize],
        }
    }

    /// The keys that are down, debounced.
    pub const fn pressed(&self) -> Keys {
        self.pressed
    }

    /// Takes a read, made at `now_ms` on any clock that counts up and wraps at 2³². Call it about
    /// every 10 ms, and skip it when a read fails.
    ///
    /// Returns the events in the order of their keys, at most one for each.
    pub fn update(&mut self, now_ms: u32, read: Keys) -> impl Iterator<Item = Event> + use<> {
        let elapsed = u16::try_from(now_ms.wrapping_sub(self.last_ms)).unwrap_or(u16::MAX);
        self.last_ms = now_ms;
        let (was_pressed, was_held) = (self.pressed, self.held);
        let fired: Keys =
            Key::all().filter(|&key| self.advance(key, read.contains(key), elapsed)).collect();
        let pressed = self.pressed;
        fired.iter().map(move |key| match (was_pressed.contains(key), pressed.contains(key)) {
            (false, _) => Event::Press(key),
            (true, false) => Event::Release(key),
            (true, true) if was_held.contains(key) => Event::Repeat(key),
            (true, true) => Event::LongPress(key),
        })
    }

    /// Whether `key` has an event.
    fn advance(&mut self, key: Key, down: bool, elapsed: u16) -> bool {
        let Some(timers) = self.timers.get_mut(key.index()) else { return false };
        let (differs, differed) = (down != self.pressed.contains(key), self.changing.contains(key));
        self.changing.set(key, differs);
        timers.changing_ms = if differs && differed {
            timers.changing_ms.saturating_add(u8::try_from(elapsed).unwrap_or(u8::MAX))
        } else {
            0
        };
        if differs && differed && timers.changing_ms >= self.timing.debounce_ms {
            self.pressed.set(key, down);
            self.changing.set(key, false);
            self.held.set(key, false);
            timers.due_ms = if down { self.timing.long_press_ms } else { 0 };
            return true;
        }
        if timers.due_ms == 0 {
            return false;
        }
        if timers.due_ms > elapsed || differs {
            // A key that reads as up may be on its way to a release, so its event waits.
            timers.due_ms = timers.due_ms.saturating_sub(elapsed).max(1);
            return false;
        }
        // Counting from when it was due keeps the rate; after a long gap, missed repeats are dropped.
        let (late, period) = (elapsed - timers.due_ms, self.timing.repeat_ms);
        timers.due_ms = if late < period { period - late } else { period };
        self.held.set(key, true);
        true
    }
}

impl Default for Debouncer {
    fn default() -> Self {
        Self::new(KeyTiming::DEFAULT)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::Event::*;
    use super::*;

    const A: Key = Key::new(0, 0).unwrap();
    const B: Key = Key::new(4, 4).unwrap();

    /// Reads every `step` ms for a second from `start`, and gives the events with their times.
    fn events(
        timing: KeyTiming,
        start: u32,
        step: usize,
        down: impl Fn(u32, Key) -> bool,
    ) -> Vec<(u32, Event)> {
        let mut keys = Debouncer::new(timing);
        let mut found = Vec::new();
        for ms in (0..=1200).step_by(step) {
            let read = Key::all().filter(|&key| down(ms, key)).collect();
            found.extend(keys.update(start.wrapping_add(ms), read).map(|event| (ms, event)));
        }
        found
    }

    #[test]
    fn a_held_key_across_the_clocks_wrap() {
        let held = |ms, key| key == A && (100..1050).contains(&ms);
        assert_eq!(
            events(KeyTiming::DEFAULT, u32::MAX - 500, 10, held),
            [
                (120, Press(A)),
                (720, LongPress(A)),
                (870, Repeat(A)),
                (1020, Repeat(A)),
                (1070, Release(A))
            ]
        );
    }

    #[test]
    fn one_stray_or_all_ones_read_is_no_event_at_any_rate() {
        for step in [1, 10, 300] {
            for timing in [KeyTiming::DEFAULT, KeyTiming { debounce_ms: 0, ..KeyTiming::DEFAULT }] {
                assert_eq!(events(timing, 0, step, |ms, key| ms == 600 && key == A), []);
                assert_eq!(events(timing, 9000, step, |ms, _| ms == 0 || ms == 600), []);
            }
        }
    }

    #[test]
    fn a_chattering_key_does_not_hold_up_another() {
        let down = |ms, key| key == A && ms % 20 == 0 || key == B && (50..200).contains(&ms);
        assert_eq!(events(KeyTiming::DEFAULT, 0, 10, down), [(70, Press(B)), (220, Release(B))]);
    }

    #[test]
    fn one_dropped_read_neither_releases_nor_restarts_a_hold() {
        let timing = KeyTiming { repeat_ms: 0, ..KeyTiming::DEFAULT };
        let down = |ms, key| key == A && ms != 300;
        assert_eq!(events(timing, 0, 10, down), [(20, Press(A)), (620, LongPress(A))]);
    }

    #[test]
    fn long_presses_can_be_turned_off() {
        let timing = KeyTiming { long_press_ms: 0, ..KeyTiming::DEFAULT };
        assert_eq!(events(timing, 0, 10, |_, key| key == B), [(20, Press(B))]);
    }
}
