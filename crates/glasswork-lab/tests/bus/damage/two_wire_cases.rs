//! Damage on two wires that leaves frames of a believable length.

use glasswork_model::Rule;

use super::harm::hold;
use super::two_wire::{Ninth, TwoWireHost};
use crate::harness::{chip, known, read};
use crate::two_wire::{FAMILIES, RAM, TITAN, drawn, send, update};
use crate::wave::{MS, Wave};

#[test]
fn a_late_acknowledge_at_the_start_of_a_capture_opens_no_frame() {
    let host = TwoWireHost { ninth: Ninth::Late, ..TwoWireHost::plain("tm1637") };
    let mut wave = TwoWireHost::wave();
    send(host, &mut wave, "C0 C4 11 22, 8F, 8F");
    let fourth_clock = wave.line("CLK").edges[7];
    wave.join_at(fourth_clock);
    assert_eq!(read(&wave.csv(), &chip("tm1637")).unwrap().rams[0], [None; 6]);
}

#[test]
fn a_host_that_acknowledges_late_and_parks_its_clock_is_joined() {
    let host =
        TwoWireHost { ninth: Ninth::Late, parks_clock: true, ..TwoWireHost::plain("tm1637") };
    let mut wave = drawn(host, TITAN);
    let fourth_clock = wave.line("CLK").edges[7];
    wave.join_at(fourth_clock);
    assert_eq!(read(&wave.csv(), &chip("tm1637")).unwrap().rams[0][..4], known(&RAM));
}

#[test]
fn a_lost_clock_hides_a_stop_and_is_noticed() {
    let mut wave = drawn(TwoWireHost::plain("tm1637"), "40, C0 06 DB 4F 66");
    let edges = &mut wave.line("CLK").edges;
    edges.drain(edges.len() - 31..edges.len() - 29);
    let found = read(&wave.csv(), &chip("tm1637")).unwrap();
    assert_eq!(found.rams[0], [None; 6]);
    assert_eq!(found.findings.get(Rule::DamagedFrame).map(|finding| finding.count), Some(1));
}

#[test]
fn a_byte_of_lost_clocks_is_noticed() {
    let mut wave = drawn(TwoWireHost::plain("tm1637"), "40, C0 06 00 00 66");
    let edges = &mut wave.line("CLK").edges;
    edges.drain(edges.len() - 51..edges.len() - 33);
    assert_eq!(read(&wave.csv(), &chip("tm1637")).unwrap().rams[0], [None; 6]);
}

#[test]
fn two_frames_that_have_lost_the_clock_between_them_are_noticed() {
    let mut wave = drawn(TwoWireHost::plain("tm1640"), "C0 06, C1 DB");
    let edges = &mut wave.line("CLK").edges;
    edges.drain(edges.len() - 35..edges.len() - 33);
    assert_eq!(read(&wave.csv(), &chip("tm1640")).unwrap().rams[0], [None; 16]);
}

/// Takes out the pulse of the clock that begins `back` edges before its last.
fn lose_pulse(wave: &mut Wave, back: usize) {
    let edges = &mut wave.line("CLK").edges;
    edges.drain(edges.len() - back..edges.len() - back + 2);
}

/// The time of the clock's edge that lies `back` before its last.
fn clock_edge(wave: &mut Wave, back: usize) -> i64 {
    let edges = &wave.line("CLK").edges;
    edges[edges.len() - back]
}

#[track_caller]
fn is_forgotten(wave: &Wave, family: &str) {
    let ram = &read(&wave.csv(), &chip(family)).unwrap().rams[0];
    assert!(ram.iter().all(Option::is_none), "{family}: {ram:02X?}");
}

#[test]
fn the_next_starts_clock_does_not_make_up_for_a_lost_one() {
    for (family, frames, back) in
        [("tm1637", "40, C0 06 DB 4F 66, 8F", 56), ("tm1650", "68 06, 6E 66, 48 11", 72)]
    {
        let host = TwoWireHost { parks_clock: true, ..TwoWireHost::plain(family) };
        let mut wave = drawn(host, frames);
        lose_pulse(&mut wave, back);
        is_forgotten(&wave, family);
    }
}

#[test]
fn clocks_lost_from_most_writes_are_no_habit() {
    let mut wave = drawn(TwoWireHost::plain("tm1640"), "C0 06 DB 4F 66");
    lose_pulse(&mut wave, 82 + 31);
    lose_pulse(&mut wave, 41);
    is_forgotten(&wave, "tm1640");
}

#[test]
fn a_false_clock_does_not_make_up_for_a_lost_one() {
    let mut wave = drawn(TwoWireHost::plain("tm1640"), "C0 06 DB 4F 66");
    lose_pulse(&mut wave, 51);
    let fall = clock_edge(&mut wave, 14);
    wave.glitch("CLK", fall + 2200, 1800);
    is_forgotten(&wave, "tm1640");
}

#[test]
fn a_false_clock_between_bytes_opens_no_frame() {
    let mut wave = drawn(TwoWireHost::plain("tm1640"), "C0 86 C2 4F 66");
    let fall = clock_edge(&mut wave, 50);
    wave.glitch("CLK", fall + 1700, 1700);
    is_forgotten(&wave, "tm1640");
}

#[test]
fn a_glitch_is_not_kept_as_a_key_reads_ninth_clock() {
    let host = TwoWireHost { cuts_reads: true, ..TwoWireHost::plain("tm1637") };
    let mut wave = drawn(host, "40, C0 06 DB 4F 66, 42 FF");
    // With this pulse the command would be C2.
    let rise = clock_edge(&mut wave, 23);
    wave.glitch("CLK", rise - 1000, 100);
    assert_eq!(read(&wave.csv(), &chip("tm1637")).unwrap().rams[0][..4], known(&RAM));
}

#[test]
fn a_data_probe_that_sticks_high_loses_the_acknowledges() {
    let mut wave = drawn(TwoWireHost::plain("tm1637"), "40, C0 06 DB 4F 66");
    let span = clock_edge(&mut wave, 50) + 100..clock_edge(&mut wave, 10) + 100;
    hold(&mut wave, "DIO", span, true);
    is_forgotten(&wave, "tm1637");
}

#[test]
fn a_clock_probe_that_sticks_for_a_whole_update_is_noticed() {
    for (family, high) in FAMILIES.iter().flat_map(|family| [(family, false), (family, true)]) {
        let host = TwoWireHost::plain(family);
        let mut wave = drawn(host, update(family));
        let from = wave.now - MS;
        send(host, &mut wave, update(family));
        let span = from..wave.now - MS;
        hold(&mut wave, "CLK", span, high);
        is_forgotten(&wave, family);
    }
}

#[test]
fn an_interrupt_at_any_clock_is_no_damage() {
    for (family, back) in FAMILIES.iter().flat_map(|family| (1..60).map(move |n| (family, n))) {
        let mut wave = drawn(TwoWireHost::plain(family), update(family));
        let time = clock_edge(&mut wave, back);
        let edges = wave.lines.iter_mut().flat_map(|line| &mut line.edges);
        edges.filter(|edge| **edge >= time).for_each(|edge| *edge += 120_000);
        let found = read(&wave.csv(), &chip(family)).unwrap();
        assert_eq!(
            (&found.rams[0][..4], found.warnings.as_str()),
            (&known(&RAM)[..], ""),
            "{back}"
        );
    }
}
