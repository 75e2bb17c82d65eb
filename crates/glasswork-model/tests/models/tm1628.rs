use glasswork::keys::{KeyCode, KeyCodes, Keys};
use glasswork::tm1628::Spec;
use glasswork_model::tm1628::Model;
use glasswork_model::{Drive, Event, Levels, Pin, PinModel, Rule, Settings, Severity};

use crate::host::{Host, MS, NOTHING, SIMULATING, SNIFFING, led};

const CLEAR: &str = "[C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00]";

fn chip() -> Host<Model> {
    led(&Spec::AIP1628, SIMULATING)
}

/// Display on, brightness step and grids.
fn state(host: &Host<Model>) -> (Option<bool>, Option<u8>, Option<u8>) {
    let Settings::Tm1628(settings) = host.model.settings(0) else { panic!("wrong family") };
    (settings.display_on, settings.brightness.map(|step| step.get()), settings.grids)
}

fn hold(host: &mut Host<Model>, bytes: &[u8]) {
    host.model.set_keys(host.time, Keys::from_bytes(bytes));
}

fn keys_heard(host: &Host<Model>) -> Option<Keys> {
    let keys = |event: &Event| if let Event::Keys(keys) = *event { Some(keys) } else { None };
    host.log.0.iter().rev().find_map(keys).expect("a key read")
}

#[test]
fn power_on_state_is_known_only_to_a_simulation() {
    assert_eq!((state(&chip()), chip().ram()), ((Some(false), Some(0), Some(7)), "".into()));
    assert_eq!(state(&led(&Spec::AIP1628, SNIFFING)), (None, None, None));
    assert_eq!(state(&led(&Spec::TM1638, SNIFFING)), (None, None, Some(8)));
}

#[test]
fn the_datasheets_start_up_is_clean() {
    let mut host = chip();
    host.frames("[02] [40]").frames(CLEAR).frames("[8B]");
    assert_eq!(state(&host), (Some(true), Some(3), Some(6)));
    assert_eq!(host.flagged(), NOTHING);
}

#[test]
fn bytes_come_lsb_first() {
    let mut host = chip();
    host.play("stb=0");
    for bit in "0100001111011010".chars() {
        host.play(&format!("500 clk=0 dio={bit} 500 clk=1"));
    }
    assert_eq!(host.ram(), "? ? 5B");
}

#[test]
fn a_data_set_lasts_across_frames() {
    let mut host = chip();
    host.frames("[44] [C3 11] [C1 22] [40] [C4 33 44]");
    assert_eq!((host.ram(), host.flagged()), ("? 22 ? 11 33 44".into(), vec![]));
}

#[test]
fn a_byte_cut_short_is_dropped_and_earlier_ones_stay() {
    let mut host = chip();
    host.play("stb=0").clock_byte(0xC0);
    host.clock_byte(0x3F);
    host.play("500 clk=0 500 clk=1 1000 stb=1 1000").frames("[C2 06]");
    assert_eq!((host.ram(), host.flagged()), ("3F ? 6".into(), vec!["partial-field"]));
}

#[test]
fn clocks_outside_a_frame_and_a_frame_joined_late_are_passed_over() {
    let model = Model::new(&Spec::AIP1628, SNIFFING);
    let mut host = Host::starting_at(Levels::IDLE.with(Pin::Stb, false), model, SNIFFING);
    host.clock_byte(0xC0);
    host.clock_byte(0xFF);
    host.play("10 stb=1 10 clk=0 10 clk=1 1000").frames("[C1 06]");
    assert_eq!((host.ram(), host.flagged()), ("? 6".into(), vec![]));
}

#[test]
fn a_second_chip_listens_to_its_own_strobe() {
    let mut host = led(&Spec::AIP1628, SIMULATING.with_place(1));
    host.frames("[C0 11]").play("stb2=0").clock_byte(0xC1);
    host.clock_byte(0x22);
    assert_eq!(host.ram(), "? 22");
}

#[test]
fn dont_care_bits_change_nothing() {
    let mut host = chip();
    host.frames("[3D] [70]").frames(CLEAR).frames("[F1 07] [BF]");
    assert_eq!(state(&host), (Some(true), Some(7), Some(5)));
    assert!(host.ram().starts_with("0 7 0"));
    assert_eq!(host.flagged(), NOTHING);
}

#[test]
fn only_a_different_mode_turns_the_display_off() {
    let mut host = chip();
    host.frames(CLEAR).frames("[C0 3F] [8F] [03]");
    assert_eq!((host.display_on(), host.flagged()), (Some(true), vec![]));
    host.frames("[00]");
    assert_eq!((host.display_on(), host.flagged()), (Some(false), vec![]));
    assert!(host.ram().starts_with("3F"));
}

#[test]
fn a_first_mode_in_a_capture_leaves_a_lit_display_in_doubt() {
    assert_eq!(led(&Spec::AIP1628, SNIFFING).frames("[8F] [03]").display_on(), None);
    assert_eq!(led(&Spec::AIP1628, SNIFFING).frames("[03] [8F] [03]").display_on(), Some(true));
}

#[test]
fn only_unwritten_ram_that_is_scanned_is_flagged() {
    let four_grids = "[C0 00 00 00 00 00 00 00 00] [88]";
    assert_eq!(chip().frames(four_grids).flagged(), ["unwritten-ram"]);
    assert_eq!(chip().frames("[00]").frames(four_grids).flagged(), NOTHING);
}

#[test]
fn the_address_does_not_wrap() {
    let mut host = chip();
    host.frames("[CD 01 02 03 04 05] [CE 06] [CF 07]");
    assert_eq!((host.ram(), host.count(Rule::PastEndOfRam)), ("? ".repeat(13) + "1", 6));
    assert_eq!(led(&Spec::TM1638, SIMULATING).frames("[CE 01 02]").flagged(), NOTHING);
    assert_eq!(led(&Spec::TM1620, SIMULATING).frames("[CC 01]").flagged(), ["past-end-of-ram"]);
}

#[test]
fn a_burst_to_a_fixed_address_overwrites_it() {
    let mut host = chip();
    host.frames("[44] [C1 01 02 03]");
    assert_eq!((host.ram(), host.flagged()), ("? 3".into(), vec!["fixed-address-burst"]));
}

#[test]
fn a_write_after_a_key_read_uses_its_fixed_bit() {
    let mut host = chip();
    host.frames("[44]").read_keys(5);
    host.frames("[C0 01 02]");
    assert_eq!((host.ram(), host.flagged()), ("1 2".into(), vec![]));
}

#[test]
fn stray_data_is_stored_only_after_a_data_set() {
    let mut host = chip();
    host.frames("[C2] [40 11 22] [03 33] [80 44]");
    assert_eq!((host.ram(), host.count(Rule::StrayData)), ("? ? 11 22".into(), 4));
}

#[test]
fn forbidden_data_sets_are_errors_and_change_nothing() {
    for (code, rule) in
        [("41", "forbidden-command"), ("47", "forbidden-command"), ("4C", "test-mode")]
    {
        let mut host = chip();
        host.frames(&format!("[{code}] [C0 01 02]"));
        assert_eq!(host.findings.worst(), Some(Severity::Error));
        assert_eq!((host.ram(), host.flagged()), ("1 2".into(), vec![rule]));
    }
}

#[test]
fn relatives_take_their_own_modes() {
    for (spec, code, grids, flagged) in [
        (&Spec::TM1618, "[01]", 5, &[][..]),
        (&Spec::TM1630, "[00] [01]", 5, &[]),
        (&Spec::TM1630, "[00] [03]", 5, &[]),
        (&Spec::FD620, "[01]", 5, &[]),
        (&Spec::TM1620, "[00] [03]", 4, &["undefined-command"]),
        (&Spec::TM1638, "[00]", 8, &["missing-command"]),
        (&Spec::TM1629A, "[42]", 8, &["undefined-command"]),
    ] {
        let mut host = led(spec, SIMULATING);
        host.frames(code);
        assert_eq!((state(&host).2, &host.flagged()[..]), (Some(grids), flagged), "{}", spec.name);
    }
}

#[test]
fn each_chip_answers_with_its_own_key_bits() {
    for (spec, answer) in [
        (&Spec::AIP1628, &[0x1B; 5][..]),
        (&Spec::TM1638, &[0x77; 4]),
        (&Spec::TM1618, &[0x12, 0x12, 0x02]),
        (&Spec::TM1630, &[0x10, 0x12, 0x12, 0x12]),
        (&Spec::FD620, &[0x09, 0x09, 0x09, 0x01]),
    ] {
        let mut host = led(spec, SIMULATING);
        hold(&mut host, &[0xFF; 5]);
        assert_eq!(host.wait(8 * MS).read_keys(answer.len()), answer, "{}", spec.name);
        assert_eq!((keys_heard(&host), host.flagged()), (Some(Keys::from_bytes(answer)), vec![]));
    }
}

#[test]
fn keys_are_latched_as_display_cycles_end() {
    let mut host = chip();
    hold(&mut host, &[0x01, 0, 0, 0, 0x08]);
    let latched = |time| host.model.latched_keys(time).bytes().to_vec();
    assert_eq!(latched(4 * MS - 1), [0; 5]);
    assert_eq!(latched(4 * MS), [0x01, 0, 0, 0, 0]);
    assert_eq!(latched(8 * MS - 1), [0x01, 0, 0, 0, 0]);
    assert_eq!(latched(8 * MS), [0x01, 0, 0, 0, 0x08]);

    hold(host.wait(8 * MS), &[]);
    assert_eq!(host.read_keys(5), [0x01, 0, 0, 0, 0x08], "a release also waits for the scan");
    assert_eq!(host.wait(8 * MS).read_keys(5), [0; 5]);
}

#[test]
fn fewer_grids_scan_sooner_and_a_press_between_scans_is_missed() {
    let mut host = chip();
    hold(host.frames("[00]"), &[0x02]);
    assert_eq!(host.model.latched_keys(2_500_000).bytes()[0], 0x02);
    hold(host.wait(MS), &[]);
    assert_eq!(host.model.latched_keys(2_500_000), Keys::NONE);
}

#[test]
fn a_mode_change_stops_only_an_fd628s_scan() {
    for (spec, first) in [(&Spec::AIP1628, 0x01), (&Spec::FD628, 0x00)] {
        let mut host = led(spec, SIMULATING);
        hold(host.frames("[00]"), &[0x01]);
        assert_eq!(host.wait(20 * MS).read_keys(1), [first]);
        assert_eq!(host.frames("[88]").wait(20 * MS).read_keys(1), [0x01]);
    }
}

#[test]
fn the_answer_is_open_drain_from_the_first_falling_clock_to_the_strobe() {
    let mut host = chip();
    host.play("stb=0").clock_byte(0x42);
    assert_eq!(host.play("1000").model.drive(0), Drive::NONE);
    let answer = host.play("dio=1 clk=0").model.drive(0);
    assert_eq!(answer.get(Pin::Dio), Some(false));
    assert!(answer.join(Drive::NONE.with(Pin::Dio, Some(true))).1, "a push-pull host fights it");
    assert_eq!(host.play("500 clk=1 1000 stb=1").model.drive(0), Drive::NONE);
}

#[test]
fn a_sixth_key_byte_finds_the_line_released() {
    let mut host = chip();
    assert_eq!(host.read_keys(6), [0, 0, 0, 0, 0, 0xFF]);
    assert_eq!((keys_heard(&host), host.flagged()), (Some(Keys::NONE), vec!["long-key-read"]));
}

#[test]
fn a_real_chip_may_set_dont_care_key_bits_but_not_the_top_two() {
    let mut host = led(&Spec::AIP1628, SNIFFING);
    host.frames("[42 24 25 24 24 24]");
    assert_eq!((keys_heard(&host), host.flagged()), (Some(Keys::from_bytes(&[0, 1])), vec![]));
    host.frames("[42 FF FF FF FF FF]");
    assert_eq!((keys_heard(&host), host.flagged()), (None, vec!["impossible-keys", "no-answer"]));
}

#[test]
fn scrambling_is_repeatable_and_a_refresh_undoes_it() {
    let (mut host, mut twin) = (chip(), chip());
    host.model.scramble(0, 7, &mut ());
    twin.model.scramble(0, 7, &mut ());
    assert_eq!((host.ram(), host.model.ram(0).contains(&None)), (twin.ram(), false));
    host.frames("[03] [40]").frames(CLEAR).frames("[8F]");
    assert_eq!((host.ram(), state(&host)), (["0"; 14].join(" "), (Some(true), Some(7), Some(7))));
}

#[test]
fn unwritten_ram_is_a_note_unless_the_host_shows_it_to_be_on_the_glass() {
    use glasswork_model::Severity::{Note, Warning};
    for (first, later, severity) in [
        ("[40] [8F] [C0 3F 00]", "[C0 06]", Note),
        ("[40] [8F] [C0 3F 00]", "[C2 06]", Warning),
        ("[8F]", "[8F]", Warning),
        // The start-up lies before the capture.
        ("[44] [C0 3F] [8F]", "[44] [C2 06] [8F]", Note),
    ] {
        let mut host = chip();
        host.frames(first).play("200000000").frames(later);
        let found = host.findings.get(glasswork_model::Rule::UnwrittenRam).unwrap();
        assert_eq!(found.severity, severity, "{first} {later}");
    }
}

#[test]
fn a_tm1629_answers_with_every_bit() {
    let mut host = led(&Spec::TM1629, SIMULATING);
    hold(&mut host, &[0x88, 0xFF, 0x00, 0x81]);
    assert_eq!(host.wait(10 * MS).read_keys(4), [0x88, 0xFF, 0x00, 0x81]);
    assert_eq!(host.flagged(), NOTHING);
    for len in [1, 4] {
        let mut absent = led(&Spec::TM1629, SNIFFING);
        absent.read_keys(len);
        assert_eq!((keys_heard(&absent), absent.count(Rule::NoAnswer)), (None, 1));
    }
}

#[test]
fn a_panel_with_key_codes_answers_and_is_heard_by_them() {
    const BUTTONS: [KeyCode; 2] =
        [KeyCode::new("Up", &[0x13, 0x12]), KeyCode::new("Jets", &[0xC4, 0x1B])];
    let codes = KeyCodes::new(&[0x1B, 0x1B], &BUTTONS).unwrap();
    let panel = |setup| {
        let model = Model::new(&Spec::AIP1628, setup).with_key_codes(codes.into());
        Host::starting_at(Levels::IDLE, model, setup)
    };
    let mut host = panel(SIMULATING);
    assert_eq!((host.read_keys(2), keys_heard(&host)), (vec![0x1B, 0x1B], Some(Keys::NONE)));
    let jets = Keys::from_iter(codes.key("Jets"));
    host.model.set_keys(host.time, jets);
    assert_eq!(
        (host.wait(10 * MS).read_keys(2), keys_heard(&host)),
        (vec![0xC4, 0x1B], Some(jets))
    );
    assert_eq!((host.model.latched_keys(host.time), host.flagged()), (jets, vec![]));

    let mut capture = panel(SNIFFING);
    capture.frames("[42 13 1B] [42 13]");
    assert_eq!(capture.count(Rule::UnlistedKeyCode), 2);
    assert!(!capture.log.0.iter().any(|event| matches!(event, Event::Keys(_))));
}
