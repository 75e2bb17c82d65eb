//! Buses on two wires: told from each other and from I²C, and read with their hosts' quirks.

use glasswork_lab::bus::Hints;
use glasswork_lab::{Chip, Hardware};

use crate::damage::two_wire::{Ninth, TwoWireHost};
use crate::harness::{chip, detect, known, read, refusal};
use crate::wave::{Dice, MS, Wave};

pub(crate) const FAMILIES: [&str; 3] = ["tm1637", "tm1640", "tm1650"];
pub(crate) const RAM: [u8; 4] = [0x06, 0xDB, 0x4F, 0x66];
pub(crate) const TITAN: &str = "40, C0 06 DB 4F 66, 8F";
const TM1650: &str = "48 11, 68 06, 6A DB, 6C 4F, 6E 66";

pub(crate) fn send(host: TwoWireHost, wave: &mut Wave, frames: &str) {
    for frame in frames.split(',') {
        let bytes = frame.split_whitespace().map(|hex| u8::from_str_radix(hex, 16).unwrap());
        host.frame(wave, &mut Dice(0), &bytes.collect::<Vec<_>>());
    }
    wave.wait(30 * MS);
}

pub(crate) fn drawn(host: TwoWireHost, frames: &str) -> Wave {
    let mut wave = TwoWireHost::wave();
    (0..3).for_each(|_| send(host, &mut wave, frames));
    wave
}

pub(crate) fn update(family: &str) -> &'static str {
    if family == "tm1650" { TM1650 } else { TITAN }
}

#[test]
fn each_family_is_found_without_names_whatever_its_hosts_habits() {
    let trials = std::env::var("TRIALS").map_or(8, |n| n.parse().unwrap());
    for (family, seed) in FAMILIES.iter().flat_map(|family| (0..trials).map(move |n| (family, n))) {
        let (dice, hardware) = (&mut Dice(seed), Hardware::new(Chip::named(family).unwrap()));
        let mut host = TwoWireHost::random(family, dice).appliance(hardware, dice);
        host.wave.add_tick("tick", 333_333);
        host.wave.lines.rotate_left(dice.below(3));
        let found = detect(&host.wave.clone().unlabelled().sampled(250).csv());
        assert_eq!(found.hardware, hardware, "seed {seed}");
        assert_eq!(found.rams[0], host.pictures[7].ram, "{family} seed {seed}");
    }
}

#[test]
fn starts_and_stops_may_share_a_sample_with_the_clock() {
    for family in FAMILIES {
        let host = TwoWireHost { edge_gap: 0, gap: 6000, ..TwoWireHost::plain(family) };
        let found = detect(&drawn(host, update(family)).unlabelled().sampled(1000).csv());
        assert_eq!((found.hardware.chip().name(), &found.rams[0][..4]), (family, &known(&RAM)[..]));
        assert_eq!(found.warnings, "");
    }
}

#[test]
fn a_bit_may_share_a_sample_with_the_clock() {
    for (family, setup) in FAMILIES.iter().flat_map(|family| [(family, 0), (family, 5000)]) {
        let host = TwoWireHost { setup, ..TwoWireHost::plain(family) };
        let found = detect(&drawn(host, update(family)).sampled(1000).csv());
        assert_eq!(found.rams[0][..4], known(&RAM), "{family} {setup}");
    }
}

#[test]
fn other_i2c_devices_at_the_same_addresses_are_no_display() {
    // A power manager, port expanders, a fuel gauge beside a port expander, and a TM1637's key read.
    for frames in [
        "68 12 4D, 68 00, 69 C1",
        "4E 08, 4E 0C, 4E 38",
        "48 01, 4C 02, 48 FE",
        "48 11, 6C 02, 6D 80 10",
        "42 FF, 42 0F, 43 0F",
        // A port expander beside a power manager, a monitor, an LED driver, and a memory module's pages.
        "48 59, 48 5D, 68 12 4D",
        "48 01, 6E 51 84 03 10 00 32 9A",
        "48 01, 48 F3, 6A 16 20",
        "48 01, 6C 00, 6E 00",
        // A general call.
        "00 06, 68 12 4D",
    ] {
        let wave = drawn(TwoWireHost::plain("tm1650"), frames);
        assert!(refusal(&wave.csv(), &Hints::default()).contains("I²C"), "{frames}");
    }
}

#[test]
fn the_refusal_of_i2c_says_how_to_name_a_display() {
    let wave = drawn(TwoWireHost::plain("tm1650"), "6E 66");
    assert!(refusal(&wave.csv(), &Hints::default()).ends_with("give the chip and its two pins"));
    assert_eq!(read(&wave.csv(), &chip("tm1650")).unwrap().rams[0][3], Some(0x66));
}

#[test]
fn a_tm1637_that_only_gets_changed_digits_is_found() {
    let found = detect(&drawn(TwoWireHost::plain("tm1637"), "C3 66, C2 4F 3F").unlabelled().csv());
    assert_eq!(found.rams[0], [None, None, Some(0x4F), Some(0x3F), None, None]);
}

/// Nine bytes of eight clocks are as long as eight of nine, and the stops pass for acknowledges.
#[test]
fn a_tm1640_whose_clock_rests_low_is_no_tm1637() {
    let host = TwoWireHost { parks_clock: true, ..TwoWireHost::plain("tm1640") };
    let found = detect(&drawn(host, "8C, 40, C0 5B EF 06 6F 5B 07 6F 4F").unlabelled().csv());
    assert_eq!(found.hardware.chip().name(), "tm1640");
}

#[test]
fn a_short_stop_between_late_acknowledges_is_no_glitch() {
    let plain = TwoWireHost::plain("tm1637");
    let host = TwoWireHost { ninth: Ninth::Late, gap: 1000, ..plain };
    let found =
        read(&drawn(host, "8B, 44, C0 06, C1 DB, C2 4F, C3 66").csv(), &chip("tm1637")).unwrap();
    assert_eq!((&found.rams[0][..4], found.warnings.as_str()), (&known(&RAM)[..], ""));
}

#[test]
fn a_start_with_no_stop_may_take_no_longer_than_a_bit() {
    let plain = TwoWireHost::plain("tm1640");
    let host = TwoWireHost { skips_stops: true, edge_gap: 1700, gap: 1700, ..plain };
    let found = read(&drawn(host, "40, C0 06 DB 4F 66, 8F, 40").csv(), &chip("tm1640")).unwrap();
    assert_eq!((&found.rams[0][..4], found.warnings.as_str()), (&known(&RAM)[..], ""));
}

#[test]
fn a_tm1650_may_share_its_bus() {
    let frames = format!("D0 00, D1 12 34 08 01 02 03 24, {TM1650}");
    let found =
        detect(&drawn(TwoWireHost::plain("tm1650"), &frames).renamed(&["SCL", "SDA"]).csv());
    assert_eq!((&found.rams[0], found.warnings.as_str()), (&known(&RAM), ""));
}

#[test]
fn a_fifth_digit_is_an_fd6551s_unless_the_control_is_not() {
    for (frames, name) in
        [("66 10, 48 01", "fd6551"), ("66 10, 48 71", "tm1650"), ("66 00, 48 01", "tm1650")]
    {
        let wave =
            drawn(TwoWireHost::plain("tm1650"), &format!("68 06, 6A 5B, 6C 4F, 6E 66, {frames}"));
        assert_eq!(detect(&wave.csv()).hardware.chip().name(), name, "{frames}");
    }
}

#[test]
fn inverted_probes_are_found_or_nothing_is_read() {
    for family in FAMILIES {
        let mut wave = drawn(TwoWireHost::plain(family), update(family));
        wave.line("CLK").starts_high = false;
        let found = read(&wave.csv(), &chip(family)).unwrap();
        assert!(
            found.rams[0].iter().all(Option::is_none) && found.warnings.contains("clk=!CLK"),
            "{found:?}"
        );
        wave.line("DIO").starts_high = false;
        assert_eq!(detect(&wave.unlabelled().csv()).rams[0][..4], known(&RAM), "{family}");
    }
}
