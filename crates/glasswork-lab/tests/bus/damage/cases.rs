//! One example of each kind of flaw: what becomes unknown, and what is said.

use glasswork_lab::bus::Hints;
use glasswork_model::Rule;

use super::appliance::Appliance;
use super::harm;
use crate::harness::{Outcome, chip, detect, known, read, refusal};
use crate::named::{RAM, update};
use crate::wave::{Dice, MS, Parallel, Serial, Wave};

/// Four updates of a TM1628, 50 ms apart, and the index of the clock's first edge in the last one's data.
pub(super) fn refreshed(host: Serial) -> (Wave, usize) {
    let mut wave = host.wave();
    for _ in 0..4 {
        update(host, &mut wave);
        wave.wait(50 * MS);
    }
    let edges = wave.line("CLK").edges.len();
    (wave, edges - 16 * (RAM.len() + 1))
}

pub(super) fn tm1628(text: &str) -> Outcome {
    read(text, &chip("tm1628")).unwrap()
}

pub(super) fn count(found: &Outcome, rule: Rule) -> u64 {
    found.findings.get(rule).map_or(0, |finding| finding.count)
}

#[test]
fn a_glitch_is_judged_by_the_hosts_own_pulses() {
    let (mut wave, data) = refreshed(Serial { half: 40_000, ..Serial::TM });
    let rise = wave.line("CLK").edges[data + 21];
    // It is long enough for the datasheet.
    wave.glitch("CLK", rise + 9000, 2000);
    let found = tm1628(&wave.csv());
    assert_eq!((count(&found, Rule::Glitch), &found.rams[0]), (1, &known(&RAM)));
}

#[test]
fn a_glitch_that_changes_nothing_is_not_spoken_of() {
    let (mut wave, data) = refreshed(Serial::TM);
    let rise = wave.line("CLK").edges[data + 21];
    wave.glitch("DIO", rise + 1000, 100);
    let found = tm1628(&wave.csv());
    assert_eq!((found.findings.worst(), found.warnings.as_str()), (None, ""));
}

#[test]
fn a_lost_clock_spoils_the_rest_of_its_frame() {
    let (mut wave, data) = refreshed(Serial::TM);
    let at = data + 5 * 16 + 6;
    let lost: Vec<_> = wave.line("CLK").edges.drain(at..at + 2).collect();
    let found = tm1628(&wave.csv());
    assert_eq!(found.rams, [[known(&RAM[..5]), vec![None; 9]].concat()]);
    let first = found.findings.get(Rule::DamagedFrame).unwrap().first;
    assert!((lost[0]..lost[1] + 10_000).contains(&first));
    assert!(found.warnings.starts_with("once, at 0.15"), "{}", found.warnings);
    assert!(found.warnings.contains("Check the probes"), "{}", found.warnings);
}

#[test]
fn steady_padding_is_no_damage() {
    let mut wave = Serial::HT.wave();
    for value in 0..4 {
        let bits = [crate::wave::ht_write_bits(0, &[value, 7]), vec![false; 2]].concat();
        Serial::HT.frame(&mut wave, bits);
        wave.wait(50 * MS);
    }
    let found = read(&wave.csv(), &chip("ht1621")).unwrap();
    assert_eq!((&found.rams[0][..2], found.warnings.as_str()), (&[Some(3), Some(7)][..], ""));
}

#[test]
fn a_write_that_dumpoff_hides_in_part_is_unknown() {
    let (mut wave, data) = refreshed(Serial::TM);
    let [from, to] = [30, 61].map(|edge| wave.line("CLK").edges[data + edge]);
    let text = wave.vcd();
    let [from_at, to_at] = [from, to].map(|time| text.find(&format!("#{time}\n")).unwrap());
    let hidden =
        format!("#{from}\n$dumpoff xn0 xn1 xn2 $end\n#{}\n$dumpon 0n0 0n1 0n2 $end\n", to - 1);
    let found = tm1628(&[&text[..from_at], &hidden, &text[to_at..]].concat());
    assert_eq!(found.rams, [[None; 14]]);
    assert_eq!(found.findings.get(Rule::MissingSamples).unwrap().first, from);
    assert!(found.warnings.contains("no data for part of the bus"), "{}", found.warnings);
}

#[test]
fn a_slow_analyser_gives_no_digit_and_is_told_why() {
    for period in [3700, 4329, 5848, 9901] {
        let found = tm1628(&refreshed(Serial::TM).0.sampled(period).csv());
        assert_eq!(found.rams, [[None; 14]], "{period}");
        assert!(found.warnings.contains("sample rate is too low"), "{period}: {}", found.warnings);
    }
}

#[test]
fn floating_lines_break_no_rule_and_do_not_hide_the_bus() {
    for family in ["tm1628", "ht1621", "ks0108"] {
        let dice = &mut Dice(3);
        let mut host = Appliance::new(family, dice);
        let found = read(&harm::powering_up(&mut host, dice), &host.hints()).unwrap();
        assert_eq!((count(&found, Rule::Floating), found.warnings.as_str()), (1, ""), "{family}");
        let score = host.score(&host.wave.clone().unlabelled().csv(), &Hints::default());
        assert_eq!((score.unknown, score.wrong), (0, 0), "{family}: {}", score.warnings);
    }
}

#[test]
fn rare_coincidences_of_damage_give_no_wrong_picture_and_cost_few() {
    // Floating lines that look undersampled, and a false pulse that leaves a glitch-sized piece of a bit.
    for (harm, seed) in [(harm::power_cut as harm::Harm, 700_003), (harm::long_glitch, 800_005)] {
        let dice = &mut Dice(seed);
        let mut host = Appliance::new("ht1621", dice);
        let text = harm(&mut host, dice);
        let score = host.score(&text, &host.hints());
        assert!(score.wrong == 0 && score.unknown <= 2, "{seed}: {score:?}");
    }
}

#[test]
fn nothing_is_known_after_a_power_cut() {
    let (mut wave, _) = refreshed(Serial::TM);
    for (level, wait) in [(false, 900 * MS), (true, 50 * MS)] {
        ["STB", "CLK", "DIO"].iter().for_each(|line| wave.set(line, level));
        wave.wait(wait);
    }
    Serial::TM.tm(&mut wave, 0x40, &[]);
    Serial::TM.tm(&mut wave, 0xC0, &[0x5B]);
    let found = tm1628(&wave.csv());
    assert_eq!(found.rams, [[vec![Some(0x5B)], vec![None; 13]].concat()]);
    assert_eq!(count(&found, Rule::PowerLoss), 1);
}

fn inverted(lines: &[&str]) -> Wave {
    let (mut wave, _) = refreshed(Serial::TM);
    lines.iter().for_each(|line| wave.line(line).starts_high ^= true);
    wave
}

#[test]
fn an_inverted_channel_can_be_named_and_is_suggested() {
    let wave = inverted(&["DIO"]);
    let named = read(&wave.csv(), &chip("tm1628").with_pins("dio=!DIO")).unwrap();
    assert_eq!(named.rams, [known(&RAM)]);
    let unnamed = tm1628(&wave.csv());
    assert_eq!(unnamed.rams, [[None; 14]]);
    assert!(unnamed.warnings.contains("dio=!DIO"), "{}", unnamed.warnings);
    assert!(refusal(&wave.unlabelled().csv(), &Hints::default()).contains("dio=!Channel 2"));
}

#[test]
fn a_bus_that_is_all_inverted_is_found_unaided() {
    let wave = inverted(&["STB", "CLK", "DIO"]);
    for found in [tm1628(&wave.csv()), detect(&wave.csv())] {
        assert_eq!(found.rams, [known(&RAM)]);
        assert!(found.guess.unwrap().contains("stb=!STB,clk=!CLK,dio=!DIO"));
    }
}

#[test]
fn without_a_select_the_pauses_part_the_frames() {
    let (mut wave, _) = refreshed(Serial::TM);
    wave.lines.remove(0);
    let found = read(&wave.csv(), &chip("tm1628").with_pins("stb=none")).unwrap();
    assert_eq!((found.findings.worst(), found.rams), (None, vec![known(&RAM)]));
}

#[test]
fn a_chip_that_first_speaks_after_the_guess_is_warned_of() {
    let mut wave = Serial::TM.wave();
    wave.add("LATE", true, []);
    (0..900).for_each(|_| update(Serial::TM, &mut wave));
    update(Serial { select: "LATE", ..Serial::TM }, &mut wave);
    let found = detect(&wave.csv());
    assert_eq!(found.rams, [known(&RAM)]);
    assert!(found.warnings.contains("a chip on \"LATE\""), "{}", found.warnings);
}

#[test]
fn two_displays_on_one_bus_are_both_named() {
    let holtek = Serial { select: "CS", ..Serial::TM };
    let mut wave = Serial::TM.wave();
    wave.add("CS", true, []);
    [0x01, 0x29, 0x03].iter().for_each(|&code| holtek.ht_command(&mut wave, code));
    for value in 0..6 {
        update(Serial::TM, &mut wave);
        holtek.ht_write(&mut wave, 0, &[value, 5, 9, 3, 14, 1]);
        wave.wait(50 * MS);
    }
    let text = wave.unlabelled().csv();
    let said =
        read(&text, &Hints::default()).map_or_else(|e| e.to_string(), |found| found.warnings);
    assert!(said.contains("stb=Channel 0") && said.contains("cs=Channel 3"), "{said}");
}

#[test]
fn a_pt6312_is_refused_by_name_and_runs_past_a_tm1628s_ram() {
    let mut wave = Serial::TM.wave();
    for seed in 0..6 {
        Serial::TM.tm(&mut wave, 0x07, &[]);
        Serial::TM.tm(&mut wave, 0x40, &[]);
        Serial::TM.tm(&mut wave, 0xC0, &Dice(seed).bytes(22));
        Serial::TM.tm(&mut wave, 0x8F, &[]);
        wave.wait(50 * MS);
    }
    let text = wave.unlabelled().csv();
    assert!(refusal(&text, &Hints::default()).contains("PT6312"));
    assert_eq!(count(&tm1628(&text), Rule::PastEndOfRam), 6 * (22 - 14));
}

#[test]
fn key_reads_of_all_ones_mean_that_the_chip_does_not_answer() {
    for first in [0xFF, 0xFE] {
        let (mut wave, _) = refreshed(Serial::TM);
        Serial::TM.tm(&mut wave, 0x42, &[first, 0xFF]);
        assert_eq!(count(&tm1628(&wave.csv()), Rule::NoAnswer), 1, "{first:02X}");
    }
}

#[test]
fn a_read_line_that_is_stuck_high_is_named() {
    let mut wave = Parallel::PLAIN.wave();
    for (rs, byte) in [(false, 0x3F), (false, 0xB8), (false, 0x40), (true, 0x55)] {
        Parallel::PLAIN.cycle(&mut wave, 0b01, rs, true, byte);
    }
    assert_eq!(count(&read(&wave.csv(), &chip("ks0108")).unwrap(), Rule::ReadOnly), 2);
}
