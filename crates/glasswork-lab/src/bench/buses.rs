//! Glasswork's own buses, ready wired to the bench.

use std::io;
use std::time::Duration;

use glasswork::bus::{BitBang, LinePort, Parallel, Serial, TwoWire, Wired};
use glasswork_model::Pin;

use super::{Bench, Delay, Line};
use crate::clean::{self, SerialLines};
use crate::drive::Lines;

/// A bit-banged serial bus on the bench, which can read keys and an HT1621's RAM.
pub type SerialWiring = Serial<Line, BitBang<Line, Line, Delay, Wired<Line>>>;

/// A parallel bus on the bench, with R/W and reset.
pub type ParallelWiring =
    Parallel<Line, Line, [Line; 4], LinePort<Line>, Delay, Wired<Line>, Wired<Line>>;

/// A two-wire bus on the bench, which can read acknowledges and keys.
pub type TwoWireWiring = TwoWire<Line, Line, Delay>;

impl Bench {
    /// The bus to a TM1637, TM1640 or TM1650, on push-pull pins.
    ///
    /// # Panics
    ///
    /// If the bench has a chip with another bus.
    #[track_caller]
    pub fn two_wire_bus(&self) -> TwoWireWiring {
        let clean::Lines::TwoWire(_) = self.hardware().lines() else { self.has_another_bus() };
        TwoWire::new(self.pin(Pin::Clk), self.pin(Pin::Dio), self.delay())
    }

    #[track_caller]
    fn has_another_bus(&self) -> ! {
        let (kind, method) = match self.hardware().lines() {
            clean::Lines::Serial(_) => ("serial", "serial_bus(0)"),
            clean::Lines::Parallel(_) => ("parallel", "parallel_bus()"),
            clean::Lines::TwoWire(_) => ("two-wire", "two_wire_bus()"),
        };
        panic!("a {} has a {kind} bus: use {method}", self.hardware().chip())
    }

    /// The bus to the segment chip numbered `chip`, counted from 0.
    ///
    /// # Panics
    ///
    /// If the bench has a chip with another bus, or no such chip.
    #[track_caller]
    pub fn serial_bus(&self, chip: usize) -> SerialWiring {
        let hardware = self.hardware();
        let clean::Lines::Serial(SerialLines { clock, data, .. }) = hardware.lines() else {
            self.has_another_bus()
        };
        assert!(
            chip < hardware.chips(),
            "there is no chip {chip}: the bench has {}",
            hardware.chips()
        );
        let lines = BitBang::new(self.pin(clock), self.pin(data), self.delay())
            .with_read_clock(self.pin(Pin::Rd));
        Serial::new(self.pin(hardware.selects()[chip]), lines)
    }

    /// The bus to a graphic module.
    ///
    /// # Panics
    ///
    /// If the bench has segment chips.
    #[track_caller]
    pub fn parallel_bus(&self) -> ParallelWiring {
        let clean::Lines::Parallel(_) = self.hardware().lines() else { self.has_another_bus() };
        let (selects, port) = (
            Pin::MODULE_SELECTS.map(|pin| self.pin(pin)),
            LinePort(Pin::DB.map(|pin| self.pin(pin))),
        );
        Parallel::new(self.pin(Pin::Rs), self.pin(Pin::E), selects, port, self.delay())
            .with_rw(self.pin(Pin::Rw))
            .with_reset(self.pin(Pin::Rst))
    }
}

impl Lines for Bench {
    fn has(&self, pin: Pin) -> bool {
        self.hardware().pins().contains(&pin)
    }

    fn drive(&self, pins: &[Pin], levels: u8) -> io::Result<()> {
        self.board
            .borrow_mut()
            .drive((0..8).zip(pins).map(|(n, &pin)| (pin, Some(levels >> n & 1 == 1))));
        Ok(())
    }

    fn release(&self, pins: &[Pin]) -> io::Result<()> {
        self.board.borrow_mut().drive(pins.iter().map(|&pin| (pin, None)));
        Ok(())
    }

    fn read(&self, pins: &[Pin]) -> io::Result<u8> {
        let levels = self.board.borrow_mut().sample(true);
        Ok(pins.iter().rev().fold(0, |bits, &pin| bits << 1 | u8::from(levels.is_high(pin))))
    }

    fn wait(&self, time: Duration) {
        Bench::wait(self, time);
    }

    fn now(&self) -> i64 {
        Bench::now(self)
    }
}
