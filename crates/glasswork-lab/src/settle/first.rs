//! The first screen of a capture that began in the middle of a refresh.

use crate::Screen;

/// How long the next refresh is waited for.
const PATIENCE: i64 = 1_000_000_000;

/// A first screen with unknown RAM. It was only the tail of a refresh if the host goes on to write
/// the same again, and the rest with it.
#[derive(Debug)]
pub(super) struct First {
    pub(super) screen: Screen,
    /// Its known cells that have not been written again since.
    unrepeated: Vec<Vec<Option<u8>>>,
}

impl First {
    /// `None` if all of its RAM is known.
    pub(super) fn of(screen: &Screen) -> Option<Self> {
        cells(screen).any(|cell| cell.is_none()).then(|| Self {
            screen: screen.clone(),
            unrepeated: screen.chips.iter().map(|chip| chip.ram.clone()).collect(),
        })
    }

    pub(super) fn written(&mut self, chip: u8, address: u16) {
        self.unrepeated[usize::from(chip)][usize::from(address)] = None;
    }

    pub(super) fn is_overdue(&self, time: i64) -> bool {
        time.saturating_sub(self.screen.time) >= PATIENCE
    }

    /// Whether `next` is the same picture, seen whole.
    pub(super) fn is_part_of(&self, next: &Screen) -> bool {
        let pairs = || cells(&self.screen).zip(cells(next));
        self.unrepeated.iter().flatten().all(Option::is_none)
            && pairs().all(|(first, next)| first.is_none() || first == next)
            && pairs().any(|(first, next)| first != next)
    }
}

fn cells(screen: &Screen) -> impl Iterator<Item = Option<u8>> {
    screen.chips.iter().flat_map(|chip| chip.ram.iter().copied())
}
