//! What hardware SPI does differently from plain pins.

use std::convert::Infallible;

use embedded_hal::digital::InputPin;
use embedded_hal::spi::{ErrorType, SpiBus};
use glasswork::bus::{Serial, Spi};
use glasswork::ht1621::{self, Bias, Commons, Irq, TimeBase, Tone};
use glasswork::{Error, Ram, tm1628};
use glasswork_lab::bench::{self, Bench};
use glasswork_model::Pin;

use crate::support::{bench, block_on, each_segment_chip, picture, serial_pins, spi_hz};
use crate::unreliable::{Fuse, Suspending};

fn data_is_high(bench: &Bench) -> bool {
    bench.pin(serial_pins(bench)[2]).is_high().unwrap()
}

#[test]
fn every_chip_sleeps_with_its_data_line_high() {
    each_segment_chip!(
        |bench| {
            let lines = Spi::msb_first(bench.spi(spi_hz(&bench)), bench.delay());
            Serial::new(bench.pin(serial_pins(&bench)[0]), lines)
        },
        |display| {
            *display.ram_mut() = picture(1);
            display.init().unwrap();
            display.sleep().unwrap();
            assert!(data_is_high(&bench), "{}", bench.hardware().chip());
            *display.ram_mut() = Ram::CLEAR;
            display.flush().unwrap();
            assert!(data_is_high(&bench), "{} after drawing", bench.hardware().chip());
            display.refresh().unwrap();
            assert!(data_is_high(&bench), "{} after a refresh", bench.hardware().chip());
        }
    );
}

#[test]
fn an_ht1621_sleeps_with_data_high_however_many_commands_went_with_it() {
    // Five commands fill their bytes, and so leave no padding.
    for changes in 0..8 {
        let bench = bench("ht1621");
        let lines = Spi::msb_first(bench.spi(spi_hz(&bench)), bench.delay());
        let mut display =
            ht1621::Driver::new(Serial::new(bench.pin(Pin::Cs), lines), ht1621::Ht1621);
        display.set_tone(Some(Tone::Khz2));
        display.init().unwrap();
        if changes & 1 != 0 {
            display.set_bias(Bias::Half, Commons::Two);
        }
        if changes & 2 != 0 {
            display.set_tone(Some(Tone::Khz4));
        }
        if changes & 4 != 0 {
            display.set_irq(Irq::Watchdog(TimeBase::MIN)).unwrap();
        }
        display.sleep().unwrap();
        assert!(data_is_high(&bench), "changes {changes:03b}");
        display.clear_watchdog().unwrap();
        assert!(data_is_high(&bench));
    }
}

/// A peripheral with a queue: a write returns before its bytes are on the wire.
struct Queued(bench::Spi, Vec<u8>);

impl ErrorType for Queued {
    type Error = Infallible;
}

impl SpiBus for Queued {
    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        self.1.extend(words);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        self.0.write(&std::mem::take(&mut self.1))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        self.write(words)
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("the drivers keep MOSI high while they read")
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Infallible> {
        unreachable!("the drivers transfer in place")
    }
}

#[test]
fn the_queue_is_empty_before_select_rises_after_a_failed_transfer() {
    let (bench, fuse) = (bench("aip1628"), Fuse::default());
    bench.allow_all();
    let spi = || fuse.on(Queued(bench.spi(100_000), Vec::new()));
    // Each fault comes with bytes in the queue: the command of a write, or the first of a read.
    for (after, reading) in [(1, false), (3, true)] {
        let bus = Serial::new(bench.pin(Pin::Stb), Spi::msb_first(spi(), bench.delay()));
        let mut display = tm1628::Driver::new(bus, tm1628::Aip1628);
        fuse.set(after, true);
        let outcome = if reading { display.read_keys().map(drop) } else { display.flush() };
        assert!(matches!(outcome, Err(Error::Bus(_))));
        assert_eq!(display.release().release().1.release().0.inner().1.len(), 0);

        let lines = Spi::msb_first(Suspending(spi()), bench.delay());
        let mut display =
            tm1628::Driver::new(Serial::new(bench.pin(Pin::Stb), lines), tm1628::Aip1628);
        fuse.set(after, true);
        let outcome = match reading {
            true => block_on(display.read_keys_async()).map(drop),
            false => block_on(display.flush_async()),
        };
        assert!(matches!(outcome, Err(Error::Bus(_))));
        assert_eq!(display.release().release().1.release().0.0.inner().1.len(), 0);
    }
}
