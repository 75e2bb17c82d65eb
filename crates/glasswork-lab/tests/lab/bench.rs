use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use glasswork::keys::{Debouncer, Event};
use glasswork::ks0108::{self, Buffered, Module};
use glasswork::panels::{LED_AND_KEY, X96_MAX};
use glasswork::tm1628::{Driver, Fd628, Tm1638};
use glasswork_lab::Chip;
use glasswork_lab::bench::Bench;
use glasswork_lab::panel::Panel;
use glasswork_model::{Pin, Rule};

fn bench(panel: &str) -> Bench {
    Bench::with_panel(&Panel::load(panel).unwrap())
}

pub(crate) fn failure(test: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(test)).expect_err("the assertion passed");
    panic.downcast_ref::<String>().cloned().unwrap_or_default()
}

/// Clocks out a byte on plain pins, with `half_period` nanoseconds after each edge.
fn send(bench: &Bench, byte: u8, half_period: u32) {
    for bit in 0..8 {
        bench.pin(Pin::Clk).set_low().unwrap();
        bench.pin(Pin::Dio).set_state((byte >> bit & 1 == 1).into()).unwrap();
        bench.delay().delay_ns(half_period);
        bench.pin(Pin::Clk).set_high().unwrap();
        bench.delay().delay_ns(half_period);
    }
}

#[test]
fn wrong_text_and_icons_fail_with_both_pictures() {
    let bench = bench("x96-max");
    let mut display = Driver::new(bench.serial_bus(0), Fd628);
    X96_MAX.show(display.ram_mut(), "SOS").unwrap();
    X96_MAX.set_icon(display.ram_mut(), "usb", true).unwrap();
    assert!(failure(|| bench.assert_text("SOS")).contains("the display is off"));
    display.init().unwrap();
    bench.assert_text("SOS");
    bench.assert_icons(&["USB"]);

    let message = failure(|| bench.assert_text("12"));
    let (expected, actual) =
        message.split_once("expected:\n").unwrap().1.split_once("actual:\n").unwrap();
    assert!(
        message.starts_with("expected the text \"12\", but the glass shows \"505\""),
        "{message}"
    );
    assert!(
        expected.contains('━') && actual.contains('━') && expected.trim() != actual.trim(),
        "{message}"
    );
    assert!(failure(|| bench.assert_text("12345")).contains("does not fit"));
    assert!(failure(|| bench.assert_icons(&[])).contains("[\"usb\"] are lit"));
    assert!(failure(|| bench.assert_icons(&["usb", "card"])).contains("● card"));
}

#[test]
fn strokes_that_the_mode_does_not_scan_are_not_read() {
    let bench = bench("x96-max");
    let mut display = Driver::new(bench.serial_bus(0), Fd628);
    display.set_grids(6).unwrap();
    X96_MAX.show(display.ram_mut(), 8).unwrap();
    display.init().unwrap();
    bench.assert_text("0");
}

#[test]
fn wrong_pixels_are_marked() {
    let bench = bench("128x64");
    let mut display =
        ks0108::Driver::new(bench.parallel_bus(), Module::ACTIVE_HIGH_128, Buffered::<2>::new());
    display.set_pixel(63, 7, true);
    display.set_pixel(64, 8, true);
    display.init().unwrap();
    bench.assert_pixels(63, 7, &["#?", ".#"]);
    let message = failure(|| bench.assert_pixels(63, 7, &["##", ".#"]));
    assert!(message.ends_with("##        #.        .X\n.#        .#        ..\n"), "{message}");
}

#[test]
fn a_broken_rule_fails_the_test_unless_allowed() {
    let hurry = |allowed: &[Rule]| {
        let bench = Bench::new(Chip::named("aip1628").unwrap());
        allowed.iter().for_each(|&rule| bench.allow(rule));
        bench.pin(Pin::Stb).set_low().unwrap();
        send(&bench, 0x40, 450);
    };
    let message = failure(|| hurry(&[]));
    assert!(
        message.contains("error fmax") && message.contains("Shortest 900 ns; the limit is 1 µs"),
        "{message}"
    );
    hurry(&[Rule::ClkPeriod]);
}

#[test]
fn a_host_that_keeps_driving_fights_the_key_read() {
    let bench = Bench::new(Chip::named("aip1628").unwrap());
    bench.allow(Rule::Contention);
    bench.pin(Pin::Stb).set_low().unwrap();
    send(&bench, 0x42, 2000);
    assert_eq!(bench.findings().get(Rule::Contention), None);
    send(&bench, 0xFF, 2000);
    assert!(bench.findings().get(Rule::Contention).is_some());
    assert!(bench.pin(Pin::Dio).is_low().unwrap());
}

#[test]
fn a_bouncing_key_is_one_press() {
    let bench = bench("led-and-key");
    let mut display = Driver::new(bench.serial_bus(0), Tm1638);
    display.init().unwrap();
    let key = LED_AND_KEY.key("S2").unwrap().key();
    let (mut debouncer, mut events, mut raw_changes, mut down) =
        (Debouncer::default(), Vec::new(), 0, false);
    for ms in 0..300 {
        if ms == 10 || ms == 150 {
            bench.set_key(0, key, ms == 10, Duration::from_millis(15));
        }
        let read = display.read_keys().unwrap();
        raw_changes += usize::from(std::mem::replace(&mut down, read.contains(key)) != down);
        events.extend(debouncer.update((bench.now() / 1_000_000) as u32, read));
        bench.wait(Duration::from_micros(600));
    }
    assert!(raw_changes > 2, "the chip saw no bounce");
    assert_eq!(events, [Event::Press(key), Event::Release(key)]);
}

#[test]
fn a_power_cut_and_noise_are_mended_by_a_refresh() {
    let bench = bench("led-and-key");
    let mut display = Driver::new(bench.serial_bus(0), Tm1638);
    LED_AND_KEY.show(display.ram_mut(), 42).unwrap();
    display.init().unwrap();

    bench.cut_power();
    assert_eq!(display.read_keys(), Err(glasswork::Error::NoAnswer));
    bench.restore_power();
    assert_eq!((bench.screen().chips()[0].ram()[14], bench.reading().text()), (None, ""));
    display.refresh().unwrap();
    bench.assert_text("42");

    bench.scramble(7);
    assert_ne!(bench.reading().text().trim(), "42");
    display.refresh().unwrap();
    bench.assert_text("42");
}

#[test]
fn a_released_line_rises_late_and_a_driven_one_at_once() {
    let bench = bench("tm1637-clock");
    bench.allow_all();
    bench.set_rise_time(Duration::from_micros(100));
    bench.record();
    bench.set_lines([(Pin::Clk, Some(false)), (Pin::Dio, Some(false))]);
    bench.wait(Duration::from_micros(9));
    bench.set_lines([(Pin::Clk, Some(true)), (Pin::Dio, None)]);
    bench.wait(Duration::from_micros(99));
    assert!(bench.levels().is_high(Pin::Clk) && !bench.levels().is_high(Pin::Dio));
    bench.wait(Duration::from_millis(1));
    let dio = bench.waveform().into_iter().map(|(time, levels)| (time, levels.is_high(Pin::Dio)));
    assert_eq!(
        dio.collect::<Vec<_>>(),
        [(999, true), (1000, false), (10_000, false), (110_000, true)]
    );
}

#[test]
fn lines_and_rules_go_by_name() {
    let bench = bench("pdc-6x1");
    assert_eq!([" WR", "irq"].map(|name| bench.role(name).unwrap()), [Pin::Wr, Pin::Irq]);
    assert!(bench.role("clk").unwrap_err().to_string().ends_with("cs, wr, rd, data, irq"));
    assert!(Bench::new(Chip::named("aip1621a").unwrap()).role("irq").is_err());

    for high in [false, true, false, true] {
        bench.set_lines([(Pin::Cs, Some(false)), (Pin::Wr, Some(high))]);
        bench.wait(Duration::from_micros(1));
    }
    let broken = || bench.broken_rules().iter().map(|found| found.rule.name()).collect::<Vec<_>>();
    assert_eq!(broken(), ["tCLK", "fCLK1"]);
    bench.allow_named("tclk").unwrap();
    assert_eq!(broken(), ["fCLK1"]);
    assert!(bench.allow_named("fCLK").unwrap_err().to_string().contains("did you mean `fCLK1`"));
    bench.allow_all();
}
