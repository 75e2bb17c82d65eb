//! What each call sends.

use glasswork::keys::{Debouncer, Event, Keys};
use glasswork::panels::TANIX_TX3_MINI;
use glasswork::tm1637::Brightness;
use glasswork::{Error, Ram, Unsupported, tm1637, tm1640, tm1650};

use super::wires::{Family, Wires, finish};

/// "12:34" on a clock module.
pub(super) fn draw(ram: &mut Ram) {
    ram.bytes_mut()[..4].copy_from_slice(&[0x06, 0xDB, 0x4F, 0x66]);
}

#[test]
fn a_tm1637_from_start_to_sleep() {
    let wires = Wires::new(Family::Tm1637);
    let mut display = tm1637::Driver::new(wires.open_drain(), tm1637::Tm1637);
    draw(display.ram_mut());
    display.flush().unwrap();
    assert_eq!(wires.take(), "87|40|C0 06 DB 4F 66 00 00|8F");
    assert_eq!(wires.state().clocks, 3 * 10 + 7 * 9 + 1);

    display.ram_mut().bytes_mut()[3] = 0x6D;
    display.flush().unwrap();
    display.flush().unwrap();
    assert_eq!(wires.take(), "C3 6D");

    display.set_brightness(Brightness::saturating(2));
    display.sleep().unwrap();
    finish(display.wake_async()).unwrap();
    finish(display.refresh_async()).unwrap();
    assert_eq!(wires.take(), "82|8A|40|C0 06 DB 4F 6D 00 00|8A");
    assert_eq!(display.configure(&TANIX_TX3_MINI), Err(Unsupported::Panel));
}

#[test]
fn a_tm1651_has_four_addresses() {
    let wires = Wires::new(Family::Tm1637);
    let mut display = tm1637::Driver::new(wires.open_drain(), tm1637::Tm1651);
    *display.ram_mut() = Ram::FULL;
    display.init().unwrap();
    assert_eq!(wires.take(), "87|40|C0 FF FF FF FF|8F");
}

#[test]
fn a_tm1640_gets_no_ninth_clock() {
    let wires = Wires::new(Family::Tm1640);
    let mut display = tm1640::Driver::new(wires.open_drain(), tm1640::Tm1640);
    draw(display.ram_mut());
    display.init().unwrap();
    assert_eq!(wires.take(), format!("87|40|C0 06 DB 4F 66{}|8F", " 00".repeat(12)));
    assert_eq!(wires.state().clocks, 3 * 9 + 17 * 8 + 1);

    for address in [0, 2, 5, 15] {
        display.ram_mut().bytes_mut()[address] = 0x80;
    }
    finish(display.flush_async()).unwrap();
    assert_eq!(wires.take(), "C0 80 DB 80|C5 80|CF 80");
}

#[test]
fn a_tm1650_is_written_before_and_after_it_goes_on() {
    const DIGITS: &str = "68 06|6A DB|6C 4F|6E 66";
    let wires = Wires::new(Family::Tm1650);
    let mut display = tm1650::Driver::new(wires.open_drain(), tm1650::Tm1650);
    draw(display.ram_mut());
    display.init().unwrap();
    assert_eq!(wires.take(), format!("48 00|{DIGITS}|48 01|{DIGITS}"));

    display.set_brightness(Brightness::MIN);
    display.flush().unwrap();
    display.sleep().unwrap();
    display.flush().unwrap();
    assert_eq!(wires.take(), "48 11|48 14");
    display.set_seven_segments(true);
    finish(display.wake_async()).unwrap();
    assert_eq!(wires.take(), format!("{DIGITS}|48 19|{DIGITS}"));

    display.ram_mut().bytes_mut()[1..3].fill(0x3F);
    display.flush().unwrap();
    assert_eq!(wires.take(), "6A 3F|6C 3F");
}

#[test]
fn an_fd6551_has_five_digits_in_a_frame_and_its_own_control() {
    let wires = Wires::new(Family::Tm1650);
    let mut display = tm1650::Driver::new(wires.write_only(), tm1650::Spec::FD6551);
    display.ram_mut().bytes_mut()[..5].copy_from_slice(&[0x10, 0x66, 0x4F, 0x5B, 0x06]);
    display.init().unwrap();
    assert_eq!(wires.take(), "48 00|66 10 66 4F 5B 06|48 01|66 10 66 4F 5B 06");

    display.ram_mut().bytes_mut()[4] = 0x3F;
    display.set_brightness(Brightness::MIN);
    display.flush().unwrap();
    display.sleep().unwrap();
    assert_eq!(wires.take(), "6E 3F|48 0F|48 0E");

    let mut display = tm1650::Driver::new(wires.open_drain(), tm1650::Spec::FD6551);
    assert_eq!(display.read_keys(), Err(Error::Unsupported(Unsupported::Keys)));
}

#[test]
fn a_tm1637s_keys_become_events() {
    let wires = Wires::new(Family::Tm1637);
    let mut display = tm1637::Driver::new(wires.push_pull(), tm1637::Tm1637);
    display.init().unwrap();
    let (mut debouncer, mut events) = (Debouncer::default(), Vec::new());
    for (read, code) in (0..).zip([0xFF, 0xF7, 0xF7, 0xF7, 0xEA, 0xFF, 0xFF, 0xFF]) {
        wires.take();
        wires.state().key_code = code;
        events.extend(debouncer.update(15 * read, display.read_keys().unwrap()));
        display.flush().unwrap();
        assert_eq!(wires.take(), format!("42 {code:02X}|40"));
    }
    let key = display.spec().keys.key(1, 1).unwrap();
    assert_eq!(events, [Event::Press(key), Event::Release(key)]);

    wires.state().key_code = 0x00;
    assert_eq!(finish(display.read_keys_async()), Err(Error::NoAnswer));
}

#[test]
fn a_tm1650s_key_is_down_only_while_bit_6_is_set() {
    let wires = Wires::new(Family::Tm1650);
    let mut display = tm1650::Driver::new(wires.open_drain(), tm1650::Tm1650);
    display.init().unwrap();
    let down = Keys::from_iter(display.spec().keys.unwrap().key(3, 6));
    for (code, keys) in [(0x6E, Ok(down)), (0x2E, Ok(Keys::NONE)), (0xFF, Err(Error::NoAnswer))] {
        wires.take();
        wires.state().key_code = code;
        assert_eq!(display.read_keys(), keys);
        assert_eq!(wires.take(), format!("4F {code:02X}"));
    }
    display.sleep().unwrap();
    wires.state().key_code = 0x6E;
    assert_eq!(finish(display.read_keys_async()), Ok(Keys::NONE));
}
