//! Generated Rust: it is current, it compiles, and it draws what the file does.

use std::path::Path;

use glasswork::Ram;
use glasswork_lab::panel::{Content, Panel};

use crate::frozen;

#[allow(unreachable_pub)]
mod generated {
    include!("generated.rs");
}

/// Compares a generated file with `source`. With `REGENERATE=1` it writes the file instead.
fn assert_current(path: &str, source: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("REGENERATE").is_some() {
        std::fs::write(&path, source).unwrap();
    }
    let on_disk = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(on_disk == source, "{} is stale; run this test with REGENERATE=1", path.display());
}

fn consts(panels: impl IntoIterator<Item = Panel>) -> String {
    panels.into_iter().map(|panel| format!("\n{}", panel.to_rust(panel.name()))).collect()
}

#[test]
fn the_built_in_consts_are_generated_from_the_built_in_files() {
    let heading = "\
//! Known boards, and a plain panel for each family. None was checked on hardware.
//!
//! Generated from the panel files in `glasswork-lab`, which name their sources. After changing one,
//! run `REGENERATE=1 cargo test -p glasswork-lab --test panel`.
";
    assert_current(
        "../glasswork/src/panels.rs",
        &(heading.to_owned() + &consts(Panel::builtins())),
    );
}

#[test]
fn the_compiled_sample_is_what_is_generated() {
    let heading = "// Generated from the files in version1 by the test in rust.rs.\n";
    assert_current("tests/panel/generated.rs", &(heading.to_owned() + &consts(frozen())));
}

#[test]
fn a_const_draws_what_its_file_does() {
    let [segments, _, turned, graphic] = frozen();
    let content = Content::text("1.≡:5\n'┐1").icon("°c").bar("level", 3);
    let mut rams = [Ram::CLEAR; 3];
    generated::FROZEN.show(&mut rams, "1.≡:5\n'┐1").unwrap();
    generated::FROZEN.set_icon(&mut rams, "°c", true).unwrap();
    generated::FROZEN.set_bar(&mut rams, "level", 3).unwrap();
    assert_eq!(segments.draw(&content).unwrap(), rams);

    let mut ram = Ram::CLEAR;
    generated::HT1621.show(&mut ram, 7).unwrap();
    assert_eq!(turned.draw(&Content::text("7")).unwrap(), [ram]);
    assert_eq!(graphic.graphic(), Some(generated::GRAPHIC));
}

#[test]
fn settings_and_names_reach_the_const() {
    let [segments, tm1722, ht1621, _] = frozen();
    let settings = generated::FROZEN.settings();
    assert_eq!((settings.grids(), settings.brightness()), (Some(7), segments.brightness()));
    assert_eq!(settings.tm1628(), Some(glasswork::tm1628::Spec::TM1628));
    let settings = generated::TM1722.settings();
    assert_eq!(
        (settings.bias(), settings.contrast(), settings.work_mode()),
        (tm1722.bias(), tm1722.contrast(), tm1722.work_mode())
    );
    assert_eq!(generated::HT1621.settings().commons(), ht1621.commons());

    let stop = generated::FROZEN.key("stop").unwrap();
    assert_eq!((stop.module(), stop.key().byte(), stop.key().bit()), (1, 4, 3));
    assert_eq!(generated::FROZEN.key_name(1, stop.key()), Some("Stop"));
    assert_eq!(generated::FROZEN.icons()[2].name(), r#""); panic!("\n{x}"#);
}

#[test]
fn any_name_becomes_an_identifier() {
    let panel = Panel::load("128x64").unwrap();
    for (name, want) in [("my panel; x", "MY_PANEL_X"), ("128x64", "PANEL_128X64"), ("_é", "PANEL")]
    {
        assert!(panel.to_rust(name).contains(&format!("pub const {want}: ")), "{name}");
    }
}
