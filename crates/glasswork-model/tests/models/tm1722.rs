use glasswork::tm1722::{Bias, PwmChannel, Spec, WorkMode};
use glasswork_model::tm1722::{Model, Settings};
use glasswork_model::{Drive, PinModel, Rule, Severity};

use crate::host::{Host, NOTHING, SIMULATING, SNIFFING, lcd};

fn chip() -> Host<Model> {
    lcd(&Spec::TM1722, SIMULATING)
}

fn settings(host: &Host<Model>) -> Settings {
    let glasswork_model::Settings::Tm1722(settings) = host.model.settings(0) else {
        panic!("wrong family")
    };
    settings
}

fn control(host: &Host<Model>) -> Option<(bool, Bias, u8)> {
    let settings = settings(host);
    Some((settings.display_on?, settings.bias?, settings.contrast?.get()))
}

/// PWM0, PWM2 and PWM3.
fn pwm(host: &Host<Model>) -> Vec<u8> {
    PwmChannel::ALL.iter().filter_map(|&channel| Some(settings(host).pwm(channel)?.get())).collect()
}

#[test]
fn power_on_state_is_known_only_to_a_simulation() {
    let host = chip();
    assert_eq!((control(&host), pwm(&host)), (Some((false, Bias::Third, 7)), vec![0; 3]));
    assert_eq!((settings(&host).work_mode, host.ram()), (Some(WorkMode::Segments), "".into()));
    let host = lcd(&Spec::TM1722, SNIFFING);
    assert_eq!((control(&host), pwm(&host), settings(&host).work_mode), (None, vec![], None));
}

#[test]
fn display_control_differs_from_the_led_chips() {
    assert_eq!(control(chip().frames("[93]")), Some((true, Bias::Third, 3)));
    assert_eq!(control(chip().frames("[9D]")), Some((true, Bias::Half, 5)));
    assert_eq!(control(chip().frames("[97] [8F]")), Some((false, Bias::Half, 7)));
}

#[test]
fn the_habits_of_real_firmware_are_accepted() {
    let mut host = chip();
    host.frames("[00] [44] [C2 00] [C3 00] [C6 00] [C7 00] [CA FF] [CB 00] [CE 00] [CF 00] [93]");
    host.frames("[00] [44] [C3 5F] [93] [40] [C6 06]");
    assert_eq!((host.ram(), host.flagged()), ("? ? 0 5F ? ? 6 0 ? ? FF 0 ? ? 0 0".into(), vec![]));
}

#[test]
fn a_burst_crosses_unwired_addresses_and_does_not_wrap() {
    let mut host = lcd(&Spec::AIP1722, SIMULATING);
    host.frames("[C0 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10 11]");
    assert_eq!(host.ram(), "0 1 2 3 4 5 6 7 8 9 A B C D E F");
    assert_eq!(
        (host.count(Rule::PastEndOfRam), host.flagged()),
        (2, vec!["past-end-of-ram", "reserved-bits"])
    );
}

#[test]
fn the_last_data_set_chooses_ram_or_pwm() {
    let mut host = chip();
    host.frames("[45] [C3 20] [C2 FF] [44] [C3 55]");
    assert_eq!((pwm(&host), host.ram()), (vec![0, 0x3F, 0x20], "? ? ? 55".into()));
    assert_eq!(host.flagged(), NOTHING);
}

#[test]
fn pwm_addresses() {
    for (frames, levels, flagged) in [
        ("[41] [C0 01 02 03 04]", [1, 3, 4], &[][..]),
        ("[45] [C8 05] [CB 06]", [5, 0, 6], &[]),
        ("[45] [C0 0F] [C3 40]", [15, 0, 0], &[]),
        ("[45] [C4 09] [C7 09]", [0; 3], &["reserved-bits"]),
        ("[41] [CF 09 09]", [0; 3], &["past-end-of-ram", "reserved-bits"]),
        ("[C2] [41 07]", [0, 7, 0], &["stray-data"]),
    ] {
        let mut host = chip();
        host.frames(frames);
        assert_eq!((pwm(&host), &host.flagged()[..]), (levels.to_vec(), flagged), "{frames}");
        assert_eq!(host.ram(), "");
    }
}

#[test]
fn a_different_mode_is_applied_and_flagged() {
    let mut host = chip();
    assert_eq!(host.frames("[20] [20]").flagged(), NOTHING);
    assert_eq!(host.frames("[10]").flagged(), ["mode-changed-in-use"]);
    assert_eq!(settings(&host).work_mode, Some(WorkMode::Pwm3));
}

#[test]
fn unwritten_ram_is_flagged_once_it_has_a_pin() {
    let twelve_pins = "[C2 00 00] [C6 00 00] [CE 00 00] [97]";
    assert_eq!(chip().frames(twelve_pins).flagged(), ["unwritten-ram"]);
    let mut host = chip();
    assert_eq!(host.frames("[30]").frames(twelve_pins).flagged(), NOTHING);
    assert_eq!(host.frames("[00]").flagged(), ["unwritten-ram", "mode-changed-in-use"]);
}

#[test]
fn reserved_bits_are_ignored_and_noted() {
    let mut host = chip();
    host.frames("[1B] [D2 01] [A3]");
    assert_eq!((settings(&host).work_mode, host.ram()), (Some(WorkMode::Pwm3), "? ? 1".into()));
    assert_eq!(control(&host), Some((false, Bias::Third, 3)));
    assert_eq!((host.count(Rule::ReservedBits), host.findings.worst()), (3, Some(Severity::Note)));
}

#[test]
fn there_is_no_read() {
    let mut host = chip();
    assert_eq!(host.read_keys(3), [0xFF; 3]);
    assert_eq!(host.flagged(), ["tm1721-keys"]);
    host.play("stb=0").clock_byte(0x43);
    assert_eq!(host.play("500 clk=0").model.drive(0), Drive::NONE);
    assert_eq!(host.flagged(), ["undefined-command"], "tWAIT does not apply");
}

#[test]
fn test_mode_and_extra_bytes() {
    assert_eq!(chip().frames("[48]").flagged(), ["test-mode"]);
    let mut host = chip();
    host.frames("[44] [C2 01 02] [87 03]");
    assert_eq!(host.flagged(), ["stray-data", "fixed-address-burst"]);
    assert_eq!(host.ram(), "? ? 2");
}

#[test]
fn data_other_than_0_at_an_address_without_pins_is_noted() {
    for address in 0..16 {
        let has_pins = [2, 3, 6, 7, 10, 11, 14, 15].contains(&address);
        let mut host = chip();
        assert_eq!(host.frames(&format!("[44] [C{address:X} 00]")).flagged(), NOTHING);
        host.frames(&format!("[C{address:X} 10]"));
        assert_eq!(host.count(Rule::ReservedBits), u64::from(!has_pins), "{address}");
    }
    assert_eq!(chip().frames("[30] [45] [C0 10]").flagged(), NOTHING, "PWM0 has a pin");
}
