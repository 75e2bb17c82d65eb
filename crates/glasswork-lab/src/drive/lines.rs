//! The lines that a display hangs on, real or simulated, and their `embedded-hal` faces.

use std::rc::Rc;
use std::time::Duration;
use std::{fmt, io};

use embedded_hal::digital::{self, ErrorType, OutputPin};
use glasswork::bus::{DataLine, Port, ReadLine, ReadPort};
use glasswork_model::Pin;

/// A set of lines and a clock. In a pattern of levels, bit *n* belongs to `pins[n]`.
///
/// A [`Bench`](crate::bench::Bench) is one; the `glasswork` tool has another for Linux GPIO.
pub trait Lines: fmt::Debug {
    /// Whether `pin` is connected. Only connected pins are passed to the other methods.
    fn has(&self, pin: Pin) -> bool;

    /// Drives up to eight lines at once, taking them back first if they were released.
    fn drive(&self, pins: &[Pin], levels: u8) -> io::Result<()>;

    /// Makes lines inputs, with a pull-up.
    fn release(&self, pins: &[Pin]) -> io::Result<()>;

    /// The levels on released lines.
    fn read(&self, pins: &[Pin]) -> io::Result<u8>;

    /// Lets at least `time` pass.
    fn wait(&self, time: Duration);

    /// The time in nanoseconds since some fixed moment.
    fn now(&self) -> i64;
}

#[derive(Debug)]
pub(crate) struct LineError(pub(super) io::Error);

/// A bus that has no control line.
impl From<std::convert::Infallible> for LineError {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

impl digital::Error for LineError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

/// Some of the lines, as a pin, a port or a delay. With no pin it stands for a line that is tied off.
#[derive(Clone, Debug)]
pub(crate) struct Handle {
    lines: Rc<dyn Lines>,
    pins: Vec<Pin>,
}

impl Handle {
    pub(super) fn new(lines: &Rc<dyn Lines>, pins: &[Pin]) -> Self {
        Self {
            lines: lines.clone(),
            pins: pins.iter().copied().filter(|&pin| lines.has(pin)).collect(),
        }
    }
}

impl Port for Handle {
    type Error = LineError;

    fn write(&mut self, levels: u8) -> Result<(), LineError> {
        if self.pins.is_empty() {
            Ok(())
        } else {
            self.lines.drive(&self.pins, levels).map_err(LineError)
        }
    }

    fn lines(&self) -> u8 {
        self.pins.len() as u8
    }
}

impl ReadPort for Handle {
    fn release(&mut self) -> Result<(), LineError> {
        self.lines.release(&self.pins).map_err(LineError)
    }

    fn read(&mut self) -> Result<u8, LineError> {
        self.lines.read(&self.pins).map_err(LineError)
    }
}

impl ErrorType for Handle {
    type Error = LineError;
}

impl OutputPin for Handle {
    fn set_low(&mut self) -> Result<(), LineError> {
        self.write(0)
    }

    fn set_high(&mut self) -> Result<(), LineError> {
        self.write(1)
    }
}

impl DataLine for Handle {
    type Error = LineError;

    fn drive(&mut self, high: bool) -> Result<(), LineError> {
        self.write(high.into())
    }
}

impl ReadLine for Handle {
    fn release(&mut self) -> Result<(), LineError> {
        ReadPort::release(self)
    }

    fn sample(&mut self) -> Result<bool, LineError> {
        Ok(self.read()? & 1 == 1)
    }
}

impl embedded_hal::delay::DelayNs for Handle {
    fn delay_ns(&mut self, ns: u32) {
        self.lines.wait(Duration::from_nanos(ns.into()));
    }
}
