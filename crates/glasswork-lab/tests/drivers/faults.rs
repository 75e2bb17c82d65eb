//! A failure at every pin operation of an update, and a dropped future at every await.
//!
//! The cut frame may break rules. What must hold is that the error is the HAL's, no chip stays
//! selected, and the next flush is legal and leaves the chip as an undisturbed update would.

use std::fmt::Debug;

use embedded_hal::digital::InputPin;
use glasswork::bus::{BitBang, BusError, LinePort, Parallel, Serial, Spi};
use glasswork::ht1621::{self, Address, Irq, TimeBase, Tone};
use glasswork::ks0108::{self, Buffered, Direct, Module, Page, StartLine, Tracked};
use glasswork::tm1722::{self, PwmChannel, PwmLevel, WorkMode};
use glasswork::{Error, Ram, tm1628};
use glasswork_lab::bench::Bench;
use glasswork_model::{Pin, Rule, Setup};

use crate::support::{self, block_on, poll_times, serial_pins, spi_hz};
use crate::unreliable::{Broken, Fuse, Suspending};

type Outcome = Result<(), Error<BusError<Broken, Broken>>>;

/// Cuts the update from state 0 to state 1 at point 0, 1, 2 and so on, until one runs to its end.
///
/// `draw` sets a state, `cut` tries an update and says whether it was cut short, and `flush` is the
/// next, undisturbed one. Returns the number of points.
fn cut_everywhere<D>(
    bench: &Bench,
    display: &mut D,
    draw: impl Fn(&mut D, u8),
    flush: impl Fn(&mut D, u8) -> Outcome,
    mut cut: impl FnMut(&mut D, usize) -> bool,
) -> usize {
    let reach = |display: &mut D, state| {
        draw(display, state);
        flush(display, state).unwrap();
        bench.assert_rules();
        bench.screen().chips().to_vec()
    };
    // The TM1628's update changes its mode, which turns the display off until the flush ends.
    bench.allow(Rule::ModeChangedInUse);
    reach(display, 1);
    let (before, after) = (reach(display, 0), reach(display, 1));
    assert_ne!(before, after);
    for point in 0.. {
        assert_eq!(reach(display, 0), before, "before point {point}");
        draw(display, 1);
        if !cut(display, point) {
            return point;
        }
        for &pin in bench.hardware().selects().iter().chain(&[Pin::E]) {
            let level = bench.pin(pin).is_high().unwrap();
            assert_eq!(level, bench.hardware().idle().is_high(pin), "{pin:?} at point {point}");
        }
        bench.clear_findings();
        // Going back must also undo whatever part of the update arrived.
        let (state, wanted) = if point % 3 == 0 { (0, &before) } else { (1, &after) };
        assert_eq!(&reach(display, state), wanted, "after point {point}");
    }
    unreachable!()
}

fn fail_at(fuse: &Fuse, point: usize, update: impl FnOnce() -> Outcome) -> bool {
    fuse.set(point / 2, point % 2 == 1);
    let outcome = update();
    let blew = fuse.blew();
    match outcome {
        Ok(()) => assert!(!blew, "the failure at point {point} was swallowed"),
        Err(Error::Bus(BusError::Control(Broken) | BusError::Data(Broken))) => assert!(blew),
        Err(other) => panic!("{other:?} is not the HAL's error"),
    }
    blew
}

fn drop_at<T: Debug>(point: usize, update: impl Future<Output = Result<(), T>>) -> bool {
    poll_times(point + 1, update).map(Result::unwrap).is_none()
}

fn draw_ram(ram: &mut Ram, state: u8) {
    for address in [2, 3, 11] {
        ram.bytes_mut()[address] = 0x5A ^ (0xFF * state);
    }
}

macro_rules! pins {
    ($bench:ident, $fuse:ident) => {{
        let [select, clock, data] = serial_pins(&$bench).map(|pin| $fuse.on($bench.pin(pin)));
        let lines = BitBang::new(clock, data, Suspending($bench.delay()));
        Serial::new(select, lines.with_read_clock($fuse.on($bench.pin(Pin::Rd))))
    }};
}

/// Tests a segment driver on pins and on SPI, blocking and async.
macro_rules! segment_tests {
    ($module:ident, $chip:literal, $new:expr, |$display:ident, $state:ident| $draw:block) => {
        mod $module {
            use super::*;

            macro_rules! test {
                ($name:ident, |$bench:ident, $fuse:ident| $bus:expr, $flush:expr, $cut:expr) => {
                    #[test]
                    fn $name() {
                        let ($bench, $fuse) = (support::bench($chip), Fuse::default());
                        let points = cut_everywhere(
                            &$bench,
                            &mut $new($bus),
                            |$display, $state| {
                                draw_ram($display.ram_mut(), $state);
                                $draw
                            },
                            $flush,
                            $cut,
                        );
                        assert!(points > 20, "{points} points");
                    }
                };
            }

            test!(
                a_pin_fails,
                |bench, fuse| pins!(bench, fuse),
                |display, _| display.flush(),
                |display, point| fail_at(&fuse, point, || display.flush())
            );
            test!(
                a_pin_fails_in_async,
                |bench, fuse| pins!(bench, fuse),
                |display, _| block_on(display.flush_async()),
                |display, point| fail_at(&fuse, point, || block_on(display.flush_async()))
            );
            test!(
                a_future_is_dropped,
                |bench, fuse| pins!(bench, fuse),
                |display, _| block_on(display.flush_async()),
                |display, point| drop_at(point, display.flush_async())
            );
            test!(
                spi_fails,
                |bench, fuse| Serial::new(
                    fuse.on(bench.pin(serial_pins(&bench)[0])),
                    Spi::msb_first(fuse.on(bench.spi(spi_hz(&bench))), bench.delay())
                ),
                |display, _| display.flush(),
                |display, point| fail_at(&fuse, point, || display.flush())
            );
            test!(
                an_spi_future_is_dropped,
                |bench, fuse| Serial::new(
                    fuse.on(bench.pin(serial_pins(&bench)[0])),
                    Spi::msb_first(
                        Suspending(fuse.on(bench.spi(spi_hz(&bench)))),
                        Suspending(bench.delay())
                    )
                ),
                |display, _| block_on(display.flush_async()),
                |display, point| drop_at(point, display.flush_async())
            );
        }
    };
}

segment_tests!(
    on_aip1628,
    "aip1628",
    |bus| tm1628::Driver::new(bus, tm1628::Aip1628),
    |display, state| {
        display.set_grids(6 + state).unwrap();
        display.set_brightness(tm1628::Brightness::saturating(state));
    }
);

segment_tests!(
    on_aip1722,
    "aip1722",
    |bus| tm1722::Driver::new(bus, tm1722::Aip1722).with_work_mode(WorkMode::Pwm23),
    |display, state| {
        display.set_pwm(PwmChannel::Pwm2, PwmLevel::saturating(9 + state)).unwrap();
        display.set_contrast(tm1722::Contrast::saturating(state));
    }
);

segment_tests!(
    on_ht1621,
    "ht1621",
    |bus| ht1621::Driver::new(bus, ht1621::Ht1621),
    |display, state| {
        display.set_tone((state == 1).then_some(Tone::Khz4));
        display.set_irq([Irq::Off, Irq::Timer(TimeBase::MIN)][usize::from(state)]).unwrap();
    }
);

#[test]
fn a_key_read_is_cut() {
    let (bench, fuse) = (support::bench("aip1628"), Fuse::default());
    let mut display = tm1628::Driver::new(pins!(bench, fuse), tm1628::Aip1628);
    for dropped in [false, true] {
        let points = cut_everywhere(
            &bench,
            &mut display,
            |display, state| draw_ram(display.ram_mut(), state),
            |display, _| display.flush().and_then(|()| display.read_keys().map(drop)),
            |display, point| match dropped {
                true => drop_at(point, async { display.read_keys_async().await.map(drop) }),
                false => fail_at(&fuse, point, || display.read_keys().map(drop)),
            },
        );
        assert!(points > 90);
    }
}

#[test]
fn a_read_modify_write_is_cut() {
    let (bench, fuse) = (support::bench("ht1621"), Fuse::default());
    let mut display = ht1621::Driver::new(pins!(bench, fuse), ht1621::Ht1621);
    let first = Address::saturating(4);
    for dropped in [false, true] {
        let points = cut_everywhere(
            &bench,
            &mut display,
            |display, state| draw_ram(display.ram_mut(), state),
            |display, _| display.flush(),
            |display, point| match dropped {
                true => drop_at(point, display.modify_async(first, 2, |_, old| !old)),
                false => fail_at(&fuse, point, || display.modify(first, 2, |_, old| !old)),
            },
        );
        assert!(points > 90);
    }
}

#[test]
fn a_cut_start_up_still_blanks_the_display_first() {
    for point in 0..60 {
        let (bench, fuse) = (support::bench("aip1628"), Fuse::default());
        let mut display = tm1628::Driver::new(pins!(bench, fuse), tm1628::Aip1628);
        assert!(fail_at(&fuse, point, || display.init()));
        bench.clear_findings();
        bench.record();
        display.flush().unwrap();
        let first = bench.events().into_iter().find_map(|(.., event)| match event {
            glasswork_model::Event::Command { code, .. } => Some(code),
            _ => None,
        });
        assert_eq!(first, Some(0x87));
    }
}

/// Tests a KS0108 mode with a failing pin and a dropped future.
macro_rules! graphic_tests {
    ($module:ident, $buffer:expr, $polling:literal, |$display:ident, $state:ident| $draw:expr,
        $flush:expr, $flush_async:expr) => {
        mod $module {
            use super::*;

            fn points(dropped: bool) -> usize {
                let module = Module::ACTIVE_HIGH_128;
                // A short busy time keeps the polls, and so the points, few.
                let setup = Setup::simulating().with_busy_ns(1500);
                let (bench, fuse) =
                    (Bench::with_setup(support::graphic(module), setup), Fuse::default());
                let pin = |pin| fuse.on(bench.pin(pin));
                let port = fuse.on(LinePort(Pin::DB.map(|pin| bench.pin(pin))));
                let delay = Suspending(bench.delay());
                let bus = Parallel::new(
                    pin(Pin::Rs),
                    pin(Pin::E),
                    [Pin::Cs1, Pin::Cs2].map(pin),
                    port,
                    delay,
                );
                let bus = bus.with_rw(pin(Pin::Rw)).with_reset(pin(Pin::Rst));
                let mut display = ks0108::Driver::new(bus, module, $buffer);
                display.set_polling($polling);
                cut_everywhere(
                    &bench,
                    &mut display,
                    |$display, $state| {
                        $display.set_start_line(StartLine::saturating($state));
                        $draw
                    },
                    |$display, #[allow(unused_variables)] $state| $flush,
                    |$display, point| {
                        #[allow(unused_variables)]
                        let $state = 1;
                        match dropped {
                            true => drop_at(point, $flush_async),
                            false => fail_at(&fuse, point, || $flush),
                        }
                    },
                )
            }

            #[test]
            fn a_pin_fails() {
                assert!(points(false) > 60);
            }

            #[test]
            fn a_future_is_dropped() {
                assert!(points(true) > 15);
            }
        }
    };
}

fn across_chips(state: u8) -> [u8; 2] {
    [1 + state, 3 + state]
}

graphic_tests!(
    buffered_with_fixed_waits,
    Buffered::<2>::new(),
    false,
    |display, state| display.set_bytes(63, Page::MAX, across_chips(state)),
    display.flush(),
    display.flush_async()
);

graphic_tests!(
    tracked_with_fixed_waits,
    Tracked::<2>::new(),
    false,
    |display, state| display.set_bytes(63, Page::MAX, across_chips(state)),
    display.flush(),
    display.flush_async()
);

graphic_tests!(
    direct_with_polling,
    Direct,
    true,
    |display, state| {},
    display.write(63, Page::MAX, across_chips(state)),
    display.write_async(63, Page::MAX, across_chips(state))
);
