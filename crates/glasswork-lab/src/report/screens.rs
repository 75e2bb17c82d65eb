//! The screens of a report, each stored as its difference from the one before.
//!
//! A frame is the lamps, then the screen's details as JSON, then zeros. A segment display has a byte
//! for each lamp: 0 dark, 1 unknown, or else its opacity. A matrix has a bit for each pixel, row by row
//! and low bit first: a plane of lit ones, then a plane of unknown ones. A difference is a list of
//! runs, each a count of bytes to skip, a count of new bytes, and those bytes. Counts are LEB128.

use serde::Serialize;
use serde_json::json;

use super::Limits;
use crate::decode::chips_json;
use crate::panel::{FieldReading, Panel, Reading};
use crate::picture::look::strength;
use crate::picture::parts::{Light, Parts, Plan};
use crate::{Hardware, Screen};

/// Every so often a frame is stored whole, so that a jump need not replay them all.
const WHOLE_EVERY: usize = 200;
/// How many rows of digits are plotted.
const PLOTTED_ROWS: usize = 4;
/// A new run costs two bytes, so a gap no longer than this is cheaper to copy.
const LONGEST_GAP: usize = 2;

/// The screens that did not fit.
#[derive(Clone, Copy, Debug)]
pub(super) struct OmittedScreens {
    pub(super) time: i64,
    pub(super) count: u64,
}

/// A column for each thing that the timeline needs of every screen.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Table {
    whole_every: usize,
    lamp_bytes: usize,
    times: Vec<i64>,
    /// Where each difference ends.
    ends: Vec<u32>,
    /// How many lamps changed.
    changes: Vec<u32>,
    /// By row or field. What is no number is NaN, which JSON writes as `null`.
    values: Vec<Vec<f64>>,
}

#[derive(Debug)]
pub(super) struct Screens {
    limits: Limits,
    pub(super) parts: Parts,
    panel: Option<Panel>,
    pub(super) table: Table,
    pub(super) differences: Vec<u8>,
    frame: Vec<u8>,
    lights: Vec<Light>,
    cut: Option<OmittedScreens>,
}

impl Screens {
    pub(super) fn new(limits: Limits, hardware: Hardware, panel: Option<&Panel>) -> Self {
        let rows =
            panel.map_or(0, |panel| panel.rows().len().min(PLOTTED_ROWS) + panel.fields().len());
        let segments = panel.filter(|_| hardware.graphic().is_none());
        Self {
            limits,
            parts: Parts::of(&Screen::holding(hardware, &[]), segments),
            panel: panel.cloned(),
            table: Table {
                whole_every: WHOLE_EVERY,
                values: vec![Vec::new(); rows],
                ..Table::default()
            },
            differences: Vec::new(),
            frame: Vec::new(),
            lights: Vec::new(),
            cut: None,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.table.times.len()
    }

    /// How many screens are earlier than `time`.
    pub(super) fn before(&self, time: i64) -> usize {
        self.table.times.partition_point(|&own| own < time)
    }

    pub(super) fn cut(&self) -> Option<OmittedScreens> {
        self.cut
    }

    pub(super) fn push(&mut self, screen: &Screen) {
        if self.len() >= self.limits.screens || self.differences.len() >= self.limits.frame_bytes {
            self.cut.get_or_insert(OmittedScreens { time: screen.time(), count: 0 }).count += 1;
            return;
        }
        let showing = self.parts.showing(screen);
        let segments = self.panel.as_ref().filter(|_| screen.size().is_none());
        let reading = segments.map(|panel| panel.read(screen));
        let fields = self.panel.as_ref().map(|panel| panel.read_fields(screen)).unwrap_or_default();
        let mut frame = self.lamp_bytes(&showing.lights);
        self.table.lamp_bytes = frame.len();
        frame.extend(details(screen, showing.off, reading.as_ref(), &fields).bytes());
        frame.resize(frame.len().max(self.frame.len()), 0);
        if self.len().is_multiple_of(WHOLE_EVERY) {
            self.frame.clear();
        }
        self.frame.resize(frame.len(), 0);
        difference(&self.frame, &frame, &mut self.differences);

        self.lights.resize(showing.lights.len(), Light::Dark);
        let changes =
            self.lights.iter().zip(&showing.lights).filter(|(old, new)| old != new).count();
        self.table.changes.push(changes as u32);
        self.table.times.push(screen.time());
        self.table.ends.push(self.differences.len() as u32);
        let rows = reading.iter().flat_map(Reading::rows).map(|row| row.value());
        for (values, value) in
            self.table.values.iter_mut().zip(rows.chain(fields.iter().map(FieldReading::value)))
        {
            values.push(value.unwrap_or(f64::NAN));
        }
        (self.frame, self.lights) = (frame, showing.lights);
    }

    fn lamp_bytes(&self, lights: &[Light]) -> Vec<u8> {
        if let Plan::Dots { .. } = self.parts.plan {
            let pack = |dots: &[Light], has: fn(Light) -> bool| {
                dots.iter().rfold(0, |byte, &dot| byte << 1 | u8::from(has(dot)))
            };
            let lit = lights.chunks_exact(8).map(|dots| pack(dots, Light::is_lit));
            return lit
                .chain(lights.chunks_exact(8).map(|dots| pack(dots, |dot| dot == Light::Unknown)))
                .collect();
        }
        let byte = |light: &Light| match *light {
            Light::Dark => 0,
            Light::Unknown => 1,
            Light::Lit(sixteenths) => (strength(sixteenths) * 255.0) as u8,
        };
        lights.iter().map(byte).collect()
    }
}

/// What changes in length comes last, so that it does not shift the rest.
fn details(
    screen: &Screen,
    off: bool,
    reading: Option<&Reading>,
    fields: &[FieldReading],
) -> String {
    let mut chips = chips_json(screen);
    if screen.size().is_some() {
        for chip in
            chips.as_array_mut().into_iter().flatten().filter_map(|chip| chip.as_object_mut())
        {
            chip.remove("ram");
        }
    }
    let reading = reading.map(|reading| json!([reading.bars(), reading.icons(), reading.text()]));
    let fields: Vec<_> = fields.iter().map(FieldReading::text).collect();
    json!([chips, off, reading, fields]).to_string()
}

fn difference(old: &[u8], new: &[u8], out: &mut Vec<u8>) {
    let mut changed = (0..new.len()).filter(|&at| old[at] != new[at]).peekable();
    let mut done = 0;
    while let Some(start) = changed.next() {
        let mut end = start + 1;
        while let Some(next) = changed.next_if(|&next| next <= end + LONGEST_GAP) {
            end = next + 1;
        }
        for mut count in [start - done, end - start] {
            while count >= 0x80 {
                out.push(count as u8 | 0x80);
                count >>= 7;
            }
            out.push(count as u8);
        }
        out.extend(&new[start..end]);
        done = end;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_changes_share_a_run_and_long_skips_take_two_bytes() {
        let mut new = [0; 300];
        (new[1], new[4], new[205]) = (7, 8, 9);
        let mut out = Vec::new();
        difference(&[0; 300], &new, &mut out);
        assert_eq!(out, [1, 4, 7, 0, 0, 8, 0xC8, 0x01, 1, 9]);
    }
}
