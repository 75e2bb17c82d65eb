//! A program for a chip of each family, and what makes a script fail.

use std::fs;

use glasswork_lab::Family;
use glasswork_lab::panel::Panel;

use crate::support::{Sketch, build_sketch, root};
use crate::{Desk, LED_AND_KEY};

#[test]
fn a_program_for_each_family_passes_its_script() {
    let folders =
        root().join("firmware/sketches").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut families = Vec::new();
    for folder in folders.filter(|folder| folder.join("test.txt").exists()) {
        let sketch = Sketch::build(folder.file_name().unwrap().to_str().unwrap());
        Desk::new().run(&sketch.elf, &sketch.options, &sketch.script).passes();
        let panel = sketch.options.split("--panel ").nth(1).unwrap().split(' ').next().unwrap();
        families.push(Panel::load(panel).unwrap().chip().family());
    }
    assert!(Family::all().all(|family| families.contains(&family)), "{families:?}");
}

#[test]
fn hex_runs_as_elf_does_with_pins_of_either_kind() {
    let (desk, Sketch { elf, script, .. }) = (Desk::new(), &*LED_AND_KEY);
    let from_elf =
        desk.run(elf, "--panel led-and-key --pins stb=PB0,clk=pb1 --pins DIO=D10", script);
    let from_hex = desk.run(&elf.with_extension("hex"), &LED_AND_KEY.options, script).passes();
    assert_eq!(from_elf.passes().out, from_hex.out);
    assert!(from_hex.out.starts_with("ready\nkey S3\nkey S8\nkey S1\n╭"), "{}", from_hex.out);
}

#[test]
fn a_wrong_text_fails_with_its_line_and_pictures() {
    let run = |script| Desk::new().run(&LED_AND_KEY.elf, &LED_AND_KEY.options, script);
    let words = "test.txt, line 3, at 0.07 s: expected the text \"1\", but the glass shows \"0\"\n\nexpected:\n";
    run("wait 20ms\nexpect 0\nexpect 1 within 50ms").ends(1, words);
    run("wait 20ms\nexpect icons led1").ends(1, "expected the icons [\"led1\"]");
    run("wait 20ms\nexpect serial ready\nexpect serial ready").ends(1, "line 3");
    run("tap S3\nexpect serial key  S3").ends(1, "expected \"key  S3\"");
}

#[test]
fn a_broken_rule_fails_until_it_is_allowed() {
    let sketch = Sketch::build("tm1722_spi");
    let run = |more| {
        Desk::new().run(&sketch.elf, &format!("{} --clock 18MHz {more}", sketch.options), "")
    };
    run("--for 10ms").ends(1, "Shortest 888 ns; the limit is 1 µs.");
    assert_eq!(run("--for 10ms --json").json()["findings"][0]["rule"], "fmax");
    assert_eq!(run("--for 10ms --json --allow fmax").passes().json()["text"], "0    ");
}

#[test]
fn a_key_read_fails_on_a_line_that_rises_too_slowly() {
    let sketch = Sketch::build("tm1637_clock");
    let options = sketch.options.replace("--rise 40us", "--rise 400us");
    Desk::new().run(&sketch.elf, &options, &sketch.script).ends(1, "expected the text \"12:34\"");
}

#[test]
fn the_recording_has_the_bus_and_replaces_no_input() {
    let (desk, options) = (Desk::new(), &LED_AND_KEY.options);
    let run = |file| desk.run(&LED_AND_KEY.elf, &format!("{options} --record {file}"), "wait 5ms");
    run("bus.vcd").passes();
    let vcd = fs::read_to_string(desk.0.path().join("bus.vcd")).unwrap();
    let clock = vcd.lines().find(|line| line.contains(" CLK ")).unwrap().split(' ').nth(3).unwrap();
    let falls = vcd.split_whitespace().filter(|word| *word == format!("0{clock}")).count();
    // 40H, an address with 16 bytes, 8FH, and 42H with four bytes back.
    assert_eq!(falls, 8 * (1 + 17 + 1 + 5));
    run("test.txt").ends(2, "it is an input too");
    run("absent/bus.vcd").ends(2, "cannot write absent/bus.vcd");
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 2);
}

/// The host's Arduino.h is tested against the same file.
#[test]
fn arduinos_own_core_prints_what_the_hosts_is_held_to() {
    let folder = root().join("crates/glasswork-c/tests/c/core");
    let ran = Desk::new().run(
        &build_sketch(&folder, "uno"),
        "--chip tm1637 --pins clk=2,dio=3 --json",
        "wait 50ms",
    );
    assert_eq!(ran.json()["serial"], fs::read_to_string(folder.join("expected.txt")).unwrap());
}
