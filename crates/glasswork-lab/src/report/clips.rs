//! The bus around a few moments, cut out as it streams past.

use std::collections::BTreeMap;

use glasswork_model::{Levels, Pin};
use serde::Serialize;

use crate::Hardware;

/// How many changes are kept on each side of a moment.
const BEFORE: usize = 200;
const AFTER: usize = 100;

type Change = (i64, Levels);

#[derive(Debug, Default)]
pub(super) struct Clips {
    /// The last batch, after the end of what came before it.
    recent: Vec<Change>,
    by_moment: BTreeMap<i64, Clip>,
}

#[derive(Debug)]
struct Clip {
    changes: Vec<Change>,
    /// How many more it takes from later batches.
    wanted: usize,
}

/// A clip as the page draws it, with times counted from its moment.
#[derive(Debug, Serialize)]
pub(super) struct Waveform {
    times: Vec<i64>,
    lanes: Vec<Lane>,
}

#[derive(Debug, Serialize)]
struct Lane {
    name: String,
    bus: bool,
    values: Vec<u8>,
}

impl Clips {
    pub(super) fn levels(&mut self, changes: &[Change]) {
        for clip in self.by_moment.values_mut() {
            let taken = clip.wanted.min(changes.len());
            clip.changes.extend(&changes[..taken]);
            clip.wanted -= taken;
        }
        self.recent.drain(..self.recent.len().saturating_sub(BEFORE));
        self.recent.extend(changes);
    }

    /// Keeps a clip for each of `moments`, and for no other.
    pub(super) fn keep(&mut self, moments: impl Iterator<Item = i64>) {
        let mut old = std::mem::take(&mut self.by_moment);
        for moment in moments {
            self.by_moment.entry(moment).or_insert_with(|| {
                old.remove(&moment).unwrap_or_else(|| cut(&self.recent, moment))
            });
        }
    }

    /// `None` if the moment had gone by when it was asked for.
    pub(super) fn waveform(&self, moment: i64, hardware: Hardware) -> Option<Waveform> {
        let changes = &self.by_moment.get(&moment).filter(|clip| !clip.changes.is_empty())?.changes;
        let lane = |name: &str, bus, value: &dyn Fn(Levels) -> u8| Lane {
            name: name.to_uppercase(),
            bus,
            values: changes.iter().map(|&(_, levels)| value(levels)).collect(),
        };
        // An optional line that rests may not have been recorded at all, and then its level is a guess.
        let rests = |pin| {
            changes.iter().all(|(_, levels)| levels.is_high(pin) == Levels::IDLE.is_high(pin))
        };
        let pins = hardware
            .pins()
            .into_iter()
            .filter(|&pin| !(Pin::DB.contains(&pin) || hardware.is_optional(pin) && rests(pin)));
        let mut lanes: Vec<_> =
            pins.map(|pin| lane(pin.name(), false, &|levels| levels.is_high(pin).into())).collect();
        lanes.extend(hardware.graphic().map(|_| lane("db", true, &Levels::db)));
        Some(Waveform {
            times: changes.iter().map(|(time, _)| time.saturating_sub(moment)).collect(),
            lanes,
        })
    }
}

fn cut(recent: &[Change], moment: i64) -> Clip {
    let after = recent.partition_point(|&(time, _)| time <= moment);
    if after == 0 {
        return Clip { changes: Vec::new(), wanted: 0 };
    }
    let end = recent.len().min(after + AFTER);
    Clip { changes: recent[after.saturating_sub(BEFORE)..end].into(), wanted: after + AFTER - end }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Chip;

    #[test]
    fn a_clip_is_the_same_however_the_bus_is_batched() {
        let bus: Vec<Change> =
            (0..2000).map(|n| (n * 10, Levels::IDLE.with(Pin::Clk, n % 2 == 1))).collect();
        for batch in [1, 7, 150, 1001, 2000] {
            let mut clips = Clips::default();
            for changes in bus.chunks(batch) {
                clips.levels(changes);
                let now = changes[changes.len() - 1].0;
                // The worst moment so far moves on, as it does in a tally.
                clips.keep([10_000, 3000].into_iter().find(|&moment| moment <= now).into_iter());
            }
            let hardware = Chip::named("tm1628").unwrap().into();
            let waveform = clips.waveform(10_000, hardware).unwrap();
            assert_eq!(waveform.times, (-199..=100).map(|n| n * 10).collect::<Vec<_>>(), "{batch}");
            assert_eq!(
                (&*waveform.lanes[1].name, &waveform.lanes[1].values[198..201]),
                ("CLK", &[1, 0, 1][..])
            );
            assert!(clips.waveform(3000, hardware).is_none());
        }
    }
}
