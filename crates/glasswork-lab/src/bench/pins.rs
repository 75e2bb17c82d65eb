//! The bench's pins and delay, as `embedded-hal` sees them.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use glasswork::bus::{DataLine, ReadLine};
use glasswork_model::{Levels, Pin};

use super::board::Board;
use super::{Bench, Mismatch};
use crate::panel::suggest;

impl Bench {
    /// A push-pull pin on a line. It drives nothing until it is first set, and can be
    /// [released](ReadLine::release) again. Pins on one line share their state.
    pub fn pin(&self, pin: Pin) -> Line {
        Line { board: self.board.clone(), pin, open_drain: false }
    }

    /// An open-drain pin on a line with a pull-up.
    pub fn open_drain(&self, pin: Pin) -> Line {
        Line { open_drain: true, ..self.pin(pin) }
    }

    /// The line with this role, in any letter case: one of [`Hardware::pins`](crate::Hardware::pins), or
    /// the `irq` of a chip that has one.
    pub fn role(&self, name: &str) -> Result<Pin, Mismatch> {
        let hardware = self.hardware();
        let mut pins = hardware.pins();
        pins.extend(hardware.chip().member().has_irq().then_some(Pin::Irq));
        let found = pins.iter().copied().find(|pin| pin.name().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| {
            let choices = suggest(name, pins.iter().map(|pin| pin.name()));
            Mismatch(format!("the {} has no line `{name}` here; {choices}", hardware.chip()))
        })
    }

    /// Drives lines, or with `None` releases them, all at one moment, as a write to a port does.
    pub fn set_lines(&self, lines: impl IntoIterator<Item = (Pin, Option<bool>)>) {
        self.board.borrow_mut().drive(lines);
    }

    /// Whether the host reads a line as high.
    pub fn is_high(&self, pin: Pin) -> bool {
        self.board.borrow_mut().read(pin)
    }

    /// The lines as a probe sees them. Unlike a read by the host, this is held to no rule.
    pub fn levels(&self) -> Levels {
        self.board.borrow_mut().probe()
    }

    /// A delay, blocking or async, that advances the bench's clock and returns at once.
    pub fn delay(&self) -> Delay {
        Delay { board: self.board.clone() }
    }
}

/// A microcontroller's pin on one of the bench's lines.
#[derive(Clone, Debug)]
pub struct Line {
    board: Rc<RefCell<Board>>,
    pin: Pin,
    open_drain: bool,
}

impl Line {
    fn put(&mut self, level: Option<bool>) -> Result<(), Infallible> {
        self.board
            .borrow_mut()
            .drive([(self.pin, level.filter(|&high| !(high && self.open_drain)))]);
        Ok(())
    }
}

impl ErrorType for Line {
    type Error = Infallible;
}

impl OutputPin for Line {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.put(Some(false))
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.put(Some(true))
    }
}

impl InputPin for Line {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.board.borrow_mut().read(self.pin))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

impl DataLine for Line {
    type Error = Infallible;

    fn drive(&mut self, high: bool) -> Result<(), Infallible> {
        self.put(Some(high))
    }
}

impl ReadLine for Line {
    fn release(&mut self) -> Result<(), Infallible> {
        self.put(None)
    }

    fn sample(&mut self) -> Result<bool, Infallible> {
        self.is_high()
    }
}

/// Advances the bench's clock.
#[derive(Clone, Debug)]
pub struct Delay {
    board: Rc<RefCell<Board>>,
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.board.borrow_mut().wait(ns.into());
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.board.borrow_mut().wait(ns.into());
    }
}
