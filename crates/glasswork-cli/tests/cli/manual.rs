//! Runs the `glasswork` commands in the manual's `sh` blocks and in `--help`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Desk;

/// Whether a line is a command of ours, or writes a file for one, and needs nothing but a shell.
fn is_ours(line: &str) -> bool {
    let tools = ["glasswork", "awk", "date", "echo", "printf", "grep", "head", "tail"];
    let mut commands = line.split(" | ").map(|command| command.split_whitespace().next());
    commands.all(|command| command.is_some_and(|name| tools.contains(&name))) && !line.contains('~')
}

/// The files that `line` reads and that do not exist.
fn missing_inputs<'a>(desk: &Desk, line: &'a str) -> Vec<&'a str> {
    let words: Vec<_> = line.split_whitespace().collect();
    let is_file = |word: &str| {
        let kind = Path::new(word).extension();
        kind.is_some_and(|kind| kind.to_string_lossy().starts_with(char::is_alphabetic))
    };
    let inputs = words.windows(2).filter(|pair| !["--out", "--record", ">"].contains(&pair[0]));
    let inputs = inputs.map(|pair| pair[1]);
    inputs.filter(|word| is_file(word) && !desk.0.path().join(word).exists()).collect()
}

/// Runs a command, and says why if it does not do as `docs/maintaining.md` requires.
fn fault(desk: &Desk, line: &str) -> Option<String> {
    let line = line.split("  #").next().unwrap();
    let line =
        if ["--gpio", "--device", "--mqtt", "/dev/tty"].iter().any(|real| line.contains(real)) {
            format!("{} --help", line.split(" > ").next().unwrap())
        } else {
            line.into()
        };
    let missing = missing_inputs(desk, &line);
    let script = format!("glasswork() {{ \"$GLASSWORK\" \"$@\"; }}; {line}");
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script])
        .env("GLASSWORK", env!("CARGO_BIN_EXE_glasswork"))
        .current_dir(desk.0.path());
    let output = shell.stdin(Stdio::null()).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let lacks_a_file = missing.iter().any(|file| message.contains(file))
        && ["No such file", "is neither a file"].iter().any(|cause| message.contains(cause));
    let lacks_answers = message.contains("stopped before the last question");
    (!(output.status.success() || lacks_a_file || lacks_answers))
        .then(|| format!("{line}\n{message}"))
}

fn run(desk: &Desk, origin: &str, line: &str) {
    // The reader is in a project, or in the checkout.
    for folder in ["src", "docs/images"] {
        fs::create_dir_all(desk.0.path().join(folder)).unwrap();
    }
    if let Some(fault) = fault(desk, line) {
        panic!("{origin}: {fault}");
    }
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Runs a page's commands in a new folder, and counts them.
fn run_page(page: &Path) -> (Desk, usize) {
    let text = fs::read_to_string(page).unwrap().replace("\\\n", " ").replace(" |\n ", " | ");
    let desk = Desk::new();
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let lines: Vec<_> = blocks.flat_map(str::lines).filter(|line| is_ours(line)).collect();
    lines.iter().for_each(|line| run(&desk, &page.display().to_string(), line));
    (desk, lines.len())
}

#[test]
fn the_manuals_commands_run() {
    let pages = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain([root().join("README.md")]).filter(|page| page.is_file());
    let count: usize = pages.map(|page| run_page(&page).1).sum();
    assert!(count >= 20, "only {count} commands were found");
}

#[test]
fn a_command_is_excused_only_for_want_of_a_file_or_of_answers() {
    let desk = Desk::new();
    desk.ok("show 1 --panel pdc-6x1 --record bus.vcd");
    for (line, is_faulty) in [
        ("glasswork map yours.sr --out a.toml", false),
        ("glasswork map --panel x96-max --out b.toml", false),
        ("glasswork map --panel x69-max --out c.toml", true),
        ("glasswork map yours.sr --notes yours.csv --out d.toml", true),
        ("glasswork map bus.vcd --out e.toml", true),
        ("glasswork decode bus.vcd --out absent/f.png", true),
    ] {
        assert_eq!(fault(&desk, line).is_some(), is_faulty, "{line}");
    }
}

#[test]
fn getting_started_leads_to_a_csv_and_quotes_the_tested_firmware() {
    let page = root().join("docs/getting-started.md");
    let csv = String::from_utf8(run_page(&page).0.read("readings.csv")).unwrap();
    let values: Vec<_> = csv.lines().map(|row| row.split(',').nth(2).unwrap()).collect();
    assert_eq!(
        values.join(" "),
        "value 12.3 45.6 78.9 90.1 23.4 56.7 -8 100.5 34.2 67.8 89.4 21.5"
    );

    let firmware = fs::read_to_string(root().join("firmware/atmega328p/src/bin/ht1621.rs"));
    assert!(fs::read_to_string(page).unwrap().contains(&firmware.unwrap()));
}

#[test]
fn every_command_has_examples_that_run() {
    let desk = Desk::new();
    let help = desk.ok("--help");
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap().lines();
    let names = listed
        .filter(|line| !line.starts_with("   "))
        .map(|line| line.split_whitespace().next().unwrap());
    for name in names.filter(|&name| name != "help") {
        let help = desk.ok(&format!("{name} --help"));
        let examples =
            help.split_once("\nExample").unwrap_or_else(|| panic!("{name} has no example")).1;
        examples
            .lines()
            .map(str::trim)
            .filter(|line| is_ours(line))
            .for_each(|line| run(&Desk::new(), name, line));
    }
}
