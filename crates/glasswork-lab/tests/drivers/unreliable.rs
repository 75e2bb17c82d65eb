//! Pins that fail once on cue, and delays that really suspend.

use std::cell::Cell;
use std::convert::Infallible;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, SpiBus};
use glasswork::bus::{DataLine, Port, ReadLine, ReadPort};
use glasswork_lab::bench::Delay;

/// The HAL's own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Broken;

impl digital::Error for Broken {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl spi::Error for Broken {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

/// How many operations succeed before one fails, and whether that one still takes effect.
#[derive(Clone, Default)]
pub(crate) struct Fuse(Rc<Cell<Option<(usize, bool)>>>);

impl Fuse {
    pub(crate) fn set(&self, after: usize, takes_effect: bool) {
        self.0.set(Some((after, takes_effect)));
    }

    /// Disarms it, and says whether it blew.
    pub(crate) fn blew(&self) -> bool {
        self.0.take().is_none()
    }

    pub(crate) fn on<T>(&self, inner: T) -> Fused<T> {
        Fused(inner, self.clone())
    }
}

pub(crate) struct Fused<T>(T, Fuse);

impl<T> Fused<T> {
    pub(crate) fn inner(self) -> T {
        self.0
    }

    fn attempt<R>(
        &mut self,
        work: impl FnOnce(&mut T) -> Result<R, Infallible>,
    ) -> Result<R, Broken> {
        let fuse = &self.1.0;
        match fuse.take() {
            Some((0, takes_effect)) => {
                if takes_effect {
                    let Ok(_) = work(&mut self.0);
                }
                return Err(Broken);
            }
            left => fuse.set(left.map(|(after, takes_effect)| (after - 1, takes_effect))),
        }
        let Ok(value) = work(&mut self.0);
        Ok(value)
    }
}

impl<T> digital::ErrorType for Fused<T> {
    type Error = Broken;
}

impl<T: OutputPin<Error = Infallible>> OutputPin for Fused<T> {
    fn set_low(&mut self) -> Result<(), Broken> {
        self.attempt(T::set_low)
    }

    fn set_high(&mut self) -> Result<(), Broken> {
        self.attempt(T::set_high)
    }
}

impl<T: DataLine<Error = Infallible>> DataLine for Fused<T> {
    type Error = Broken;

    fn drive(&mut self, high: bool) -> Result<(), Broken> {
        self.attempt(|line| line.drive(high))
    }
}

impl<T: ReadLine<Error = Infallible>> ReadLine for Fused<T> {
    fn release(&mut self) -> Result<(), Broken> {
        self.attempt(T::release)
    }

    fn sample(&mut self) -> Result<bool, Broken> {
        self.attempt(T::sample)
    }
}

impl<T: Port<Error = Infallible>> Port for Fused<T> {
    type Error = Broken;

    fn write(&mut self, levels: u8) -> Result<(), Broken> {
        self.attempt(|port| port.write(levels))
    }
}

impl<T: ReadPort<Error = Infallible>> ReadPort for Fused<T> {
    fn release(&mut self) -> Result<(), Broken> {
        self.attempt(T::release)
    }

    fn read(&mut self) -> Result<u8, Broken> {
        self.attempt(T::read)
    }
}

impl<T> spi::ErrorType for Fused<T> {
    type Error = Broken;
}

/// Each byte is an operation, so that a transfer can fail half way.
impl<T: SpiBus<Error = Infallible>> SpiBus for Fused<T> {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Broken> {
        self.attempt(|spi| spi.read(words))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Broken> {
        words.chunks(1).try_for_each(|word| self.attempt(|spi| spi.write(word)))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Broken> {
        self.attempt(|spi| spi.transfer(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Broken> {
        words.chunks_mut(1).try_for_each(|word| self.attempt(|spi| spi.transfer_in_place(word)))
    }

    fn flush(&mut self) -> Result<(), Broken> {
        self.attempt(T::flush)
    }
}

/// A delay or an SPI peripheral whose async calls suspend once before they act.
#[derive(Clone)]
pub(crate) struct Suspending<T>(pub(crate) T);

async fn suspend() {
    let mut suspended = false;
    poll_fn(
        |_| if std::mem::replace(&mut suspended, true) { Poll::Ready(()) } else { Poll::Pending },
    )
    .await;
}

impl embedded_hal::delay::DelayNs for Suspending<Delay> {
    fn delay_ns(&mut self, ns: u32) {
        embedded_hal::delay::DelayNs::delay_ns(&mut self.0, ns);
    }
}

impl embedded_hal_async::delay::DelayNs for Suspending<Delay> {
    async fn delay_ns(&mut self, ns: u32) {
        suspend().await;
        embedded_hal::delay::DelayNs::delay_ns(&mut self.0, ns);
    }
}

impl<T: spi::ErrorType> spi::ErrorType for Suspending<T> {
    type Error = T::Error;
}

impl<T: SpiBus> embedded_hal_async::spi::SpiBus for Suspending<T> {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), T::Error> {
        suspend().await;
        self.0.read(words)
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), T::Error> {
        for word in words.chunks(1) {
            suspend().await;
            self.0.write(word)?;
        }
        Ok(())
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), T::Error> {
        suspend().await;
        self.0.transfer(read, write)
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), T::Error> {
        suspend().await;
        self.0.transfer_in_place(words)
    }

    async fn flush(&mut self) -> Result<(), T::Error> {
        suspend().await;
        self.0.flush()
    }
}
