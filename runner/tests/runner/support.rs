//! Builds firmware, and runs the program.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Mutex;

pub const RUNNER: &str = env!("CARGO_BIN_EXE_glasswork-avr");

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().into()
}

pub fn succeed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap_or_else(|cause| {
        panic!("{command:?}: {cause}; docs/maintaining.md lists what to install")
    });
    assert!(status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

/// The ELF file of a sketch's folder, with a HEX file beside it. What is built stays for the next run.
pub fn build_sketch(folder: &Path, board: &str) -> PathBuf {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let name = folder.file_name().unwrap().to_str().unwrap();
    let [out, cores] = [&format!("{name}-{board}"), "cores"].map(|part| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(part);
        fs::create_dir_all(&path).map(|()| path).unwrap()
    });
    let board = if board == "mega" { "mega:cpu=atmega2560" } else { board };
    succeed(
        Command::new("arduino-builder")
            .args([
                "-hardware",
                "/usr/share/arduino/hardware",
                "-hardware",
                "/usr/share/arduino-builder",
            ])
            .args(["-tools", "/usr/bin", "-fqbn", &format!("arduino:avr:{board}")])
            // Debian's avr-gcc lacks a macro that the core's String needs.
            .args([
                "-prefs",
                "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__",
                "-libraries",
            ])
            .arg(root().join("firmware/sketches/libraries"))
            .args(["-build-path".as_ref(), &*out, "-build-cache".as_ref(), &*cores])
            .arg(folder.join(format!("{name}.ino"))),
    );
    out.join(format!("{name}.ino.elf"))
}

pub fn build_c(source: &Path, mcu: &str, elf: &Path) {
    let flags =
        ["-std=gnu99", "-Os", "-Wall", "-Werror", "-DF_CPU=8000000", &format!("-mmcu={mcu}"), "-o"];
    succeed(Command::new("avr-gcc").args(flags).arg(elf).arg(source));
}

/// One of `firmware/sketches`, built, with the options in the first line of its script.
pub struct Sketch {
    pub elf: PathBuf,
    pub options: String,
    pub script: String,
}

impl Sketch {
    pub fn build(name: &str) -> Self {
        let folder = root().join("firmware/sketches").join(name);
        let script = fs::read_to_string(folder.join("test.txt")).unwrap();
        let options = script.lines().next().unwrap().trim_start_matches("# ").to_owned();
        let (mcu, source) = (options.split(' ').nth(1).unwrap(), folder.join(format!("{name}.c")));
        let mut elf = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.elf"));
        if source.exists() {
            build_c(&source, mcu, &elf);
        } else {
            elf = build_sketch(&folder, mcu);
        }
        Self { elf, options, script }
    }
}
