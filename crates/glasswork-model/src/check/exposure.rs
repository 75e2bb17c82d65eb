//! Whether anyone would see the RAM that a display came on over.
//!
//! Most hosts turn the display on and then clear it, and few write the addresses that no glass is
//! wired to. Neither shows any junk.

use glasswork::panel::MAX_CHIPS;

use crate::{Event, Settings, ks0108};

/// Junk that is gone sooner is lost in the flicker of switching on; an LCD takes this long to darken.
const NOTICED_AFTER: i64 = 100_000_000;

#[derive(Clone, Copy, Debug, Default)]
struct Chip {
    written: [u64; 8],
    /// Whether the display was seen off, so that the capture has not missed its start-up.
    was_off: bool,
    /// Those of a graphic chip, whose pages on show have every address on the glass.
    graphic: Option<ks0108::Settings>,
    /// When it came on over unwritten RAM, while it stays on.
    since: Option<i64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Exposure {
    chips: [Chip; MAX_CHIPS],
    /// The chip of the last change of settings, which the rule's flag follows.
    last: usize,
    was_seen: bool,
}

impl Exposure {
    #[inline]
    pub(super) fn event(&mut self, time: i64, number: u8, event: Event) {
        let chip = &mut self.chips[usize::from(number) % MAX_CHIPS];
        match event {
            Event::Write { address, .. } => {
                let (word, bit) = (&mut chip.written[usize::from(address / 64 % 8)], address % 64);
                if *word >> bit & 1 == 0 {
                    *word |= 1 << bit;
                    // The host writes this address, so it is on the glass.
                    self.was_seen |= chip.is_noticed(time);
                }
            }
            Event::Settings(settings) => {
                self.last = usize::from(number) % MAX_CHIPS;
                chip.graphic = if let Settings::Ks0108(own) = settings { Some(own) } else { None };
                chip.was_off |= settings.display_on() == Some(false);
                if settings.display_on() != Some(true) {
                    self.was_seen |= chip.is_noticed(time) && chip.shows_junk();
                    chip.since = None;
                }
            }
            _ => {}
        }
    }

    /// A display has come on over unwritten RAM.
    pub(super) fn begin(&mut self, time: i64) {
        let chip = &mut self.chips[self.last];
        // A host that was already writing is repeating its settings, and wrote the rest before the capture.
        if chip.was_off || chip.written == [0; 8] {
            chip.since.get_or_insert(time);
        }
    }

    /// Whether junk was on show for long enough, or still is.
    pub(super) fn is_seen(&self) -> bool {
        self.was_seen || self.chips.iter().any(|chip| chip.since.is_some() && chip.shows_junk())
    }
}

impl Chip {
    fn is_noticed(&self, time: i64) -> bool {
        self.since.is_some_and(|since| time.saturating_sub(since) >= NOTICED_AFTER)
    }

    fn shows_junk(&self) -> bool {
        match self.graphic {
            Some(settings) => settings.pages_on_show().any(|page| self.written[page] != !0),
            None => self.written == [0; 8],
        }
    }
}
