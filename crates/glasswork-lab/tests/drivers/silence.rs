//! Chips that stop answering, and calls other than a flush that fail.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use glasswork::bus::{BitBang, LinePort, Parallel, ParallelTiming, Serial};
use glasswork::ks0108::{self, Buffer, Buffered, Direct, Module, Page, Tracked};
use glasswork::{Error, ht1621, tm1628};
use glasswork_lab::bench::{Bench, Delay};
use glasswork_model::{Pin, Setup};

use crate::support::{
    assert_holds, assert_shows, bench, edges, first_chip, graphic, picture, poll_times, serial_pins,
};
use crate::unreliable::{Fuse, Suspending};

const MODULE: Module = Module::ACTIVE_HIGH_128;

/// Has `call` meet a module without power, and gives the power back.
fn outage<T, E>(bench: &Bench, call: impl FnOnce() -> Result<T, Error<E>>) {
    bench.cut_power();
    assert!(matches!(call(), Err(Error::NoAnswer)));
    bench.restore_power();
}

fn is_reset_by(bench: &Bench, work: impl FnOnce()) -> bool {
    !edges(bench, Pin::Rst, false, work).is_empty()
}

#[test]
fn a_direct_write_that_is_repeated_after_no_answer_shows_no_junk() {
    for by_status in [false, true] {
        let bench = Bench::new(graphic(MODULE));
        let mut display = ks0108::Driver::new(bench.parallel_bus(), MODULE, Direct);
        display.init().unwrap();
        outage(&bench, || match by_status {
            true => display.status(1).map(drop),
            false => display.write(0, Page::MIN, [7]),
        });
        assert!(is_reset_by(&bench, || display.write(0, Page::MIN, [7]).unwrap()));
        assert_shows(&bench, |x, page| if (x, page) == (0, 0) { 7 } else { 0 });
    }
}

#[test]
fn a_buffered_module_is_reset_after_no_answer() {
    fn run(buffer: impl Buffer) {
        let bench = Bench::new(graphic(MODULE));
        let mut display = ks0108::Driver::new(bench.parallel_bus(), MODULE, buffer);
        display.init().unwrap();
        display.fill(true);
        outage(&bench, || display.flush());
        assert!(is_reset_by(&bench, || display.flush().unwrap()));
        outage(&bench, || display.read_ram(0, Page::MIN, &mut [0]));
        assert!(is_reset_by(&bench, || display.flush().unwrap()));
        assert_shows(&bench, |_, _| 0xFF);
    }
    run(Buffered::<2>::new());
    run(Tracked::<2>::new());
}

#[test]
fn a_module_is_reset_after_a_time_out() {
    let bench = Bench::new(graphic(MODULE));
    let mut display = ks0108::Driver::new(bench.parallel_bus(), MODULE, Direct);
    display.init().unwrap();
    bench.wait(Duration::from_micros(100));
    embedded_hal::digital::OutputPin::set_low(&mut bench.pin(Pin::Rst)).unwrap();
    assert_eq!(display.write(0, Page::MIN, [7]), Err(Error::Timeout));
    display.flush().unwrap();
    assert_shows(&bench, |_, _| 0);
}

/// A timer that rounds each delay up to whole ticks.
struct Ticking(Delay, u32);

impl DelayNs for Ticking {
    fn delay_ns(&mut self, ns: u32) {
        self.0.delay_ns(ns.next_multiple_of(self.1));
    }
}

#[test]
fn the_busy_time_out_holds_with_a_coarse_timer() {
    for (tick_ns, most_ms) in [(1, 11), (30_518, 14), (1_000_000, 120)] {
        let bench = Bench::with_setup(graphic(MODULE), Setup::simulating().with_busy_ns(u32::MAX));
        let [rs, e, cs1, cs2, rw] =
            [Pin::Rs, Pin::E, Pin::Cs1, Pin::Cs2, Pin::Rw].map(|pin| bench.pin(pin));
        let port = LinePort(Pin::DB.map(|pin| bench.pin(pin)));
        let mut timing = ParallelTiming::KS0108;
        (timing.reset_ns, timing.start_ns) = (0, 0);
        let bus = Parallel::new(rs, e, [cs1, cs2], port, Ticking(bench.delay(), tick_ns));
        let mut display = ks0108::Driver::new(bus.with_rw(rw).with_timing(timing), MODULE, Direct);
        assert_eq!(display.init(), Err(Error::Timeout));
        let ms = bench.now() / 1_000_000;
        assert!((10..most_ms).contains(&ms), "{ms} ms with a tick of {tick_ns} ns");
    }
}

#[test]
fn polling_loses_at_most_a_third_on_any_legal_module() {
    for busy_ns in [7500, 12_000, 13_500, 20_000, 28_000, 45_000, 60_000] {
        let bench = Bench::with_setup(graphic(MODULE), Setup::simulating().with_busy_ns(busy_ns));
        let mut display = ks0108::Driver::new(bench.parallel_bus(), MODULE, Direct);
        display.init().unwrap();
        let start = bench.now();
        display.write(0, Page::MIN, [1; 48]).unwrap();
        let each = (bench.now() - start) / 50;
        assert!(each <= i64::from(busy_ns + 2000) * 4 / 3, "{each} ns when busy for {busy_ns}");
    }
}

#[test]
fn a_key_scanner_that_answers_again_gets_its_picture_back() {
    let bench = bench("tm1638");
    let mut display = tm1628::Driver::new(bench.serial_bus(0), tm1628::Tm1638);
    *display.ram_mut() = picture(3);
    display.init().unwrap();
    // The usual loop goes on flushing while the chip is dead.
    outage(&bench, || {
        let read = display.read_keys();
        display.flush().and(read)
    });
    bench.allow_all();
    display.read_keys().unwrap();
    display.flush().unwrap();
    assert_holds(&bench, 0, &picture(3));
    assert_eq!(first_chip(&bench).display_on(), Some(true));
}

/// Checks that a flush sends nothing after a good `$call`, and everything after a cut one.
macro_rules! flush_follows {
    ($name:ident, $chip:literal, $new:expr, $call:ident, $call_async:ident) => {
        #[test]
        fn $name() {
            let (bench, fuse) = (bench($chip), Fuse::default());
            let [select, clock, data] = serial_pins(&bench).map(|pin| fuse.on(bench.pin(pin)));
            let lines = BitBang::new(clock, data, Suspending(bench.delay()));
            let lines = lines.with_read_clock(fuse.on(bench.pin(Pin::Rd)));
            let mut display = $new(Serial::new(select, lines));
            *display.ram_mut() = picture(3);
            display.init().unwrap();
            display.$call().unwrap();
            assert_eq!(
                edges(&bench, serial_pins(&bench)[0], false, || display.flush().unwrap()).len(),
                0
            );
            for dropped in [false, true] {
                if dropped {
                    assert!(poll_times(9, display.$call_async()).is_none());
                } else {
                    fuse.set(12, false);
                    assert!(matches!(display.$call(), Err(Error::Bus(_))));
                }
                bench.allow_all();
                bench.scramble(1);
                display.flush().unwrap();
                assert_holds(&bench, 0, &picture(3));
            }
        }
    };
}

fn led<B>(bus: B) -> tm1628::Driver<B, tm1628::Aip1628> {
    tm1628::Driver::new(bus, tm1628::Aip1628)
}

fn lcd<B>(bus: B) -> ht1621::Driver<B, ht1621::Ht1621> {
    ht1621::Driver::new(bus, ht1621::Ht1621)
}

flush_follows!(a_flush_mends_a_cut_key_read, "aip1628", led, read_keys, read_keys_async);
flush_follows!(a_flush_mends_a_cut_ram_read, "ht1621", lcd, read_ram, read_ram_async);
flush_follows!(a_flush_mends_a_cut_clear, "ht1621", lcd, clear_watchdog, clear_watchdog_async);
