//! Damage that looks like a host's own ways, and ways that look like damage.

use glasswork::ks0108::Module;
use glasswork_lab::bus::Hints;
use glasswork_lab::{Chip, Hardware};
use glasswork_model::Rule;

use super::cases::{count, refreshed, tm1628};
use super::harm::hold;
use crate::harness::{Outcome, chip, read};
use crate::wave::{Dice, MS, Parallel, Serial, Wave};

/// Every line is low for `length`, and they come back in their order.
fn dip(wave: &mut Wave, start: i64, length: i64) {
    for (n, line) in (0..).zip(wave.lines.clone()) {
        hold(wave, &line.name, start..start + length + 20 * n, false);
    }
}

fn is_all_unknown(found: &Outcome) -> bool {
    found.rams.iter().flatten().all(Option::is_none)
}

#[test]
fn a_brief_dip_between_frames_is_a_power_cut() {
    let (mut wave, _) = refreshed(Serial::TM);
    let start = wave.now - 10 * MS;
    dip(&mut wave, start, MS / 2);
    let found = tm1628(&wave.csv());
    assert_eq!((count(&found, Rule::PowerLoss), is_all_unknown(&found)), (1, true));
}

#[test]
fn a_cut_that_leaves_a_whole_frame_is_a_power_cut() {
    // After the address, or one clock before it ends, which the power's return then makes.
    for (clocks_first, length) in [(false, 2 * MS), (true, 2 * MS), (false, 30 * MS)] {
        let (mut wave, data) = refreshed(Serial::TM);
        let start = wave.line("CLK").edges[data - if clocks_first { 2 } else { 0 }] + 100;
        if clocks_first {
            wave.lines.reverse();
        }
        dip(&mut wave, start, length);
        let found = tm1628(&wave.csv());
        assert_eq!((count(&found, Rule::PowerLoss), is_all_unknown(&found)), (1, true), "{length}");
    }
}

#[test]
fn a_host_that_is_held_up_with_every_line_low_has_not_lost_power() {
    let (mut wave, _) = refreshed(Serial::TM);
    Serial::TM.selected(&mut wave, |wave| {
        Serial::TM.bits(wave, [false; 3]);
        wave.set("CLK", false);
        wave.wait(2 * MS);
        Serial::TM.bits(wave, [false, false, false, true, false]);
    });
    assert_eq!(tm1628(&wave.csv()).warnings, "");
}

#[test]
fn a_short_write_and_a_command_are_not_the_halves_of_a_longer_write() {
    let mut wave = Serial::TM.wave();
    for length in [4, 4, 4, 3, 4] {
        Serial::TM.tm(&mut wave, 0x40, &[]);
        Serial::TM.tm(&mut wave, 0xC0, &Dice(1).bytes(length));
        Serial::TM.tm(&mut wave, 0x8F, &[]);
        wave.wait(50 * MS);
    }
    assert_eq!(tm1628(&wave.csv()).warnings, "");
}

#[test]
fn a_select_that_misses_the_address_does_not_make_data_an_address() {
    let mut wave = Serial::TM.wave();
    let mut second_byte = 0;
    for _ in 0..4 {
        Serial::TM.tm(&mut wave, 0x40, &[]);
        Serial::TM.selected(&mut wave, |wave| {
            for byte in [0xC0, 0xC4, 0x5B] {
                second_byte = if byte == 0xC4 { wave.now } else { second_byte };
                wave.wait(6000);
                Serial::TM.bits(wave, crate::wave::lsb_first(byte, 8));
            }
        });
        wave.wait(50 * MS);
    }
    let edges = &mut wave.line("STB").edges;
    let fall = edges.len() - 2;
    edges[fall] = second_byte;
    assert!(is_all_unknown(&tm1628(&wave.csv())));
}

#[test]
fn without_a_select_frames_that_run_together_are_not_one_write() {
    let mut wave = Serial::HT.wave();
    for value in 0..6 {
        // The pause after each byte is as long as that between frames.
        for address in 0..8 {
            Serial::HT.selected(&mut wave, |wave| {
                let bits = crate::wave::ht_write_bits(address, &[value]);
                Serial::HT.bits(wave, bits[..8].iter().copied());
                wave.wait(20_001);
                Serial::HT.bits(wave, bits[8..].iter().copied());
            });
        }
        wave.wait(50 * MS);
    }
    wave.lines.remove(0);
    let found = read(&wave.csv(), &chip("ht1621").with_pins("cs=none")).unwrap();
    assert!(is_all_unknown(&found) && count(&found, Rule::NoSelect) > 0, "{:?}", found.rams);
}

#[test]
fn times_in_microseconds_do_not_hide_a_slow_serial_analyser() {
    let mut wave = Serial::HT.wave();
    for _ in 0..6 {
        Serial::HT.ht_write(&mut wave, 0, &[5, 10, 3, 12, 9, 6, 5, 10, 1, 14, 7, 2]);
        wave.wait(50 * MS);
    }
    let found = read(&wave.sampled(4637).sampled(1000).csv(), &chip("ht1621")).unwrap();
    assert!(is_all_unknown(&found) && count(&found, Rule::SlowSampling) > 0, "{}", found.warnings);
}

fn ks0108(wave: &Wave) -> Outcome {
    let hardware = Hardware::new(Chip::named("ks0108").unwrap());
    let hints = Hints::default().with_hardware(hardware.with_graphic(Module::ACTIVE_HIGH_128));
    read(&wave.csv(), &hints).unwrap()
}

/// Some pictures, each of a run of bytes for both chips.
fn drawn(host: Parallel, pictures: u64) -> Wave {
    let mut wave = host.wave();
    for seed in 0..pictures {
        for selects in [0b01, 0b10] {
            host.instructions(&mut wave, selects, &[0xB8, 0x40]);
            host.data(&mut wave, selects, &Dice(seed).bytes(30));
        }
        wave.wait(50 * MS);
    }
    wave
}

#[test]
fn a_dip_that_takes_the_reset_with_it_is_a_power_cut_and_a_reset_alone_is_not() {
    let mut wave = drawn(Parallel::PLAIN, 4);
    wave.add("RST", true, []);
    let (mut reset, start) = (wave.clone(), wave.now - 30 * MS);
    dip(&mut wave, start, MS);
    let found = ks0108(&wave);
    assert_eq!((count(&found, Rule::PowerLoss), is_all_unknown(&found)), (1, true));

    for line in reset.lines.clone() {
        let from = if line.name == "RST" { start } else { start - MS };
        hold(&mut reset, &line.name, from..start + MS, false);
    }
    assert_eq!(count(&ks0108(&reset), Rule::PowerLoss), 0);
}

#[test]
fn a_strobe_about_one_sample_long_gives_no_byte_if_some_are_lost() {
    let host = Parallel { high: 4200, rest: Some(0), pause: 9800, ..Parallel::PLAIN };
    let short = Parallel { high: 1400, ..host };
    for (host, period) in [(host, 4778), (host, 7092), (short, 1492)] {
        let found = ks0108(&drawn(host, 8).sampled(period).sampled(1000));
        assert!(is_all_unknown(&found), "{period}: {}", found.warnings);
        assert!(found.warnings.contains("sample rate is too low"), "{}", found.warnings);
    }
}

#[test]
fn several_cycles_lost_between_two_chips_are_noticed() {
    let mut wave = drawn(Parallel::PLAIN, 8);
    // The first chip's last byte and the second's address.
    let edges = &mut wave.line("E").edges;
    let at = edges.len() - 2 * 33;
    edges.drain(at..at + 6);
    let found = ks0108(&wave);
    assert_eq!((count(&found, Rule::DamagedFrame), found.rams[0][29]), (1, None));
}

#[test]
fn an_interrupt_within_a_cycle_is_no_damage() {
    let mut wave = drawn(Parallel::PLAIN, 8);
    let edges = &wave.line("E").edges;
    let rose = edges[edges.len() - 20];
    let later =
        wave.lines.iter_mut().flat_map(|line| &mut line.edges).filter(|edge| **edge >= rose);
    later.for_each(|edge| *edge += 300_000);
    assert_eq!(ks0108(&wave).warnings, "");
}

#[test]
fn the_first_cycle_of_a_short_capture_is_no_damage() {
    assert_eq!(ks0108(&drawn(Parallel::PLAIN, 1)).warnings, "");
}
