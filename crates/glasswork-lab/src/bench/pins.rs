//! The bench's pins and delay, as `embedded-hal` sees them.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use glasswork::bus::{DataLine, ReadLine};
use glasswork_model::Pin;

use super::Bench;
use super::board::Board;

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
        let mut board = self.board.borrow_mut();
        let is_data = board.rig.hardware().data().contains(&self.pin);
        Ok(board.sample(is_data).is_high(self.pin))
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
