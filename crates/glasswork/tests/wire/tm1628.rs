use glasswork::keys::{KeyCode, KeyCodes, Keys};
use glasswork::tm1628::{Aip1628, Brightness, Driver, Spec, Tm1638};
use glasswork::{Error, Unsupported};

use crate::probe::Probe;

#[test]
fn start_up_then_only_changes() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Aip1628);
    display.ram_mut().bytes_mut()[0] = 0x06;
    display.init().unwrap();
    assert_eq!(probe.take_hex(), format!("87|03|40|C0 06{}|8F", " 00".repeat(13)));
    display.flush().unwrap();
    assert_eq!(probe.take_hex(), "");
    for address in [2, 4, 7, 14] {
        display.ram_mut().bytes_mut()[address] = 0x5B;
    }
    display.flush().unwrap();
    assert_eq!(probe.take_hex(), "C2 5B 00 5B|C7 5B");
}

#[test]
fn settings() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Aip1628);
    display.init().unwrap();
    probe.take();
    display.set_brightness(Brightness::saturating(3));
    display.flush().unwrap();
    display.set_grids(5).unwrap();
    display.flush().unwrap();
    display.sleep().unwrap();
    display.wake().unwrap();
    assert_eq!(probe.take_hex(), "8B|01|8B|83|8B");
    assert_eq!(display.set_grids(8), Err(Unsupported::Grids));
    display.refresh().unwrap();
    assert_eq!(probe.take_hex(), format!("01|40|C0{}|8B", " 00".repeat(14)));
}

#[test]
fn a_tm1638_gets_no_mode_and_sixteen_bytes() {
    let probe = Probe::new();
    Driver::new(probe.serial(), Tm1638).flush().unwrap();
    assert_eq!(probe.take_hex(), format!("87|40|C0{}|8F", " 00".repeat(16)));
}

#[test]
fn keys_are_masked_and_a_write_follows_a_new_data_set() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Aip1628);
    display.init().unwrap();
    probe.take();
    probe.answer_bits(&[0x25, 0, 0x10, 0, 0x08], 8);
    assert_eq!(display.read_keys().unwrap().bytes(), [0x01, 0, 0x10, 0, 0x08]);
    display.flush().unwrap();
    display.ram_mut().bytes_mut()[13] = 1;
    display.flush().unwrap();
    assert_eq!(probe.take_hex(), "42 FF FF FF FF FF|40|CD 01");
}

#[test]
fn every_chip_reports_exactly_its_keys_and_a_stuck_line() {
    for &spec in Spec::ALL {
        let probe = Probe::new();
        let mut display = Driver::new(probe.serial(), spec);
        let Some(matrix) = spec.keys else {
            assert_eq!(display.read_keys(), Err(Error::Unsupported(Unsupported::Keys)));
            assert_eq!(probe.take_hex(), "");
            continue;
        };
        let possible = match spec.name {
            "tm1638" => 0x77,
            "tm1629b" | "tm1629c" => 0xCD,
            // All their keys at once are a stuck line.
            "tm1629" | "tm1629d" => 0xF7,
            _ => 0x3F,
        };
        let held = matrix.all().iter().filter(|key| possible >> key.bit() & 1 == 1).collect();
        probe.answer_bits(&[possible; 5][..matrix.read_len().into()], 8);
        assert_eq!(display.read_keys(), Ok(held), "{}", spec.name);
        assert_eq!(display.read_keys(), Err(Error::NoAnswer), "{}", spec.name);
    }
}

#[test]
fn msb_first_spi_sends_8f_as_f1() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.spi(), Tm1638);
    display.init().unwrap();
    assert_eq!(probe.take().last().unwrap(), &format!("{:08b}", 0xF1));
    probe.answer(&[0x20, 0, 0, 0x04]);
    assert_eq!(display.read_keys().unwrap().bytes(), [0x04, 0, 0, 0x20, 0]);
    assert_eq!(probe.take_hex(), "42 FF FF FF FF");
}

#[test]
fn a_key_code_may_have_bits_that_no_key_has() {
    const CODES: KeyCodes =
        KeyCodes::new(&[0xFF, 0xFF], &[KeyCode::new("Jets", &[0xC4, 0xFF])]).unwrap();
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Spec::TM1628);
    probe.answer_bits(&[0xFF, 0xFF, 0xC4, 0xFF], 8);
    assert_eq!(display.read_key_code(&CODES), Ok(Keys::NONE));
    assert_eq!(display.read_key_code(&CODES), Ok(Keys::from_iter(CODES.key("Jets"))));
    assert_eq!(probe.take_hex(), "42 FF FF|42 FF FF");
}
