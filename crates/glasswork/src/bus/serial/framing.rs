//! The select pin, and its timing round each frame.

use embedded_hal::digital::OutputPin;

use super::lines::{BorrowLines, LinesBase};
use super::{Frame, SerialTiming};
use crate::blocking_and_async::blocking_and_async;
use crate::bus::optional::OptionalTiming;
use crate::bus::{Bus, BusError, Standard};
use crate::sealed::Sealed;

/// One chip's select pin (STB or /CS), with the clock and data lines that reach it.
///
/// The lines are a [`BitBang`](super::BitBang), an [`Spi`](super::Spi), or a reference to
/// either in a `RefCell` or a [`Shared`](super::Shared), which any number of chips of any family can
/// use. Such lines are held for a frame at a time, and async calls take turns.
#[derive(Debug)]
pub struct Serial<S, L, T = Standard> {
    select: S,
    lines: L,
    timing: T,
}

impl<S: OutputPin, L: BorrowLines> Serial<S, L> {
    /// Takes the pins without touching them. The driver brings its family's timing.
    pub const fn new(select: S, lines: L) -> Self {
        Self { select, lines, timing: Standard }
    }
}

impl<S, L, T> Serial<S, L, T> {
    /// Uses `timing` in place of the family's.
    pub fn with_timing(self, timing: SerialTiming) -> Serial<S, L, SerialTiming> {
        Serial { select: self.select, lines: self.lines, timing }
    }

    /// Gives back the select pin and the lines.
    pub fn release(self) -> (S, L) {
        (self.select, self.lines)
    }
}

impl<S, L, T> Sealed for Serial<S, L, T> {}

impl<S: OutputPin, L: BorrowLines, T> Bus for Serial<S, L, T> {
    type Error = BusError<S::Error, <L::Lines as LinesBase>::Error>;
}

/// Raises select when a frame ends by an error or a dropped future.
struct SelectGuard<'a, S: OutputPin>(&'a mut S);

impl<S: OutputPin> Drop for SelectGuard<'_, S> {
    fn drop(&mut self) {
        // The first error is the one to report, and the next frame raises select again.
        let _ = self.0.set_high();
    }
}

macro_rules! frames {
    ($($async:ident $await:ident)?) => {
        /// Assumes nothing of the lines: the MCU may have restarted in mid-frame.
        $($async)? fn open<'a, S: OutputPin, L: Lines>(
            select: &'a mut S,
            lines: &mut L,
            timing: &SerialTiming,
        ) -> Result<SelectGuard<'a, S>, BusError<S::Error, L::Error>> {
            let selected = SelectGuard(select);
            selected.0.set_high().map_err(BusError::Control)?;
            lines.idle()$(.$await)?.map_err(BusError::Data)?;
            lines.pause(timing.deselect_ns)$(.$await)?;
            selected.0.set_low().map_err(BusError::Control)?;
            lines.pause(timing.select_setup_ns)$(.$await)?;
            Ok(selected)
        }

        $($async)? fn close<S: OutputPin, L: Lines>(
            selected: SelectGuard<'_, S>,
            lines: &mut L,
            timing: &SerialTiming,
            outcome: Result<(), L::Error>,
        ) -> Result<(), BusError<S::Error, L::Error>> {
            lines.pause(timing.select_hold_ns)$(.$await)?;
            outcome.map_err(BusError::Data)?;
            selected.0.set_high().map_err(BusError::Control)?;
            core::mem::forget(selected);
            Ok(())
        }

        impl<S: OutputPin, L: BorrowLines<Lines: Lines>, T: OptionalTiming<SerialTiming>> SerialBus for Serial<S, L, T> {
            const WHOLE_BYTES: bool = L::Lines::WHOLE_BYTES;

            $($async)? fn write(&mut self, frame: &Frame, standard: &SerialTiming) -> Result<(), Self::Error> {
                $(self.lines.wait_for_turn().$await;)?
                let lines = &mut *self.lines.try_borrow_lines().ok_or(BusError::InUse)?;
                let timing = self.timing.or(standard);
                let selected = open(&mut self.select, lines, timing)$(.$await)??;
                let outcome = lines.send(frame, timing)$(.$await)?;
                close(selected, lines, timing, outcome)$(.$await)?
            }
        }

        impl<S: OutputPin, L: BorrowLines<Lines: KeyLines>, T: OptionalTiming<SerialTiming>> KeyBus for Serial<S, L, T> {
            $($async)? fn query(
                &mut self,
                frame: &Frame,
                answer: &mut [u8],
                standard: &SerialTiming,
            ) -> Result<(), Self::Error> {
                $(self.lines.wait_for_turn().$await;)?
                let lines = &mut *self.lines.try_borrow_lines().ok_or(BusError::InUse)?;
                let timing = self.timing.or(standard);
                let selected = open(&mut self.select, lines, timing)$(.$await)??;
                let mut outcome = lines.send(frame, timing)$(.$await)?;
                if outcome.is_ok() {
                    outcome = lines.receive(answer, timing)$(.$await)?;
                }
                close(selected, lines, timing, outcome)$(.$await)?
            }
        }

        impl<S: OutputPin, L: BorrowLines<Lines: RamLines>, T: OptionalTiming<SerialTiming>> RamBus for Serial<S, L, T> {
            $($async)? fn exchange(
                &mut self,
                frame: &Frame,
                count: u8,
                each: impl FnMut(u8) -> Option<u8>,
                standard: &SerialTiming,
            ) -> Result<(), Self::Error> {
                $(self.lines.wait_for_turn().$await;)?
                let lines = &mut *self.lines.try_borrow_lines().ok_or(BusError::InUse)?;
                let timing = self.timing.or(standard);
                let selected = open(&mut self.select, lines, timing)$(.$await)??;
                let outcome = exchange_nibbles(lines, frame, count, each, timing)$(.$await)?;
                close(selected, lines, timing, outcome)$(.$await)?
            }
        }

        $($async)? fn exchange_nibbles<L: RamLines>(
            lines: &mut L,
            frame: &Frame,
            count: u8,
            mut each: impl FnMut(u8) -> Option<u8>,
            timing: &SerialTiming,
        ) -> Result<(), L::Error> {
            lines.send(frame, timing)$(.$await)??;
            for _ in 0..count {
                if let Some(nibble) = each(lines.receive_nibble(timing)$(.$await)??) {
                    let mut reply = Frame::new();
                    reply.push_bits(nibble, 4);
                    lines.send(&reply, timing)$(.$await)??;
                }
            }
            Ok(())
        }
    };
}

blocking_and_async!(frames: KeyBus, KeyLines, Lines, RamBus, RamLines, SerialBus);
