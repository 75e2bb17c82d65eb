//! Weighs how much a serial bus's frames look like a display's, as its model decodes them.
//!
//! Almost any byte is a valid command, so being valid proves little. What counts is that nearly every
//! kind of frame is one that firmware sends, and that there are signs which other protocols seldom give.

use std::collections::{BTreeMap, BTreeSet};

use glasswork_model::{Event, Observer, Rule};

use crate::Family;

/// Something that speaks for a display. Each counts once, however often it is repeated.
#[derive(Clone, Copy)]
enum Sign {
    Write,
    WholeRam,
    KeyRead,
    PossibleKeys,
    DataSet,
    DisplayControl,
    Mode,
    /// An HT1621 frame that is complete, though not whole bytes.
    OddLength,
    /// An HT1621 command that nearly every host sends.
    StartUp,
}

/// What the model made of one frame.
#[derive(Clone, Copy, Default)]
struct Frame {
    clocks: u32,
    code: Option<u8>,
    address: Option<u16>,
    writes: u32,
    /// Data other than 0 went nowhere.
    lost: bool,
    partial: bool,
    undefined: bool,
    possible_keys: bool,
}

/// Frames that differ only in their data are of one kind.
type Kind = (Option<u8>, Option<u16>, u32);

/// The frames of one chip.
pub(super) struct Tally {
    holtek: bool,
    frame: Frame,
    after_lone_address: bool,
    /// How often each kind came, and whether it is explained.
    kinds: BTreeMap<(bool, Kind), u32>,
    signs: u16,
    /// The first few different values written.
    values: BTreeSet<u8>,
    /// Clock periods: all, those near the datasheet's limit or longer, and those far too short.
    periods: [u32; 3],
}

impl Tally {
    pub(super) fn new(family: Family) -> Self {
        Self {
            holtek: family == Family::Ht1621,
            frame: Frame::default(),
            after_lone_address: false,
            kinds: BTreeMap::new(),
            signs: 0,
            values: BTreeSet::new(),
            periods: [0; 3],
        }
    }

    fn explained(&self) -> impl Iterator<Item = (Kind, u32)> + '_ {
        self.kinds.iter().filter(|(key, _)| key.0).map(|(key, &count)| (key.1, count))
    }

    pub(super) fn explained_frames(&self) -> usize {
        self.explained().map(|(_, count)| count as usize).sum()
    }

    /// The share of the traffic that is explained. A kind weighs as the root of its count, so that one
    /// poll repeated for ever does not outweigh everything else.
    pub(super) fn share(&self) -> f64 {
        let weight = |count: u32| f64::from(count).sqrt();
        let all: f64 = self.kinds.values().map(|&count| weight(count)).sum();
        self.explained().map(|(_, count)| weight(count)).sum::<f64>() / all.max(1.0)
    }

    /// Points for the signs seen, for regular traffic and for a clock that the chips could follow.
    pub(super) fn evidence(&self) -> i32 {
        let has = |sign: Sign| self.signs >> sign as u16 & 1 == 1;
        let frames = self.explained_frames();
        let addresses: BTreeSet<_> = self.explained().filter_map(|(kind, _)| kind.1).collect();
        let [periods, legal, far_too_short] = self.periods;
        // A host that only reads from another device sends the same filler throughout.
        let is_filler =
            has(Sign::Write) && self.values.iter().all(|&value| matches!(value, 0 | 0xF | 0xFF));
        super::points([
            (4, has(Sign::Write)),
            (3, has(Sign::WholeRam)),
            (4, has(Sign::KeyRead)),
            (1, has(Sign::PossibleKeys)),
            (4, has(Sign::DataSet)),
            (2, has(Sign::DisplayControl)),
            (1, has(Sign::Mode)),
            (4, has(Sign::OddLength)),
            (4, has(Sign::StartUp)),
            (2, frames >= 3),
            (1, addresses.len() >= 3),
            (1, self.values.len() >= 4),
            (2, legal * 2 > periods),
            (-2, far_too_short * 2 > periods),
            (-2, is_filler),
            (-4, frames < 2 && !has(Sign::WholeRam)),
            (-4, !has(Sign::Write) && !has(Sign::KeyRead)),
        ])
    }

    /// Whether the frames that are not explained are a PT6312's: modes for 8 to 11 grids, and data for
    /// its 22 bytes of RAM and its LED port.
    pub(super) fn is_pt6312(&self) -> bool {
        let own = |(code, _, clocks): Kind| {
            matches!((code, clocks), (Some(0xC0), 144..=184) | (Some(0xD0..=0xD5), 16..=56))
        };
        let shared = |(code, _, clocks): Kind| {
            matches!((code, clocks), (Some(0x04..=0x07), 8) | (Some(0x41 | 0x43), 16))
        };
        let unexplained = || self.kinds.keys().filter(|key| !key.0).map(|key| key.1);
        self.explained_frames() > 0
            && unexplained().any(own)
            && unexplained().all(|kind| own(kind) || shared(kind))
    }

    fn note(&mut self, sign: Sign, seen: bool) {
        self.signs |= u16::from(seen) << sign as u16;
    }

    /// Whether firmware for a TM1628 or TM1722 would send `frame`.
    fn explain_three_wire(&mut self, frame: Frame) -> bool {
        let after_lone_address = std::mem::take(&mut self.after_lone_address);
        let (Some(code), false) = (frame.code, frame.partial) else { return false };
        let bytes = frame.clocks / 8 - 1;
        match (code, bytes) {
            (0x00..=0x03 | 0x10 | 0x20 | 0x30, 0) => self.note(Sign::Mode, true),
            (0x40..=0x42 | 0x44..=0x46, 0) => self.note(Sign::DataSet, true),
            (0x80..=0x9F, 0) => self.note(Sign::DisplayControl, true),
            (0xC0..=0xCF, 0) => self.after_lone_address = true,
            (0x42 | 0x46, 1..=5) => {
                self.note(Sign::KeyRead, bytes >= 3);
                self.note(Sign::PossibleKeys, frame.possible_keys);
            }
            // Some hosts send the address alone, and then the data behind the data set.
            (0x40 | 0x44, 1..=16) if after_lone_address && !frame.lost => {
                self.note(Sign::DataSet, true);
                self.note(Sign::Write, true);
            }
            (0xC0..=0xCF, 1..=32) if !frame.lost => {
                self.note(Sign::Write, frame.writes == bytes);
                self.note(Sign::WholeRam, matches!((code, bytes), (0xC0, 14 | 16) | (0xC2, 14)));
            }
            _ => return false,
        }
        true
    }

    /// Whether firmware for an HT1621 would send `frame`.
    fn explain_holtek(&mut self, frame: Frame) -> bool {
        // A read's clocks end with its address.
        let is_read = frame.clocks == 9 && !frame.partial;
        // Some hosts clear 32 bytes where there are 32 nibbles.
        let overruns = frame.lost && frame.writes < 32 || frame.clocks > 9 + 4 * 66;
        if frame.undefined || overruns || frame.code.is_none() && frame.writes == 0 && !is_read {
            return false;
        }
        let start_up = matches!(frame.code, Some(0x01 | 0x03 | 0x18 | 0x20..=0x2B));
        self.note(Sign::StartUp, start_up);
        self.note(Sign::OddLength, !frame.partial && !frame.clocks.is_multiple_of(8));
        self.note(Sign::Write, frame.writes > 0);
        self.note(Sign::WholeRam, matches!(frame.clocks, 136 | 137) && frame.writes >= 31);
        true
    }

    fn end_frame(&mut self) {
        let frame = std::mem::take(&mut self.frame);
        let explained =
            if self.holtek { self.explain_holtek(frame) } else { self.explain_three_wire(frame) };
        // Lines that rise one by one at power-up make a scrap of a frame.
        if explained || frame.clocks >= 8 || !self.kinds.is_empty() {
            let kind = (frame.code, frame.address, frame.clocks);
            *self.kinds.entry((explained, kind)).or_default() += 1;
        }
    }
}

impl Observer for Tally {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        let frame = &mut self.frame;
        match event {
            Event::Command { code, .. } => frame.code = frame.code.or(Some(code)),
            Event::Write { address, value, .. } => {
                if self.values.len() < 4 {
                    self.values.insert(value);
                }
                (frame.address, frame.writes) = (frame.address.or(Some(address)), frame.writes + 1);
            }
            Event::Dropped(value) => frame.lost |= value != 0,
            Event::Keys(keys) => frame.possible_keys = keys.is_some(),
            Event::End => self.end_frame(),
            _ => {}
        }
    }

    fn flag(&mut self, _: i64, rule: Rule) {
        match rule {
            Rule::PartialField | Rule::CutCommand => self.frame.partial = true,
            Rule::UndefinedCommand | Rule::TestMode => self.frame.undefined = true,
            _ => {}
        }
    }

    fn interval(&mut self, time: i64, rule: Rule, since: i64, limit: i64) {
        if matches!(rule, Rule::ClkPeriod | Rule::WrPeriod) {
            if self.frame.clocks > 0 {
                let period = time - since;
                self.periods[0] += 1;
                self.periods[1] += u32::from(period >= limit * 3 / 5);
                self.periods[2] += u32::from(period < limit / 4);
            }
            self.frame.clocks += 1;
        }
    }
}
