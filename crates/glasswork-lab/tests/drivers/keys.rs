//! Keys, from the contact to the event.

use std::time::Duration;

use glasswork::Error;
use glasswork::keys::{Debouncer, Event, Key, KeyCode, KeyCodes, Keys};
use glasswork::panel::Panel;
use glasswork::panels::{LED_AND_KEY, PLAIN_TM1628, QYF_TM1638};
use glasswork::tm1628::{Driver, Spec, Tm1638};

use crate::support::{bench, block_on};

const SCAN: Duration = Duration::from_millis(10);

#[test]
fn each_key_of_each_chip_reads_as_itself() {
    for &spec in Spec::ALL {
        let Some(matrix) = spec.keys else { continue };
        let bench = bench(spec.name);
        let mut display = Driver::new(bench.serial_bus(0), spec);
        display.init().unwrap();
        for key in matrix.all().iter() {
            bench.press(key);
            bench.wait(SCAN);
            assert_eq!(display.read_keys(), Ok(Keys::from_iter([key])), "{}", spec.name);
            bench.release(key);
            bench.wait(SCAN);
            assert_eq!(block_on(display.read_keys_async()), Ok(Keys::NONE), "{}", spec.name);
        }
    }
}

#[test]
fn the_keys_of_two_boards_by_name() {
    for (panel, bytes, names) in [
        (LED_AND_KEY, [0x00, 0x01, 0, 0], &["S2"][..]),
        (LED_AND_KEY, [0x10, 0, 0, 0], &["S5"]),
        (QYF_TM1638, [0x04, 0, 0, 0x20], &["S1", "S16"]),
    ] {
        let bench = bench("tm1638");
        let mut display = Driver::new(bench.serial_bus(0), Tm1638);
        display.init().unwrap();
        Keys::from_bytes(&bytes).iter().for_each(|key| bench.press(key));
        bench.wait(SCAN);
        let read = display.read_keys().unwrap();
        let name = |key| panel.key_name(0, key).unwrap();
        assert_eq!(read.iter().map(name).collect::<Vec<_>>(), names);
    }
}

#[test]
fn bounce_a_glitch_and_a_dead_chip_make_one_press_and_one_release() {
    let (key, stray) = (Key::new(2, 4).unwrap(), Key::new(0, 0).unwrap());
    let bench = bench("tm1638");
    let mut display = Driver::new(bench.serial_bus(0), Tm1638);
    display.init().unwrap();
    let (mut debouncer, mut events, mut errors) = (Debouncer::default(), Vec::new(), Vec::new());
    for step in 0..60 {
        match step {
            5 => bench.press(stray),
            6 => bench.release(stray),
            10 => bench.cut_power(),
            14 => bench.restore_power(),
            20 | 40 => bench.set_key(0, key, step == 20, Duration::from_millis(15)),
            _ => {}
        }
        bench.wait(SCAN);
        match display.read_keys() {
            Ok(read) => events.extend(debouncer.update((bench.now() / 1_000_000) as u32, read)),
            Err(error) => errors.push(error),
        }
    }
    assert_eq!(events, [Event::Press(key), Event::Release(key)]);
    assert_eq!(errors, [Error::NoAnswer; 4]);
}

#[test]
fn a_panel_with_key_codes_is_quiet_at_rest() {
    const CODES: KeyCodes = KeyCodes::new(
        &[0x1B, 0x1B],
        &[KeyCode::new("Down", &[0x1A, 0x1B]), KeyCode::new("Up", &[0x13, 0x12])],
    )
    .unwrap();
    const PANEL: Panel = PLAIN_TM1628.with_key_codes(CODES);
    const UP: Key = PANEL.key("up").unwrap().key();

    let bench = bench("tm1628");
    let mut display = Driver::new(bench.serial_bus(0), Spec::TM1628);
    display.init().unwrap();
    let (mut debouncer, mut events, mut errors) = (Debouncer::default(), Vec::new(), Vec::new());
    let (rest, up, unlisted) = ([0x1B, 0x1B, 0x1B], [0x13, 0x12, 0], [0x13, 0x1B, 0]);
    for (answer, reads) in [(rest, 100), (unlisted, 3), (up, 10), (rest, 10), (up, 1), (rest, 10)] {
        for key in Spec::TM1628.keys.unwrap().all().iter() {
            bench.set_key(0, key, Keys::from_bytes(&answer).contains(key), Duration::ZERO);
        }
        for _ in 0..reads {
            bench.wait(SCAN);
            match display.read_key_code(&CODES) {
                Ok(read) => events.extend(debouncer.update((bench.now() / 1_000_000) as u32, read)),
                Err(error) => errors.push(error),
            }
        }
    }
    assert_eq!(events, [Event::Press(UP), Event::Release(UP)]);
    assert_eq!(errors, [Error::UnknownKeyCode; 3]);
    assert_eq!((PANEL.key_name(0, UP), PANEL.key_name(1, UP)), (Some("Up"), None));
    bench.cut_power();
    assert_eq!(block_on(display.read_key_code_async(&CODES)), Err(Error::NoAnswer));
}
