//! Every way to connect a segment chip.

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::digital::OutputPin;
use glasswork::bus::{
    BitBang, BusError, KeyBus, OpenDrain, ReadLine, Serial, Spi, Switching, TwoPin, WriteOnly,
};
use glasswork::keys::{Key, Keys};
use glasswork::panels::{LED_AND_KEY, PDC_6X1, PLAIN_TM1628, QYF_TM1638};
use glasswork::tm1628::{Aip1628, Driver, Tm1638};
use glasswork::{Error, Ram, ht1621};
use glasswork_lab::bench::Bench;
use glasswork_model::Pin;

use crate::support::{
    assert_holds, bench, block_on, each_segment_chip, first_chip, hardware, picture, poll_times,
    serial_pins, spi_hz,
};
use crate::unreliable::Suspending;

const SCAN: Duration = Duration::from_millis(10);
const KEY: Key = Key::new(0, 0).unwrap();

/// Starts each chip on the bus, blocking, and updates it, async.
macro_rules! writes_on {
    (|$bench:ident, $select:ident, $clock:pat, $data:pat_param| $lines:expr) => {
        each_segment_chip!(
            |$bench| {
                let [$select, $clock, $data] = serial_pins(&$bench);
                Serial::new($bench.pin($select), $lines)
            },
            |display| {
                *display.ram_mut() = picture(1);
                display.init().unwrap();
                assert_holds(&$bench, 0, &picture(1));
                display.ram_mut().bytes_mut()[3] = 0;
                block_on(display.flush_async()).unwrap();
                assert_holds(&$bench, 0, display.ram());
                assert_eq!(first_chip(&$bench).display_on(), Some(true));
            }
        );
    };
}

#[test]
fn every_chip_on_an_output_pin() {
    writes_on!(|bench, select, clock, data| {
        BitBang::new(bench.pin(clock), WriteOnly(bench.pin(data)), bench.delay())
    });
}

#[test]
fn every_chip_on_an_open_drain_pin() {
    writes_on!(|bench, select, clock, data| {
        BitBang::new(bench.pin(clock), OpenDrain(bench.open_drain(data)), bench.delay())
    });
}

#[test]
fn every_chip_on_spi() {
    writes_on!(|bench, select, _, _| Spi::msb_first(bench.spi(spi_hz(&bench)), bench.delay()));
}

fn reads_keys<B: KeyBus<Error: std::fmt::Debug>>(bus: impl FnOnce(&Bench) -> B) {
    let bench = bench("aip1628");
    let mut display = Driver::new(bus(&bench), Aip1628);
    bench.press(KEY);
    for seed in 0..2 {
        *display.ram_mut() = picture(seed);
        display.flush().unwrap();
        bench.wait(SCAN);
        assert_eq!(display.read_keys().unwrap(), Keys::from_iter([KEY]));
        assert_holds(&bench, 0, &picture(seed));
    }
}

fn on_pins<D: ReadLine<Error = std::convert::Infallible>>(
    bench: &Bench,
    data: D,
) -> impl KeyBus<Error: std::fmt::Debug> + use<D> {
    Serial::new(bench.pin(Pin::Stb), BitBang::new(bench.pin(Pin::Clk), data, bench.delay()))
}

#[test]
fn keys_on_every_data_line_that_can_read() {
    reads_keys(|bench| on_pins(bench, OpenDrain(bench.open_drain(Pin::Dio))));
    reads_keys(|bench| on_pins(bench, TwoPin(bench.open_drain(Pin::Dio), bench.pin(Pin::Dio))));
    reads_keys(|bench| {
        // The bench's pin becomes an output whenever it is set.
        let turn = |pin: &mut glasswork_lab::bench::Line, output| {
            if output { Ok(()) } else { pin.release() }
        };
        on_pins(bench, Switching::new(bench.pin(Pin::Dio), turn))
    });
    reads_keys(|bench| {
        Serial::new(bench.pin(Pin::Stb), Spi::msb_first(bench.spi(100_000), bench.delay()))
    });
}

#[test]
fn two_modules_keep_their_own_text_and_keys() {
    let bench = Bench::new(hardware("tm1638").with_modules(2));
    let lines = RefCell::new(BitBang::new(bench.pin(Pin::Clk), bench.pin(Pin::Dio), bench.delay()));
    let mut displays =
        [Pin::Stb, Pin::Stb2].map(|stb| Driver::new(Serial::new(bench.pin(stb), &lines), Tm1638));
    bench.set_key(1, KEY, true, Duration::ZERO);
    for (display, text) in displays.iter_mut().zip(["1234", "5678"]) {
        LED_AND_KEY.show(display.ram_mut(), text).unwrap();
        display.init().unwrap();
    }
    bench.wait(SCAN);
    let keys = displays.each_mut().map(|display| display.read_keys().unwrap());
    assert_eq!(keys, [Keys::NONE, Keys::from_iter([KEY])]);
    assert_ne!(displays[0].ram(), displays[1].ram());
    (0..2).for_each(|module| assert_holds(&bench, module, displays[module].ram()));

    let held = lines.borrow_mut();
    assert_eq!(displays[0].refresh(), Err(Error::Bus(BusError::InUse)));
    drop(held);
}

#[test]
fn two_futures_take_turns_on_shared_lines() {
    let bench = Bench::new(hardware("ht1621").with_modules(2));
    let lines = BitBang::new(bench.pin(Pin::Wr), bench.pin(Pin::Data), Suspending(bench.delay()));
    let lines = RefCell::new(lines);
    let mut displays = [(Pin::Cs, 1), (Pin::Cs2, 2)].map(|(cs, seed)| {
        let mut display = ht1621::Driver::new(Serial::new(bench.pin(cs), &lines), ht1621::Ht1621);
        *display.ram_mut() = picture(seed);
        display
    });
    let mut futures = Vec::from(displays.each_mut().map(|display| Box::pin(display.init_async())));
    for _ in 0..10_000 {
        futures.retain_mut(|future| poll_times(1, future).map(Result::unwrap).is_none());
    }
    assert!(futures.is_empty());
    assert_holds(&bench, 0, &picture(1));
    assert_holds(&bench, 1, &picture(2));
}

#[test]
fn another_driver_leaves_the_clock_low_and_the_data_released() {
    each_segment_chip!(|bench| bench.serial_bus(0), |display| {
        display.init().unwrap();
        let [_, clock, data] = serial_pins(&bench);
        bench.wait(SCAN);
        bench.pin(clock).set_low().unwrap();
        bench.pin(data).release().unwrap();
        *display.ram_mut() = picture(7);
        display.flush().unwrap();
        assert_holds(&bench, 0, &picture(7));
    });
}

#[test]
fn common_anode_and_upside_down_boards() {
    let bench = bench("tm1638");
    let mut display = Driver::new(bench.serial_bus(0), Tm1638);
    QYF_TM1638.show(display.ram_mut(), "12.345678").unwrap();
    display.flush().unwrap();
    assert_eq!(first_chip(&bench).ram_hex(), "6f00f300bf006d0045001d007d004000");

    *display.ram_mut() = Ram::CLEAR;
    let four = PLAIN_TM1628.upside_down().row(0).unwrap();
    let four = four.part(four.width() - 4..four.width()).unwrap();
    four.show(display.ram_mut(), "12  ").unwrap();
    display.flush().unwrap();
    assert_eq!(first_chip(&bench).ram_hex(), "000000005b0030000000000000000000");
}

#[test]
fn battery_bars_survive_a_number() {
    let bench = bench("ht1621");
    let mut display = ht1621::Driver::new(bench.serial_bus(0), ht1621::Ht1621);
    PDC_6X1.set_bar(display.ram_mut(), "battery", 2).unwrap();
    display.flush().unwrap();
    PDC_6X1.show(display.ram_mut(), "123.456").unwrap();
    display.flush().unwrap();
    assert_eq!(first_chip(&bench).ram_hex(), format!("{:0<32}", "afad7cf5d760"));
}
