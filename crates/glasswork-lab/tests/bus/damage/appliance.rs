//! Hosts with habits of their own, which send each picture once, so that nothing mends a damaged one.

use std::ops::Range;

use glasswork::ks0108::Module;
use glasswork_lab::bus::Hints;
use glasswork_lab::{Chip, Hardware};

use super::two_wire::TwoWireHost;
use crate::harness::screens;
use crate::wave::{DB, Dice, MS, Wave, ht_write_bits, lsb_first, msb_first};

/// What the RAM of all chips holds once an update is over.
pub(crate) struct Picture {
    pub(super) span: Range<i64>,
    pub(crate) ram: Vec<Option<u8>>,
}

pub(crate) struct Appliance {
    pub(crate) wave: Wave,
    pub(super) hardware: Hardware,
    pub(crate) pictures: Vec<Picture>,
    /// A select, the clock and a data line.
    pub(super) lines: [&'static str; 3],
    /// The clock's shorter level.
    pub(super) pulse: i64,
}

/// How the pictures fared.
#[derive(Debug, Default)]
pub(super) struct Score {
    pub(super) right: usize,
    /// Those with some cell unknown, and no cell wrong.
    pub(super) unknown: usize,
    pub(super) wrong: usize,
    pub(super) warnings: String,
}

impl Appliance {
    pub(super) fn new(family: &str, dice: &mut Dice) -> Self {
        let hardware = Hardware::new(Chip::named(family).unwrap());
        match family {
            "ks0108" => graphic(hardware.with_graphic(Module::ACTIVE_HIGH_128), dice),
            "tm1637" | "tm1640" | "tm1650" => {
                TwoWireHost::random(family, dice).appliance(hardware, dice)
            }
            _ => SerialHost::new(family == "ht1621", dice).appliance(hardware, dice),
        }
    }

    pub(super) fn hints(&self) -> Hints {
        Hints::default().with_hardware(self.hardware)
    }

    /// Decodes `text`. A picture is wrong if any screen up to the next one differs from it, which the
    /// screen before does if the picture was missed.
    pub(super) fn score(&self, text: &str, hints: &Hints) -> Score {
        let (screens, warnings) =
            screens(text, hints).unwrap_or_else(|e| (Vec::new(), e.to_string()));
        let mut score = Score { warnings, ..Score::default() };
        let ends = self.pictures.iter().skip(1).map(|next| next.span.start).chain([i64::MAX]);
        for (picture, end) in self.pictures.iter().zip(ends) {
            let until = screens.partition_point(|screen| screen.0 < end);
            let from = screens.partition_point(|screen| screen.0 < picture.span.start);
            let shown = &screens[from.min(until.saturating_sub(1))..until];
            let differs = |ram: &[Option<u8>]| {
                ram.iter().zip(&picture.ram).any(|(got, sent)| got.is_some() && got != sent)
            };
            let is_whole = |ram: &[Option<u8>]| ram.starts_with(&picture.ram);
            *match shown.last() {
                _ if shown.iter().any(|screen| differs(&screen.1)) => &mut score.wrong,
                Some(last) if is_whole(&last.1) => &mut score.right,
                _ => &mut score.unknown,
            } += 1;
        }
        score
    }
}

/// Draws some pictures, far enough apart for each to settle.
pub(super) fn pictures(
    wave: &mut Wave,
    dice: &mut Dice,
    mut draw: impl FnMut(&mut Wave, &mut Dice, bool) -> Vec<Option<u8>>,
) -> Vec<Picture> {
    wave.wait(40 * MS);
    let picture = |n| {
        let start = wave.now;
        let ram = draw(wave, dice, n == 0);
        let span = start..wave.now;
        wave.wait(dice.within(60 * MS..200 * MS));
        Picture { span, ram }
    };
    (0..8).map(picture).collect()
}

struct SerialHost {
    lines: [&'static str; 3],
    is_holtek: bool,
    /// How long the clock is low and high, and how long before it rises a bit is set.
    low: i64,
    high: i64,
    setup: i64,
    rests_high: bool,
    /// The time between bytes, and between frames.
    byte_pause: i64,
    gap: i64,
    /// By how many percent a delay may overrun.
    jitter: i64,
    is_interrupted: bool,
    /// Frames are filled up to whole bytes.
    pads: bool,
}

impl SerialHost {
    fn new(is_holtek: bool, dice: &mut Dice) -> Self {
        let low = dice.within(if is_holtek { 2500 } else { 1000 }..10_000);
        Self {
            lines: if is_holtek { ["CS", "WR", "DATA"] } else { ["STB", "CLK", "DIO"] },
            is_holtek,
            low,
            high: low * dice.within(70..140) / 100,
            setup: low * dice.within(3..11) / 10,
            rests_high: dice.below(4) > 0,
            byte_pause: dice.pick(&[0, 0, low, 5 * low]),
            gap: low * dice.within(2..12),
            jitter: dice.pick(&[0, 0, 5, 15]),
            is_interrupted: dice.below(4) == 0,
            pads: is_holtek && dice.below(4) == 0,
        }
    }

    fn wait(&self, wave: &mut Wave, dice: &mut Dice, ns: i64) {
        wave.wait(ns + ns * dice.within(0..self.jitter * 10 + 1) / 1000);
        if self.is_interrupted && dice.below(600) == 0 {
            wave.wait(dice.within(3000..80_000));
        }
    }

    fn frame(&self, wave: &mut Wave, dice: &mut Dice, mut bits: Vec<bool>) {
        let [select, clock, data] = self.lines;
        bits.resize(if self.pads { bits.len().next_multiple_of(8) } else { bits.len() }, false);
        wave.set(select, false);
        self.wait(wave, dice, self.low + 1);
        for (n, bit) in bits.into_iter().enumerate() {
            self.wait(wave, dice, if n % 8 == 0 { self.byte_pause } else { 0 });
            wave.set(clock, false);
            self.wait(wave, dice, self.low - self.setup);
            wave.set(data, bit);
            self.wait(wave, dice, self.setup);
            wave.set(clock, true);
            self.wait(wave, dice, self.high);
        }
        wave.set(clock, self.rests_high);
        self.wait(wave, dice, self.high);
        wave.set(select, true);
        self.wait(wave, dice, self.gap);
    }

    fn appliance(self, hardware: Hardware, dice: &mut Dice) -> Appliance {
        let mut wave = Wave::new(&self.lines);
        wave.set(self.lines[0], true);
        wave.set(self.lines[1], self.rests_high);
        let (style, polls) = (dice.below(3), dice.flip());
        let pictures = pictures(&mut wave, dice, |wave, dice, is_first| {
            let (ram, frames) = match self.is_holtek {
                true => holtek_update(dice, style, is_first, self.pads),
                false => three_wire_update(dice, style, polls),
            };
            frames.into_iter().for_each(|bits| self.frame(wave, dice, bits));
            ram.into_iter().map(Some).collect()
        });
        Appliance { wave, hardware, pictures, lines: self.lines, pulse: self.low.min(self.high) }
    }
}

fn three_wire_update(dice: &mut Dice, style: usize, polls: bool) -> (Vec<u8>, Vec<Vec<bool>>) {
    let ram = dice.bytes(14);
    let mut frames = vec![vec![0x03], vec![if style == 1 { 0x44 } else { 0x40 }]];
    let step = [14, 1, 2][style];
    let writes = (0xC0..).step_by(step).zip(ram.chunks(step));
    frames.extend(writes.map(|(address, data)| [&[address], data].concat()));
    frames.push(vec![0x8F]);
    frames.extend(polls.then(|| vec![0x42, dice.byte() & 0x1B, 0, 0, 0, 0]));
    let bits = |frame: Vec<u8>| frame.into_iter().flat_map(|b| lsb_first(b.into(), 8)).collect();
    (ram, frames.into_iter().map(bits).collect())
}

fn holtek_update(
    dice: &mut Dice,
    style: usize,
    is_first: bool,
    pads: bool,
) -> (Vec<u8>, Vec<Vec<bool>>) {
    // An odd number of nibbles leaves less than one to pad.
    let step = if pads { [21, 1, 3] } else { [24, 1, 2] }[style];
    let ram: Vec<_> = (0..24 / step * step).map(|_| dice.byte() & 15).collect();
    let codes = [0x01, 0x29, 0x03].into_iter().filter(|_| is_first);
    let commands = codes.map(|code| msb_first(0b100 << 9 | code << 1, 12).collect());
    let writes =
        (0..).step_by(step).zip(ram.chunks(step)).map(|(at, data)| ht_write_bits(at, data));
    let frames = commands.chain(writes).collect();
    (ram, frames)
}

fn graphic(hardware: Hardware, dice: &mut Dice) -> Appliance {
    let mut wave = Wave::new(&[&["RS", "RW", "E", "CS1", "CS2", "RST"], &DB[..]].concat());
    wave.set("RST", true);
    let (high, pause) = (dice.within(900..5000), dice.within(13_000..60_000));
    let (jitter, polls, deselects) =
        (dice.pick(&[1, 1, pause / 10]), dice.below(3) == 0, dice.flip());
    let cycle = |wave: &mut Wave, dice: &mut Dice, chip: usize, rs: bool, read: bool, byte: u8| {
        let controls = [("CS1", chip == 0), ("CS2", chip == 1), ("RS", rs), ("RW", read)];
        controls.into_iter().for_each(|(line, level)| wave.set(line, level));
        wave.wait(high / 2);
        wave.set("E", true);
        wave.wait(high / 4);
        DB.iter().zip(lsb_first(byte.into(), 8)).for_each(|(line, level)| wave.set(line, level));
        wave.wait(high - high / 4);
        wave.set("E", false);
        wave.wait(high / 2);
        ["CS1", "CS2"].iter().filter(|_| deselects).for_each(|line| wave.set(line, false));
        wave.wait(pause + dice.within(0..jitter));
    };
    let (mut ram, len) = (vec![None; 1024], dice.pick(&[6, 24]));
    let pictures = pictures(&mut wave, dice, |wave, dice, _| {
        for chip in 0..2 {
            // The same cells each time, so that a picture can be whole after a damaged one.
            let (page, column) = (2 + chip, 20);
            let bytes = dice.bytes(len);
            let at = chip * 512 + page * 64 + column;
            ram[at..at + len].iter_mut().zip(&bytes).for_each(|(cell, &byte)| *cell = Some(byte));
            let codes = [0x3F, 0xB8 + page as u8, 0x40 + column as u8].map(|code| (false, code));
            for (rs, byte) in codes.into_iter().chain(bytes.into_iter().map(|byte| (true, byte))) {
                if polls {
                    cycle(wave, dice, chip, false, true, 0);
                }
                cycle(wave, dice, chip, rs, false, byte);
            }
        }
        ram.clone()
    });
    Appliance { wave, hardware, pictures, lines: ["CS1", "E", "DB3"], pulse: high }
}
