use glasswork::tm1722::{Bias, Contrast, Driver, PwmChannel, PwmLevel, Tm1722, WorkMode};
use glasswork::{Ram, Unsupported};

use crate::probe::Probe;

#[test]
fn only_wired_addresses_are_written() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Tm1722);
    display.init().unwrap();
    assert_eq!(probe.take_hex(), "87|00|40|C2 00 00|C6 00 00|CA 00 00|CE 00 00|97");
    *display.ram_mut() = Ram::FULL;
    display.set_bias(Bias::Half);
    display.set_contrast(Contrast::saturating(5));
    display.flush().unwrap();
    assert_eq!(probe.take_hex(), "C2 FF FF|C6 FF FF|CA FF FF|CE FF FF|9D");
    display.ram_mut().bytes_mut()[3..6].fill(0x50);
    display.sleep().unwrap();
    assert_eq!(probe.take_hex(), "C3 50|8D");
    assert_eq!(display.set_pwm(PwmChannel::Pwm3, PwmLevel::MAX), Err(Unsupported::PwmChannel));
}

#[test]
fn pwm_and_ram_take_turns_at_the_data_set() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Tm1722).with_work_mode(WorkMode::Pwm023);
    display.set_pwm(PwmChannel::Pwm2, PwmLevel::MAX).unwrap();
    display.init().unwrap();
    assert!(probe.take_hex().starts_with("87|30|41|C0 00|C2 3F 00|40|C2 "));
    for (value, wire) in [(1, "C7 01|41|C3 01"), (2, "C3 02|40|C7 02")] {
        display.set_pwm(PwmChannel::Pwm3, PwmLevel::saturating(value)).unwrap();
        display.ram_mut().bytes_mut()[7] = value;
        display.flush().unwrap();
        assert_eq!(probe.take_hex(), wire);
    }
}

#[test]
fn inverted_pwm_starts_at_3f() {
    let probe = Probe::new();
    let display = Driver::new(probe.serial(), Tm1722).with_work_mode(WorkMode::Pwm3);
    display.with_pwm_inverted(true).init().unwrap();
    assert!(probe.take_hex().starts_with("87|10|41|C3 3F|40|"));
}
