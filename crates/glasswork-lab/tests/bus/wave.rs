//! Draws waveforms.

use std::fmt::Write as _;
use std::ops::Range;

pub(crate) const MS: i64 = 1_000_000;

/// SplitMix64, so that a seed gives the same captures for ever.
pub(crate) struct Dice(pub(crate) u64);

impl Dice {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub(crate) fn within(&mut self, range: Range<i64>) -> i64 {
        range.start + (self.next() % (range.end - range.start) as u64) as i64
    }

    pub(crate) fn below(&mut self, end: usize) -> usize {
        self.within(0..end as i64) as usize
    }

    pub(crate) fn flip(&mut self) -> bool {
        self.below(2) == 1
    }

    pub(crate) fn byte(&mut self) -> u8 {
        self.next() as u8
    }

    pub(crate) fn bytes(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| self.byte()).collect()
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// One channel: its name, its first level and the times of its edges.
#[derive(Clone)]
pub(crate) struct Line {
    pub(crate) name: String,
    pub(crate) starts_high: bool,
    pub(crate) edges: Vec<i64>,
}

impl Line {
    fn is_high(&self) -> bool {
        self.starts_high != (self.edges.len() % 2 == 1)
    }
}

#[derive(Clone)]
pub(crate) struct Wave {
    pub(crate) lines: Vec<Line>,
    pub(crate) start: i64,
    pub(crate) now: i64,
}

impl Wave {
    /// Lines that start low.
    pub(crate) fn new(names: &[&str]) -> Self {
        let line =
            |name: &&str| Line { name: name.to_string(), starts_high: false, edges: Vec::new() };
        Self { lines: names.iter().map(line).collect(), start: 0, now: 0 }
    }

    pub(crate) fn wait(&mut self, ns: i64) {
        self.now += ns;
    }

    pub(crate) fn line(&mut self, name: &str) -> &mut Line {
        self.lines.iter_mut().find(|line| line.name == name).expect(name)
    }

    pub(crate) fn set(&mut self, name: &str, high: bool) {
        let (now, start) = (self.now, self.start);
        let line = self.line(name);
        if now == start {
            line.starts_high = high;
        } else if line.is_high() != high && line.edges.pop_if(|last| *last == now).is_none() {
            line.edges.push(now);
        }
    }

    /// Inverts `name` for `width` from `time`.
    pub(crate) fn glitch(&mut self, name: &str, time: i64, width: i64) {
        let edges = &mut self.line(name).edges;
        edges.extend([time, time + width]);
        edges.sort_unstable();
    }

    /// Adds a channel that changes at `edges`.
    pub(crate) fn add(
        &mut self,
        name: &str,
        starts_high: bool,
        edges: impl IntoIterator<Item = i64>,
    ) {
        self.lines.push(Line {
            name: name.into(),
            starts_high,
            edges: edges.into_iter().collect(),
        });
    }

    /// Adds a channel that changes every `half` nanoseconds.
    pub(crate) fn add_tick(&mut self, name: &str, half: i64) {
        self.add(name, false, (self.start + 777..self.now).step_by(half as usize));
    }

    /// Starts the recording at `time`.
    pub(crate) fn join_at(&mut self, time: i64) {
        for line in &mut self.lines {
            let past = line.edges.partition_point(|&edge| edge <= time);
            line.starts_high ^= past % 2 == 1;
            line.edges.drain(..past);
        }
        self.start = time;
    }

    pub(crate) fn renamed(mut self, names: &[&str]) -> Self {
        self.lines.iter_mut().zip(names).for_each(|(line, name)| line.name = name.to_string());
        self
    }

    /// Names the channels `Channel 0` and so on.
    pub(crate) fn unlabelled(mut self) -> Self {
        self.lines.iter_mut().enumerate().for_each(|(n, line)| line.name = format!("Channel {n}"));
        self
    }

    /// As an analyser with this sample period sees it.
    pub(crate) fn sampled(mut self, period: i64) -> Self {
        let up = |time: i64| (time + period - 1).div_euclid(period) * period;
        self.lines.iter_mut().flat_map(|line| &mut line.edges).for_each(|edge| *edge = up(*edge));
        (self.start, self.now) = (self.start.div_euclid(period) * period, up(self.now));
        self
    }

    /// The time and levels of each change, and of the end.
    fn rows(&self) -> Vec<(i64, Vec<bool>)> {
        let numbered = self.lines.iter().enumerate();
        let mut edges: Vec<_> =
            numbered.flat_map(|(n, line)| line.edges.iter().map(move |&at| (at, n))).collect();
        edges.sort_unstable();
        let mut levels: Vec<_> = self.lines.iter().map(|line| line.starts_high).collect();
        let mut rows = vec![(self.start, levels.clone())];
        for together in edges.chunk_by(|a, b| a.0 == b.0) {
            together.iter().for_each(|&(_, line)| levels[line] ^= true);
            rows.push((together[0].0, levels.clone()));
        }
        if rows[rows.len() - 1].0 < self.now {
            rows.push((self.now, levels));
        }
        rows
    }

    /// A logic analyser's export.
    pub(crate) fn csv(&self) -> String {
        let mut text = "Time [s]".to_string();
        self.lines.iter().for_each(|line| write!(text, ",{}", line.name).unwrap());
        for (time, levels) in self.rows() {
            write!(text, "\n{}.{:09}", time / 1_000_000_000, time % 1_000_000_000).unwrap();
            levels.iter().for_each(|&high| text += if high { ",1" } else { ",0" });
        }
        text + "\n"
    }

    /// A simulator's file. A name with a dot lies in a scope.
    pub(crate) fn vcd(&self) -> String {
        let mut text = "$timescale 1 ns $end\n".to_string();
        for (n, line) in self.lines.iter().enumerate() {
            let (scope, name) = line.name.split_once('.').unwrap_or(("top", &line.name));
            let name = name.replace(' ', "_");
            writeln!(
                text,
                "$scope module {scope} $end\n$var wire 1 n{n} {name} $end\n$upscope $end"
            )
            .unwrap();
        }
        text += "$enddefinitions $end\n";
        let mut before = Vec::new();
        for (time, levels) in self.rows() {
            writeln!(text, "#{time}").unwrap();
            for (n, &high) in
                levels.iter().enumerate().filter(|&(n, high)| before.get(n) != Some(high))
            {
                writeln!(text, "{}n{n}", u8::from(high)).unwrap();
            }
            before = levels;
        }
        text
    }
}

/// A host that clocks bits out on select, clock and data lines.
#[derive(Clone, Copy)]
pub(crate) struct Serial {
    pub(crate) select: &'static str,
    pub(crate) clock: &'static str,
    pub(crate) data: &'static str,
    /// Half a clock period.
    pub(crate) half: i64,
    pub(crate) rests_high: bool,
}

impl Serial {
    pub(crate) const TM: Self =
        Self { select: "STB", clock: "CLK", data: "DIO", half: 4000, rests_high: true };
    pub(crate) const HT: Self = Self { select: "CS", clock: "WR", data: "DATA", ..Self::TM };

    /// A wave with this host's lines at rest.
    pub(crate) fn wave(&self) -> Wave {
        let mut wave = Wave::new(&[self.select, self.clock, self.data]);
        wave.set(self.select, true);
        wave.set(self.clock, self.rests_high);
        wave.wait(MS);
        wave
    }

    pub(crate) fn bits(&self, wave: &mut Wave, bits: impl IntoIterator<Item = bool>) {
        for bit in bits {
            wave.set(self.clock, false);
            wave.wait(self.half / 2);
            wave.set(self.data, bit);
            wave.wait(self.half - self.half / 2);
            wave.set(self.clock, true);
            wave.wait(self.half);
        }
    }

    /// Selects the chip around `body`.
    pub(crate) fn selected(&self, wave: &mut Wave, body: impl FnOnce(&mut Wave)) {
        wave.set(self.select, false);
        wave.wait(self.half + 1);
        body(wave);
        wave.set(self.clock, self.rests_high);
        wave.wait(self.half);
        wave.set(self.select, true);
        wave.wait(2 * self.half + 4000);
    }

    pub(crate) fn frame(&self, wave: &mut Wave, bits: impl IntoIterator<Item = bool>) {
        self.selected(wave, |wave| self.bits(wave, bits));
    }

    /// A frame of bytes, LSB first.
    pub(crate) fn tm(&self, wave: &mut Wave, command: u8, data: &[u8]) {
        self.frame(wave, [command].iter().chain(data).flat_map(|&byte| lsb_first(byte.into(), 8)));
    }

    pub(crate) fn ht_command(&self, wave: &mut Wave, code: u8) {
        self.frame(wave, msb_first(0b100 << 9 | u32::from(code) << 1, 12));
    }

    pub(crate) fn ht_write(&self, wave: &mut Wave, address: u8, nibbles: &[u8]) {
        self.frame(wave, ht_write_bits(address, nibbles));
    }
}

pub(crate) fn ht_write_bits(address: u8, nibbles: &[u8]) -> Vec<bool> {
    let data = nibbles.iter().flat_map(|&nibble| lsb_first(nibble.into(), 4));
    msb_first(0b101 << 6 | u32::from(address), 9).chain(data).collect()
}

pub(crate) fn lsb_first(value: u32, width: u32) -> impl DoubleEndedIterator<Item = bool> {
    (0..width).map(move |bit| value >> bit & 1 == 1)
}

pub(crate) fn msb_first(value: u32, width: u32) -> impl Iterator<Item = bool> {
    lsb_first(value, width).rev()
}

pub(crate) const DB: [&str; 8] = ["DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7"];
const CS: [&str; 4] = ["CS1", "CS2", "CS3", "CS4"];

/// A host on a 6800-style bus.
#[derive(Clone, Copy)]
pub(crate) struct Parallel {
    /// How many select lines there are.
    pub(crate) selects: usize,
    /// The select levels between cycles, if the host deselects.
    pub(crate) rest: Option<u8>,
    /// How long E is high, and the pause after it.
    pub(crate) high: i64,
    pub(crate) pause: i64,
    /// Whether E rises before the other lines are set.
    pub(crate) e_leads: bool,
    /// The data lines that the host goes on driving while it reads the status.
    pub(crate) held: u8,
}

impl Parallel {
    pub(crate) const PLAIN: Self =
        Self { selects: 2, rest: None, high: 1000, pause: 15_001, e_leads: false, held: 0 };

    pub(crate) fn wave(&self) -> Wave {
        let mut wave = Wave::new(&[&["RS", "RW", "E"], &CS[..self.selects], &DB].concat());
        self.select(&mut wave, self.rest.unwrap_or(0));
        wave.wait(MS);
        wave
    }

    fn select(&self, wave: &mut Wave, levels: u8) {
        CS[..self.selects]
            .iter()
            .zip(lsb_first(levels.into(), 4))
            .for_each(|(name, high)| wave.set(name, high));
    }

    /// `levels` is the pattern on the selects, CS1 in bit 0.
    pub(crate) fn cycle(&self, wave: &mut Wave, levels: u8, rs: bool, read: bool, byte: u8) {
        let driven = if read && !rs { !self.held } else { 0xFF };
        let put = |wave: &mut Wave| {
            let bits = DB.iter().zip(lsb_first(byte.into(), 8)).zip(lsb_first(driven.into(), 8));
            bits.filter(|bit| bit.1).for_each(|((name, high), _)| wave.set(name, high))
        };
        if self.e_leads {
            wave.set("E", true);
            wave.wait(700);
        }
        self.select(wave, levels);
        wave.set("RS", rs);
        wave.set("RW", read);
        if !read {
            put(wave);
        }
        wave.wait(600);
        wave.set("E", true);
        wave.wait(200);
        put(wave);
        wave.wait(self.high - 200);
        wave.set("E", false);
        wave.wait(500);
        self.select(wave, self.rest.unwrap_or(levels));
        wave.wait(self.pause);
    }

    pub(crate) fn instructions(&self, wave: &mut Wave, levels: u8, codes: &[u8]) {
        codes.iter().for_each(|&code| self.cycle(wave, levels, false, false, code));
    }

    pub(crate) fn data(&self, wave: &mut Wave, levels: u8, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.cycle(wave, levels, true, false, byte));
    }
}
