//! KS0108 modules: selects, optional lines and the order of the data lines.

use glasswork::ks0108::Module;
use glasswork_lab::bus::Hints;

use crate::harness::{Outcome, chip, detect, known, read, refusal};
use crate::wave::{Dice, MS, Parallel, Wave};

/// Fills every page of the chips that `patterns` select with a ramp that starts at the chip's number.
pub(crate) fn draw(host: Parallel, wave: &mut Wave, patterns: &[u8]) {
    for page in 0..8 {
        for (chip, &levels) in (0..).zip(patterns) {
            host.instructions(wave, levels, &[0x3F, 0xB8 + page, 0x40][usize::from(page > 0)..]);
            host.data(wave, levels, &ramp(chip));
        }
    }
}

fn ramp(chip: u8) -> Vec<u8> {
    (0..16).map(|n| chip + n * 13).collect()
}

pub(crate) fn module(host: Parallel, patterns: &[u8]) -> Wave {
    let mut wave = host.wave();
    draw(host, &mut wave, patterns);
    wave
}

#[track_caller]
pub(crate) fn assert_chips_in_order(found: &Outcome, chips: u8) {
    let last_pages: Vec<_> = found.rams.iter().map(|ram| ram[448..464].to_vec()).collect();
    assert_eq!(last_pages, (0..chips).map(|chip| known(&ramp(chip))).collect::<Vec<_>>());
}

#[test]
fn each_select_table_names_its_panel() {
    let cases: [(&str, usize, Option<u8>, &[u8]); 8] = [
        ("128x64", 2, None, &[0b01, 0b10]),
        ("128x64-low", 2, Some(0b11), &[0b10, 0b01]),
        ("128x64-one-select", 1, None, &[0, 1]),
        ("192x64", 3, None, &[0b110, 0b101, 0b011]),
        ("192x64-high", 3, None, &[0b001, 0b010, 0b100]),
        ("192x64-decoded", 2, Some(0b11), &[0b00, 0b10, 0b01]),
        ("192x64-decoded-swapped", 2, None, &[0b00, 0b01, 0b10]),
        ("256x64", 2, None, &[0b00, 0b01, 0b11, 0b10]),
    ];
    for (panel, selects, rest, patterns) in cases {
        let wave = module(Parallel { selects, rest, ..Parallel::PLAIN }, patterns);
        for (wave, hints) in [(wave.clone(), chip("ks0108")), (wave.unlabelled(), Hints::default())]
        {
            let found = read(&wave.csv(), &hints).unwrap();
            assert_chips_in_order(&found, patterns.len() as u8);
            assert!(
                found.guess.unwrap().starts_with(&format!("--chip ks0108 --panel {panel} --pins"))
            );
        }
    }
}

#[test]
fn an_open_polarity_is_said_to_be_assumed() {
    let found =
        detect(&module(Parallel { rest: Some(0b11), ..Parallel::PLAIN }, &[0b10, 0b01]).csv());
    assert!(
        found.warnings.contains("assumed active low, since they rest high"),
        "{}",
        found.warnings
    );
}

#[test]
fn selects_that_never_rest_are_ordered_by_the_picture() {
    let (host, stroke) = (Parallel::PLAIN, [0x18, 0x1C, 0x36, 0x63, 0x41, 0x32]);
    for (left, right, column, reason) in [
        (0b01, 0b10, 58, "active high, since the picture"),
        (0b10, 0b01, 58, "active low, since the picture"),
        (0b10, 0b01, 20, "active high, as on most modules"),
    ] {
        let mut wave = host.wave();
        for page in 0xB8..0xBB {
            for (levels, column) in [(left, column), (right, 0)] {
                host.instructions(&mut wave, levels, &[page, 0x40 + column]);
                host.data(&mut wave, levels, &stroke);
            }
        }
        let warnings = detect(&wave.csv()).warnings;
        assert!(warnings.contains(reason), "{warnings}");
    }
}

#[test]
fn reads_may_follow_writes_with_no_address_between() {
    let host = Parallel::PLAIN;
    let mut wave = module(host, &[0b01, 0b10]);
    host.instructions(&mut wave, 0b01, &[0xB8, 0x40]);
    for _ in 0..20 {
        for (rs, read, byte) in [(true, true, 0), (true, true, 0), (true, false, 0x55)] {
            host.cycle(&mut wave, 0b01, false, true, 0);
            host.cycle(&mut wave, 0b01, rs, read, byte);
        }
    }
    assert!(detect(&wave.unlabelled().csv()).pins.contains("rw=Channel 1,"));
}

#[test]
fn a_mostly_blank_picture_is_not_taken_for_polls() {
    let host = Parallel::PLAIN;
    for half in [33_333, 100_001, 333_333] {
        let mut wave = host.wave();
        for (page, levels) in (0xB8..0xC0).flat_map(|page| [(page, 0b01), (page, 0b10)]) {
            host.instructions(&mut wave, levels, &[0x40, page]);
            host.data(&mut wave, levels, &[&[0; 60][..], &[page; 4]].concat());
        }
        wave.add_tick("tick", half);
        assert!(detect(&wave.unlabelled().csv()).pins.starts_with("rs=Channel 0,e=Channel 2,"));
    }
}

#[test]
fn a_select_is_not_r_w_though_only_columns_are_set_under_it() {
    let host = Parallel::PLAIN;
    let mut wave = host.wave();
    for page in 0xB8..0xC0 {
        for (chip, levels) in [(0, 0b01), (1, 0b10)] {
            host.instructions(&mut wave, levels, &[0x40]);
            host.instructions(&mut wave, 0b11, &[page]);
            host.data(&mut wave, levels, &ramp(chip));
        }
    }
    assert_chips_in_order(&detect(&wave.unlabelled().csv()), 2);
}

#[test]
fn a_broadcast_settles_the_polarity_and_is_no_third_chip() {
    let host = Parallel::PLAIN;
    let mut wave = host.wave();
    host.instructions(&mut wave, 0b00, &[0xC0, 0xB8, 0x40]);
    host.data(&mut wave, 0b00, &[0; 64]);
    for (chip, levels) in [(0, 0b10), (1, 0b01)] {
        host.instructions(&mut wave, levels, &[0xBF, 0x40]);
        host.data(&mut wave, levels, &ramp(chip));
    }
    let found = detect(&wave.csv());
    assert_eq!(found.hardware.graphic(), Some(Module::ACTIVE_LOW_128));
    assert_chips_in_order(&found, 2);
}

#[test]
fn one_chip_needs_no_select_and_no_read_line() {
    let mut wave = module(Parallel { selects: 0, ..Parallel::PLAIN }, &[0]);
    wave.lines.remove(1);
    let found = detect(&wave.unlabelled().csv());
    assert_chips_in_order(&found, 1);
    assert!(found.warnings.contains("single chip") && found.warnings.contains("R/W is tied low"));
}

#[test]
fn a_reset_line_is_found_but_a_line_that_drops_later_is_not() {
    let mut wave = module(Parallel::PLAIN, &[0b01, 0b10]);
    wave.wait(10 * MS);
    wave.add("relay", false, [1000, wave.now - MS]);
    wave.add("select", false, [MS - 1000]);
    wave.add("RST", false, [2000]);
    assert!(detect(&wave.unlabelled().csv()).pins.contains("rst=Channel 15,"));
}

#[test]
fn other_channels_may_lie_between_the_data_lines() {
    for at in 6..13 {
        let mut wave = module(Parallel::PLAIN, &[0b01, 0b10]);
        wave.add("idle", false, []);
        wave.add_tick("tick", 333_333);
        let other = wave.lines.remove(13 + at % 2);
        wave.lines.insert(at, other);
        assert_chips_in_order(&detect(&wave.unlabelled().csv()), 2);
    }
}

#[test]
fn scrambled_data_lines_need_names() {
    let mut wave = module(Parallel::PLAIN, &[0b01, 0b10]);
    wave.lines.swap(5, 12);
    wave.lines.swap(7, 11);
    assert_chips_in_order(&detect(&wave.csv()), 2);
    assert!(refusal(&wave.unlabelled().csv(), &Hints::default()).contains("give the"));
}

#[test]
fn d0_to_d7_are_data_only_beside_named_control_lines() {
    let wave = module(Parallel::PLAIN, &[0b01, 0b10]);
    let data = ["D/I", "R/W", "EN", "CSA", "CSB", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"];
    let probes: Vec<_> = (0..13).map(|n| format!("D{n}")).collect();
    for names in [data.to_vec(), probes.iter().map(String::as_str).collect()] {
        let text = wave.clone().renamed(&names).csv();
        assert_chips_in_order(&read(&text, &chip("ks0108").with_pins("e=2")).unwrap(), 2);
    }
}

#[test]
fn a_free_running_clock_is_not_e() {
    let mut dice = Dice(3);
    for _ in 0..4 {
        let mut wave = module(Parallel::PLAIN, &[0b01, 0b10]);
        wave.add_tick("clock", dice.within(400..9000));
        wave.lines.rotate_right(1);
        assert!(detect(&wave.unlabelled().csv()).pins.contains("e=Channel 3,"));
    }
}

#[test]
fn one_broadcast_of_the_column_settles_the_polarity() {
    for (both, patterns) in [(0b11, [0b01, 0b10]), (0b00, [0b10, 0b01])] {
        let host = Parallel::PLAIN;
        let mut wave = host.wave();
        for (chip, levels) in (0..).zip(patterns) {
            host.instructions(&mut wave, levels, &[0x3F, 0xC0, 0xBF]);
            if chip == 0 {
                host.instructions(&mut wave, both, &[0x40]);
            }
            host.data(&mut wave, levels, &ramp(chip));
        }
        assert_chips_in_order(&detect(&wave.csv()), 2);
    }
}

#[test]
fn selects_that_switch_seldom_and_after_e_are_found() {
    for rest in [None, Some(0b00)] {
        let host = Parallel { e_leads: true, rest, ..Parallel::PLAIN };
        let mut wave = host.wave();
        draw(host, &mut wave, &[0b01]);
        host.instructions(&mut wave, 0b10, &[0x3F, 0xBF, 0x40]);
        host.data(&mut wave, 0b10, &ramp(1));
        assert_chips_in_order(&detect(&wave.unlabelled().csv()), 2);
    }
}

#[test]
fn the_selects_of_a_host_that_alternates_are_not_rs_and_r_w() {
    let host = Parallel { rest: Some(0b11), ..Parallel::PLAIN };
    let mut wave = host.wave();
    host.instructions(&mut wave, 0b00, &[0x3F, 0xC0, 0x40]);
    for page in 0xB8..0xC0 {
        host.instructions(&mut wave, 0b00, &[page]);
        [0b10, 0b01].repeat(64).iter().for_each(|&levels| host.data(&mut wave, levels, &[0]));
    }
    for (chip, levels) in [(0, 0b10), (1, 0b01)] {
        host.instructions(&mut wave, levels, &[0xBF, 0x40]);
        host.data(&mut wave, levels, &ramp(chip));
    }
    assert_chips_in_order(&detect(&wave.unlabelled().csv()), 2);
}

#[test]
fn names_hold_though_r_w_never_falls() {
    let host = Parallel::PLAIN;
    let mut wave = host.wave();
    for levels in [0b01, 0b10] {
        host.instructions(&mut wave, levels, &[0x3F, 0xC0, 0xB8, 0x40]);
        host.data(&mut wave, levels, &Vec::from_iter(0..20));
    }
    wave.line("RW").starts_high = true;
    assert!(detect(&wave.csv()).findings.get(glasswork_model::Rule::ReadOnly).is_some());
}
