//! The pins of a parallel bus, and its read and write cycles.

use embedded_hal::digital::OutputPin;

use super::direction::Direction;
use super::{HeldLow, ParallelBase, ParallelTiming, ReadableBus};
use crate::blocking_and_async::blocking_and_async;
use crate::bus::optional::{OptionalPin, OptionalTiming};
use crate::bus::{Bus, BusError, NoPin, Port, ReadPort, Standard, Wired};
use crate::sealed::Sealed;

/// RS, E, the select lines, the data port and a delay; R/W and reset are optional.
#[derive(Debug)]
pub struct Parallel<Rs, E, S, D, W, Rw = NoPin, Rst = NoPin, T = Standard> {
    wires: Wires<Rs, E, S, D, W>,
    rw: Rw,
    reset: Rst,
    timing: T,
}

#[derive(Debug)]
struct Wires<Rs, E, S, D, W> {
    rs: Rs,
    enable: E,
    selects: S,
    port: D,
    delay: W,
}

impl<Rs: OutputPin, E: OutputPin, S: Port, D: Port, W> Parallel<Rs, E, S, D, W> {
    /// A bus with R/W tied low, on which the driver waits a fixed time for each chip.
    ///
    /// `selects` is an array or tuple of pins from CS1 on. No pin is touched yet.
    pub const fn new(rs: Rs, enable: E, selects: S, port: D, delay: W) -> Self {
        let wires = Wires { rs, enable, selects, port, delay };
        Self { wires, rw: NoPin, reset: NoPin, timing: Standard }
    }
}

impl<Rs, E, S, D, W, Rw, Rst, T> Parallel<Rs, E, S, D, W, Rw, Rst, T> {
    /// Adds R/W, so that the driver polls BUSY and can read status and RAM.
    pub fn with_rw<P: OutputPin>(self, pin: P) -> Parallel<Rs, E, S, D, W, Wired<P>, Rst, T>
    where
        D: ReadPort,
    {
        Parallel { wires: self.wires, rw: Wired(pin), reset: self.reset, timing: self.timing }
    }

    /// Adds R/W and keeps it low, for a port that cannot read or cannot take 5 V.
    pub fn with_rw_low<P: OutputPin>(self, pin: P) -> Parallel<Rs, E, S, D, W, HeldLow<P>, Rst, T> {
        Parallel { wires: self.wires, rw: HeldLow(pin), reset: self.reset, timing: self.timing }
    }

    /// Adds the reset pin, which `init` pulses.
    pub fn with_reset<P: OutputPin>(self, pin: P) -> Parallel<Rs, E, S, D, W, Rw, Wired<P>, T> {
        Parallel { wires: self.wires, rw: self.rw, reset: Wired(pin), timing: self.timing }
    }

    /// Uses `timing` in place of [`ParallelTiming::KS0108`].
    pub fn with_timing(
        self,
        timing: ParallelTiming,
    ) -> Parallel<Rs, E, S, D, W, Rw, Rst, ParallelTiming> {
        Parallel { wires: self.wires, rw: self.rw, reset: self.reset, timing }
    }

    /// Gives back RS, E, the selects, the port, the delay, R/W and reset.
    pub fn release(self) -> (Rs, E, S, D, W, Rw, Rst) {
        let Wires { rs, enable, selects, port, delay } = self.wires;
        (rs, enable, selects, port, delay, self.rw, self.reset)
    }
}

impl<Rs, E, S, D, W, Rw, Rst, T> Sealed for Parallel<Rs, E, S, D, W, Rw, Rst, T> {}

impl<Rs, E: OutputPin, S, D: Port, W, Rw, Rst, T> Bus for Parallel<Rs, E, S, D, W, Rw, Rst, T> {
    type Error = BusError<E::Error, D::Error>;
}

impl<Rs, E: OutputPin, S, D: ReadPort, W, P, Rst, T> ReadableBus
    for Parallel<Rs, E, S, D, W, Wired<P>, Rst, T>
{
}

impl<Rs, E, S, D, W, Rw, Rst, T> ParallelBase for Parallel<Rs, E, S, D, W, Rw, Rst, T>
where
    E: OutputPin,
    S: Port<Error = E::Error>,
    D: Port,
    Rw: Direction<E::Error, D>,
    T: OptionalTiming<ParallelTiming>,
{
    const READS: bool = Rw::READS;

    #[inline(always)]
    fn timing(&self) -> &ParallelTiming {
        self.timing.or(&ParallelTiming::KS0108)
    }

    fn select_lines(&self) -> u8 {
        self.wires.selects.lines()
    }

    fn data_lines(&self) -> u8 {
        self.wires.port.lines()
    }

    fn lower_enable(&mut self) -> Result<(), Self::Error> {
        self.wires.enable.set_low().map_err(BusError::Control)
    }

    #[inline(always)]
    fn select(&mut self, levels: u8) -> Result<(), Self::Error> {
        self.wires.selects.write(levels).map_err(BusError::Control)
    }
}

macro_rules! cycles {
    ($($async:ident $await:ident)?) => {
        impl<Rs, E, S, D, W, Rw, Rst, T> ParallelBus for Parallel<Rs, E, S, D, W, Rw, Rst, T>
        where
            Rs: OutputPin<Error = E::Error>,
            E: OutputPin,
            S: Port<Error = E::Error>,
            D: Port,
            W: DelayNs,
            Rw: Direction<E::Error, D>,
            Rst: OptionalPin<E::Error>,
            T: OptionalTiming<ParallelTiming>,
        {
            #[inline(always)]
            $($async)? fn pause(&mut self, ns: u32) {
                self.wires.delay.delay_ns(ns)$(.$await)?;
            }

            $($async)? fn reset(&mut self) -> Result<(), Self::Error> {
                self.reset.set(false).map_err(BusError::Control)?;
                ParallelBus::pause(self, self.timing().reset_ns)$(.$await)?;
                self.reset.set(true).map_err(BusError::Control)?;
                ParallelBus::pause(self, self.timing().start_ns)$(.$await)?;
                Ok(())
            }

            #[inline(always)]
            $($async)? fn write(&mut self, rs: bool, byte: u8) -> Result<(), Self::Error> {
                self.wires.rs.set_state(rs.into()).map_err(BusError::Control)?;
                self.rw.begin_write().map_err(BusError::Control)?;
                self.wires.port.write(byte).map_err(BusError::Data)?;
                if D::RISE_NS != 0 {
                    ParallelBus::pause(self, D::RISE_NS)$(.$await)?;
                }
                raise_enable(self)$(.$await)?.map_err(BusError::Control)?;
                self.lower_enable()?;
                ParallelBus::pause(self, self.timing().hold_ns)$(.$await)?;
                Ok(())
            }

            #[inline(always)]
            $($async)? fn read(&mut self, rs: bool) -> Result<u8, Self::Error> {
                self.wires.rs.set_state(rs.into()).map_err(BusError::Control)?;
                self.rw.begin_read(&mut self.wires.port)?;
                raise_enable(self)$(.$await)?.map_err(BusError::Control)?;
                let byte = Rw::sample(&mut self.wires.port).map_err(BusError::Data)?;
                self.lower_enable()?;
                ParallelBus::pause(self, self.timing().hold_ns)$(.$await)?;
                Ok(byte)
            }
        }

        #[inline(always)]
        $($async)? fn raise_enable<Rs, E: OutputPin, S, D, W: DelayNs, Rw, Rst, T: OptionalTiming<ParallelTiming>>(
            bus: &mut Parallel<Rs, E, S, D, W, Rw, Rst, T>,
        ) -> Result<(), E::Error> {
            let timing = bus.timing.or(&ParallelTiming::KS0108);
            bus.wires.delay.delay_ns(timing.setup_ns)$(.$await)?;
            bus.wires.enable.set_high()?;
            bus.wires.delay.delay_ns(timing.enable_ns)$(.$await)?;
            Ok(())
        }
    };
}

blocking_and_async!(cycles: DelayNs, ParallelBus);
