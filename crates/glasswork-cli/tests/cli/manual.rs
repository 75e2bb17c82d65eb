//! Runs the `glasswork` commands in the manual's `sh` blocks and in `--help`.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::Desk;

/// Whether a line is a command of ours that needs nothing but a shell.
fn is_ours(line: &str) -> bool {
    let mut commands = line.split(" | ").map(|command| command.split(' ').next().unwrap());
    commands.clone().any(|command| command == "glasswork")
        && commands.all(|command| {
            ["glasswork", "date", "echo", "printf", "grep", "head", "tail"].contains(&command)
        })
        && !line.contains('~')
}

/// A command must work, unless it fails for want of one of the reader's own files. One that would drive
/// real lines is only parsed.
fn run(desk: &Desk, origin: &str, line: &str) {
    let line = line.split("  #").next().unwrap();
    let line = if line.contains("--gpio") {
        format!("{} --help", line.split(" > ").next().unwrap())
    } else {
        line.into()
    };
    let script = format!("glasswork() {{ \"$GLASSWORK\" \"$@\"; }}; {line}");
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script])
        .env("GLASSWORK", env!("CARGO_BIN_EXE_glasswork"))
        .current_dir(desk.0.path());
    let output = shell.stdin(Stdio::null()).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let names_a_missing_file = line.split(' ').any(|word| {
        let is_file = Path::new(word)
            .extension()
            .is_some_and(|kind| kind.to_string_lossy().starts_with(char::is_alphabetic));
        is_file && !desk.0.path().join(word).exists() && message.contains(word)
    });
    let excused =
        !message.contains("--help") && (names_a_missing_file || line.contains("glasswork map"));
    assert!(output.status.success() || excused, "{origin}: {line}\n{message}");
}

#[test]
fn the_manuals_commands_run() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.chain([root.join("README.md")]).filter(|page| page.is_file()) {
        let (desk, text) =
            (Desk::new(), std::fs::read_to_string(&page).unwrap().replace("\\\n", " "));
        let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        for line in blocks.flat_map(str::lines).filter(|line| is_ours(line)) {
            run(&desk, &page.display().to_string(), line);
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} commands were found");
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
