//! Pins that record frames and cycles, and answer from a script.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use embedded_hal::spi::{self, SpiBus};
use glasswork::bus::{BitBang, OpenDrain, Parallel, Port, ReadPort, Serial, Spi};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Line {
    Select,
    Clock,
    Data,
    ReadClock,
    Rs,
    Rw,
    Enable,
    Selects,
    Port,
    Other,
}

#[derive(Default)]
struct Record {
    levels: [u8; 10],
    frames: Vec<String>,
    answers: VecDeque<u8>,
}

/// Every pin, the port, the SPI peripheral and the delay.
#[derive(Clone)]
pub(crate) struct Probe(Rc<RefCell<Record>>, Line);

pub(crate) type Pins = BitBang<Probe, OpenDrain<Probe>, Probe>;

impl Probe {
    pub(crate) fn new() -> Self {
        let mut record = Record::default();
        record.levels[..4].fill(1);
        Self(Rc::new(RefCell::new(record)), Line::Other)
    }

    pub(crate) fn pin(&self, line: Line) -> Self {
        Self(self.0.clone(), line)
    }

    pub(crate) fn lines(&self) -> Pins {
        BitBang::new(self.pin(Line::Clock), OpenDrain(self.pin(Line::Data)), self.clone())
    }

    pub(crate) fn serial(&self) -> Serial<Self, Pins> {
        Serial::new(self.pin(Line::Select), self.lines())
    }

    pub(crate) fn spi(&self) -> Serial<Self, Spi<Self, Self>> {
        Serial::new(self.pin(Line::Select), Spi::msb_first(self.clone(), self.clone()))
    }

    pub(crate) fn parallel(&self) -> Parallel<Self, Self, Self, Self, Self> {
        let [rs, e, selects, port] =
            [Line::Rs, Line::Enable, Line::Selects, Line::Port].map(|line| self.pin(line));
        Parallel::new(rs, e, selects, port, self.clone())
    }

    /// Queues bytes for the port or SPI to read.
    pub(crate) fn answer(&self, bytes: &[u8]) {
        self.0.borrow_mut().answers.extend(bytes);
    }

    /// Queues the low `width` bits of each value for the data pin to read, lowest first.
    pub(crate) fn answer_bits(&self, values: &[u8], width: u8) {
        let bits = values.iter().flat_map(|value| (0..width).map(move |n| value >> n & 1));
        self.0.borrow_mut().answers.extend(bits);
    }

    /// Since the last call: serial frames as bits in wire order, with `r` for an /RD pulse; or
    /// parallel cycles as select levels, a letter (instruction, data, status, read) and the byte.
    pub(crate) fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.borrow_mut().frames)
    }

    /// The frames since the last call as bytes, lowest bit first: `40|C0 06`.
    pub(crate) fn take_hex(&self) -> String {
        let byte = |bits: &[u8]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit & 1);
        let frame = |bits: String| {
            let bytes = bits.as_bytes().chunks(8).map(|bits| format!("{:02X}", byte(bits)));
            bytes.collect::<Vec<_>>().join(" ")
        };
        self.take().into_iter().map(frame).collect::<Vec<_>>().join("|")
    }

    fn set(&self, level: u8) -> Result<(), Infallible> {
        let Record { levels, frames, .. } = &mut *self.0.borrow_mut();
        let changed = std::mem::replace(&mut levels[self.1 as usize], level) != level;
        let of = |line: Line| levels[line as usize];
        match (self.1, level) {
            _ if !changed => {}
            (Line::Select, 0) => frames.push(String::new()),
            (Line::Clock, 1) => frames.last_mut().unwrap().push((b'0' + of(Line::Data)).into()),
            (Line::ReadClock, 1) => frames.last_mut().unwrap().push('r'),
            (Line::Enable, 0) => frames.push(match (of(Line::Rw), of(Line::Rs)) {
                (0, 0) => format!("{}i{:02X}", of(Line::Selects), of(Line::Port)),
                (0, _) => format!("{}d{:02X}", of(Line::Selects), of(Line::Port)),
                (_, 0) => format!("{}s", of(Line::Selects)),
                _ => format!("{}r", of(Line::Selects)),
            }),
            _ => {}
        }
        Ok(())
    }

    fn next_answer(&self) -> Option<u8> {
        self.0.borrow_mut().answers.pop_front()
    }
}

impl ErrorType for Probe {
    type Error = Infallible;
}

impl OutputPin for Probe {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set(0)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set(1)
    }
}

impl InputPin for Probe {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.next_answer() != Some(0))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

impl Port for Probe {
    type Error = Infallible;

    fn write(&mut self, levels: u8) -> Result<(), Infallible> {
        self.set(levels)
    }
}

impl ReadPort for Probe {
    fn release(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn read(&mut self) -> Result<u8, Infallible> {
        Ok(self.next_answer().unwrap_or(0))
    }
}

impl DelayNs for Probe {
    fn delay_ns(&mut self, _: u32) {}
}

impl spi::ErrorType for Probe {
    type Error = Infallible;
}

/// MSB first.
impl SpiBus for Probe {
    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        let bits = words.iter().map(|word| format!("{word:08b}"));
        self.0.borrow_mut().frames.last_mut().unwrap().extend(bits);
        Ok(())
    }

    fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        words.fill_with(|| self.next_answer().unwrap_or(0xFF));
        Ok(())
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        SpiBus::write(self, write)?;
        SpiBus::read(self, read)
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        SpiBus::write(self, words)?;
        SpiBus::read(self, words)
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
