//! Up to eight lines that are set together.

use embedded_hal::digital::OutputPin;

use super::{DataLine, ReadLine};

/// DB0 to DB7 of a parallel bus, or its select lines. Bit 0 is DB0 or CS1.
///
/// Arrays and tuples of output pins are ports. Implement it to set all lines in one register write
/// or system call.
pub trait Port {
    /// The HAL's error.
    type Error;

    /// On a data port, how much longer a 1 needs than a 0 to reach its level, in nanoseconds.
    const RISE_NS: u32 = 0;

    /// Drives the lines, taking them back first if they were released.
    fn write(&mut self, levels: u8) -> Result<(), Self::Error>;

    /// How many lines it has.
    fn lines(&self) -> u8 {
        8
    }
}

/// A data port on which the chip can answer. A KS0108 answers with 5 V.
pub trait ReadPort: Port {
    /// Makes all eight lines inputs until the next [`write`](Port::write).
    fn release(&mut self) -> Result<(), Self::Error>;

    /// The levels on the released lines.
    fn read(&mut self) -> Result<u8, Self::Error>;
}

impl<P: OutputPin, const N: usize> Port for [P; N] {
    type Error = P::Error;

    fn write(&mut self, mut levels: u8) -> Result<(), P::Error> {
        for pin in self {
            pin.set_state((levels & 1 == 1).into())?;
            levels >>= 1;
        }
        Ok(())
    }

    fn lines(&self) -> u8 {
        N.min(8) as u8
    }
}

macro_rules! tuple_port {
    ($lines:literal: $($pin:ident $bit:tt)*) => {
        impl<P0: OutputPin, $($pin: OutputPin<Error = P0::Error>),*> Port for (P0, $($pin),*) {
            type Error = P0::Error;

            fn write(&mut self, levels: u8) -> Result<(), P0::Error> {
                self.0.set_state((levels & 1 != 0).into())?;
                $(self.$bit.set_state((levels & 1 << $bit != 0).into())?;)*
                Ok(())
            }

            fn lines(&self) -> u8 {
                $lines
            }
        }
    };
}

tuple_port!(2: P1 1);
tuple_port!(3: P1 1 P2 2);
tuple_port!(4: P1 1 P2 2 P3 3);
tuple_port!(8: P1 1 P2 2 P3 3 P4 4 P5 5 P6 6 P7 7);

/// A readable port made of eight separate data lines, DB0 first.
#[derive(Debug)]
pub struct LinePort<D>(pub [D; 8]);

impl<D: DataLine> Port for LinePort<D> {
    type Error = D::Error;
    const RISE_NS: u32 = D::RISE_NS;

    fn write(&mut self, mut levels: u8) -> Result<(), D::Error> {
        for line in &mut self.0 {
            line.drive(levels & 1 == 1)?;
            levels >>= 1;
        }
        Ok(())
    }
}

impl<D: ReadLine> ReadPort for LinePort<D> {
    fn release(&mut self) -> Result<(), D::Error> {
        self.0.iter_mut().try_for_each(D::release)
    }

    fn read(&mut self) -> Result<u8, D::Error> {
        self.0.iter_mut().try_fold(0, |byte, line| Ok(byte >> 1 | u8::from(line.sample()?) << 7))
    }
}
