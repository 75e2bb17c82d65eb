//! Hosts that make up traffic, and the Rust models' view of it.

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;
use glasswork_capture::Capture;
use glasswork_lab::decode::{Decoder, Options};
use glasswork_lab::panel::{Content, Panel};
use glasswork_lab::{Chip, Hardware, Screen};
use glasswork_model::{Levels, Pin};

pub(crate) const SELECT: u8 = 1;
pub(crate) const DATA: u8 = 2;
pub(crate) const CLOCK: u8 = 4;
pub(crate) const LOST: u8 = 0x80;
pub(crate) const MS: i64 = 1_000_000;

/// Samples at their times in nanoseconds.
pub(crate) type Wave = Vec<(i64, u8)>;

pub(crate) fn wave_text(wave: &[(i64, u8)]) -> String {
    wave.iter().fold(String::new(), |mut text, (time, sample)| {
        writeln!(text, "{time} {sample}").unwrap();
        text
    })
}

pub(crate) fn has_select(chip: Chip) -> bool {
    matches!(chip.family().name(), "tm1628" | "tm1722" | "ht1621")
}

/// What the model knows at each of `times`, which are in order.
pub(crate) fn model_states(chip: Chip, wave: &[(i64, u8)], times: &[i64]) -> Vec<Screen> {
    let pins = match chip.family().name() {
        "ht1621" => [Pin::Cs, Pin::Data, Pin::Wr],
        _ => [Pin::Stb, Pin::Dio, Pin::Clk],
    };
    let levels =
        |sample: u8| (0..3).fold(Levels::IDLE, |all, n| all.with(pins[n], sample >> n & 1 == 1));
    let changes: Vec<_> = wave.iter().map(|&(time, sample)| (time, levels(sample))).collect();
    let (mut decoder, mut rest) =
        (Decoder::new(Hardware::new(chip), &Options::default()), &changes[..]);
    let state = |&time: &i64| {
        decoder.feed(rest.split_off(..rest.partition_point(|change| change.0 <= time)).unwrap());
        decoder.screen()
    };
    times.iter().map(state).collect()
}

/// A trace's samples, with time to rest before and after.
pub(crate) fn read_trace(file: &Path, chip: Chip) -> Wave {
    let mut capture = Capture::open(file, &Default::default()).unwrap();
    let find = |names: [&str; 2]| {
        capture.channels().iter().position(|channel| names.contains(&channel.name()))
    };
    let channels: Vec<_> =
        [["STB", "CS"], ["DIO", "DATA"], ["CLK", "WR"]].into_iter().filter_map(find).collect();
    capture.select(&channels).unwrap();
    let mut wave = Wave::new();
    while let Some(changes) = capture.read().unwrap() {
        let sample = |levels: u64| (levels as u8) << u8::from(!has_select(chip));
        wave.extend(changes.iter().map(|change| (change.time + 30 * MS, sample(change.levels))));
    }
    wave[0].0 = 0;
    wave.extend(wave.last().map(|&(time, sample)| (time + 30 * MS, sample)));
    wave
}

/// How a host moves its lines.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub(crate) half_period: i64,
    /// From the clock's fall to the data's change, in hundredths of a half period. Under 0, it comes first.
    pub(crate) data_delay: i64,
    pub(crate) clock_rests_low: bool,
    pub(crate) acknowledges_late: bool,
    /// An HT1621's frames are filled to whole bytes.
    pub(crate) pads: bool,
}

impl Style {
    pub(crate) fn at_hz(hz: i64) -> Self {
        Self { half_period: 500_000_000 / hz, data_delay: 10, ..Self::default() }
    }

    pub(crate) fn random(rng: &mut Rng) -> Self {
        Self {
            half_period: rng.i64(500..20_000),
            data_delay: if rng.u8(..4) == 0 { 0 } else { rng.i64(-90..90) },
            clock_rests_low: rng.bool(),
            acknowledges_late: rng.u8(..4) == 0,
            pads: false,
        }
    }
}

pub(crate) struct Host {
    pub(crate) chip: Chip,
    pub(crate) style: Style,
    pub(crate) wave: Wave,
    pub(crate) time: i64,
    levels: u8,
}

impl Host {
    pub(crate) fn new(chip: Chip, style: Style) -> Self {
        let levels = match has_select(chip) {
            true if style.clock_rests_low => SELECT | DATA,
            true => SELECT | DATA | CLOCK,
            false => DATA | CLOCK,
        };
        Self { chip, style, wave: vec![(0, levels)], time: 30 * MS, levels }
    }

    /// Sets `line` so many hundredths of a half period from now.
    fn set(&mut self, hundredths: i64, line: u8, high: bool) {
        let time = self.time + self.style.half_period * hundredths / 100;
        self.levels = if high { self.levels | line } else { self.levels & !line };
        self.wave.pop_if(|last| last.0 == time);
        if self.wave.last().unwrap().1 != self.levels {
            self.wave.push((time, self.levels));
        }
    }

    /// The same now, and waits for a half period.
    pub(crate) fn step(&mut self, line: u8, high: bool) {
        self.set(0, line, high);
        self.time += self.style.half_period;
    }

    pub(crate) fn wait(&mut self, time: i64) {
        self.time += time;
        self.wave.push((self.time - 1, self.levels));
    }

    fn bit(&mut self, high: bool) {
        // On two wires, data that moved before the clock fell would be a start or a stop.
        let delay =
            if has_select(self.chip) { self.style.data_delay } else { self.style.data_delay.abs() };
        let mut moves = [(0, CLOCK, false), (delay, DATA, high)];
        moves.sort_by_key(|&(when, ..)| when);
        moves.into_iter().for_each(|(when, line, high)| self.set(when, line, high));
        self.time += self.style.half_period;
        self.step(CLOCK, true);
    }

    pub(crate) fn bits(&mut self, bits: &[bool]) {
        self.step(SELECT, false);
        bits.iter().for_each(|&bit| self.bit(bit));
        if self.style.pads {
            (bits.len()..bits.len().next_multiple_of(8)).for_each(|_| self.bit(false));
        }
        if self.style.clock_rests_low {
            self.step(CLOCK, false);
        }
        self.step(SELECT, true);
        self.time += self.style.half_period;
    }

    /// Takes back the select's rise that ended the last frame.
    pub(crate) fn leave_open(&mut self) {
        self.wave.pop();
        self.levels &= !SELECT;
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) {
        let family = self.chip.family().name();
        let bits = |byte: u8| {
            (0..8).map(move |n| byte >> if family == "tm1650" { 7 - n } else { n } & 1 == 1)
        };
        if has_select(self.chip) {
            return self.bits(&bytes.iter().copied().flat_map(bits).collect::<Vec<_>>());
        }
        self.step(DATA, false);
        for &byte in bytes {
            bits(byte).for_each(|bit| self.bit(bit));
            if family != "tm1640" {
                self.bit(self.style.acknowledges_late);
                self.set(-50, DATA, false);
            }
        }
        self.bit(false);
        self.step(DATA, true);
        self.time += self.style.half_period;
    }

    /// An HT1621's frame: fields, each with its width, the highest bit first.
    pub(crate) fn fields(&mut self, fields: impl IntoIterator<Item = (u16, u8)>) {
        let bits = |(value, width): (u16, u8)| (0..width).rev().map(move |n| value >> n & 1 == 1);
        self.bits(&fields.into_iter().flat_map(bits).collect::<Vec<_>>());
    }

    /// Writes `cells` from `address` on.
    pub(crate) fn write(&mut self, address: u8, cells: &[u8]) {
        match self.chip.family().name() {
            "ht1621" => {
                let nibbles = cells.iter().map(|cell| ((cell.reverse_bits() >> 4).into(), 4));
                self.fields([(0b101, 3), (address.into(), 6)].into_iter().chain(nibbles));
            }
            "tm1650" => {
                let first = 0x70 - 2 * self.chip.addresses() as u8;
                (address..).zip(cells).for_each(|(at, &cell)| self.bytes(&[first + 2 * at, cell]));
            }
            _ => {
                self.bytes(&[0x40]);
                self.bytes(&[&[0xC0 + address], cells].concat());
            }
        }
    }

    /// Writes all of the RAM.
    pub(crate) fn show(&mut self, panel: &Panel, content: &Content) {
        let bytes = *panel.draw(content).unwrap()[0].bytes();
        let cells: Vec<_> = match self.chip.bits_per_address() {
            4 => bytes.iter().flat_map(|byte| [byte & 15, byte >> 4]).collect(),
            _ => bytes[..self.chip.addresses()].into(),
        };
        self.write(0, &cells);
    }

    /// Any frame that the datasheet allows, or that real hosts send.
    pub(crate) fn anything(&mut self, rng: &mut Rng) {
        let family = self.chip.family().name();
        let data: Vec<_> =
            (0..if rng.bool() { 1 } else { rng.usize(1..20) }).map(|_| rng.u8(..)).collect();
        match (family, rng.u8(..10)) {
            ("ht1621", 0..3) => {
                let codes = [0x00, 0x01, 0x01, 0x02, 0x03, 0x03, 0x18, 0x29, 0x08, 0x80];
                let commands = data
                    .iter()
                    .take(3)
                    .map(|&n| (codes[usize::from(n) % 10] << 1 | rng.u16(..2), 9));
                self.fields([(0b100, 3)].into_iter().chain(commands));
            }
            ("ht1621", 3) => self.fields([(0b110, 3), (rng.u16(..32), 6)]),
            ("ht1621", _) => self.write(rng.u8(..36), &data),
            ("tm1650", 0..3) => self.bytes(&[rng.u8(0x48..0x50), data[0]]),
            ("tm1650", 3) => self.bytes(&[&[rng.u8(0x70..)], &data[..]].concat()),
            ("tm1650", _) if self.chip.name() != "fd6551" => {
                self.bytes(&[0x66 + 2 * rng.u8(..5), data[0]])
            }
            ("tm1650", _) => self.bytes(&[&[0x66 + 2 * rng.u8(..5)], &data[..]].concat()),
            (_, 0) => self.bytes(&[rng.u8(0x80..0xC0)]),
            (_, 1) => self.bytes(&[rng.u8(0x40..0x50)]),
            (_, 2) => self.bytes(&[0x40 + 4 * rng.u8(..2)]),
            ("tm1637", 3) => self.bytes(&[0x42, data[0]]),
            ("tm1628" | "tm1722", 3) => self.bytes(&[&[0x42], &data[..data.len().min(5)]].concat()),
            ("tm1628" | "tm1722", 4) => {
                self.bytes(&[rng.u8(0xC0..0xD0)]);
                self.bytes(&[&[0x40], &data[..]].concat());
            }
            (_, 5) => {
                self.bytes(&[rng.u8(..4)]);
                self.bytes(&[0x9F]);
            }
            _ if data.len() == 1 => self.bytes(&[rng.u8(0xC0..0xD0), data[0]]),
            // A burst is not sent to a fixed address.
            _ => {
                self.bytes(&[0x40 + u8::from(family == "tm1722" && rng.bool())]);
                self.bytes(&[&[rng.u8(0xC0..0xD0)], &data[..]].concat());
            }
        }
    }
}
