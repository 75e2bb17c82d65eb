//! Ctrl-C and SIGTERM.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use crate::Desk;

fn send(signal: i32, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Waits until the tool has its own handler for SIGTERM, and then for what it was sent to arrive.
fn wait_until_ready(child: &Child) {
    let pause = || std::thread::sleep(std::time::Duration::from_millis(300));
    while let Ok(status) = std::fs::read_to_string(format!("/proc/{}/status", child.id())) {
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        if u64::from_str_radix(caught.trim(), 16).unwrap() & 1 << 14 != 0 {
            break;
        }
        pause();
    }
    pause();
}

#[test]
fn a_feed_that_is_stopped_saves_what_it_showed() {
    for signal in [2, 15] {
        let desk = Desk::new();
        let command = "show - --panel pdc-6x1 --json --out shown.gif --record bus.vcd";
        let mut child = desk.command(command).spawn().unwrap();
        // Kept open, so that only the signal can end the wait.
        let mut feed = child.stdin.take().unwrap();
        feed.write_all(b"42\n").unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(desk.files(), ["bus.vcd", "shown.gif"]);
        assert_eq!(crate::texts(&desk.json("decode bus.vcd --panel pdc-6x1")), ["42"]);
    }
}

#[test]
fn a_live_capture_that_is_stopped_is_decoded_checked_and_saved() {
    for (signal, command) in [(2, "decode - --panel pdc-6x1"), (15, "check -"), (15, "decode fifo")]
    {
        let desk = Desk::new();
        desk.ok("show 42 --panel pdc-6x1 --record bus.vcd");
        let fifo = desk.0.path().join("fifo");
        assert!(Command::new("mkfifo").arg(&fifo).status().unwrap().success());
        let outputs = "--out a.html --out a.gif --out a.png --out a.svg --out a.vcd --out a.wav";
        let mut child = desk.command(&format!("{command} --json {outputs}")).spawn().unwrap();
        let mut feed: Box<dyn Write> = match command.contains("fifo") {
            true => Box::new(std::fs::File::create(fifo).unwrap()),
            false => Box::new(child.stdin.take().unwrap()),
        };
        // Without its last line the bus never falls idle, so detection is still waiting for more.
        let capture = desk.read("bus.vcd");
        feed.write_all(&capture[..capture.iter().rposition(|&byte| byte == b'#').unwrap()])
            .unwrap();
        wait_until_ready(&child);
        send(signal, &child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(signal));
        let saved = ["a.gif", "a.html", "a.png", "a.svg", "a.vcd", "a.wav", "bus.vcd", "fifo"];
        assert_eq!(desk.files(), saved, "{}", String::from_utf8_lossy(&output.stderr));
        let last = crate::lines(&output.stdout).pop().unwrap();
        assert_eq!(
            last["chips"][0]["ram"],
            desk.json("decode bus.vcd").pop().unwrap()["chips"][0]["ram"]
        );
        assert_eq!(last["findings"].is_array(), command.starts_with("check"));
    }
}

#[test]
fn a_stop_before_any_data_leaves_the_old_file() {
    let desk = Desk::new();
    desk.write("old.html", "old");
    assert!(Command::new("mkfifo").arg(desk.0.path().join("fifo")).status().unwrap().success());
    for capture in ["-", "fifo"] {
        let mut child = desk.command(&format!("decode {capture} --out old.html")).spawn().unwrap();
        let _silent = child.stdin.take();
        wait_until_ready(&child);
        send(15, &child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(15));
        assert!(String::from_utf8_lossy(&output.stderr).contains("stopped before"));
        assert_eq!((desk.files().len(), desk.read("old.html")), (2, b"old".into()));
    }
}

#[test]
fn a_long_file_is_saved_up_to_the_stop_although_nobody_reads_the_screens() {
    let desk = Desk::new();
    let lines = String::from_iter((0..2000).map(|n| format!("{}\n", n * 499)));
    assert!(
        desk.run_with("show - --panel pdc-6x1 --record bus.vcd", lines.as_bytes()).status.success()
    );
    for (signal, files) in [(9, &["bus.vcd"][..]), (15, &["a.html", "bus.vcd"])] {
        // Only Linux has files without a name, which a kill cannot leave behind.
        if signal == 9 && !cfg!(target_os = "linux") {
            continue;
        }
        let command = "decode bus.vcd --panel pdc-6x1 --commands --out a.html";
        let mut child = desk.command(command).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(desk.files(), files);
    }
    assert!(String::from_utf8_lossy(&desk.read("a.html")).contains("reading was stopped"));
}
