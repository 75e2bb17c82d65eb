//! A host that plays waveforms written as text.

use glasswork::ks0108::Module;
use glasswork_model::{
    Drive, Event, Findings, Levels, Observer, Pin, PinModel, Rule, Setup, ht1621, ks0108, tm1628,
    tm1722,
};

pub(crate) const SIMULATING: Setup = Setup::simulating();
pub(crate) const SNIFFING: Setup = Setup::sniffing();
pub(crate) const MS: i64 = 1_000_000;

#[derive(Default)]
pub(crate) struct Log(pub(crate) Vec<Event>);

impl Observer for Log {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        self.0.push(event);
    }
}

pub(crate) struct Host<M> {
    pub(crate) model: M,
    pub(crate) findings: Findings,
    pub(crate) log: Log,
    pub(crate) time: i64,
    /// Whether the model's answers reach the bus. If not, the script supplies a real chip's.
    simulating: bool,
    levels: Levels,
    /// Whether the host drives DATA both ways. Any other high line is only pulled up.
    writing: bool,
}

pub(crate) fn every_pin() -> Vec<Pin> {
    use Pin::*;
    let others = [Rs, Rw, E, Rst, Clk, Dio, Cs, Wr, Rd, Data];
    [&Pin::DB[..], &Pin::MODULE_SELECTS, Pin::ALL_STROBES, Pin::ROW_DRIVER, &others].concat()
}

fn byte(hex: &str) -> u8 {
    u8::from_str_radix(hex, 16).unwrap()
}

impl<M: PinModel> Host<M> {
    pub(crate) fn starting_at(levels: Levels, model: M, setup: Setup) -> Self {
        let simulating =
            setup.with_supply_mv(5000).with_busy_ns(12_000).with_place(0) == SIMULATING;
        let (findings, log) = (Findings::new(), Log::default());
        let mut host = Self { model, findings, log, time: 0, simulating, levels, writing: false };
        host.update();
        host.time = 100_000;
        host
    }

    /// The lines as a probe sees them.
    pub(crate) fn bus(&self) -> Levels {
        let drive = if self.simulating { self.model.drive(self.time) } else { Drive::NONE };
        let data = self.writing.then_some(self.levels.is_high(Pin::Data));
        drive.join(Drive::NONE.with(Pin::Data, data)).0.over(self.levels)
    }

    fn update(&mut self) {
        // The second pass shows the model its own answer.
        for _ in 0..2 {
            self.model.update(self.time, self.bus(), &mut (&mut self.findings, &mut self.log));
        }
    }

    /// Plays words: `clk=0`, `db=3F`, `e=0,rs=1` for changes at one instant, `400` to wait that many
    /// nanoseconds, and `sample` for the host reading the data lines.
    pub(crate) fn play(&mut self, script: &str) -> &mut Self {
        for word in script.split_whitespace() {
            if let Ok(ns) = word.parse::<i64>() {
                self.time += ns;
            } else if word == "sample" {
                self.model.sample(self.time, &mut self.findings);
            } else {
                for (name, value) in word.split(',').map(|change| change.split_once('=').unwrap()) {
                    self.levels = match every_pin().into_iter().find(|pin| pin.name() == name) {
                        Some(pin) => self.levels.with(pin, value == "1"),
                        None if name == "db" => self.levels.with_db(byte(value)),
                        None => panic!("no pin {name}"),
                    };
                }
                self.update();
            }
        }
        self
    }

    pub(crate) fn wait(&mut self, ns: i64) -> &mut Self {
        self.time += ns;
        self
    }

    /// Clocks a byte out on CLK and DIO, LSB first, ending on the eighth rise. Gives what the bus carried.
    pub(crate) fn clock_byte(&mut self, byte: u8) -> u8 {
        (0..8).fold(0, |heard, bit| {
            self.play(&format!("2000 clk=0 dio={} 2000 clk=1", byte >> bit & 1));
            heard | u8::from(self.bus().is_high(Pin::Dio)) << bit
        })
    }

    /// Sends three-wire frames such as `[40] [C0 3F 00]`.
    pub(crate) fn frames(&mut self, frames: &str) -> &mut Self {
        for frame in frames.split_terminator(']') {
            self.play("stb=0");
            for hex in frame.trim().trim_start_matches('[').split_whitespace() {
                self.clock_byte(byte(hex));
            }
            self.play("2000 stb=1 2000");
        }
        self
    }

    /// `[42` and `len` bytes with DIO released`]`.
    pub(crate) fn read_keys(&mut self, len: usize) -> Vec<u8> {
        self.play("stb=0").clock_byte(0x42);
        let answer = (0..len).map(|_| self.clock_byte(0xFF)).collect();
        self.play("2000 stb=1 2000");
        answer
    }

    /// Clocks bits in wire order on /WR, and pulses /RD for each `r`. Gives the bits read.
    pub(crate) fn clock_bits(&mut self, bits: &str) -> String {
        let mut read = String::new();
        for bit in bits.chars().filter(|&bit| bit != ' ') {
            self.writing = bit != 'r';
            if bit == 'r' {
                self.play("7000 data=1 rd=0 7000 rd=1");
                read.push(if self.bus().is_high(Pin::Data) { '1' } else { '0' });
            } else {
                self.play(&format!("4000 wr=0 data={bit} 4000 wr=1"));
            }
        }
        read
    }

    /// One HT1621 frame. Gives the bits read.
    pub(crate) fn frame(&mut self, bits: &str) -> String {
        let read = self.play("cs=0").clock_bits(bits);
        self.play("4000 cs=1 4000");
        read
    }

    /// HT1621 command codes, each in a 12-bit frame.
    pub(crate) fn commands(&mut self, codes: &str) -> &mut Self {
        for code in codes.split_whitespace() {
            self.frame(&format!("100 {:08b} 0", byte(code)));
        }
        self
    }

    /// KS0108 cycles 20 µs apart: `3F` an instruction, `dAA` a data write, `r` a data read, `s` a
    /// status read; `r55` and `s80` supply a real chip's answer. Gives the bytes read.
    pub(crate) fn cycles(&mut self, cycles: &str) -> Vec<u8> {
        let mut read = Vec::new();
        for cycle in cycles.split_whitespace() {
            let (rs, rw, db) = match cycle.split_at(1) {
                ("d", db) => (1, 0, db),
                ("r", db) => (1, 1, db),
                ("s", db) => (0, 1, db),
                _ => (0, 0, cycle),
            };
            self.play(&format!("20000 rs={rs},rw={rw},db=0{db} 500 e=1 500"));
            read.extend((rw == 1).then(|| self.bus().db()));
            self.play("e=0");
        }
        read
    }

    /// The names of the rules broken since the last call.
    pub(crate) fn flagged(&mut self) -> Vec<&'static str> {
        std::mem::take(&mut self.findings).iter().map(|finding| finding.rule.name()).collect()
    }

    pub(crate) fn count(&self, rule: Rule) -> u64 {
        self.findings.get(rule).map_or(0, |finding| finding.count)
    }

    /// The first chip's RAM in hex, with `?` for an address never written; trailing ones are left out.
    pub(crate) fn ram(&self) -> String {
        let cell = |cell: &Option<u8>| cell.map_or("?".into(), |value| format!("{value:X}"));
        let cells: Vec<_> = self.model.ram(0).iter().map(cell).collect();
        cells.join(" ").trim_end_matches([' ', '?']).into()
    }

    pub(crate) fn display_on(&self) -> Option<bool> {
        self.model.settings(0).display_on()
    }
}

pub(crate) fn led(spec: &'static glasswork::tm1628::Spec, setup: Setup) -> Host<tm1628::Model> {
    Host::starting_at(Levels::IDLE, tm1628::Model::new(spec, setup), setup)
}

pub(crate) fn lcd(spec: &'static glasswork::tm1722::Spec, setup: Setup) -> Host<tm1722::Model> {
    Host::starting_at(Levels::IDLE, tm1722::Model::new(spec, setup), setup)
}

pub(crate) fn holtek(spec: &'static glasswork::ht1621::Spec, setup: Setup) -> Host<ht1621::Model> {
    Host::starting_at(Levels::IDLE, ht1621::Model::new(spec, setup), setup)
}

/// An active-high 128 × 64 module with its left chip selected.
pub(crate) fn graphic(spec: &'static glasswork::ks0108::Spec, setup: Setup) -> Host<ks0108::Model> {
    let model = ks0108::Model::new(spec, Module::ACTIVE_HIGH_128, setup);
    Host::starting_at(Levels::IDLE.with(Pin::Cs2, false), model, setup)
}

pub(crate) const NOTHING: [&str; 0] = [];
