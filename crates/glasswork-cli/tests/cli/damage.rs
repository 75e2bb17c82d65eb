//! What the tool prints for a damaged capture.

use serde_json::Value;

use crate::{Desk, lines, texts};

/// A recording of four numbers, in which the third has lost a clock early in its data.
fn damaged(desk: &Desk) {
    desk.ok("show 1111 2222 3333 4444 --panel plain-tm1628 --record clean.vcd");
    let text = String::from_utf8(desk.read("clean.vcd")).unwrap();
    let clock = text.lines().find(|line| line.ends_with(" CLK $end")).unwrap();
    let code = clock.split(' ').nth(3).unwrap();
    let (mut time, mut edges) = (0_i64, 0);
    let kept = text.lines().filter(|line| {
        time = line.strip_prefix('#').map_or(time, |time| time.parse().unwrap());
        let counts = time >= 2_000_000_000 && line.get(1..) == Some(code);
        edges += usize::from(counts);
        !(counts && (41..=42).contains(&edges))
    });
    desk.write("bus.vcd", kept.collect::<Vec<_>>().join("\n") + "\n");
}

#[test]
fn a_doubtful_screen_has_no_value_and_a_warning_says_why() {
    let desk = Desk::new();
    damaged(&desk);
    let output = desk.run_with("decode bus.vcd --panel plain-tm1628 --json", b"");
    let screens = lines(&output.stdout);
    assert_eq!(texts(&screens)[..2], ["1111", "2222"]);
    assert!(texts(&screens)[2].contains('?'), "{screens:?}");
    assert_eq!(screens[2]["value"], Value::Null);
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.starts_with("warning: once, at 2.0"), "{said}");
    assert!(desk.ok("check bus.vcd --panel plain-tm1628").contains("warning damaged-frame"));
}
