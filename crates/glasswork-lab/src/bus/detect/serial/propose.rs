//! Finds the sets of three lines whose frames open as a family's do.

use std::cmp::Reverse;

use super::cut::{self, Clock, Span};
use super::shape::Wires;
use crate::bus::detect::scene::Scene;
use crate::bus::lines::{is_high, lines_of, spread};
use crate::evidence::odds::most;

/// Of each select line's frames, so many groups of so many neighbours are looked at. Single frames could
/// fall in step with an update's.
const SAMPLE: usize = 8;
/// Pinouts that are judged in full, at most.
pub(super) const TRIED: usize = 48;

/// How many select lines the hints call for, if they say.
pub(super) fn wanted_selects(scene: &Scene) -> Option<usize> {
    let named = Some(scene.known.selects()).filter(|&count| count > 0);
    scene.clues.hints.hardware.map(|hardware| hardware.chips()).or(named)
}

/// The likeliest first.
pub(in crate::bus::detect) fn wires(scene: &Scene) -> Vec<Wires> {
    let (lines, hardware) = (scene.lines, scene.known.widest);
    let places = &hardware.selects()[..wanted_selects(scene).unwrap_or(1)];
    let selects = places.iter().fold(0, |mask, &pin| mask | scene.candidates(pin, 1));
    let sample = |select| -> Vec<Span> {
        spread(cut::selected(lines, select).chunks(SAMPLE), SAMPLE).flatten().cloned().collect()
    };
    let samples: Vec<_> = lines_of(selects).map(|select| (select, sample(select))).collect();
    let data_lines = scene.candidates(hardware.data()[0], 2);
    let mut found = Vec::new();
    for clock in
        lines_of(scene.candidates(hardware.clock(), 16)).map(|line| Clock::new(lines, line))
    {
        for (select, spans) in samples.iter().filter(|sample| sample.0 != clock.line) {
            let data_lines = data_lines & !(1 << clock.line | 1 << select);
            // For each line, the frames that have any form, and those that have a common one.
            let (mut clocked, mut possible, mut likely) = (0, [0; 64], [0; 64]);
            for rises in spans.iter().map(|span| clock.within(span)) {
                let Some(first) = rises.first_chunk::<8>() else { continue };
                clocked += 1;
                let levels = first.map(|at| lines.changes[at].levels);
                let forms = scene.dialect().forms.iter();
                let forms: Vec<_> = forms.filter(|form| form.lasts(rises.len() as u32)).collect();
                for data in lines_of(if forms.is_empty() { 0 } else { data_lines }) {
                    let opening = levels
                        .iter()
                        .rfold(0, |byte, &all| byte << 1 | u8::from(is_high(all, data)));
                    if let Some(form) = forms.iter().find(|form| form.opens(opening)) {
                        possible[data] += 1;
                        likely[data] += usize::from(!form.is_seldom());
                    }
                }
            }
            for data in lines_of(data_lines).filter(|&line| most(possible[line], clocked)) {
                let percent = likely[data] * 100 / clocked;
                found.push((
                    Reverse((percent, clocked)),
                    Wires { select: *select, clock: clock.line, data },
                ));
            }
        }
    }
    found.sort_by_key(|found| found.0);
    found.into_iter().take(TRIED).map(|found| found.1).collect()
}
