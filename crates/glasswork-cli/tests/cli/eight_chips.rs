//! The last chips of a long row are decoded as the first are.

use std::fmt::Write;

use crate::{Desk, texts};

/// A capture of eight TM1638s, with a frame every 3 ms. Each is a chip number and its bytes.
fn desk_with(frames: impl IntoIterator<Item = (usize, Vec<u8>)>) -> Desk {
    let mut csv = String::from("Time [s],STB,STB2,STB3,STB4,STB5,STB6,STB7,STB8,CLK,DIO\n");
    let mut row = |time: f64, selected: Option<usize>, clk: u8, dio: u8| {
        let strobes: String =
            (0..8).map(|chip| if selected == Some(chip) { "0," } else { "1," }).collect();
        writeln!(csv, "{time:.9},{strobes}{clk},{dio}").unwrap();
    };
    row(0.0, None, 1, 1);
    for (count, (chip, bytes)) in (1..).zip(frames) {
        let bits = bytes.iter().flat_map(|byte| (0..8).map(move |n| byte >> n & 1));
        let clocked = bits.flat_map(|bit| [(Some(chip), 0, bit), (Some(chip), 1, bit)]);
        let steps = [(Some(chip), 1, 1)].into_iter().chain(clocked).chain([(None, 1, 1)]);
        for (step, (selected, clk, dio)) in (0..).zip(steps) {
            row(f64::from(count) * 3e-3 + f64::from(step) * 5.001e-6, selected, clk, dio);
        }
    }
    let desk = Desk::new();
    desk.write("bus.csv", csv);
    desk.write(
        "p.toml",
        r#"chip = "tm1638"
        keys = { First = "4:0.0", Last = "8:0.0" }
        [[rows]]
        digits = [{ a = "8:0.0", b = "8:0.1", c = "8:0.2" }]"#,
    );
    desk
}

#[test]
fn a_display_that_never_holds_still_is_followed_on_the_eighth_chip() {
    let updates = (0..200).map(|n| (7, vec![0xC0, if n % 2 == 0 { 0x06 } else { 0x07 }]));
    let desk = desk_with([(7, vec![0x40]), (7, vec![0x8F])].into_iter().chain(updates));
    let screens = desk.json("decode bus.csv --panel p.toml");
    let shown = texts(&screens).concat();
    assert!(shown.ends_with(&"17".repeat(95)), "{shown}");
}

#[test]
fn a_key_on_the_eighth_chip_is_not_given_to_the_fourth() {
    let read = |chip, first_byte| (chip, vec![0x42, first_byte, 0, 0, 0]);
    let desk = desk_with((0..20).flat_map(|n| [read(3, 0), read(7, u8::from(n >= 10))]));
    let csv = desk.ok("decode bus.csv --panel p.toml --csv");
    assert!(csv.trim_end().ends_with(",Last") && !csv.contains("First"), "{csv}");
}

#[test]
fn a_digit_on_each_chip_is_not_taken_for_inverted_selects() {
    let digit = |round: usize| if round.is_multiple_of(2) { 0x06 } else { 0x07 };
    let start = (0..8).flat_map(|chip| [(chip, vec![0x40]), (chip, vec![0x8F])]);
    let updates = (0..160).map(|n| (n % 8, vec![0xC0, digit(n / 8)]));
    let desk = desk_with(start.chain(updates));
    assert_eq!(texts(&desk.json("decode bus.csv --panel p.toml")).last(), Some(&"7"));
}
