//! No output replaces an input or another output, and none grows in memory.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::Desk;

/// Every kind of input, and other names for some.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.ok("show 12 34 --panel pdc-6x1 --record bus.vcd");
    desk.write("shot0001.png", "P1 1 1 1\n");
    let path = |name| desk.0.path().join(name);
    for name in ["panel.toml", "panel.svg"] {
        desk.write(name, desk.ok("panel pdc-6x1"));
    }
    desk.write("notes.csv", "time,text\n0.5,12\n");
    desk.write("lines.html", "S1\n");
    desk.write("new.toml.answers", "");
    fs::create_dir(path("saleae")).unwrap();
    desk.write("saleae/digital_0.bin", "<SALEAE>");
    fs::hard_link(path("bus.vcd"), path("hard.vcd")).unwrap();
    fs::hard_link(path("bus.vcd"), path("hard0007.png")).unwrap();
    for (target, link) in [
        ("bus.vcd", "soft.html"),
        ("bus.vcd", "soft12345.svg"),
        ("saleae/digital_0.bin", "channel.gif"),
        (".", "here"),
        ("new.vcd", "dangling.vcd"),
        ("new.png", "link0001.png"),
    ] {
        symlink(target, path(link)).unwrap();
    }
    desk
}

/// Runs `line` in a shell, for its redirections.
fn shell(desk: &Desk, line: &str) -> std::process::Output {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("\"$0\" {line}"), env!("CARGO_BIN_EXE_glasswork")]);
    command.current_dir(desk.0.path()).output().unwrap()
}

fn contents(desk: &Desk) -> Vec<(String, Option<Vec<u8>>)> {
    let names = desk.files().into_iter().chain(["saleae/digital_0.bin".into()]);
    names.map(|name| (name.clone(), fs::read(desk.0.path().join(name)).ok())).collect()
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let desk = desk();
    let before = contents(&desk);
    for (line, words) in [
        ("decode bus.vcd --out ./saleae/../here/bus.vcd", "the capture itself"),
        ("decode bus.vcd --out hard.vcd", "the capture itself"),
        ("check bus.vcd --out soft.html", "the capture itself"),
        ("decode bus.vcd --out hard{n}.png", "hard0007.png is an input"),
        ("decode bus.vcd --out soft{n}.svg", "soft12345.svg is an input"),
        ("decode - --out bus.vcd < hard.vcd", "the capture itself"),
        ("check /dev/stdin --out bus.vcd < bus.vcd", "the capture itself"),
        ("decode saleae --out channel.gif", "a channel of the capture"),
        ("decode bus.vcd --panel panel.svg --out panel.svg", "the panel file"),
        ("decode bus.vcd >> bus.vcd", "standard output"),
        ("check - < bus.vcd >> bus.vcd", "standard output"),
        ("info saleae >> saleae/digital_0.bin", "standard output"),
        ("panel panel.toml >> panel.toml", "standard output"),
        ("keys --panel led-and-key < lines.html >> lines.html", "the key script"),
        ("keys --panel panel.toml >> panel.toml", "the panel file"),
        ("decode bus.vcd --out lines.html >> lines.html", "standard output"),
        ("show --image shot0001.png --panel 128x64 --out shot0001.png", "the image"),
        ("show --image shot0001.png --panel 128x64 --out shot{n}.png", "the image"),
        ("show - --panel pdc-6x1 --out lines.html < lines.html", "the text"),
        ("show 1 --panel panel.svg --out panel.svg", "the panel file"),
        ("show 1 --chip ht1621 --out new.vcd --record here/new.vcd", "also written by --out"),
        ("show 1 --chip ht1621 --out new.vcd --record dangling.vcd", "also written by --out"),
        ("show 1 --chip ht1621 --out bus.vcd --out hard.vcd", "also written by --out"),
        ("show 1 --chip ht1621 --out a{n}.png --out here/a0002.png", "numbered"),
        ("show 1 --chip ht1621 --out a0002.png --out here/a{n}.png", "also written by --out"),
        ("show 1 --chip ht1621 --out a{n}.png --out here/a{n}.png", "numbered"),
        ("show 1 --chip ht1621 --out {n}12.png --out 34{n}.png", "numbered"),
        ("show 1 --chip ht1621 --out link{n}.png --out new.png", "also written by --out"),
        ("map bus.vcd --force --out hard.vcd", "the capture"),
        ("map - --force --out bus.vcd < bus.vcd", "the capture"),
        ("map saleae --force --out saleae/digital_0.bin", "a channel"),
        ("map bus.vcd --readings notes.csv --force --out here/notes.csv", "the readings"),
        ("map --panel panel.toml --force --out panel.toml", "the panel file"),
        ("map --panel x96-max --force --out lines.html < lines.html", "answers"),
        ("map --panel x96-max --out new.toml < new.toml.answers", "answers"),
    ] {
        let output = shell(&desk, line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(words), "{line}: {message}");
        assert!(contents(&desk) == before, "{line} changed a file");
    }
}

#[test]
fn names_that_only_look_alike_are_written() {
    let desk = desk();
    for line in [
        "show --image shot0001.png --panel 128x64 --out shot0{n}.png --out shot1.png",
        "show 1 --chip ht1621 --out a{n}.png --out a{n}.svg --out saleae/a{n}.png --out a0000.png",
        "show 1 --chip ht1621 --out 1{n}.png --out 2{n}.png --record /dev/null > /dev/null",
        "show 1 --chip ht1621 --out lines.html < lines.html",
        "decode bus.vcd --out dangling.vcd > log 2>&1",
    ] {
        let output = shell(&desk, line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    }
    assert!(desk.0.path().join("dangling.vcd").is_symlink() && !desk.read("new.vcd").is_empty());
}

#[test]
fn a_recording_is_written_while_the_feed_goes_on() {
    use std::io::{Read, Write};

    let desk = Desk::new();
    assert!(Command::new("mkfifo").arg(desk.0.path().join("bus.vcd")).status().unwrap().success());
    let mut child = desk.command("show - --panel pdc-6x1 --json --record bus.vcd").spawn().unwrap();
    let lines = String::from_iter((0..100).map(|n| format!("{}\n", n * 7919)));
    child.stdin.as_mut().unwrap().write_all(lines.as_bytes()).unwrap();
    let mut recording = File::open(desk.0.path().join("bus.vcd")).unwrap();
    let mut start = vec![0; 50_000];
    recording.read_exact(&mut start).unwrap();
    drop(child.stdin.take());
    recording.read_to_end(&mut start).unwrap();
    assert!(child.wait().unwrap().success());
    desk.write("copy.vcd", start);
    let screens = desk.json("decode copy.vcd --panel pdc-6x1");
    assert_eq!(crate::texts(&screens), Vec::from_iter(lines.lines()));
}
