use glasswork::ht1621::{Bias, Commons, Spec, Tone};
use glasswork_model::ht1621::{Model, Settings};
use glasswork_model::{Drive, Pin, PinModel, Rule, Severity};

use crate::host::{Host, MS, NOTHING, SIMULATING, SNIFFING, holtek};

fn chip() -> Host<Model> {
    holtek(&Spec::HT1621, SIMULATING)
}

fn write_only() -> Host<Model> {
    holtek(&Spec::AIP1621A, SIMULATING)
}

fn settings(host: &Host<Model>) -> Settings {
    let glasswork_model::Settings::Ht1621(settings) = host.model.settings(0) else {
        panic!("wrong family")
    };
    settings
}

fn clear(host: &mut Host<Model>) {
    host.frame(&format!("101 000000 {}", "0000".repeat(32)));
}

/// Whether /IRQ is low `ns` after the last command acted, 8 µs ago.
fn irq_low(host: &Host<Model>, ns: i64) -> bool {
    host.model.drive(host.time - 8000 + ns).get(Pin::Irq) == Some(false)
}

#[test]
fn power_on_leaves_bias_commons_tone_and_ram_unknown() {
    let host = chip();
    let state = settings(&host);
    assert_eq!((host.display_on(), state.tone_on), (Some(false), Some(false)));
    assert_eq!((state.bias, state.commons, state.tone, host.ram()), (None, None, None, "".into()));
}

#[test]
fn the_datasheets_examples() {
    let mut host = write_only();
    host.frame("100 00101001 0");
    host.frame("101 000101 1000");
    let state = settings(&host);
    assert_eq!((state.bias, state.commons), (Some(Bias::Third), Some(Commons::Four)));
    assert_eq!((host.ram(), host.flagged()), ("? ? ? ? ? 1".into(), vec![]));
}

#[test]
fn data_comes_d0_first_and_a_read_frame_leaves_ram_alone() {
    for spec in Spec::ALL {
        let mut host = holtek(spec, SNIFFING);
        host.frame("101 000010 1000 0100");
        host.frame("110 000010 1111 1111");
        assert_eq!(host.ram(), "? ? 1 2", "{}", spec.name);
    }
}

#[test]
fn successive_commands_take_nine_bits_each() {
    let mut host = write_only();
    clear(&mut host);
    host.frame("100 00000001 1 00011000 0 00100100 1 01000000 0 00000011 0");
    let state = settings(&host);
    assert_eq!((state.bias, state.commons), (Some(Bias::Half), Some(Commons::Three)));
    assert_eq!((state.tone, host.display_on()), (Some(Tone::Khz4), Some(true)));
    assert_eq!(host.flagged(), NOTHING);
}

#[test]
fn a_command_without_its_ninth_bit_is_not_run() {
    let mut host = chip();
    host.frame("100 00000001");
    assert_eq!(
        (settings(&host).system_enabled, host.flagged()),
        (Some(false), vec!["cut-command"])
    );
}

#[test]
fn padding_to_whole_bytes() {
    let mut host = chip();
    host.frame("100 00000001 0 0000");
    host.frame("101 000000 1111 111");
    assert_eq!((settings(&host).system_enabled, host.ram()), (Some(true), "F".into()));
    host.frame("101 000000 1000 0100 0000000");
    assert_eq!(host.ram(), "1 2 0", "seven bits of padding overwrite the next address");
    assert_eq!((host.count(Rule::PartialField), host.findings.worst()), (3, Some(Severity::Note)));
}

#[test]
fn the_address_does_not_wrap() {
    let mut host = chip();
    host.frame("101 011111 1000 0100");
    host.frame("101 111111 1111 1111");
    assert_eq!((host.ram(), host.count(Rule::PastEndOfRam)), ("? ".repeat(31) + "1", 3));
}

#[test]
fn unknown_ids_are_flagged_and_their_frames_ignored() {
    for id in ["000", "001", "010", "011", "110", "111"] {
        let mut host = write_only();
        assert_eq!(host.frame(&format!("{id} 101 000000 0000 rr")), "11");
        assert_eq!((host.ram(), host.flagged()), ("".into(), vec!["undefined-command"]), "{id}");
    }
}

#[test]
fn commands_that_a_chip_lacks_or_forbids_change_nothing() {
    for (codes, rule) in [
        ("04 05 06 07 0D 0F 80 88 A0", "missing-command"),
        ("14 1C", "undefined-command"),
        ("2C 2D 0A C0", "undefined-command"),
        ("E0", "test-mode"),
    ] {
        let mut host = write_only();
        let before = settings(host.commands("29 E3"));
        assert_eq!((settings(host.commands(codes)), host.flagged()), (before, vec![rule]));
    }
}

#[test]
fn the_glass_needs_both_the_oscillator_and_the_bias_generator() {
    assert_eq!(chip().commands("03").display_on(), Some(false));
    assert_eq!(chip().commands("03 01").flagged(), ["unwritten-ram"]);
    assert_eq!(holtek(&Spec::HT1621, SNIFFING).commands("03").display_on(), None);
    assert_eq!(holtek(&Spec::HT1621, SNIFFING).commands("02").display_on(), Some(false));
}

#[test]
fn sys_dis_clears_lcd_on_and_keeps_the_rest() {
    let mut host = chip();
    host.commands("01 29 60 09 03 00").frame("101 000000 1100");
    let state = settings(host.commands("01"));
    assert_eq!((host.display_on(), host.ram()), (Some(false), "3".into()));
    assert_eq!((state.bias, state.tone), (Some(Bias::Third), Some(Tone::Khz2)));
    assert_eq!((state.tone_on, host.commands("03").display_on()), (Some(true), Some(true)));
}

#[test]
fn sys_dis_cannot_stop_an_external_clock() {
    assert_eq!(settings(chip().commands("01 1C 00")).system_enabled, Some(true));
    assert_eq!(settings(chip().commands("01 14 00")).system_enabled, Some(false));
}

#[test]
fn a_start_up_that_leaves_every_line_low_is_clean() {
    let mut host = holtek(&Spec::TM1621, SIMULATING);
    clear(&mut host);
    host.play("cs=0 80000 rd=0 15000 wr=0 25000 data=0 10000 data=1");
    host.commands("01 03 29 04 05 08 80").frame("101 000000 1010");
    assert_eq!((host.display_on(), &host.ram()[..3]), (Some(true), "5 0"));
    assert_eq!(host.flagged(), NOTHING);
}

#[test]
fn a_clock_that_idles_low_works_too() {
    let mut host = write_only();
    host.play("wr=0 4000 cs=0");
    for bit in "1010000010100".chars() {
        host.play(&format!("data={bit} 2000 wr=1 2000 wr=0"));
    }
    host.play("100 cs=1");
    assert_eq!((host.ram(), host.flagged()), ("? 2".into(), vec![]));
}

#[test]
fn only_the_aip1621a_minds_a_stall() {
    let stall = |mut host: Host<Model>, low: i64| {
        host.play(&format!("cs=0 wr=0 2000 wr=1 2000 wr=0 {low} wr=1")).count(Rule::SlowClock)
    };
    assert_eq!([stall(write_only(), 248_000), stall(write_only(), 248_001)], [0, 1]);
    assert_eq!((stall(chip(), 100 * MS), Rule::SlowClock.severity()), (0, Severity::Warning));
}

#[test]
fn a_read_gives_d0_first_and_advances() {
    let mut host = chip();
    host.frame("101 011110 1000 0111");
    assert_eq!(host.frame("110 011110 rrrr rrrr"), "10000111");
    assert_eq!((host.findings.reads_checked(), host.model.drive(0)), (2, Drive::NONE));
    assert_eq!(host.flagged(), NOTHING);
    host.frame("110 011111 rrrr rrrr");
    assert_eq!(host.flagged(), ["past-end-of-ram"]);
}

#[test]
fn read_modify_write_advances_only_after_the_write() {
    let mut host = chip();
    host.frame("101 000000 1000 0100 0010");
    assert_eq!(host.frame("101 000000 rrrr 1001 rrrr 0101"), "10000100");
    assert_eq!((host.ram(), host.flagged()), ("9 A 4".into(), vec![]));
}

#[test]
fn a_real_chips_answer_is_compared_with_the_model() {
    let mut host = holtek(&Spec::HT1621, SNIFFING);
    host.frame("101 000000 1111 0000");
    host.frame("110 000000 rrrr rrrr rrrr");
    assert_eq!((host.findings.reads_checked(), host.findings.reads_mismatched()), (2, 1));
    assert_eq!((host.ram(), host.flagged()), ("F 0".into(), vec!["read-mismatch"]));
}

#[test]
fn the_chip_holds_data_against_the_host_only_while_it_answers() {
    let fights = |bits| {
        let mut host = chip();
        host.frame("101 000000 0000");
        host.play("cs=0").clock_bits(bits);
        host.model.drive(0).join(Drive::NONE.with(Pin::Data, Some(true))).1
    };
    let frames = ["110 000000", "110 000000 r", "101 000000 rr", "101 000000 rrrr"];
    assert_eq!(frames.map(fights), [false, true, true, false]);
}

#[test]
fn both_clocks_at_once_is_contention() {
    let mut host = chip();
    host.play("cs=0").clock_bits("101 000000");
    assert_eq!(host.play("4000 rd=0 wr=0 4000 wr=1").flagged(), ["contention"]);
}

#[test]
fn the_timer_is_a_square_wave_at_its_rate() {
    for (code, period) in [("A0", 1000 * MS), ("A3", 125 * MS), ("A7", 7_812_500)] {
        let mut host = chip();
        host.commands(&format!("01 {code} 06 88 0D"));
        let times = [0, period / 2 - 1, period / 2, period - 1, period];
        assert_eq!(times.map(|ns| irq_low(&host, ns)), [false, false, true, true, false]);
    }
}

#[test]
fn irq_floats_unless_enabled_routed_and_clocked() {
    for codes in
        ["01 06 0D", "06 88 0D", "01 06 88 04", "01 06 88 05", "01 07 88 05", "01 06 88 80"]
    {
        let mut host = chip();
        host.commands(codes);
        assert!((0..100).all(|ms| !irq_low(&host, ms * MS)), "{codes}");
    }
}

#[test]
fn the_watchdog_stays_low_from_its_time_out_until_cleared() {
    let mut host = chip();
    host.commands("01 07 88 0F");
    assert_eq!([31_249_999, 31_250_000].map(|ns| irq_low(&host, ns)), [false, true], "F128");
    for _ in 0..5 {
        assert!(!irq_low(host.wait(30 * MS).commands("0E"), 30 * MS));
    }
    assert!(irq_low(host.wait(40 * MS).commands("0C 04"), 0), "CLR TIMER and TIMER DIS leave it");
    assert!(!irq_low(host.commands("80"), 0));
    host.commands("A0 88 0F");
    assert_eq!([3999 * MS, 4000 * MS].map(|ns| irq_low(&host, ns)), [false, true], "F1");
}
