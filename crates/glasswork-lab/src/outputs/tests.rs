use std::collections::HashMap;
use std::io::Cursor;

use glasswork::keys::Keys;
use glasswork::ks0108::Module;
use glasswork_model::{Levels, Pin, Setup};

use super::*;
use crate::Chip;
use crate::rig::Rig;

const MS: i64 = 1_000_000;
const SECOND: i64 = 1000 * MS;

fn hardware(chip: &str) -> Hardware {
    Chip::named(chip).unwrap().into()
}

/// The screen at `time` of a chip that got these frames of bits after power-on.
fn after(chip: &str, frames: &[String], time: i64) -> Screen {
    let lines = |select, clock, data| {
        let pins =
            [(Pin::Stb, Pin::Cs, select), (Pin::Clk, Pin::Wr, clock), (Pin::Dio, Pin::Data, data)];
        pins.iter().fold(Levels::IDLE, |levels, &(a, b, high)| levels.with(a, high).with(b, high))
    };
    let mut changes = vec![Levels::IDLE];
    for frame in frames {
        changes.extend(
            frame
                .chars()
                .flat_map(|bit| [false, true].map(|clock| lines(false, clock, bit == '1'))),
        );
        changes.push(Levels::IDLE);
    }
    let mut rig = Rig::new(hardware(chip), Setup::simulating());
    rig.update((0..).zip(changes), &mut ());
    rig.screen(time)
}

/// An AIP1628 with SEG1 of GRID1 lit at 4/16.
fn led(time: i64) -> Screen {
    let frame =
        |bytes: &[u8]| bytes.iter().map(|byte| format!("{:08b}", byte.reverse_bits())).collect();
    after("aip1628", &[frame(&[&[0xC0, 1][..], &[0; 13]].concat()), frame(&[0x8A])], time)
}

/// An HT1621 with SEG0 × COM0 lit, after these commands.
fn ht1621_after(codes: &[u8], time: i64) -> Screen {
    let mut frames = vec![format!("1010000001{}", "0".repeat(127))];
    frames.extend(codes.iter().map(|code| format!("100{code:08b}0")));
    after("ht1621", &frames, time)
}

type Trace = HashMap<String, Vec<(i64, f64)>>;

fn parse(vcd: &[u8]) -> Trace {
    let (mut names, mut trace, mut time) = (HashMap::new(), Trace::new(), 0);
    for line in std::str::from_utf8(vcd).unwrap().lines() {
        let (id, value) = match line.split_at(1) {
            ("$", declaration) => {
                if let ["var", _, _, id, name, _] = declaration.split(' ').collect::<Vec<_>>()[..] {
                    names.insert(id, name);
                    assert!(trace.insert(name.into(), Vec::new()).is_none(), "{name} stands twice");
                }
                continue;
            }
            ("#", stamp) => {
                time = stamp.parse().unwrap();
                continue;
            }
            ("r", real) => real.split_once(' ').map(|(value, id)| (id, value)).unwrap(),
            (level, id) => (id, level),
        };
        trace.get_mut(names[id]).unwrap().push((time, value.parse().unwrap()));
    }
    trace
}

fn vcd(hardware: Hardware, limit: u64, screens: &[Screen], end: i64) -> (Vec<u8>, Vec<Warning>) {
    let mut out = Vec::new();
    let mut writer = PinsWriter::new(&mut out, hardware).unwrap().with_limit(limit);
    screens.iter().for_each(|screen| writer.screen(screen).unwrap());
    let warnings = writer.finish(end).unwrap();
    (out, warnings)
}

fn wav(limit: u64, screens: &[Screen], end: i64) -> (Vec<i16>, Vec<Warning>) {
    let mut out = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut out, hardware("ht1621")).unwrap().with_limit(limit);
    screens.iter().for_each(|screen| writer.screen(screen).unwrap());
    let warnings = writer.finish(end).unwrap();
    assert!(out.get_ref().len() as u64 <= limit);
    let reader = hound::WavReader::new(&out.get_ref()[..]).unwrap();
    assert_eq!((reader.spec().sample_rate, reader.spec().channels), (48_000, 1));
    (reader.into_samples().map(Result::unwrap).collect(), warnings)
}

#[test]
fn the_led_scan_is_wires() {
    let (text, warnings) = vcd(hardware("aip1628"), LIMIT, &[led(0)], 4 * MS + 1);
    let trace = parse(&text);
    assert_eq!(trace["GRID1"], [(0, 0.0), (125_000, 1.0), (4 * MS, 0.0)]);
    assert_eq!(trace["SEG1"][..4], [(0, 1.0), (125_000, 0.0), (3_500_000, 1.0), (3_562_500, 0.0)]);
    assert_eq!((&trace["SKIPPED"][..], warnings), (&[(0, 0.0)][..], vec![]));
}

#[test]
fn lcd_pins_are_reals_and_follow_each_screen() {
    let screens = [ht1621_after(&[0x01, 0x29, 0x03], 0), ht1621_after(&[], 7 * MS)];
    let (text, warnings) = vcd(hardware("ht1621"), LIMIT, &screens, 3600 * SECOND);
    let trace = parse(&text);
    let at = |levels: [(i64, f64); 5]| levels.map(|(ms, level)| (ms * MS, level));
    assert_eq!(trace["COM0"], at([(0, 1.0), (2, 0.0), (4, 0.333), (6, 0.667), (7, 0.0)]));
    assert_eq!(trace["SEG0"], at([(0, 0.0), (2, 1.0), (4, 0.667), (6, 0.333), (7, 0.0)]));
    assert_eq!(warnings, [], "nothing is left out of pins that stand still");
}

#[test]
fn every_display_has_its_signals_once() {
    let wide = hardware("ks0108").with_graphic(Module::DECODED_256);
    for (hardware, count, name) in [
        (hardware("tm1638").with_modules(2), 2 * (8 + 10 + 24), "U2_KS8_K3"),
        (hardware("tm1722"), 4 + 15 + 3, "PWM3"),
        (hardware("aip1621a"), 4 + 32 + 2, "nBZ"),
        (wide, 3 + 64 + 256, "U4_S64"),
    ] {
        let unknown = Rig::new(hardware, Setup::sniffing()).screen(-MS);
        let (text, warnings) = vcd(hardware, LIMIT, &[unknown], MS);
        let trace = parse(&text);
        assert_eq!((trace.len(), trace.contains_key(name)), (count + 1, true), "{name}");
        assert_eq!(warnings, [Warning::Assumed(-MS)]);
    }
}

#[test]
fn keys_may_run_ahead_of_the_screens() {
    let mut out = Vec::new();
    let mut writer = PinsWriter::new(&mut out, hardware("aip1628")).unwrap();
    for (ms, byte) in [(1, 0x00), (10, 0x10), (11, 0x10), (30, 0x00)] {
        writer.keys(ms * MS, 0, Keys::from_bytes(&[0, byte])).unwrap();
    }
    writer.keys(30 * MS, 9, Keys::NONE).unwrap();
    writer.screen(&led(4 * MS)).unwrap();
    assert!(matches!(writer.keys(MS, 0, Keys::NONE), Err(Error::OutOfOrder { .. })));
    writer.finish(20 * MS).unwrap();
    let trace = parse(&out);
    assert_eq!(trace["KS4_K2"], [(MS, 0.0), (10 * MS, 1.0), (30 * MS, 0.0)]);
    assert_eq!(trace["GRID1"][0], (4 * MS, 0.0));
}

#[test]
fn a_long_screen_is_cut_and_the_next_is_on_time() {
    let (text, warnings) =
        vcd(hardware("aip1628"), LIMIT, &[led(0), led(60 * SECOND)], 61 * SECOND);
    assert_eq!(parse(&text)["SKIPPED"], [(0, 0.0), (2 * SECOND, 1.0), (60 * SECOND, 0.0)]);
    assert_eq!(warnings, [Warning::Skipped { screens: 1, total: 58 * SECOND }]);
    assert!(warnings[0].to_string().starts_with("58 s of repeated scanning in 1 screen was"));
}

#[test]
fn a_growing_file_keeps_a_period_of_each_screen_until_its_limit() {
    let mut screens = vec![led(0); 1000];
    (0..).zip(&mut screens).for_each(|(n, screen)| screen.time = n * SECOND);
    let (text, warnings) = vcd(hardware("aip1628"), 256 << 10, &screens, i64::MAX);
    assert!(text.len() <= 256 << 10);
    assert!(parse(&text)["SKIPPED"].contains(&(50 * SECOND + 8 * MS, 1.0)));
    assert!(matches!(warnings[..], [Warning::Skipped { .. }, Warning::Full(_)]), "{warnings:?}");

    let wide = hardware("ks0108").with_graphic(Module::DECODED_256);
    let mut rig = Rig::new(wide, Setup::simulating());
    rig.scramble(0, 1, &mut ());
    let (text, warnings) =
        vcd(wide, 0, &[rig.screen(0), rig.screen(SECOND), rig.screen(2 * SECOND)], i64::MAX);
    assert!(text.len() <= 128 << 10 && warnings.iter().any(|it| matches!(it, Warning::Full(_))));
}

#[test]
fn the_wrong_screen_and_a_failing_output_are_errors() {
    let mut writer = PinsWriter::new(Vec::new(), hardware("aip1628")).unwrap();
    assert!(matches!(writer.screen(&ht1621_after(&[], 0)), Err(Error::OtherDisplay)));
    writer.screen(&led(SECOND)).unwrap();
    assert!(writer.screen(&led(0)).unwrap_err().to_string().starts_with("0.0 s came after 1.0 s"));

    let mut small = [0; 100];
    assert!(matches!(PinsWriter::new(&mut small[..], hardware("aip1628")), Err(Error::Io(_))));
    let writer = WavWriter::new(Cursor::new(&mut small[..]), hardware("ht1621")).unwrap();
    assert!(matches!(writer.finish(10 * MS), Err(Error::Io(_))));
}

#[test]
fn a_chip_without_a_buzzer_writes_nothing() {
    let mut out = Cursor::new(Vec::new());
    let error = WavWriter::new(&mut out, hardware("tm1722")).unwrap_err();
    assert!(error.to_string().starts_with("the tm1722 has no buzzer") && out.get_ref().is_empty());
}

#[test]
fn beeps_have_their_time_and_pitch() {
    let screens = [
        ht1621_after(&[1, 0x60, 9], MS),
        ht1621_after(&[1, 0x40, 9], 2 * MS),
        ht1621_after(&[], 3 * MS),
    ];
    let (samples, warnings) = wav(LIMIT, &screens, 4 * MS);
    let runs: Vec<_> = samples.chunk_by(i16::eq).map(|run| (run[0].signum(), run.len())).collect();
    let expected =
        [vec![(0, 48)], [(1, 12), (-1, 12)].repeat(2), [(1, 6), (-1, 6)].repeat(4), vec![(0, 48)]];
    assert_eq!((runs, warnings), (expected.concat(), vec![]));
}

#[test]
fn a_beep_after_an_hour_is_kept() {
    let screens = [
        ht1621_after(&[], 0),
        ht1621_after(&[1], 9 * SECOND),
        ht1621_after(&[1, 9], 3600 * SECOND),
    ];
    let (samples, warnings) = wav(LIMIT, &screens, 3600 * SECOND + MS);
    assert_eq!(
        (samples.iter().position(|&sample| sample != 0), samples.len()),
        (Some(480_000), 480_048)
    );
    assert_eq!(
        warnings,
        [Warning::Shortened { total: 3590 * SECOND }, Warning::Assumed(3600 * SECOND)]
    );
}

#[test]
fn silence_and_the_limit_are_reported() {
    let (samples, warnings) = wav(44 + 2 * 96, &[ht1621_after(&[], -MS)], i64::MAX);
    assert_eq!((samples, warnings), (vec![0; 96], vec![Warning::Silent, Warning::Full(MS)]));
}
