//! Inputs that stay open: pipes, a serial port, sigrok-cli, and a feed of JSON.

use std::fs::{File, Permissions};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::pty::{self, OpenptFlags};
use serde_json::{Value, json};

use crate::logs::update;
use crate::{Desk, lines, texts};

/// The tool as it runs.
struct Running(Child, Receiver<Value>);

impl Running {
    fn new(mut command: Command) -> Self {
        let (mut child, (sender, screens)) = (command.spawn().unwrap(), channel());
        let output = BufReader::new(child.stdout.take().unwrap());
        std::thread::spawn(move || {
            output.lines().try_for_each(|line| sender.send(line.unwrap().parse().unwrap()))
        });
        Self(child, screens)
    }

    fn feed(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    fn next_text(&self) -> String {
        texts(&[self.1.recv_timeout(Duration::from_secs(60)).expect("a screen")])[0].into()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// A recording of `text` on `plain-tm1628`, which ends with its last edge.
fn recording(desk: &Desk, text: &str) -> String {
    desk.ok(&format!("show {text} --panel plain-tm1628 --slow 4us --record bus.vcd"));
    let vcd = String::from_utf8(desk.read("bus.vcd")).unwrap();
    vcd[..=vcd.rfind("\n#").unwrap()].into()
}

/// The same as bare samples at 1 MS/s, and then 100 ms of rest.
fn samples(desk: &Desk, text: &str) -> Vec<u8> {
    recording(desk, text);
    let mut capture =
        glasswork_capture::Capture::open(desk.0.path().join("bus.vcd"), &Default::default())
            .unwrap();
    let (mut samples, mut levels) = (vec![7; 100], 7);
    while let Some(batch) = capture.read().unwrap() {
        for change in batch {
            samples.resize(100 + change.time as usize / 1000, levels);
            levels = change.levels as u8;
        }
    }
    samples.resize(samples.len() + 100_000, levels);
    samples
}

#[test]
fn a_screen_is_reported_though_the_bus_stays_silent() {
    let desk = Desk::new();
    let timed: String = update(42).lines().map(|frame| format!("1.5: {frame}\n")).collect();
    for input in [recording(&desk, "42"), update(42), timed] {
        let mut tool = Running::new(desk.command("decode - --panel plain-tm1628 --json"));
        tool.feed(&input);
        assert_eq!(tool.next_text(), "42");
    }
}

#[test]
fn a_first_screen_with_unwritten_ram_is_reported_though_the_samples_stall() {
    let mut samples = vec![7; 1000];
    for frame in [&[0x40_u8][..], &[0xC0, 0x06, 0x00, 0x5B], &[0x8F]] {
        let bits = frame.iter().flat_map(|byte| (0..8).map(move |n| (byte >> n & 1) << 2));
        let levels = [6].into_iter().chain(bits.flat_map(|data| [data, data | 2])).chain([7, 7]);
        samples.extend(levels.flat_map(|level| [level; 4]));
    }
    samples.resize(100_000, 7);
    let desk = Desk::new();
    let options = "--raw 1 --sample-rate 1MHz --pins stb=D0,clk=D1,dio=D2 --panel plain-tm1628";
    let mut tool = Running::new(desk.command(&format!("decode - {options} --json")));
    tool.feed(samples);
    assert_eq!(tool.next_text(), "12?????");
}

#[test]
fn a_serial_port_is_read_from_the_start_of_a_line() {
    let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    let port = pty::ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
    let mut board = File::from(master);
    // The tail of a write, which would pass for a write of its own.
    board.write_all(b"C2 5B\n44\nC0 06\n8F\n# waiting\n").unwrap();
    let desk = Desk::new();
    let tool = Running::new(
        desk.command(&format!("decode {port} --baud 9600 --panel plain-tm1628 --json")),
    );
    assert_eq!(tool.next_text(), "1??????");
    board.write_all(update(5).as_bytes()).unwrap();
    assert_eq!(tool.next_text(), "5");
    // A sketch that ends a line only when the next frame starts, and then a line that went on after all.
    board.write_all(b"CC 7D").unwrap();
    assert_eq!(tool.next_text(), "6");
    board.write_all(b"\r\nCC 07").unwrap();
    assert_eq!(tool.next_text(), "7");
    board.write_all(b" CC 06\r\n").unwrap();
    assert_eq!(tool.next_text(), "???????");
}

#[test]
fn sigrok_cli_is_started_again_and_nothing_is_known_meanwhile() {
    let desk = Desk::new();
    desk.write("first", samples(&desk, "11"));
    desk.write("second", samples(&desk, "22"));
    let script = r#"#!/bin/sh
        case "$*" in
        *--scan) echo 'fake - Fake with 4 channels: D0 D1 D2 A0' ;;
        *--channels=D0,D1,D2\ *--samples=65536) head -c 65536 /dev/zero ;;
        *--continuous) if [ -e first ]; then cat first; rm first; else cat second; read -r _; fi ;;
        esac"#;
    desk.write("sigrok-cli", script);
    std::fs::set_permissions(desk.0.path().join("sigrok-cli"), Permissions::from_mode(0o755))
        .unwrap();
    let mut command =
        desk.command("decode --device fake --sample-rate 1MHz --panel plain-tm1628 --json");
    command.env("PATH", format!("{}:/usr/bin:/bin", desk.0.path().display()));
    let tool = Running::new(command);
    assert_eq!([(); 3].map(|()| tool.next_text()), ["11", "???????", "22"]);

    let output = desk
        .command("decode --device fake --sample-rate 1MHz")
        .env("PATH", "")
        .current_dir("/")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("install it"));
}

#[test]
fn a_line_of_json_changes_what_it_names() {
    let feed = [
        r#"{"text": "12.5", "bars": {"battery": "2"}}"#,
        "not json",
        "",
        r#"{"text": "1", "icons": ["nothing"]}"#,
        r#"{"brightness": 3}"#,
        r#"{"Number": -3.25}"#,
        r#"{"text": "far too long"}"#,
        r#"{"bars": {"battery": 0.0}}"#,
    ];
    let output = Desk::new()
        .run_with("show - --input json --json --panel pdc-6x1", feed.join("\n").as_bytes());
    let (screens, said) = (lines(&output.stdout), String::from_utf8(output.stderr).unwrap());
    assert_eq!(texts(&screens), ["12.5", "-3.25", "", ""]);
    assert_eq!(
        Vec::from_iter(screens.iter().map(|screen| &screen["bars"]["battery"])),
        [2, 2, 2, 0]
    );
    let blamed: Vec<_> = said
        .lines()
        .map(|line| line.split(':').nth(1).unwrap().rsplit(' ').next().unwrap())
        .collect();
    assert_eq!((blamed, output.status.code()), (vec!["2", "4", "5", "7"], Some(2)), "{said}");
}

#[test]
fn one_process_shows_and_reports_keys() {
    let feed = "{\"text\": \"1\", \"brightness\": 2}\n{\"press\": \"S3\"}\n{\"release\": \"s3\", \"text\": \"2\"}\n";
    let output = Desk::new()
        .run_with("show - --input json --keys --json --panel led-and-key", feed.as_bytes());
    let told: Vec<_> = (lines(&output.stdout).iter())
        .map(|line| json!([line["event"], line["key"], line["chips"][0]["brightness"]]))
        .collect();
    let screen = json!([null, null, 2]);
    assert_eq!(
        told,
        [screen.clone(), json!(["press", "S3", null]), json!(["release", "S3", null]), screen]
    );
}

#[test]
fn a_password_is_never_quoted() {
    let desk = Desk::new();
    for options in
        ["mqtt://me:hunter2@127.0.0.1:1", "mqtt://me@127.0.0.1:1 --mqtt-password-file hunter2"]
    {
        let said = desk.refused(&format!("decode - --panel pdc-6x1 --mqtt {options}"));
        assert!(said.contains("password") && !said.contains("hunter2"), "{said}");
    }
    assert!(desk.refused("decode - --chip tm1628 --mqtt 127.0.0.1:1").contains("--panel"));
}
