//! The MCU and the bench, wired together and on one clock.

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::{Context, Result};
use glasswork::keys::Key;
use glasswork_lab::bench::{Bench, Recording};
use glasswork_lab::panel::Panel;
use glasswork_lab::{Pin, Seconds};

use crate::mcu::{Mcu, Outside};

/// The longest that the MCU runs without hearing of a change that it did not cause, such as /IRQ falling.
const SLICE: Duration = Duration::from_micros(100);

/// What the firmware did while its marker was not 0.
pub(crate) struct Span {
    pub(crate) cycles: u64,
    /// Of CLK, /WR or E.
    pub(crate) pulses: u64,
}

/// The firmware cannot go on.
#[derive(Debug)]
pub(crate) struct Crash(Duration);

impl std::fmt::Display for Crash {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the firmware stopped at {:.4} s", Seconds(self.0.as_nanos() as i64))
    }
}

/// All that is outside the MCU.
pub(crate) struct Wires {
    pub(crate) bench: Bench,
    /// What the firmware has sent and nobody has taken yet.
    pub(crate) serial: Vec<u8>,
    pub(crate) spans: Vec<Span>,
    /// In the order in which the MCU was wired.
    lines: Vec<Pin>,
    /// The lines that a chip may drive too.
    shared: u32,
    /// Those of them on which it answers a read.
    data: u32,
    clock: u32,
    hz: u32,
    /// The bench's time at the MCU's first cycle.
    start: i64,
    levels: u32,
    pub(crate) pulses: u64,
    /// The cycle and the count of pulses at which the marker was set.
    marked: (u64, u64),
}

impl Wires {
    pub(crate) fn new(bench: Bench, hz: u32) -> Self {
        Self {
            start: bench.now(),
            bench,
            serial: Vec::new(),
            spans: Vec::new(),
            lines: Vec::new(),
            shared: 0,
            data: 0,
            clock: 0,
            hz,
            levels: u32::MAX,
            pulses: 0,
            marked: (0, 0),
        }
    }

    /// Takes the line of the pin that was last wired.
    pub(crate) fn add(&mut self, line: Pin) {
        let is_data = [Pin::Dio, Pin::Data].contains(&line) || Pin::DB.contains(&line);
        self.data |= u32::from(is_data) << self.lines.len();
        self.shared |= u32::from(is_data || line == Pin::Irq) << self.lines.len();
        self.clock |= u32::from([Pin::Clk, Pin::Wr, Pin::E].contains(&line)) << self.lines.len();
        self.lines.push(line);
    }

    fn catch_up(&self, cycle: u64) {
        let ns = (u128::from(cycle) * 1_000_000_000 / u128::from(self.hz)) as i64;
        let behind = self.start + ns - self.bench.now();
        self.bench.wait(Duration::from_nanos(behind.max(0).unsigned_abs()));
    }

    fn look(&mut self) -> u32 {
        let all = self.bench.levels();
        let levels =
            self.lines.iter().rev().fold(0, |mask, &pin| mask << 1 | u32::from(all.is_high(pin)));
        self.pulses += u64::from(levels & !self.levels & self.clock != 0);
        self.levels = levels;
        levels
    }
}

impl Outside for Wires {
    fn drive(&mut self, cycle: u64, driven: u32, high: u32) -> u32 {
        self.catch_up(cycle);
        // The MCU's pull-up lifts a line that nothing else drives. The shared ones have their own.
        let driven = driven | high & !self.shared;
        let level = |n: u32| (driven >> n & 1 == 1).then_some(high >> n & 1 == 1);
        self.bench.set_lines((0..).zip(&self.lines).map(|(n, &pin)| (pin, level(n))));
        self.look()
    }

    fn read(&mut self, cycle: u64, sampled: u32) -> u32 {
        self.catch_up(cycle);
        if let Some(&pin) = self.lines.get((sampled & self.data).trailing_zeros() as usize) {
            // For the rules about when a host may read.
            self.bench.is_high(pin);
        }
        self.look()
    }

    fn serial(&mut self, byte: u8) {
        self.serial.push(byte);
    }

    fn mark(&mut self, cycle: u64, is_set: bool) {
        let (start, pulses) = std::mem::replace(&mut self.marked, (cycle, self.pulses));
        if !is_set {
            self.spans.push(Span { cycles: cycle - start, pulses: self.pulses - pulses });
        }
    }
}

pub(crate) struct Board {
    pub(crate) mcu: Mcu,
    pub(crate) wires: Wires,
    pub(crate) panel: Panel,
    /// What the UART has yet to take.
    pub(crate) unsent: VecDeque<u8>,
    pub(crate) recording: Option<Recording>,
    pub(crate) now: Duration,
}

impl Board {
    pub(crate) fn bench(&self) -> &Bench {
        &self.wires.bench
    }

    pub(crate) fn set_key(&self, (chip, key): (usize, Key), down: bool) {
        self.bench().set_key(chip, key, down, Duration::ZERO);
    }

    /// How long a key must stay down or up for the chip and the usual debouncing to notice.
    pub(crate) fn tap_time(&self) -> Duration {
        self.panel.chip().key_delay() + Duration::from_millis(100)
    }

    /// The error holds a [`Crash`] if it is the firmware's.
    pub(crate) fn run(&mut self, time: Duration) -> Result<()> {
        let end = self.now + time;
        while self.now < end {
            while self.unsent.front().is_some_and(|&byte| self.mcu.receive(byte)) {
                self.unsent.pop_front();
            }
            self.now = end.min(self.now + SLICE);
            let cycle = (self.now.as_nanos() * u128::from(self.wires.hz) / 1_000_000_000) as u64;
            let ran = self.mcu.run(&mut self.wires, cycle);
            self.wires.catch_up(cycle);
            if let Some(recording) = &mut self.recording {
                let changes = self.wires.bench.take_waveform();
                recording.write(&changes).context("cannot write the recording")?;
            }
            ran.context(Crash(self.now))?;
        }
        Ok(())
    }
}

impl Drop for Wires {
    fn drop(&mut self) {
        // A Rust test fails here on a broken rule. They have been reported.
        self.bench.allow_all();
    }
}
