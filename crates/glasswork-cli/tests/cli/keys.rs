//! `keys`, on a simulated panel.

use serde_json::json;

use crate::{Desk, lines};

fn events(options: &str, script: &str) -> Vec<String> {
    let output = Desk::new().run_with(&format!("keys {options}"), script.as_bytes());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().map(|line| line.split_once(' ').unwrap().1.into()).collect()
}

#[test]
fn bouncing_keys_give_one_event_each_by_name_or_position() {
    assert_eq!(
        events("--panel led-and-key", "s2\n\n# unnamed\nK1/KS3\n"),
        [
            "press S2",
            "release S2",
            "press K1/KS3 (byte 1, bit 2)",
            "release K1/KS3 (byte 1, bit 2)"
        ]
    );
}

#[test]
fn a_held_key_repeats_unless_told_not_to() {
    let script = "press S1\nwait 800ms\nrelease S1\n";
    assert_eq!(
        events("--panel led-and-key", script),
        ["press S1", "long-press S1", "repeat S1", "release S1"]
    );
    assert_eq!(events("--panel led-and-key --long-press 0", script), ["press S1", "release S1"]);
}

#[test]
fn json_gives_the_place_and_count_stops() {
    let output = Desk::new().run_with("keys --panel led-and-key --json --count 1", b"S5\nS1\n");
    let mut events = lines(&output.stdout);
    events[0]["time"].take();
    let press =
        json!({"time": null, "event": "press", "key": "S5", "module": 0, "byte": 0, "bit": 4});
    assert_eq!(events, [press]);
}

#[test]
fn mistakes_are_named() {
    let desk = Desk::new();
    assert!(desk.refused("keys --panel pdc-6x1").contains("has no keys"));
    assert!(desk.refused("keys --chip tm1628 --debounce 1s").contains("255ms"));
    let output = desk.run_with("keys --panel led-and-key", b"\nS9\n");
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(error.contains("line 2: there is no key `S9`; give S1, S2"), "{error}");
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn two_wire_chips_give_their_keys_however_slow_the_scan() {
    for (chip, key, place) in
        [("tm1637", "K2/KS3", "byte 1, bit 2"), ("tm1650", "KI3/DIG4", "byte 3, bit 2")]
    {
        let tap = ["press", "release"].map(|event| format!("{event} {key} ({place})"));
        assert_eq!(events(&format!("--chip {chip}"), key), tap);
    }
}
