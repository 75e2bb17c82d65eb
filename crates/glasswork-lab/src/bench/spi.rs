//! A hardware SPI peripheral on the bench's clock and data lines.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::spi::{ErrorType, SpiBus};
use glasswork_model::Pin;

use super::Bench;
use super::board::Board;

impl Bench {
    /// An SPI peripheral in mode 3, MSB first, clocked at `hz`, blocking or async.
    ///
    /// MISO is on the data line and MOSI joins it through a resistor, so a chip can answer over a 1.
    pub fn spi(&self, hz: u32) -> Spi {
        let (clock, data) = (self.hardware().clock(), self.hardware().data()[0]);
        Spi {
            board: self.board.clone(),
            clock,
            data,
            half_period: 500_000_000_u32.div_ceil(hz.max(1)).into(),
        }
    }
}

/// The bench's SPI peripheral.
#[derive(Clone, Debug)]
pub struct Spi {
    board: Rc<RefCell<Board>>,
    clock: Pin,
    data: Pin,
    half_period: i64,
}

impl Spi {
    fn exchange(&self, byte: u8) -> u8 {
        let mut board = self.board.borrow_mut();
        (0..8).rev().fold(0, |heard, bit| {
            board.drive([
                (self.clock, Some(false)),
                (self.data, (byte >> bit & 1 == 0).then_some(false)),
            ]);
            board.wait(self.half_period);
            board.drive([(self.clock, Some(true))]);
            let level = board.sample(true).is_high(self.data);
            board.wait(self.half_period);
            heard << 1 | u8::from(level)
        })
    }
}

impl ErrorType for Spi {
    type Error = Infallible;
}

impl SpiBus for Spi {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        self.transfer(words, &[])
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        self.transfer(&mut [], words)
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        for n in 0..read.len().max(write.len()) {
            // What a peripheral sends while it only reads is up to the HAL; zeros are the unkind choice.
            let heard = self.exchange(write.get(n).copied().unwrap_or(0));
            if let Some(word) = read.get_mut(n) {
                *word = heard;
            }
        }
        Ok(())
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        words.iter_mut().for_each(|word| *word = self.exchange(*word));
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiBus for Spi {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        SpiBus::read(self, words)
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        SpiBus::write(self, words)
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        SpiBus::transfer(self, read, write)
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        SpiBus::transfer_in_place(self, words)
    }

    async fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
