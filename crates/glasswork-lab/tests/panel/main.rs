//! Panel files, built-in panels, and the Rust that is generated from them.

mod builtin;
mod files;
mod rust;
mod screens;
mod undecided;

use glasswork_lab::panel::Panel;

const SEGMENTS: &str = include_str!("version1/segments.toml");
const FROZEN: [(&str, &str); 4] = [
    ("segments.toml", SEGMENTS),
    ("tm1722.toml", include_str!("version1/tm1722.toml")),
    ("ht1621.toml", include_str!("version1/ht1621.toml")),
    ("graphic.toml", include_str!("version1/graphic.toml")),
];

fn frozen() -> [Panel; 4] {
    FROZEN
        .map(|(name, text)| Panel::from_toml(name, text).unwrap_or_else(|error| panic!("{error}")))
}

fn hex(ram: &glasswork::Ram) -> String {
    ram.bytes().iter().map(|byte| format!("{byte:02x}")).collect()
}
