//! The live view, in tmux.

use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::support::{RUNNER, Sketch, succeed};
use crate::{Desk, LED_AND_KEY};

/// What a terminal with colour shows faintly.
const UNLIT: [char; 3] = ['┈', '┊', '·'];

/// A tmux server of its own, with the runner in its one window.
struct Terminal(Desk);

impl Terminal {
    fn start(sketch: &Sketch, more: &str) -> Self {
        let terminal = Self(Desk::new());
        let run = r#"before=$(stty -g); sh -c 'echo $$ > pid; exec "$@"' sh "$@"; status=$?
            [ "$before" = "$(stty -g)" ] && echo "restored, status $status"; read -r _"#;
        let (script, options) =
            (terminal.0.write("run.sh", run), format!("{} {more}", sketch.options));
        let mut words = vec![
            "new-session",
            "-d",
            "-x",
            "80",
            "-y",
            "24",
            "-c",
            terminal.0.0.path().to_str().unwrap(),
        ];
        words.extend(["sh", script.to_str().unwrap(), RUNNER, sketch.elf.to_str().unwrap()]);
        words.extend(options.split_whitespace());
        terminal.tmux(&words);
        terminal
    }

    fn command(&self) -> Command {
        let mut command = Command::new("tmux");
        command.args(["-u", "-f", "/dev/null", "-S"]).arg(self.0.0.path().join("socket"));
        command
    }

    fn tmux(&self, words: &[&str]) -> String {
        succeed(self.command().args(words))
    }

    #[track_caller]
    fn until(&self, holds: impl Fn(&str) -> bool) -> String {
        let start = Instant::now();
        loop {
            let screen = self.tmux(&["capture-pane", "-p"]).replace(UNLIT, " ");
            if holds(&screen) {
                return screen;
            }
            assert!(start.elapsed() < Duration::from_secs(60), "it never came:\n{screen}");
            thread::sleep(Duration::from_millis(30));
        }
    }

    #[track_caller]
    fn shows(&self, text: &str) -> String {
        self.until(|screen| screen.contains(text))
    }

    #[track_caller]
    fn has_ended(&self, status: u8) -> String {
        let screen = self.shows(&format!("restored, status {status}"));
        assert_eq!(
            self.tmux(&["display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}"]),
            "0 1 1\n"
        );
        screen
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.command().arg("kill-server").output();
    }
}

/// The glass that a script leaves, in its frame.
fn glass(sketch: &Sketch, script: &str) -> String {
    let out = Desk::new().run(&sketch.elf, &sketch.options, script).passes().out;
    out[out.find('╭').unwrap()..out.find('╯').unwrap()].into()
}

#[test]
fn the_keyboard_presses_keys_and_the_glass_and_serial_port_follow() {
    let started = Instant::now();
    let terminal = Terminal::start(&LED_AND_KEY, "");
    terminal.shows(&glass(&LED_AND_KEY, "expect 0 within 1s"));
    terminal.shows("─\nready\n");
    terminal.tmux(&["send-keys", "3"]);
    terminal.shows("ready\nkey S3\n");
    terminal.shows(&glass(&LED_AND_KEY, "tap S3\nexpect 1"));
    terminal.shows(" 3 S3 ");

    terminal.tmux(&["send-keys", "Space", "1", "8"]);
    let screen = terminal.shows("key S1\nkey S8\n");
    let seconds = |screen: &str| screen.split(' ').next().unwrap().parse::<f64>().unwrap_or(0.0);
    let later = terminal.until(|later| seconds(later) > seconds(&screen) + 0.5);
    assert!(
        later.contains("[1 S1]") && later.contains("[8 S8]") && later.contains("■□□□□□□■"),
        "{later}"
    );
    assert!(seconds(&later) < started.elapsed().as_secs_f64() + 0.1, "it ran ahead of real time");
    terminal.tmux(&["send-keys", "1"]);
    terminal.shows("□□□□□□□■");

    terminal.tmux(&["resize-window", "-x", "10", "-y", "3"]);
    terminal.tmux(&["resize-window", "-x", "100", "-y", "30"]);
    terminal.shows("key S1\nkey S8\n");
    terminal.tmux(&["send-keys", "Escape"]);
    assert!(terminal.has_ended(0).contains("Passed after"));
}

#[test]
fn typing_reaches_the_serial_port() {
    let sketch = Sketch::build("tm1640_banner");
    let terminal = Terminal::start(&sketch, "");
    terminal.tmux(&["resize-window", "-x", "160", "-y", "24"]);
    terminal.shows("Tab types to the serial port");
    terminal.tmux(&["send-keys", "Tab", "4", "2", "Enter"]);
    terminal.shows(&glass(&sketch, "send \"42\\n\"\nexpect 42 within 1s"));
    terminal.tmux(&["send-keys", "C-c"]);
    terminal.has_ended(0);
}

#[test]
fn a_graphic_module_fits_and_a_signal_ends_the_run_in_good_order() {
    let terminal = Terminal::start(&Sketch::build("ks0108_busy"), "--vdd 3.3 --record bus.vcd");
    let screen = terminal.shows("drawn, after waiting");
    assert!(screen.contains("⠉⠉⠉⠉") && screen.contains("warning supply"), "{screen}");
    let folder = terminal.0.0.path();
    let pid = fs::read_to_string(folder.join("pid")).unwrap();
    succeed(Command::new("sh").args(["-c", "kill -TERM $0", pid.trim()]));
    terminal.has_ended(1);
    assert!(fs::metadata(folder.join("bus.vcd")).unwrap().len() > 10_000);
}

#[test]
fn closing_the_terminal_ends_the_run_and_saves_the_recording() {
    let terminal = Terminal::start(&LED_AND_KEY, "--record bus.vcd");
    terminal.shows("ready");
    terminal.tmux(&["kill-server"]);
    let (start, vcd) = (Instant::now(), terminal.0.0.path().join("bus.vcd"));
    while !vcd.exists() {
        assert!(start.elapsed() < Duration::from_secs(60), "it is still running");
        thread::sleep(Duration::from_millis(30));
    }
}
