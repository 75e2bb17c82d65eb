//! What `const` panels draw and read back.

mod numbers;
mod reading;
mod short_path;
mod text;
mod wiring;

use glasswork::Ram;
use glasswork::panel::{Content, Error, Panel, Wire};
use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Config::default()
    }
}

/// What `panel` reads after showing `content` over junk. A refusal must leave the junk as it was.
fn shown(panel: &Panel<'_>, content: impl Content) -> Result<String, Error> {
    let junk = [Ram::from_bytes([0xA5; 16]); glasswork::panel::MAX_CHIPS];
    let mut rams = junk;
    let result = panel.show(&mut rams, content);
    assert!(result.is_ok() || rams == junk, "a failed draw changed the RAM");
    result.map(|()| panel.read(&rams).to_string())
}

/// The table of `count` digits that each take `bits` bits in a row, running on through the modules.
fn packed(mark: Wire, count: usize, bits: usize) -> Vec<Wire> {
    let wire =
        |n: usize| [Wire::module((n / 128) as u8), Wire::byte((n / 8 % 16) as u8, (n % 8) as u8)];
    let digit =
        |digit| std::iter::once(mark).chain((digit * bits..(digit + 1) * bits).flat_map(wire));
    (0..count).flat_map(digit).collect()
}
