//! Clock and data on plain pins.

use core::ops::DerefMut;

use embedded_hal::digital::OutputPin;

use super::lines::{BorrowLines, LinesBase};
use super::{Frame, SerialTiming};
use crate::blocking_and_async::blocking_and_async;
use crate::bus::optional::OptionalPin;
use crate::bus::{DataLine, NoPin, ReadLine, Wired};

/// A clock pin (CLK or /WR), a [`DataLine`] and a delay. Both lines rest high.
///
/// An async timer may round each half of a clock up to a whole tick. That is legal but slow; with
/// async firmware, prefer [`Spi`](super::Spi).
#[derive(Debug)]
pub struct BitBang<C, D, W, R = NoPin> {
    clock: C,
    data: D,
    delay: W,
    read_clock: R,
}

impl<C: OutputPin, D: DataLine<Error = C::Error>, W> BitBang<C, D, W> {
    /// Takes the pins without touching them.
    pub const fn new(clock: C, data: D, delay: W) -> Self {
        Self { clock, data, delay, read_clock: NoPin }
    }

    /// Adds an HT1621's /RD, so that its RAM can be read.
    pub fn with_read_clock<R: OutputPin>(self, pin: R) -> BitBang<C, D, W, Wired<R>> {
        BitBang { clock: self.clock, data: self.data, delay: self.delay, read_clock: Wired(pin) }
    }
}

impl<C, D, W, R> BitBang<C, D, W, R> {
    /// Gives back the clock, the data line, the delay and /RD.
    pub fn release(self) -> (C, D, W, R) {
        (self.clock, self.data, self.delay, self.read_clock)
    }
}

impl<C: OutputPin, D, W, R> LinesBase for BitBang<C, D, W, R> {
    type Error = C::Error;
    const WHOLE_BYTES: bool = false;
}

impl<C: OutputPin, D, W, R> BorrowLines for BitBang<C, D, W, R> {
    type Lines = Self;

    fn try_borrow_lines(&mut self) -> Option<impl DerefMut<Target = Self>> {
        Some(self)
    }
}

macro_rules! waveforms {
    ($($async:ident $await:ident)?) => {
        impl<C, D, W, R> Lines for BitBang<C, D, W, R>
        where
            C: OutputPin,
            D: DataLine<Error = C::Error>,
            W: DelayNs,
            R: OptionalPin<C::Error>,
        {
            $($async)? fn idle(&mut self) -> Result<(), C::Error> {
                self.clock.set_high()?;
                self.read_clock.set(true)
            }

            #[inline(always)]
            $($async)? fn pause(&mut self, ns: u32) {
                self.delay.delay_ns(ns)$(.$await)?;
            }

            $($async)? fn send(&mut self, frame: &Frame, timing: &SerialTiming) -> Result<(), C::Error> {
                let mut byte = 0;
                for n in 0..frame.bits() {
                    if n & 7 == 0 {
                        byte = frame.byte_at(n);
                    }
                    self.clock.set_low()?;
                    self.data.drive(byte & 1 == 1)?;
                    if D::RISE_NS != 0 && byte & 1 == 1 {
                        self.delay.delay_ns(D::RISE_NS)$(.$await)?;
                    }
                    self.delay.delay_ns(timing.clock_low_ns)$(.$await)?;
                    self.clock.set_high()?;
                    self.delay.delay_ns(timing.clock_high_ns)$(.$await)?;
                    byte >>= 1;
                }
                // A low line draws more through an HT1621's pull-up than the sleeping chip does.
                self.data.drive(true)
            }
        }

        impl<C, D, W, R> KeyLines for BitBang<C, D, W, R>
        where
            C: OutputPin,
            D: ReadLine<Error = C::Error>,
            W: DelayNs,
            R: OptionalPin<C::Error>,
        {
            $($async)? fn receive(&mut self, bytes: &mut [u8], timing: &SerialTiming) -> Result<(), C::Error> {
                self.data.release()?;
                self.delay.delay_ns(timing.read_wait_ns)$(.$await)?;
                for byte in bytes {
                    *byte = read_bits(&mut self.clock, &mut self.data, &mut self.delay, 8, timing)$(.$await)??;
                }
                Ok(())
            }
        }

        impl<C, D, W, R> RamLines for BitBang<C, D, W, Wired<R>>
        where
            C: OutputPin,
            D: ReadLine<Error = C::Error>,
            W: DelayNs,
            R: OutputPin<Error = C::Error>,
        {
            $($async)? fn receive_nibble(&mut self, timing: &SerialTiming) -> Result<u8, C::Error> {
                self.data.release()?;
                self.delay.delay_ns(timing.read_wait_ns)$(.$await)?;
                let bits = read_bits(&mut self.read_clock.0, &mut self.data, &mut self.delay, 4, timing)$(.$await)??;
                Ok(bits >> 4)
            }
        }

        /// Shifts `count` bits in from the top. Both families change their output on a falling clock.
        $($async)? fn read_bits<C: OutputPin>(
            clock: &mut C,
            data: &mut impl ReadLine<Error = C::Error>,
            delay: &mut impl DelayNs,
            count: u8,
            timing: &SerialTiming,
        ) -> Result<u8, C::Error> {
            let mut bits = 0;
            for _ in 0..count {
                clock.set_low()?;
                delay.delay_ns(timing.read_pulse_ns)$(.$await)?;
                clock.set_high()?;
                bits = bits >> 1 | u8::from(data.sample()?) << 7;
                delay.delay_ns(timing.read_pulse_ns)$(.$await)?;
            }
            Ok(bits)
        }
    };
}

blocking_and_async!(waveforms: DelayNs, KeyLines, Lines, RamLines);
