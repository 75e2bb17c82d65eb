//! The program, run as users run it. These need avr-gcc, arduino-builder and tmux.

mod bad_input;
mod live;
mod mcu;
mod sketches;
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;
use support::{RUNNER, Sketch};

static LED_AND_KEY: LazyLock<Sketch> = LazyLock::new(|| Sketch::build("led_and_key"));

/// A folder to run in.
struct Desk(tempfile::TempDir);

struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        fs::write(&path, bytes).map(|()| path).unwrap()
    }

    fn run(&self, firmware: &Path, options: &str, script: impl AsRef<[u8]>) -> Ran {
        let mut command = Command::new(RUNNER);
        command.current_dir(self.0.path()).arg(firmware).args(options.split_whitespace());
        if !script.as_ref().is_empty() {
            self.write("test.txt", script);
            command.args(["--script", "test.txt"]);
        }
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Ran { status: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
    }
}

impl Ran {
    #[track_caller]
    fn passes(self) -> Self {
        assert!(self.status == 0, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    fn ends(self, status: i32, words: &str) -> Self {
        assert!(self.status == status && self.err.contains(words), "{}: {}", self.status, self.err);
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}
