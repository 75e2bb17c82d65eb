//! Clock and data on an SPI peripheral.

use core::ops::DerefMut;

use embedded_hal::spi::ErrorType;

use super::lines::{BorrowLines, LinesBase};
use super::{Frame, SerialTiming};
use crate::blocking_and_async::blocking_and_async;

/// An `SpiBus` in mode 3, and a delay for the select timing.
///
/// Run it at up to 1 MHz for the TM1628 and TM1722 families, and 149 kHz for the HT1621 family
/// (299 kHz at 5 V): see [`SerialTiming::clock_hz`]. An HT1621's frames are padded to whole bytes
/// in a way that changes nothing.
///
/// To read keys, join MISO to DIO and MOSI to DIO through 1 to 10 kΩ, and run at about 100 kHz.
#[derive(Debug)]
pub struct Spi<B, W> {
    spi: B,
    delay: W,
    msb_first: bool,
}

impl<B: ErrorType, W> Spi<B, W> {
    /// For a peripheral that sends the top bit first, as most do. Bytes are reversed in software.
    pub const fn msb_first(spi: B, delay: W) -> Self {
        Self { spi, delay, msb_first: true }
    }

    /// For a peripheral set to send the lowest bit first.
    pub const fn lsb_first(spi: B, delay: W) -> Self {
        Self { spi, delay, msb_first: false }
    }

    /// Gives back the peripheral and the delay.
    pub fn release(self) -> (B, W) {
        (self.spi, self.delay)
    }

    fn reorder(&self, bytes: &mut [u8]) {
        if self.msb_first {
            bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
    }
}

impl<B: ErrorType, W> LinesBase for Spi<B, W> {
    type Error = B::Error;
    const WHOLE_BYTES: bool = true;
}

impl<B: ErrorType, W> BorrowLines for Spi<B, W> {
    type Lines = Self;

    fn try_borrow_lines(&mut self) -> Option<impl DerefMut<Target = Self>> {
        Some(self)
    }
}

macro_rules! transfers {
    ($($async:ident $await:ident)?) => {
        impl<B: SpiBus, W: DelayNs> Lines for Spi<B, W> {
            $($async)? fn idle(&mut self) -> Result<(), B::Error> {
                // A dropped transfer can leave bytes in the peripheral's queue.
                self.spi.flush()$(.$await)?
            }

            $($async)? fn pause(&mut self, ns: u32) {
                self.delay.delay_ns(ns)$(.$await)?;
            }

            $($async)? fn send(&mut self, frame: &Frame, _: &SerialTiming) -> Result<(), B::Error> {
                let mut frame = frame.clone();
                let bytes = frame.bytes_mut();
                self.reorder(bytes);
                let written = self.spi.write(bytes)$(.$await)?;
                // Even a failed write may have queued bytes, which must not outlast the select.
                written.and(self.spi.flush()$(.$await)?)
            }
        }

        impl<B: SpiBus, W: DelayNs> KeyLines for Spi<B, W> {
            $($async)? fn receive(&mut self, bytes: &mut [u8], timing: &SerialTiming) -> Result<(), B::Error> {
                self.delay.delay_ns(timing.read_wait_ns)$(.$await)?;
                // MOSI stays high and so acts as the pull-up.
                bytes.fill(0xFF);
                let read = self.spi.transfer_in_place(bytes)$(.$await)?;
                read.and(self.spi.flush()$(.$await)?)?;
                self.reorder(bytes);
                Ok(())
            }
        }
    };
}

blocking_and_async!(transfers: DelayNs, KeyLines, Lines, SpiBus);
