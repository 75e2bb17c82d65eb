//! A failure at every pin operation, a dropped future at every await, and a restart at any of them.
//!
//! The error must be the HAL's, the next flush must arrive whole, and the host must never fight the chip.

use embedded_hal::digital::ErrorKind;
use glasswork::bus::BusError;
use glasswork::{Error, tm1637, tm1640, tm1650};

use super::bytes::draw;
use super::wires::{Family, Wires, finish, within};

type Outcome = Result<(), Error<BusError<core::convert::Infallible, ErrorKind>>>;

const TM1637: &str = "40|C0 06 DB 4F 66 00 00|8F";
const TM1640: &str = "40|C0 06 DB 4F 66 00 00 00 00 00 00 00 00 00 00 00 00|8F";
const TM1650: &str = "68 06|6A DB|6C 4F|6E 66|48 01|68 06|6A DB|6C 4F|6E 66";

/// Cuts a call at point 0, 1, 2 and so on, until one runs to its end. The closure says whether it did cut.
fn cut_everywhere(
    family: Family,
    everything: &str,
    mut cut_and_recover: impl FnMut(&Wires, usize) -> bool,
) {
    let points = (0..).take_while(|&point| {
        let wires = Wires::new(family);
        wires.state().needs_stop = true;
        if !cut_and_recover(&wires, point) {
            return false;
        }
        let frames = format!("|{}", wires.take());
        let rest = frames.strip_suffix(&format!("|{everything}"));
        // Only the frame that was cut may come first.
        assert!(rest.is_some_and(|rest| rest.matches('|').count() <= 1), "point {point}: {frames}");
        assert_eq!(wires.state().fought_ns, 0, "point {point}");
        true
    });
    assert!(points.count() > 50);
}

fn fail_at(wires: &Wires, point: usize, call: impl FnOnce() -> Outcome) -> bool {
    wires.state().fuse = Some((point / 2, point % 2 == 1));
    let outcome = call();
    let blew = wires.state().fuse.take().is_none();
    assert_eq!(
        outcome,
        if blew { Err(Error::Bus(BusError::Data(ErrorKind::Other))) } else { Ok(()) }
    );
    blew
}

macro_rules! tests {
    ($($name:ident: $family:ident $chip:ident $everything:ident, $pins:ident, $call:ident $call_async:ident;)*) => {$(
        mod $name {
            use super::*;

            macro_rules! display {
                ($wires:ident) => {{
                    let mut display = $family::Driver::new($wires.$pins(), $family::$chip);
                    display.init().unwrap();
                    draw(display.ram_mut());
                    $wires.state().key_code = if Family::$chip == Family::Tm1650 { 0x44 } else { 0xE8 };
                    display
                }};
            }

            #[test]
            fn a_pin_fails() {
                cut_everywhere(Family::$chip, $everything, |wires, point| {
                    let mut display = display!(wires);
                    let cut = fail_at(wires, point, || display.$call().map(drop));
                    wires.take();
                    display.flush().unwrap();
                    cut
                });
            }

            #[test]
            fn a_future_is_dropped() {
                cut_everywhere(Family::$chip, $everything, |wires, point| {
                    let mut display = display!(wires);
                    let cut = within(point, display.$call_async()).map(Result::unwrap).is_none();
                    // The recovery is cut too.
                    within(point % 7, display.flush_async());
                    wires.take();
                    finish(display.flush_async()).unwrap();
                    cut
                });
            }
        }
    )*};
}

tests! {
    tm1637_open_drain: tm1637 Tm1637 TM1637, open_drain, flush flush_async;
    tm1637_push_pull: tm1637 Tm1637 TM1637, push_pull, flush flush_async;
    tm1637_write_only: tm1637 Tm1637 TM1637, write_only, flush flush_async;
    tm1637_keys: tm1637 Tm1637 TM1637, push_pull, read_keys read_keys_async;
    tm1640_write_only: tm1640 Tm1640 TM1640, write_only, flush flush_async;
    tm1650_open_drain: tm1650 Tm1650 TM1650, open_drain, flush flush_async;
    tm1650_write_only: tm1650 Tm1650 TM1650, write_only, flush flush_async;
    tm1650_keys: tm1650 Tm1650 TM1650, push_pull, read_keys read_keys_async;
}

#[test]
fn a_host_that_restarts_in_a_key_read_frees_the_line() {
    for point in 0.. {
        let wires = Wires::new(Family::Tm1637);
        // Zeros between two acknowledges are the longest that the line can be held.
        wires.state().key_code = 0x00;
        if within(point, tm1637::Driver::new(wires.open_drain(), tm1637::Tm1637).read_keys_async())
            .is_some()
        {
            assert!(point > 50);
            break;
        }
        let mut display = tm1637::Driver::new(wires.open_drain(), tm1637::Tm1637);
        draw(display.ram_mut());
        display.init().unwrap();
        let frames = wires.take();
        assert!(frames.ends_with(&format!("87|{TM1637}")), "point {point}: {frames}");
    }
}
