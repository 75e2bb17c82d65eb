//! Slow lines, the acknowledge, and a chip that is not there.

use glasswork::bus::{TwoWireBus, TwoWireKeyBus, TwoWireTiming};
use glasswork::keys::Keys;
use glasswork::tm1637::{Driver, Tm1637};
use glasswork::{Error, tm1650};

use super::bytes::draw;
use super::wires::{Family, Wires};

const START: &str = "87|40|C0 06 DB 4F 66 00 00|8F";

/// 10 nF behind a pull-up of 10 kΩ and a pin of 1 kΩ, and the same with 100 pF.
const TEN_NF: (u64, u64) = (120_000, 13_000);
const HUNDRED_PF: (u64, u64) = (1200, 130);

fn with_lag(lag_ns: (u64, u64)) -> Wires {
    let wires = Wires::new(Family::Tm1637);
    wires.state().lag_ns = lag_ns;
    wires
}

fn started<B: TwoWireBus>(bus: B) -> Option<Driver<B, Tm1637>> {
    let mut display = Driver::new(bus, Tm1637);
    draw(display.ram_mut());
    display.init().ok().map(|()| display)
}

/// Whether a start-up and a key read arrive whole, with never a 1 driven against the chip.
fn works(wires: &Wires, bus: impl TwoWireKeyBus) -> bool {
    wires.state().key_code = 0xEA;
    let keys = started(bus).and_then(|mut display| display.read_keys().ok());
    keys == Some(Keys::from_bytes(&[0, 0x20]))
        && wires.take() == format!("{START}|42 EA|40")
        && !wires.state().clashed
}

#[test]
fn the_standard_timing_suits_10_nf_on_any_pins() {
    for lag_ns in [(0, 0), HUNDRED_PF, TEN_NF] {
        let wires = with_lag(lag_ns);
        assert!(works(&wires, wires.open_drain()));
        assert!(works(&wires, wires.push_pull()));
        started(wires.write_only()).unwrap();
        assert_eq!(wires.take(), START);
        assert_eq!(wires.state().fought_ns, 0);
    }
}

#[test]
fn the_fast_timing_suits_100_pf_and_is_an_error_with_10_nf() {
    let wires = with_lag(HUNDRED_PF);
    assert!(works(&wires, wires.open_drain().fast()));
    assert!(works(&wires, wires.push_pull().with_timing(TwoWireTiming::FAST)));

    let wires = with_lag(TEN_NF);
    assert!(started(wires.open_drain().fast()).is_none());
}

#[test]
fn an_acknowledge_that_ends_early_is_not_taken_for_a_stop() {
    let wires = with_lag(HUNDRED_PF);
    wires.state().releases_early = true;
    assert!(works(&wires, wires.open_drain()));
}

#[test]
fn a_missing_chip_is_an_error_and_gets_everything_when_it_is_back() {
    let wires = with_lag(TEN_NF);
    let mut display = started(wires.push_pull()).unwrap();
    wires.take();
    wires.state().missing = true;
    display.ram_mut().bytes_mut()[5] = 0x01;
    assert_eq!(display.flush(), Err(Error::NoAnswer));
    // The frame stops at the first byte that is not acknowledged.
    assert_eq!(wires.take(), "C5");
    for _ in 0..2 {
        wires.state().missing = true;
        assert_eq!(display.read_keys(), Err(Error::NoAnswer));
        wires.take();
        wires.state().missing = false;
        display.flush().unwrap();
        assert_eq!(wires.take(), "40|C0 06 DB 4F 66 00 01|8F");
    }
}

#[test]
fn a_write_only_pin_cannot_miss_the_chip() {
    let wires = Wires::new(Family::Tm1637);
    wires.state().missing = true;
    assert!(started(wires.write_only()).is_some());
}

#[test]
fn a_data_line_stuck_low_is_no_acknowledge() {
    let wires = Wires::new(Family::Tm1650);
    wires.state().stuck_low = true;
    let mut display = tm1650::Driver::new(wires.open_drain(), tm1650::Tm1650);
    assert_eq!(display.init(), Err(Error::NoAnswer));
    assert_eq!(display.read_keys(), Err(Error::NoAnswer));
}
