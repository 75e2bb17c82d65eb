//! Ctrl-C and SIGTERM.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::Desk;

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
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(desk.files(), ["bus.vcd", "shown.gif"]);
        assert_eq!(crate::texts(&desk.json("decode bus.vcd --panel pdc-6x1")), ["42"]);
    }
}
