//! Decides whether the short pulses of a frame are glitches or the host's own.

use glasswork_model::{Doubt, Rule};

use super::frame::{Frame, Tracks};
use super::grammar::{Grammar, Shape};
use crate::clean::edits::Edits;
use crate::clean::track::{Glitch, is_near};

/// Below which width a pulse on each line may be a glitch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Widths {
    pub(super) select: i64,
    pub(super) clock: i64,
    pub(super) data: i64,
}

/// A group of frames, with the glitches that were taken out of it.
#[derive(Debug)]
pub(super) struct Repaired {
    pub(super) frames: Vec<Frame>,
    /// On the select, the clock and the data.
    glitches: [Vec<Glitch>; 3],
}

impl Repaired {
    /// A short pulse on the select or the clock changes the length of its frame, so the frames tell
    /// whether it belongs. Such pulses go unless `rank` finds the frames better with them.
    pub(super) fn of<R: Ord>(
        tracks: &Tracks,
        widths: Widths,
        grammar: &Grammar,
        rank: impl Fn(&Frame) -> R,
    ) -> Self {
        let (select, clock) =
            (tracks.select.glitches(widths.select), tracks.clock.glitches(widths.clock));
        let data = tracks.data.glitches(widths.data);
        let choices = |all: &[Glitch]| {
            if all.is_empty() { vec![Vec::new()] } else { vec![Vec::new(), all.to_vec()] }
        };
        let mut readings = Vec::new();
        for select in choices(&select) {
            for clock in choices(&clock) {
                let frames = tracks.without([&select, &clock, &data]).frames(grammar);
                readings.push(Self { frames, glitches: [select.clone(), clock, data.clone()] });
            }
        }
        let worst = |reading: &Self| {
            let clocked = reading.frames.iter().filter(|frame| !frame.rises.is_empty());
            clocked.map(&rank).min()
        };
        readings.into_iter().max_by_key(worst).expect("the pulses can always be left in")
    }

    /// The shapes of the frames that have a clock.
    pub(super) fn shapes(&self) -> impl Iterator<Item = Shape> + '_ {
        self.frames.iter().map(|frame| frame.shape).filter(|shape| shape.clocks > 0)
    }

    /// Notes the repairs to `tracks`, and the bits that they leave in doubt. `setup` is how long
    /// before the clock rises the host sets a bit.
    pub(super) fn edit(&self, tracks: &Tracks, setup: i64, resolution: i64, edits: &mut Edits) {
        let [select, clock, data] = &self.glitches;
        let rises = || self.frames.iter().flat_map(|frame| frame.rises.iter().copied());
        let unsure = |rise: i64, edits: &mut Edits| {
            edits.doubt(rise..rise + 1, Doubt::Data, Rule::DamagedFrame)
        };
        for glitch in select {
            let cuts = rises().any(|rise| rise < glitch.span.start)
                && rises().any(|rise| rise > glitch.span.start);
            edits.repair(tracks.select.pin, glitch, cuts);
        }
        for glitch in clock {
            edits.repair(tracks.clock.pin, glitch, true);
            // The clock rose at some time within this, and the data did not stand still.
            let rise = rises().find(|rise| (glitch.span.start..=glitch.span.end).contains(rise));
            let moved =
                !tracks.data.edges_within(glitch.span.start + 1..glitch.span.end + 1).is_empty();
            rise.filter(|_| moved).into_iter().for_each(|rise| unsure(rise, edits));
        }
        for glitch in data {
            let rise = rises().find(|rise| glitch.span.contains(rise));
            // A pulse that starts when the host sets its bits may be a bit, held very briefly.
            let is_unsure = |rise: &i64| {
                glitch.has_real_edge || is_near(rise - glitch.span.start, setup, resolution)
            };
            // So may its start, if the next pulse is the false one. That one then ends too soon.
            let is_cut_bit = |&rise: &i64| {
                let latched = tracks
                    .data
                    .pulse_before(rise + 1)
                    .filter(|pulse| pulse.start == glitch.span.end);
                is_unsure(&rise)
                    && latched.is_some_and(|pulse| {
                        tracks.clock.edges_within(rise + 1..pulse.end + 1).is_empty()
                    })
            };
            let next = rises().find(|&rise| rise >= glitch.span.end).filter(is_cut_bit);
            match rise.filter(is_unsure).or(next) {
                Some(rise) => unsure(rise, edits),
                None => {
                    let touches = rise.is_some() || rises().any(|rise| rise == glitch.span.end);
                    edits.repair(tracks.data.pin, glitch, touches);
                }
            }
        }
    }
}
