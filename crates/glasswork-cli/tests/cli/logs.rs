//! Logs of frames, with bytes from the datasheets.

use crate::{Desk, lines, texts};

const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

/// An update of `plain-tm1628`.
pub(crate) fn update(value: usize) -> String {
    let cell = |c: char| c.to_digit(10).map_or(0, |digit| NUMERALS[digit as usize]);
    let cells: String =
        format!("{value:7}").chars().map(|c| format!(" {:02X} 00", cell(c))).collect();
    format!("03\n40\nC0{cells}\n8F\n")
}

/// The texts, and what was said on standard error.
fn decode(log: &str, panel: &str) -> (Vec<String>, String) {
    let desk = Desk::new();
    desk.write("log.txt", log);
    let output = desk.run_with(&format!("decode log.txt --json --panel {panel}"), b"");
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    (texts(&lines(&output.stdout)).into_iter().map(String::from).collect(), said)
}

#[test]
fn each_serial_family_is_read() {
    let desk = Desk::new();
    for (chip, log, ram) in [
        ("tm1638", "44\nC1 5B\n", "??5b"),
        ("tm1722", "40\nC2 12 34\n", "????1234"),
        ("ht1621", "101 000001 1000 0011\n", "?1c"),
        ("tm1637", "40\nC0 06 5B\n8F\n42 FF\n", "065b"),
        ("tm1640", "40\nC1 06 5B\n", "??065b"),
        ("tm1650", "48 11\n68 06\n6A 5B\n", "065b"),
        // Bytes leave out an HT1621's last bits, which may have ended one nibble more.
        ("ht1621", "101 000000 1111 1111 1111 1111 1111\nA0 40\n", "1??ff"),
    ] {
        desk.write("log.txt", log);
        let last = desk.json(&format!("decode log.txt --chip {chip}")).pop().unwrap();
        assert_eq!(last["chips"][0]["ram"].as_str().unwrap().trim_end_matches('?'), ram, "{log}");
    }
}

#[test]
fn updates_are_told_apart_with_times_and_without() {
    let untimed: String = [19, 20, 20, 21].map(update).concat();
    assert_eq!(
        decode(&untimed, "plain-tm1628"),
        (vec!["19".into(), "20".into(), "21".into()], String::new())
    );
    // The last digit goes from 9 to 0, and only then the one before from 1 to 2.
    let scattered =
        [(0.0, "C0 00 00 00 00 00 00 00 00 00 00 06 00 6F"), (1.0, "CC 3F"), (1.001, "CA 5B")];
    let timed: String = scattered.map(|(time, frame)| format!("{time:.3}: {frame}\n")).concat();
    assert_eq!(decode(&timed, "plain-tm1628").0, ["19", "20"]);
    let untimed: String = scattered.map(|(_, frame)| format!("{frame}\n")).concat();
    assert_eq!(decode(&untimed, "plain-tm1628").0, ["20"]);
}

#[test]
fn no_time_makes_a_screen_of_half_an_update() {
    let log = |stamps: [&str; 4]| {
        let frames = ["C0 00 00 00 00 00 00 00 00 00 00 06 00 6F", "CC 3F", "CA 5B", "8F"];
        String::from_iter(stamps.iter().zip(frames).map(|(at, frame)| format!("{at}: {frame}\n")))
    };
    for (stamps, unit) in [
        (["500", "1500", "1501", "1502"], "milliseconds"),
        (["500", "1500000", "1500700", "1501400"], "microseconds"),
    ] {
        let (texts, said) = decode(&log(stamps), "plain-tm1628");
        assert!(texts == ["19", "20"] && said.contains(unit), "{texts:?} {said}");
    }
    // The third time has lost a character.
    for damaged in ["1.462", "1.432", "14362"] {
        let texts = decode(&log(["0.5", "1.4355", damaged, "1.4369"]), "plain-tm1628").0;
        assert!(!texts.contains(&"10".into()), "{damaged}: {texts:?}");
    }
}

#[test]
fn bytes_in_the_other_bit_order_are_turned_round() {
    let turn = |byte| format!("{:02X} ", u8::from_str_radix(byte, 16).unwrap().reverse_bits());
    let log = update(42);
    let log: String =
        log.lines().map(|line| line.split(' ').map(turn).collect::<String>() + "\n").collect();
    let (texts, said) = decode(&log, "plain-tm1628");
    assert!(texts == ["42"] && said.contains("other bit order"), "{texts:?} {said}");
}

#[test]
fn damage_gives_no_other_reading() {
    let (before, whole) = (update(1111).repeat(5), update(2345));
    for (sound, damaged, cause) in [
        ("5B 00", "5B", "line 23: the frame is not as long"),
        ("5B", "5", "line 23: this is not a frame"),
        ("C0 00", "00", "line 23: the frame is not as long"),
        ("\n8F", " 8F", "line 23: the frame is not as long"),
        ("8F", "?", "the log lacks frames"),
    ] {
        let log = before.clone() + &whole.replacen(sound, damaged, 1);
        let (texts, said) = decode(&log, "plain-tm1628");
        assert!(texts.iter().all(|text| text == "1111" || text == "???????"), "{texts:?}");
        assert!(texts.last().unwrap().contains('?') && said.contains(cause), "{damaged}: {said}");
        assert_eq!(decode(&(log + &update(7)), "plain-tm1628").0.last().unwrap(), "7");
    }
    let (texts, said) = decode("5.0: C0 06 00\n0.1: C2 5B\n", "plain-tm1628");
    assert!(texts.last().unwrap() == "?2?????" && said.contains("line 2: the time runs backwards"));
}

#[test]
fn check_says_what_a_log_cannot_show() {
    let desk = Desk::new();
    desk.write("log.txt", update(1));
    let verdict = &desk.json("check log.txt --chip tm1628")[0];
    assert_eq!(
        (&verdict["passed"], verdict["margins"].as_array().unwrap().len()),
        (&true.into(), 0)
    );
    assert!(desk.ok("check log.txt --chip tm1628").contains("no timing rule"));
    desk.write("log.txt", update(1) + "48\n");
    assert_eq!(desk.run_with("check log.txt --chip tm1628", b"").status.code(), Some(1));
    assert!(desk.refused("decode log.txt").contains("--chip"));
    assert!(desk.refused("decode log.txt --chip ks0108").contains("one serial chip"));
    assert!(desk.refused("info log.txt").contains("no channels"));
}
