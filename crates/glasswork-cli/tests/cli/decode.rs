use std::io::{BufRead, BufReader, Write};

use crate::{Desk, lines, texts};

#[test]
fn what_was_shown_is_decoded() {
    let desk = Desk::new();
    desk.ok("show 21.5 -3.0 --panel pdc-6x1 --record bus.vcd");
    assert_eq!(texts(&desk.json("decode bus.vcd --panel pdc-6x1")), ["21.5", "-3.0"]);
    let table = desk.ok("decode bus.vcd --panel pdc-6x1 --csv");
    assert!(
        table.starts_with("time,text,value,icons,battery\n") && table.ends_with(",-3.0,-3,,0\n"),
        "{table}"
    );
    assert!(desk.ok("decode bus.vcd --chip ht1621 --commands").contains("29  BIAS 1/3, 4 commons"));
    assert_eq!(desk.json("info bus.vcd")[0]["channels"][0]["name"], "CS");
}

#[test]
fn each_kind_of_file_is_saved() {
    let desk = Desk::new();
    desk.ok("show 1 2 --panel pdc-6x1 --beep 100ms --record bus.vcd");
    desk.ok("decode bus.vcd --panel pdc-6x1 --out a.PNG --out {n}.svg --out a.gif --out a.vcd --out a.wav");
    for (name, start) in [
        ("a.PNG", &b"\x89PNG"[..]),
        ("0001.svg", b"<"),
        ("0004.svg", b"<"),
        ("a.gif", b"GIF89a"),
        ("a.vcd", b"$"),
        ("a.wav", b"RIFF"),
    ] {
        assert!(desk.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn a_click_shorter_than_a_screen_is_heard() {
    let desk = Desk::new();
    desk.ok("show 1 --panel pdc-6x1 --beep 5ms --record bus.vcd --out shown.wav");
    desk.ok("decode bus.vcd --panel pdc-6x1 --out decoded.wav");
    for name in ["shown.wav", "decoded.wav"] {
        let sound = desk.read(name);
        let samples: Vec<&[u8]> = sound[44..].chunks(2).collect();
        let loud = samples.iter().filter(|sample| sample != &samples.last().unwrap()).count();
        // The file lasts a second.
        assert_eq!((loud * 1000 + samples.len() / 2) / samples.len(), 5, "{name}");
    }
}

#[test]
fn a_broken_rule_gives_status_1() {
    let desk = Desk::new();
    desk.ok("show 1 --chip aip1621a --record bus.vcd");
    let output = desk.run_with(
        "check - --chip tm1621 --json",
        String::from_utf8(desk.read("bus.vcd")).unwrap().replace("1 ns", "100 ps").as_bytes(),
    );
    assert_eq!(output.status.code(), Some(1));
    let first = &lines(&output.stdout)[0]["findings"][0];
    assert_eq!((&first["rule"], &first["severity"]), (&"tCLK".into(), &"error".into()));
    assert_eq!((&first["worst"], &first["limit"]), (&334e-9.into(), &1e-6.into()));
}

#[test]
fn a_live_pipe_gives_screens_before_it_ends() {
    let desk = Desk::new();
    desk.ok("show 1 2 --panel x96-max --record bus.vcd");
    let mut child = desk.command("decode - --panel x96-max --json").spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&desk.read("bus.vcd")).unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut first).unwrap();
    assert_eq!(texts(&lines(first.as_bytes())), ["1"]);
    assert!(child.wait_with_output().unwrap().status.success());
}

#[test]
fn a_closed_pipe_ends_quietly_and_files_are_still_saved() {
    let desk = Desk::new();
    desk.ok("show Hello --panel 128x64 --record bus.vcd");
    for line in [
        "decode bus.vcd --panel 128x64 --commands --out a.gif",
        "check bus.vcd --panel 128x64",
        "info bus.vcd",
        "list",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(line).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()),
            (Some(0), ""),
            "{line}"
        );
    }
    assert_eq!(desk.files(), ["a.gif", "bus.vcd"]);
}
