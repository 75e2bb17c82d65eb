//! Turns the changes of channels into those of pins.

use glasswork_capture::Change;
use glasswork_model::Doubt;

use super::latecomers::Latecomers;
use super::lines::mask_of;
use super::open::Opened;
use super::pinout::Table;
use crate::clean::{MinPulse, Timed};

#[derive(Debug)]
pub(super) struct Intake {
    table: Table,
    mask: u64,
    has_only_bus: bool,
    inverted: u64,
    /// The bus's channels as they last stood.
    last: Option<u64>,
    /// The doubt that all levels are in.
    doubt: Option<Doubt>,
    pub(super) min_pulse: Option<MinPulse>,
    pub(super) latecomers: Option<Latecomers>,
}

impl Intake {
    pub(super) fn new(opened: &Opened, min_pulse: Option<i64>) -> Self {
        let Opened { pinout, selection, head, guess, .. } = opened;
        let others = mask_of(0..selection.len()) & !pinout.mask();
        let mut latecomers = Latecomers::new(pinout, others, &head.changes, guess.is_some());
        latecomers.iter_mut().for_each(|latecomers| latecomers.ignore(opened.other_selects));
        Self {
            table: Table::new(pinout),
            mask: pinout.mask(),
            has_only_bus: others == 0,
            inverted: pinout.inverted,
            last: None,
            doubt: opened.seems_inverted.then_some(Doubt::Frame),
            min_pulse: min_pulse.map(|width| MinPulse::new(width, pinout.mask())),
            latecomers,
        }
    }

    /// `changes` hold until `now`.
    pub(super) fn take(&mut self, changes: &[Change], now: i64, out: &mut Vec<Timed>) {
        let mut filtered = Vec::new();
        let changes = self.min_pulse.as_mut().map_or(changes, |filter| {
            filter.feed(changes, &mut filtered);
            filter.release(now, &mut filtered);
            &filtered
        });
        let table = &self.table;
        let Self { mask, inverted, doubt, .. } = *self;
        let upright =
            changes.iter().map(|change| Change { levels: change.levels ^ inverted, ..*change });
        let mut last = self.last;
        let mut is_own =
            |change: &Change| last.replace(change.levels & mask) != Some(change.levels & mask);
        let pins = |change: Change, own: Option<Doubt>| {
            (change.time, table.levels(change.levels).with_doubt(own))
        };
        out.reserve(changes.len());
        match &mut self.latecomers {
            // With no other line there is nothing to leave out, and this loop is several times as fast.
            None if self.has_only_bus => out.extend(upright.map(|change| pins(change, doubt))),
            None => out.extend(upright.filter(is_own).map(|change| pins(change, doubt))),
            Some(latecomers) => out.extend(upright.filter_map(|change| {
                let doubt = latecomers.watch(change, table).max(doubt);
                is_own(&change).then(|| pins(change, doubt))
            })),
        }
        self.last = last;
    }
}
