//! Traffic near the line between a display and something else. Each test fails without one of the
//! constants in `evidence::odds`.

use glasswork_lab::bus::Hints;

use crate::graphic::{assert_chips_in_order, draw, module};
use crate::harness::{detect, read};
use crate::wave::{Dice, MS, Parallel, Serial, Wave, lsb_first, msb_first};

fn is_found(wave: &Wave) -> bool {
    read(&wave.csv(), &Hints::default()).is_ok()
}

fn send(host: Serial, frames: &[&[u8]], rounds: usize) -> Wave {
    let mut wave = host.wave();
    frames.repeat(rounds).iter().for_each(|frame| host.tm(&mut wave, frame[0], &frame[1..]));
    wave
}

/// As little as a display's host ever sends.
const POLL: &[&[u8]] = &[&[0x42, 0x08]];
const DIGIT: &[&[u8]] = &[&[0x44], &[0xC0, 0x5B]];

#[test]
fn a_slow_clock_that_rests_high_speaks_against_spi() {
    for (half, rests_high, expected) in
        [(4000, true, true), (4000, false, false), (100, true, false)]
    {
        let wave = send(Serial { half, rests_high, ..Serial::TM }, POLL, 5).unlabelled();
        assert_eq!(is_found(&wave), expected, "{half} {rests_high}");
    }
}

#[test]
fn frames_that_no_host_sends_speak_against_a_display() {
    assert!(is_found(&send(Serial::TM, DIGIT, 3).unlabelled()));
    let strays: &[&[u8]] = &[&[0x17, 1], &[0x2B, 2]];
    assert!(!is_found(&send(Serial::TM, &[DIGIT, DIGIT, strays].concat(), 3).unlabelled()));
}

#[test]
fn a_few_damaged_frames_are_excused() {
    for (rounds, expected) in [(10, true), (3, false)] {
        let mut wave = send(Serial::TM, DIGIT, rounds);
        (9..13).for_each(|clocks| Serial::TM.frame(&mut wave, lsb_first(0x1A7, clocks)));
        assert_eq!(is_found(&wave.unlabelled()), expected, "{rounds}");
    }
}

#[test]
fn an_uneven_clock_speaks_against_a_bus() {
    for (halves, expected) in [(3600..4400, true), (1000..40_000, false)] {
        let (mut wave, mut dice) = (Serial::TM.wave(), Dice(1));
        for _ in 0..5 {
            Serial::TM.selected(&mut wave, |wave| {
                for bit in lsb_first(0x0842, 16) {
                    Serial { half: dice.within(halves.clone()), ..Serial::TM }.bits(wave, [bit]);
                }
            });
            wave.wait(MS);
        }
        assert_eq!(is_found(&wave.unlabelled()), expected, "{halves:?}");
    }
}

#[test]
fn names_are_evidence_both_ways() {
    let resting_low = send(Serial { rests_high: false, ..Serial::TM }, POLL, 5);
    assert!(is_found(&resting_low) && !is_found(&resting_low.unlabelled()));

    let mut wave = send(Serial::TM, POLL, 5).renamed(&["a", "b", "c"]);
    assert!(is_found(&wave) && !is_found(&wave.clone().renamed(&["WP", "SCL", "SDA"])));
    wave.add_tick("other", 90_001);
    assert!(is_found(&wave) && !is_found(&wave.renamed(&["a", "b", "c", "CS"])));
}

#[test]
fn a_line_that_answers_speaks_for_spi() {
    let mut wave = send(Serial::TM, POLL, 5);
    let answers: Vec<_> = wave.line("CLK").edges.iter().step_by(4).map(|edge| edge + 50).collect();
    wave.add("MISO", false, answers);
    assert!(!is_found(&wave.unlabelled()));
}

#[test]
fn a_few_cycles_need_names() {
    let host = Parallel { selects: 0, ..Parallel::PLAIN };
    for (bytes, expected) in
        [(&b"\x7F\x09\x89\x06"[..], false), (b"\x7F\x09\x89\x06\0\x7F\x49\x49\x36\0\x3E\x41", true)]
    {
        let mut wave = host.wave();
        host.instructions(&mut wave, 0, &[0x3F, 0xC0, 0xBA, 0x40]);
        host.data(&mut wave, 0, bytes);
        assert!(is_found(&wave));
        assert_eq!(is_found(&wave.unlabelled()), expected, "{}", bytes.len());
    }
}

#[test]
fn a_line_that_switches_in_the_pauses_is_no_select() {
    let (host, mut middles) = (Parallel { selects: 0, ..Parallel::PLAIN }, Vec::new());
    let mut wave = host.wave();
    for _ in 0..5 {
        draw(host, &mut wave, &[0]);
        middles.push(wave.now + 5 * MS);
        wave.wait(10 * MS);
    }
    wave.add("heartbeat", false, middles);
    assert_chips_in_order(&detect(&wave.unlabelled().csv()), 1);
}

#[test]
fn a_line_that_switches_at_random_is_no_select() {
    let (mut wave, mut dice) = (module(Parallel { selects: 0, ..Parallel::PLAIN }, &[0]), Dice(5));
    let mut edges: Vec<_> = (0..6).map(|_| dice.within(MS..wave.now)).collect();
    edges.sort_unstable();
    wave.add("button", false, edges);
    assert_chips_in_order(&detect(&wave.unlabelled().csv()), 1);
}

#[test]
fn setting_spare_bits_is_one_habit() {
    let write = [&[0xF0][..], &Dice(1).bytes(14)].concat();
    let frames: &[&[u8]] = &[&[0x3F], &[0x70], &write, &[0xBF], &[0x72, 0, 0, 0, 0, 0]];
    assert!(is_found(&send(Serial::TM, frames, 3)));
}

#[test]
fn spare_bits_in_every_address_cost_no_more_than_in_one() {
    let (host, mut dice) = (Serial { rests_high: false, ..Serial::TM }, Dice(1));
    let mut wave = send(host, &[&[0x03], &[0x44], &[0x8F]], 1);
    (0..14).for_each(|address| host.tm(&mut wave, 0xF0 | address, &dice.bytes(1)));
    assert!(is_found(&wave.unlabelled()));
}

#[test]
fn chained_commands_may_be_padded_to_whole_bytes() {
    let (host, mut dice) = (Serial { rests_high: false, ..Serial::HT }, Dice(1));
    let mut wave = host.wave();
    let commands = [0x29, 0x18, 0x01, 0x03].into_iter().flat_map(|code| msb_first(code << 1, 9));
    host.frame(&mut wave, msb_first(0b100, 3).chain(commands).chain([false]));
    (0..4).for_each(|_| host.ht_write(&mut wave, 0, &dice.bytes(12)));
    assert!(is_found(&wave.unlabelled()));
}

/// Between such a host's cycles, every place is one at which it could turn to another chip.
#[test]
fn a_timer_is_no_select_of_a_host_that_addresses_each_byte() {
    let (host, mut dice) = (Parallel { selects: 0, ..Parallel::PLAIN }, Dice(1));
    let mut wave = host.wave();
    for place in 0..128 {
        host.instructions(&mut wave, 0, &[0xB8 + place / 64, 0x40 + place % 64]);
        host.data(&mut wave, 0, &dice.bytes(1));
    }
    wave.wait(30 * MS);
    for half in [1_300_003, 1_700_003, 2_100_003] {
        let mut wave = wave.clone();
        wave.add_tick("tick", half);
        assert_eq!(detect(&wave.unlabelled().csv()).rams.len(), 1, "{half}");
    }
}
