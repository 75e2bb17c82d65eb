//! The TM1637, TM1640 and TM1650 drivers, on each kind of pin and at each timing.

use std::time::Duration;

use glasswork::bus::{OpenDrain, TwoWire, WriteOnly};
use glasswork::keys::Keys;
use glasswork::tm1637::Brightness;
use glasswork::{tm1637, tm1650};
use glasswork_model::{Pin, Rule};

use crate::support::{
    assert_holds, bench, block_on, each_two_wire_chip, first_chip, picture, poll_times,
};
use crate::unreliable::{Fuse, Suspending};

/// Starts, changes, sleeps and wakes each chip on the bus `$bus`.
macro_rules! lives {
    ($($name:ident: |$bench:ident| $bus:expr;)*) => {$(
        #[test]
        fn $name() {
            each_two_wire_chip!(|$bench| $bus, |display| {
                *display.ram_mut() = picture(0x80);
                display.init().unwrap();
                assert_holds(&$bench, 0, display.ram());
                for step in 0..8 {
                    *display.ram_mut() = picture(step * 31);
                    display.set_brightness(Brightness::saturating(step));
                    block_on(display.sleep_async()).unwrap();
                    assert_eq!(first_chip(&$bench).display_on(), Some(false));
                    display.wake().unwrap();
                    assert_eq!(first_chip(&$bench).display_on(), Some(true));
                    assert_holds(&$bench, 0, display.ram());
                }
                $bench.assert_rules();
            });
        }
    )*};
}

lives! {
    on_push_pull_pins: |bench| bench.two_wire_bus();
    on_fast_push_pull_pins: |bench| bench.two_wire_bus().fast();
    on_open_drain_pins: |bench| {
        TwoWire::new(bench.open_drain(Pin::Clk), OpenDrain(bench.open_drain(Pin::Dio)), bench.delay()).fast()
    };
    on_a_write_only_open_drain: |bench| {
        TwoWire::new(bench.pin(Pin::Clk), WriteOnly(bench.open_drain(Pin::Dio)), bench.delay()).fast()
    };
    on_a_write_only_push_pull_pin: |bench| {
        // It cannot fall before the clock does, so it meets the acknowledge for an instant.
        bench.allow(Rule::Contention);
        TwoWire::new(bench.pin(Pin::Clk), WriteOnly(bench.pin(Pin::Dio)), bench.delay()).fast()
    };
}

/// Presses each of `$keys` in turn on a chip of `$family`.
macro_rules! read_each_key {
    ($family:ident, $spec:expr, $keys:expr) => {{
        // Two of a TM1650's slowest scans.
        const SCANS: Duration = Duration::from_millis(160);
        let bench = bench($spec.name);
        let mut display = $family::Driver::new(bench.two_wire_bus().fast(), $spec);
        display.init().unwrap();
        for key in $keys.iter() {
            bench.press(key);
            bench.wait(SCANS);
            assert_eq!(display.read_keys(), Ok(Keys::from_iter([key])), "{}", $spec.name);
            bench.release(key);
            bench.wait(SCANS);
            assert_eq!(block_on(display.read_keys_async()), Ok(Keys::NONE), "{}", $spec.name);
        }
        bench.assert_rules();
    }};
}

#[test]
fn each_key_of_each_chip_reads_as_itself() {
    for &spec in tm1637::Spec::ALL {
        read_each_key!(tm1637, spec, spec.keys.all());
    }
    for &spec in tm1650::Spec::ALL {
        if let Some(matrix) = spec.keys {
            read_each_key!(tm1650, spec, matrix.all());
        }
    }
}

/// The cut frame, and the stop that ends it, may break rules. The chip must end as if nothing happened.
#[test]
fn the_flush_after_a_failed_pin_or_a_dropped_future_puts_the_chip_right() {
    let fuse = Fuse::default();
    each_two_wire_chip!(
        |bench| {
            let [clock, data] = [Pin::Clk, Pin::Dio].map(|pin| fuse.on(bench.pin(pin)));
            TwoWire::new(clock, data, Suspending(bench.delay())).fast()
        },
        |display| {
            display.init().unwrap();
            for dropped in [false, true] {
                for point in 0.. {
                    display.ram_mut().bytes_mut()[2] ^= 0xA5;
                    let finished = if dropped {
                        poll_times(point + 1, display.flush_async()).is_some()
                    } else {
                        fuse.set(point / 2, point % 2 == 1);
                        let outcome = display.flush();
                        assert_eq!(outcome.is_err(), fuse.blew());
                        outcome.is_ok()
                    };
                    display.flush().unwrap();
                    bench.clear_findings();
                    assert_holds(&bench, 0, display.ram());
                    assert_eq!(first_chip(&bench).display_on(), Some(true), "point {point}");
                    if finished {
                        assert!(point > 50);
                        break;
                    }
                }
            }
        }
    );
}
