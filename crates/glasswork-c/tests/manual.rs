//! The manual's examples are the files that `scripts/c-test.sh` and the runner's tests run.

use std::fs;
use std::path::Path;

#[test]
fn the_manual_quotes_the_tested_programs() {
    let read = |path| fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let page = read("../../docs/virtual-chips.md");
    for file in [
        "tests/c/first.c",
        "tests/c/led_and_key.cpp",
        "../../firmware/sketches/led_and_key/test.txt",
    ] {
        assert!(page.contains(&read(file)), "{file}");
    }
}
