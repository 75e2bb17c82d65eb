//! The whole round for each chip. A new chip or family is tried without a word here.

use glasswork_lab::Chip;
use glasswork_lab::panel::Panel;
use serde_json::{Value, json};

use crate::{Desk, texts};

#[test]
fn every_chip_is_listed_drawn_recorded_decoded_and_checked() {
    let desk = Desk::new();
    let (listing, listed) = (desk.ok("list"), desk.json("list").remove(0));
    for chip in Chip::all() {
        let family = chip.family().name();
        let line = listing.lines().find(|line| line.starts_with(&format!("  {chip} "))).unwrap();
        assert!(line.ends_with(&format!("{family} family  {}", chip.description())), "{line}");
        let entry = json!({"name": chip.name(), "family": family});
        assert!(listed["chips"].as_array().unwrap().contains(&entry), "{chip}");
        assert!(Panel::builtins().any(|panel| panel.chip().family() == chip.family()), "{chip}");

        desk.write("plain.toml", Panel::plain(chip).to_toml());
        let on_the_bench = desk.json(&format!("show 12 --chip {chip} --record bus.vcd"));
        let from_the_file = desk.json("show 12 --panel plain.toml");
        assert_eq!(from_the_file, on_the_bench, "{chip}");
        let shown = on_the_bench.last().unwrap();
        assert_eq!((&shown["family"], &shown["chip"]), (&json!(family), &json!(chip.name())));
        assert_eq!(shown.get("keys").is_some(), chip.has_keys(), "{chip}");
        let state = shown["chips"][0].as_object().unwrap();
        assert_eq!(state["display_on"], true, "{chip}");
        assert!(state.len() > 2, "{chip} has no settings of its own in {state:?}");
        let ram = state["ram"].as_str().unwrap();
        assert_eq!(ram.len() * 4, chip.addresses() * usize::from(chip.bits_per_address()));
        assert!(
            rams(shown).concat().contains(|digit| !matches!(digit, '0' | '?')),
            "{chip} is dark"
        );

        let decoded = desk.json("decode bus.vcd --panel plain.toml");
        assert_eq!(rams(decoded.last().unwrap()), rams(shown), "{chip}");
        if !chip.is_graphic() {
            assert_eq!(texts(&decoded).last(), Some(&"12"), "{chip}");
        }
        let detected = desk.json("decode bus.vcd");
        assert_eq!(detected.last().unwrap()["family"], family, "{chip}");
        assert!(desk.ok(&format!("decode bus.vcd --chip {chip} --commands")).contains("write "));

        let checked = desk.json(&format!("check bus.vcd --chip {chip}")).remove(0);
        assert_eq!(checked["findings"], json!([]), "{chip}");
        assert_eq!(rams(&checked), rams(shown), "{chip}");
        assert_eq!(checked["chips"][0]["display_on"], true, "{chip}");
    }
}

fn rams(screen: &Value) -> Vec<&str> {
    screen["chips"].as_array().unwrap().iter().map(|chip| chip["ram"].as_str().unwrap()).collect()
}
