//! Two displays at once, without blocking: a TM1638 board on three pins and an HT1621 on SPI.
//!
//! | Board | Pins |
//! |---|---|
//! | LED&KEY | STB on GP13, CLK on GP14, DIO on GP15 |
//! | PDC-6X1 | /CS on GP17, /WR on GP18, DATA on GP19 |
//!
//! Power both from 3.3 V, or shift levels: an RP2040's pins do not take 5 V.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_futures::join::join;
use embassy_rp::gpio::{Flex, Level, Output, Pull};
use embassy_rp::peripherals::DMA_CH0;
use embassy_rp::{bind_interrupts, dma, spi};
use embassy_time::{Delay, Duration, Instant, Ticker};
use glasswork::bus::{AsyncKeyBus, AsyncSerialBus, BitBang, Serial, Spi, Switching};
use glasswork::keys::{Debouncer, Event, Key};
use glasswork::panels::{LED_AND_KEY, PDC_6X1};
use glasswork::text::Number;
use glasswork::{ht1621, tm1628};
use panic_halt as _;

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

const DOWN: Key = LED_AND_KEY.key("S1").unwrap().key();
const UP: Key = LED_AND_KEY.key("S2").unwrap().key();

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());

    let mut dio = Flex::new(p.PIN_15);
    dio.set_pull(Pull::Up);
    let dio = Switching::new(dio, |pin, output| {
        if output {
            pin.set_as_output();
        } else {
            pin.set_as_input();
        }
        Ok(())
    });
    let lines = BitBang::new(Output::new(p.PIN_14, Level::High), dio, Delay);
    let leds = Serial::new(Output::new(p.PIN_13, Level::High), lines);

    let mut config = spi::Config::default();
    config.frequency = 125_000;
    config.polarity = spi::Polarity::IdleHigh;
    config.phase = spi::Phase::CaptureOnSecondTransition;
    let spi = spi::Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);
    let lcd = Serial::new(Output::new(p.PIN_17, Level::High), Spi::msb_first(spi, Delay));

    join(counter(leds), stopwatch(lcd)).await;
}

/// S1 counts down and S2 up; held, they repeat.
async fn counter(bus: impl AsyncKeyBus) {
    let mut display = tm1628::Driver::new(bus, tm1628::Tm1638);
    let mut keys = Debouncer::default();
    let mut count = 0_i16;
    let mut ticker = Ticker::every(Duration::from_millis(10));
    loop {
        if let Ok(read) = display.read_keys_async().await {
            for event in keys.update(Instant::now().as_millis() as u32, read) {
                match event {
                    Event::Press(DOWN) | Event::Repeat(DOWN) => count = count.saturating_sub(1),
                    Event::Press(UP) | Event::Repeat(UP) => count = count.saturating_add(1),
                    _ => {}
                }
            }
        }
        // Every i16 fits eight digits, and a failed flush is put right by the next.
        let _ = LED_AND_KEY.show(display.ram_mut(), count);
        let _ = display.flush_async().await;
        ticker.next().await;
    }
}

/// Seconds since reset, in tenths.
async fn stopwatch(bus: impl AsyncSerialBus) {
    let mut display = ht1621::Driver::new(bus, ht1621::Ht1621);
    let mut ticker = Ticker::every(Duration::from_millis(100));
    for tenths in (0..1_000_000).cycle() {
        let _ = PDC_6X1.show(display.ram_mut(), Number::fixed(tenths, 1));
        let _ = display.flush_async().await;
        ticker.next().await;
    }
}
