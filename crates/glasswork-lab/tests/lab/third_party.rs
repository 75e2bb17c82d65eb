//! The bench with a driver that is not ours: the `ht1621b` crate, version 0.2.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use arbitrary_int::u6;
use embedded_hal::digital::InputPin;
use glasswork_lab::Chip;
use glasswork_lab::bench::{Bench, Delay, Line};
use glasswork_lab::panel::Panel;
use glasswork_model::{Pin, Rule, Setup};
use ht1621b::{Config, Ht1621b, TimerFreq, TimerMode};

use crate::bench::failure;

fn start(bench: &Bench) -> Ht1621b<Line, Line, Line, Delay> {
    let (cs, wr, data, mut timer) =
        (bench.pin(Pin::Cs), bench.pin(Pin::Wr), bench.pin(Pin::Data), bench.delay());
    let starting = pin!(Ht1621b::new(cs, wr, data, bench.delay(), &mut timer, Config::default()));
    let Poll::Ready(driver) = starting.poll(&mut Context::from_waker(Waker::noop())) else {
        panic!("the bench's delay waited")
    };
    driver
}

#[test]
fn it_shows_a_reading_within_every_limit_at_3_volts() {
    let panel = Panel::load("pdc-6x1").unwrap();
    let mut bench = Bench::with_setup(&panel, Setup::simulating().with_supply_mv(3000));
    bench.set_panel(&panel);
    start(&bench).write_bytes(u6::new(0), &[0xFA, 0xDA, 0xC7, 0x5F, 0x7D, 0x06]);
    bench.assert_text("123.456");
    bench.assert_icons(&["battery1", "battery2"]);
    assert_eq!(bench.findings().iter().count(), 0);
    let clock = bench.findings().margins().find(|(rule, _)| *rule == Rule::WrPulse).unwrap().1;
    assert_eq!((clock.measured, clock.limit), (5000, 3340));
}

#[test]
fn its_watchdog_fires_unless_fed() {
    let bench = Bench::new(Chip::named("ht1621").unwrap());
    let (mut driver, mut irq) = (start(&bench), bench.pin(Pin::Irq));
    driver.set_timer_mode(TimerMode::Watchdog(TimerFreq::Hz4));
    for (ms, fired) in [(900, false), (900, false), (1100, true)] {
        bench.wait(Duration::from_millis(ms));
        assert_eq!(irq.is_low(), Ok(fired));
        driver.wdt_feed();
    }
}

#[test]
fn it_lets_a_write_run_past_the_end_of_ram() {
    let message = failure(|| {
        let bench = Bench::new(Chip::named("ht1621").unwrap());
        start(&bench).write_byte(u6::new(31), 0xFF);
    });
    assert!(message.contains("warning past-end-of-ram"), "{message}");
}
