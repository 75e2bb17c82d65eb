//! Roles from `--pins` and from names, and short pulses.

use glasswork_lab::bus::Hints;
use glasswork_model::Rule;

use crate::harness::{chip, detect, known, read, refusal};
use crate::wave::{Parallel, Serial, Wave};

pub(crate) const RAM: [u8; 14] = [0x3F, 1, 0x06, 0, 0x5B, 2, 0x4F, 0, 0x66, 0, 0x6D, 3, 0x7D, 0];

pub(crate) fn update(host: Serial, wave: &mut Wave) {
    host.tm(wave, 0x03, &[]);
    host.tm(wave, 0x40, &[]);
    host.tm(wave, 0xC0, &RAM);
    host.tm(wave, 0x8A, &[]);
}

pub(crate) fn tm1628() -> Wave {
    let mut wave = Serial::TM.wave();
    update(Serial::TM, &mut wave);
    wave
}

#[test]
fn usual_names_need_no_guess() {
    for names in [["STB", "CLK", "DIO"], ["CS#", "SCK", "MOSI"], ["CH1 nss", "CH2 CLK", "CH3 DIN"]]
    {
        let found = read(&tm1628().renamed(&names).csv(), &chip("tm1628")).unwrap();
        assert_eq!((found.guess, found.rams), (None, vec![known(&RAM)]), "{names:?}");
    }
}

#[test]
fn pins_names_and_traffic_mix() {
    let mut wave = tm1628().renamed(&["Red", "SCLK", "blue"]);
    wave.add_tick("green", 33_333);
    for pins in ["", "stb=RED", "DIO = 2", "stb=#0,dio=Blue,"] {
        let found = read(&wave.csv(), &Hints::default().with_pins(pins)).unwrap();
        assert_eq!(found.guess.unwrap(), "--chip aip1628 --pins stb=Red,clk=SCLK,dio=blue");
    }
}

#[test]
fn a_name_comes_before_an_index() {
    let text = tm1628().renamed(&["2", "0", "1"]).csv();
    let found = read(&text, &chip("tm1628").with_pins("stb=2,clk=0,dio=1")).unwrap();
    assert_eq!(found.rams, [known(&RAM)]);
}

#[test]
fn traffic_overrules_names_that_mislead() {
    assert_eq!(
        detect(&tm1628().renamed(&["STB", "DIO", "CLK"]).csv()).pins,
        "stb=STB,clk=DIO,dio=CLK"
    );
    let mut wave = tm1628().renamed(&["a", "b", "c"]);
    ["SD_CS", "SD_CLK", "SD_MOSI"].iter().for_each(|name| wave.add_tick(name, 7001));
    assert_eq!(read(&wave.csv(), &chip("tm1628")).unwrap().pins, "stb=a,clk=b,dio=c");
}

#[test]
fn a_guess_repeats_itself() {
    let mut wave = tm1628().renamed(&["it's", "cpu.line", "lcd.line"]);
    wave.add_tick("cpu.other", 50_001);
    let found = detect(&wave.vcd());
    assert_eq!(found.guess.unwrap(), r"--chip aip1628 --pins 'stb=it'\''s,clk=#1,dio=#2'");
    for pins in ["stb=it's,clk=#1,dio=#2", "stb=it's,clk=cpu.line,dio=LCD.line"] {
        let again = read(&wave.vcd(), &chip("aip1628").with_pins(pins)).unwrap();
        assert_eq!((again.guess, &again.rams), (None, &found.rams));
    }
    let message = refusal(&wave.vcd(), &Hints::default().with_pins("clk=line"));
    assert!(message.contains("#1 (cpu.line), #2 (lcd.line)"), "{message}");
}

#[test]
fn bad_pins_list_the_choices() {
    for (pins, expected) in [
        ("strobe=STB", "stb, stb2, stb3, stb4, stb5, stb6, stb7, stb8, clk, dio"),
        ("rs=STB", "no role \"rs\""),
        ("stb=D9", "STB, CLK, DIO, or an index from 0 to 2"),
        ("stb=3", "no channel \"3\""),
        ("stb", "role=channel"),
        ("stb=0,stb=1", "twice"),
        ("stb=0,clk=STB", "same channel"),
        ("clk=none", "cannot do without clk"),
    ] {
        let message = refusal(&tm1628().csv(), &chip("tm1628").with_pins(pins));
        assert!(message.starts_with("pins: ") && message.contains(expected), "{message}");
    }
}

#[test]
fn a_named_bus_is_taken_however_odd_its_traffic() {
    let mut serial = Serial::TM.wave();
    Serial::TM.tm(&mut serial, 0x48, &[1, 2]);
    assert!(read(&serial.csv(), &chip("tm1628")).unwrap().findings.get(Rule::TestMode).is_some());
    let message = refusal(&serial.csv(), &Hints::default());
    assert!(message.contains("give the chip"), "{message}");

    let mut parallel = Parallel::PLAIN.wave();
    Parallel::PLAIN.instructions(&mut parallel, 0b01, &[0x01, 0x02, 0x81]);
    let found = read(&parallel.csv(), &chip("ks0108")).unwrap();
    assert_eq!(found.findings.get(Rule::UndefinedCommand).unwrap().count, 3);
}

/// A bus with a pulse of `width` in the middle of a few of the clock's high times.
fn glitched(width: i64) -> Wave {
    let mut wave = tm1628();
    let rises = wave.line("CLK").edges.clone();
    [41, 101, 163].iter().for_each(|&edge| wave.glitch("CLK", rises[edge] + 1010, width));
    wave
}

#[test]
fn glitches_are_removed_and_counted() {
    for text in [glitched(8).csv(), glitched(20).vcd(), glitched(45).sampled(50).csv()] {
        for hints in [chip("tm1628"), Hints::default()] {
            let found = read(&text, &hints).unwrap();
            assert_eq!(found.rams, [known(&RAM)]);
            assert_eq!(found.findings.get(Rule::Glitch).unwrap().count, 3);
            assert!(found.findings.get(Rule::ClkPulse).is_none());
            assert!(found.warnings.starts_with("3 times, first at"), "{}", found.warnings);
        }
    }
}

#[test]
fn the_width_can_be_set() {
    let short_pulse = |width, hints: Hints| {
        read(&glitched(width).csv(), &hints).unwrap().findings.get(Rule::ClkPulse).is_some()
    };
    assert!(short_pulse(8, chip("tm1628").with_min_pulse(0)));
    assert!(short_pulse(60, chip("tm1628").with_min_pulse(50)));
    assert!(!short_pulse(200, chip("tm1628").with_min_pulse(201)));
}

#[test]
fn a_clock_that_is_too_fast_is_not_taken_for_noise() {
    let draw = |half| {
        let host = Serial { half, ..Serial::TM };
        let mut wave = host.wave();
        update(host, &mut wave);
        wave
    };
    for text in [draw(20).vcd(), draw(60).sampled(40).csv()] {
        let found = read(&text, &chip("tm1628")).unwrap();
        assert_eq!(found.rams, [known(&RAM)]);
        assert!(found.findings.get(Rule::ClkPulse).is_some());
    }
}

#[test]
fn a_low_sample_rate_is_warned_of() {
    let warnings =
        |period| read(&tm1628().sampled(period).csv(), &chip("tm1628")).unwrap().warnings;
    assert!(warnings(2500).contains("sample rate is too low"));
    assert_eq!(warnings(1000), "");
}
